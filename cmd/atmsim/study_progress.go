package main

import (
	"io"
	"sync"
	"time"

	"github.com/rs/zerolog"

	"atmsim/cmd/atmsim/internal/terminal"
	"atmsim/sim/study"
)

// quietPeriods is how many periods pass with no finished run before a study says what it waits for.
const quietPeriods = 6

// studyProgress draws a bar on a terminal, and logs a line each period for
// those who read a file.
func studyProgress(stderr io.Writer, log zerolog.Logger, period time.Duration) (tell func(study.Progress), end func(complete bool)) {
	show, wipe := terminal.Progress(stderr, "runs")
	var (
		mu      sync.Mutex
		latest  study.Progress
		quiet   int
		ticking sync.WaitGroup
	)
	tell = func(p study.Progress) {
		mu.Lock()
		defer mu.Unlock()
		latest, quiet = p, 0
		show(p.Done, p.Total)
	}
	tick := func() {
		mu.Lock()
		defer mu.Unlock()
		if quiet++; quiet == 1 && latest.Done > 0 {
			wipe()
			log.Info().Int("done", latest.Done).Int("at_most", latest.Total).Msg("running")
		} else if quiet%quietPeriods == 0 {
			wipe()
			log.Info().Int("done", latest.Done).Stringer("for", time.Duration(quiet)*period).Msg("waiting for a run to finish; --timeout bounds each one")
		}
	}
	stop, ticker := make(chan struct{}), time.NewTicker(period)
	ticking.Go(func() {
		for {
			select {
			case <-ticker.C:
				tick()
			case <-stop:
				return
			}
		}
	})
	return tell, func(complete bool) {
		ticker.Stop()
		close(stop)
		ticking.Wait()
		wipe()
		if complete {
			log.Info().Int("runs", latest.Done).Int("reused", latest.Reused).Msg("study finished")
		} else if latest.Done > 0 {
			log.Info().Int("runs", latest.Done).Msg("finished runs are kept, and the same command resumes")
		}
	}
}
