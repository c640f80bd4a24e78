// Package prediction is the controller's picture of the traffic in a moving window. It predicts
// each flight from its plan, the orders given to it and the radar's reports, and from nothing
// else. It keeps the pairs that may conflict under watch.
package prediction

import (
	"cmp"
	"math"
	"slices"

	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/index"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/surveillance"
	"atmsim/window/internal/track"
)

// Config describes a moving window. Its values are taken to be possible ones.
type Config struct {
	Legal  separation.Minima
	Margin separation.Margin
	// Length is how far the window sees, Step how far it moves at a time, and
	// Lead the least time from a decision to its manoeuvre.
	Length, Step, Lead unit.Seconds
	// Air is what the plan is flown in, as far as it is known.
	Air    wind.Field
	Errors intent.Errors
	// PlannedRates has predictions go on at the planned speed and rate of climb, not the observed ones.
	PlannedRates bool
	// MarksMerging has scanners set Conflict.Merging.
	MarksMerging bool
	// Workers bounds the cores used.
	Workers int
}

// Window holds the predictions. Between the calls that move it or change a route, any
// number of Scanners may read it at once.
type Window struct {
	config Config
	// radar is nil, and erring false, if flights keep to their routes exactly.
	radar  *surveillance.Radar
	erring bool
	// speedNoise and reportNoise tune the filter of reports.
	speedNoise, reportNoise float64
	tiers                   []tier

	probe   *index.Probe
	flights []flight
	// lives tells when each flight appears and ends, as far as that is known. It is kept
	// apart from flights, as every search reads it.
	lives []unit.Interval

	now, end unit.Time
	// waiting are the flights yet to enter the window, by start, and live those in it.
	waiting, live []int32
	watch
}

type flight struct {
	// cleared is the plan with the orders given. With no radar it is its own prediction.
	cleared intent.Route
	*tracked
}

// lookPast is how far beyond the window a route is handed out, so that it still
// fills the window after a manoeuvre that gains time. None gains over two minutes.
const lookPast unit.Seconds = 300

// New starts a window before the first flight. tracks are those of the flights' plans.
// radar is nil for flights that keep to their routes exactly.
func New(flights []traffic.Flight, tracks []track.Track, config Config, radar *surveillance.Radar) *Window {
	n := len(flights)
	w := &Window{config: config, radar: radar, erring: radar != nil, now: unit.Time(math.Inf(-1))}
	w.flights, w.lives, w.waiting = make([]flight, n), make([]unit.Interval, n), make([]int32, n)
	if w.erring { // the plan's conflicts are then of no use to the window, and need no margin
		w.probe = index.NewProbe(tracks, config.Legal, separation.Margin{}, false)
	} else {
		w.probe = index.NewProbe(tracks, config.Legal, config.Margin, true)
	}
	for f, t := range tracks {
		w.flights[f].cleared, w.waiting[f] = intent.Route{Track: t, Plan: flights[f].Points}, int32(f)
		if w.lives[f] = (unit.Interval{Start: t.Start(), End: t.End()}); w.erring {
			w.lives[f] = radar.Life(f, w.now)
		}
	}
	slices.SortFunc(w.waiting, func(f, g int32) int { return cmp.Compare(w.earliest(f), w.earliest(g)) })
	w.speedNoise, w.reportNoise = filterNoise(&config.Errors)
	w.setTiers(0)
	w.startWatch()
	return w
}

// earliest is the first instant at which a waiting flight can appear.
func (w *Window) earliest(f int32) unit.Time {
	return w.flights[f].cleared.Track.Start().Add(-w.config.Errors.Departure)
}

// Period is the time that the window shows.
func (w *Window) Period() unit.Interval { return unit.Interval{Start: w.now, End: w.end} }

// Config returns what the window was made with.
func (w *Window) Config() *Config { return &w.config }

// Erring reports whether flights may leave their predictions.
func (w *Window) Erring() bool { return w.erring }

// Flights is the size of the day.
func (w *Window) Flights() int { return len(w.flights) }

// Shows reports whether a flight is known to be aloft at some time in the window.
func (w *Window) Shows(f int) bool {
	return w.lives[f].Start <= w.end && w.lives[f].End.Add(w.config.Margin.Time) >= w.now
}

// Aircraft counts the flights that the window shows.
func (w *Window) Aircraft() int {
	count := 0
	for _, f := range w.live {
		if w.Shows(int(f)) {
			count++
		}
	}
	return count
}

// Advance moves the window to the next multiple of the step at which it may hold a
// flight, and reports false once all have ended.
func (w *Window) Advance() bool {
	const nudge = 1e-6 // of a step, against rounding
	step := float64(w.config.Step)
	now := unit.Time((math.Floor(float64(w.now)/step+nudge) + 1) * step)
	if w.dropEnded(now); len(w.live) == 0 {
		if w.now, w.probed = now, false; len(w.waiting) == 0 {
			return false
		}
		now = max(now, unit.Time(math.Ceil(float64(w.earliest(w.waiting[0]).Add(-w.config.Length))/step)*step))
	}
	w.MoveTo(now)
	return true
}

// dropEnded forgets the flights that have ended before an instant.
func (w *Window) dropEnded(now unit.Time) {
	w.live = slices.DeleteFunc(w.live, func(f int32) bool {
		ended := w.lives[f].End.Add(w.config.Margin.Time) < now
		if fl := &w.flights[f]; ended {
			*fl = flight{cleared: intent.Route{Track: fl.cleared.Track, Plan: fl.cleared.Plan, Instructions: fl.cleared.Instructions, Spent: fl.cleared.Spent}}
		}
		return ended
	})
}

// MoveTo moves the window on to any instant.
func (w *Window) MoveTo(now unit.Time) {
	w.now, w.end, w.probed = now, now.Add(w.config.Length), false
	w.setTiers(now)
	first, last := index.SliceOf(w.now), index.SliceBefore(w.end)
	for len(w.waiting) > 0 && w.earliest(w.waiting[0]) <= last.End() {
		w.live, w.waiting = append(w.live, w.waiting[0]), w.waiting[1:]
	}
	if w.erring {
		w.reindex(first, last)
		return
	}
	w.bySlice.Forget(first)
	for slice := w.bySlice.Next(first); slice <= last; slice++ {
		w.extend(slice)
	}
}

// Predicted returns all that is predicted of a flight that the window shows. The caller leaves it unchanged.
func (w *Window) Predicted(f int) *intent.Route {
	if fl := &w.flights[f]; fl.tracked != nil {
		return &fl.predicted
	}
	return &w.flights[f].cleared
}

// Route is Predicted, cut down to the window.
func (w *Window) Route(f int) intent.Route {
	r := *w.Predicted(f)
	r.Trim(w.shownFrom(), w.end.Add(lookPast))
	return r
}

// shownFrom is the first instant of a route that matters: an aircraft may be late on its prediction.
func (w *Window) shownFrom() unit.Time { return w.now.Add(-w.widest().Leeway(w.now)) }

// PlanProbe is the search for the plan's own conflicts. It may be completed
// while another goroutine moves the window, and then does part of that one's work.
func (w *Window) PlanProbe() *index.Probe { return w.probe }

// Close frees the routes of a window that will move no more.
func (w *Window) Close() { clear(w.flights) }
