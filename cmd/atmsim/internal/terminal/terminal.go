// Package terminal shows progress and logs in the form that suits their reader.
package terminal

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/rs/zerolog"
	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

func attached(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// Logger writes readable lines to a terminal, and JSON lines to anything else.
func Logger(w io.Writer) zerolog.Logger {
	if attached(w) {
		w = zerolog.ConsoleWriter{Out: w, TimeFormat: time.TimeOnly}
	}
	return zerolog.New(zerolog.SyncWriter(w)).With().Timestamp().Logger()
}

// Progress returns a function that draws a bar on w, and one that wipes it.
// Both do nothing unless w is a terminal, and are safe for concurrent use.
func Progress(w io.Writer, label string) (show func(done, total int), wipe func()) {
	if !attached(w) {
		return func(int, int) {}, func() {}
	}
	bar := progressbar.NewOptions(1,
		progressbar.OptionSetWriter(w), progressbar.OptionSetDescription(label),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	var mu sync.Mutex
	show = func(done, total int) {
		mu.Lock()
		defer mu.Unlock()
		if total != bar.GetMax() {
			bar.ChangeMax(total)
		}
		_ = bar.Set(done) // a bar that cannot be drawn must not stop the work
	}
	return show, func() { _ = bar.Clear() }
}
