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
	s := &Window{config: config, radar: radar, erring: radar != nil, now: unit.Time(math.Inf(-1))}
	s.flights, s.lives, s.waiting = make([]flight, n), make([]unit.Interval, n), make([]int32, n)
	if s.erring { // the plan's conflicts are then of no use to the window, and need no margin
		s.probe = index.NewProbe(tracks, config.Legal, separation.Margin{}, false)
	} else {
		s.probe = index.NewProbe(tracks, config.Legal, config.Margin, true)
	}
	for f, t := range tracks {
		s.flights[f].cleared, s.waiting[f] = intent.Route{Track: t, Plan: flights[f].Points}, int32(f)
		if s.lives[f] = (unit.Interval{Start: t.Start(), End: t.End()}); s.erring {
			s.lives[f] = radar.Life(f, s.now)
		}
	}
	slices.SortFunc(s.waiting, func(f, g int32) int { return cmp.Compare(s.earliest(f), s.earliest(g)) })
	s.speedNoise, s.reportNoise = filterNoise(&config.Errors)
	s.setTiers(0)
	s.startWatch()
	return s
}

// earliest is the first instant at which a waiting flight can appear.
func (s *Window) earliest(f int32) unit.Time {
	return s.flights[f].cleared.Track.Start().Add(-s.config.Errors.Departure)
}

// Period is the time that the window shows.
func (s *Window) Period() unit.Interval { return unit.Interval{Start: s.now, End: s.end} }

// Config returns what the window was made with.
func (s *Window) Config() *Config { return &s.config }

// Erring reports whether flights may leave their predictions.
func (s *Window) Erring() bool { return s.erring }

// Flights is the size of the day.
func (s *Window) Flights() int { return len(s.flights) }

// Shows reports whether a flight is known to be aloft at some time in the window.
func (s *Window) Shows(f int) bool {
	return s.lives[f].Start <= s.end && s.lives[f].End.Add(s.config.Margin.Time) >= s.now
}

// Aircraft counts the flights that the window shows.
func (s *Window) Aircraft() int {
	count := 0
	for _, f := range s.live {
		if s.Shows(int(f)) {
			count++
		}
	}
	return count
}

// Advance moves the window to the next multiple of the step at which it may hold a
// flight, and reports false once all have ended.
func (s *Window) Advance() bool {
	const nudge = 1e-6 // of a step, against rounding
	step := float64(s.config.Step)
	now := unit.Time((math.Floor(float64(s.now)/step+nudge) + 1) * step)
	if s.dropEnded(now); len(s.live) == 0 {
		if s.now, s.probed = now, false; len(s.waiting) == 0 {
			return false
		}
		now = max(now, unit.Time(math.Ceil(float64(s.earliest(s.waiting[0]).Add(-s.config.Length))/step)*step))
	}
	s.MoveTo(now)
	return true
}

// dropEnded forgets the flights that have ended before an instant.
func (s *Window) dropEnded(now unit.Time) {
	s.live = slices.DeleteFunc(s.live, func(f int32) bool {
		ended := s.lives[f].End.Add(s.config.Margin.Time) < now
		if fl := &s.flights[f]; ended {
			*fl = flight{cleared: intent.Route{Track: fl.cleared.Track, Plan: fl.cleared.Plan, Instructions: fl.cleared.Instructions, Spent: fl.cleared.Spent}}
		}
		return ended
	})
}

// MoveTo moves the window on to any instant.
func (s *Window) MoveTo(now unit.Time) {
	s.now, s.end, s.probed = now, now.Add(s.config.Length), false
	s.setTiers(now)
	first, last := index.SliceOf(s.now), index.SliceBefore(s.end)
	for len(s.waiting) > 0 && s.earliest(s.waiting[0]) <= last.End() {
		s.live, s.waiting = append(s.live, s.waiting[0]), s.waiting[1:]
	}
	if s.erring {
		s.reindex(first, last)
		return
	}
	s.bySlice.Forget(first)
	for slice := s.bySlice.Next(first); slice <= last; slice++ {
		s.extend(slice)
	}
}

// Predicted returns all that is predicted of a flight that the window shows. The caller leaves it unchanged.
func (s *Window) Predicted(f int) *intent.Route {
	if fl := &s.flights[f]; fl.tracked != nil {
		return &fl.predicted
	}
	return &s.flights[f].cleared
}

// Route is Predicted, cut down to the window.
func (s *Window) Route(f int) intent.Route {
	r := *s.Predicted(f)
	r.Trim(s.shownFrom(), s.end.Add(lookPast))
	return r
}

// shownFrom is the first instant of a route that matters: an aircraft may be late on its prediction.
func (s *Window) shownFrom() unit.Time { return s.now.Add(-s.widest().Leeway(s.now)) }

// PlanProbe is the search for the plan's own conflicts. It may be completed
// while another goroutine moves the window, and then does part of that one's work.
func (s *Window) PlanProbe() *index.Probe { return s.probe }

// Close frees the routes of a window that will move no more.
func (s *Window) Close() { clear(s.flights) }
