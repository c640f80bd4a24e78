package window

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/link"
	"atmsim/window/internal/manoeuvre/turn"
	"atmsim/window/internal/prediction"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/truth"
)

// Config describes a moving window.
//
// Deprecated: Use [Settings].
type Config struct {
	Rules Rules
	// Length is how far the window sees, Step how far it moves at a time, and
	// Lead the least time from a decision to its manoeuvre.
	Length, Step, Lead unit.Seconds
	// Lambda scales every curve's q.
	Lambda float64
	// Error bounds the shares in Deviations. Predictions keep margins against it.
	Error float64
	// Deviations has an entry for each flight if Error is not zero.
	Deviations []Deviation
}

// Deviation is how an aircraft really flies: its ground speed, and its rates of
// climb and descent, are off the plan's by these shares.
//
// Deprecated: A [Day] draws its own errors.
type Deviation struct{ Speed, Climb float64 }

func (c *Config) validate(flights, tracks int) error {
	errs := []error{
		c.Rules.Validate(), validateTimes(c.Length, c.Step, c.Lead),
		want(c.Lambda >= 0 && !math.IsInf(c.Lambda, 0), "lambda", c.Lambda, ": want a finite number, 0 or more"),
		want(c.Error >= 0 && c.Error < 1, "error", c.Error, ": want 0 or more, and under 1"),
	}
	if tracks != flights || c.Error > 0 && len(c.Deviations) < flights {
		errs = append(errs, fmt.Errorf("window: %d flights have %d tracks and %d deviations", flights, tracks, len(c.Deviations)))
	}
	for _, d := range c.Deviations {
		if c.Error > 0 && !(math.Abs(d.Speed) < 1 && math.Abs(d.Climb) < 1) {
			return errors.Join(append(errs, fmt.Errorf("window: a deviation is %v: want shares between -1 and 1", d))...)
		}
	}
	return errors.Join(errs...)
}

// Window slides over a day, and holds the route of every flight. Between calls
// of Advance and Stitch, any number of Scanners may read it at once.
//
// Deprecated: Use [Day].
type Window struct {
	flights []traffic.Flight
	link    *link.Link
	inner   *prediction.Window
	lambda  float64
	_       [0]func() // not comparable, as released
}

// New starts a window before the first flight. tracks are those of the flights. It
// panics on an impossible configuration.
//
// Deprecated: Use [Open], which returns an error.
func New(flights []traffic.Flight, tracks []Track, config Config) *Window {
	inner, err := innerTracks(tracks)
	must(errors.Join(err, config.validate(len(flights), len(tracks))))
	c := prediction.Config{Legal: config.Rules.minima(), Length: config.Length, Step: config.Step, Lead: config.Lead, Errors: intent.Errors{Speed: config.Error}, PlannedRates: true}
	l := link.Open(flights, inner, c, 0, false)
	for f := 0; f < len(flights) && config.Error > 0; f++ {
		l.Aircraft.SetDraw(f, truth.Draw{Speed: config.Deviations[f].Speed, Climb: config.Deviations[f].Climb})
	}
	return &Window{flights: flights, link: l, inner: l.Window, lambda: config.Lambda}
}

// Period is the time that the window shows.
func (w *Window) Period() unit.Interval { return w.inner.Period() }

// Aircraft counts the flights that are aloft at some time in the window.
func (w *Window) Aircraft() int { return w.inner.Aircraft() }

// Advance moves the window to the next multiple of the step at which it shows a
// flight, and reports false once all have ended.
func (w *Window) Advance() bool { return w.inner.Advance() }

// Conflicts returns the conflicts predicted in the window, ordered by start.
func (w *Window) Conflicts() []Conflict { return appendExported(nil, w.inner.Conflicts()) }

// PlannedConflicts is Detect on the plan. It may be called while another
// goroutine moves the window, and then does part of that one's work.
func (w *Window) PlannedConflicts(ctx context.Context, workers int) ([]Conflict, error) {
	found, err := w.inner.PlanProbe().Find(ctx, workers)
	return appendExported(nil, found.Conflicts), err
}

// Route returns the window's part of a live flight's predicted route.
func (w *Window) Route(f int) Route { return routeOf(w.inner.Route(f)) }

// Flown returns a flight's points as it really flies its route, rounded as they
// are stored. changed is false if they are the plan's own.
func (w *Window) Flown(f int) (points []traffic.Point, changed bool) {
	flown, changed := w.link.Flown(f, w.flights[f])
	return flown.Points, changed
}

// WouldConflict tells, with hindsight that no decision may use, whether two
// flights would really conflict in the window if left on their present routes.
func (w *Window) WouldConflict(p Pair) bool { return w.link.WouldConflict(separation.Pair(p)) }

// Bend is a manoeuvre to stitch into a flight's route.
//
// Deprecated: [Day.Resolve] chooses and stitches manoeuvres.
type Bend struct {
	Flight int
	// Withdraw first takes back the flight's latest manoeuvre, which has not begun.
	Withdraw bool
	// Span is the period of the route to bend, by U. With U zero, nothing is bent.
	Span unit.Interval
	U    float64
}

// Stitched is a bend as it will really be flown.
//
// Deprecated: See [Instruction].
type Stitched struct {
	unit.Interval
	// From is where the aircraft leaves its route.
	From          traffic.Point
	Offset, Extra unit.NM
	Delay         unit.Seconds
}

// Stitch puts a bend, which was worked out on the flight's Route, into its whole
// trajectory. What has been flown stays as it is. It panics on a bend that is not a number.
func (w *Window) Stitch(b Bend) Stitched {
	must(finite("bend", b.U, float64(b.Span.Start), float64(b.Span.End)))
	order := intent.Order{Flight: b.Flight, Withdraw: b.Withdraw, Span: b.Span}
	if b.U != 0 {
		order.Instruction = turn.Bend{U: b.U, Lambda: w.lambda}
	}
	done, _ := w.link.Give(order)
	return Stitched{done.Interval, done.From, done.Words.Offset, done.Cost.Distance, done.Cost.Delay}
}

func finite(name string, u float64, others ...float64) error {
	ok := !math.IsNaN(u) && !math.IsInf(u, 0)
	for _, x := range others {
		if math.IsNaN(x) {
			ok, u = false, x
		}
	}
	return want(ok, name, u, ": want a number")
}

// Scanner asks a Window about routes, trial ones included. It holds buffers,
// for one goroutine.
//
// Deprecated: A [Day] checks its own manoeuvres.
type Scanner struct {
	window *prediction.Window
	inner  *prediction.Scanner
	found  []separation.Conflict
}

// NewScanner returns a Scanner of the window.
func (w *Window) NewScanner() *Scanner { return &Scanner{window: w.inner, inner: w.inner.NewScanner()} }

// AppendNear appends, once each and in order, every flight that a track could
// conflict with in the window, and a few more. Its own flight may be among them.
func (s *Scanner) AppendNear(dst []int, t Track) []int {
	return s.inner.AppendNear(dst, s.inner.Envelopes(t.inner()))
}

// AppendPartners is AppendNear for a flight's present route, and needs no search.
func (s *Scanner) AppendPartners(dst []int, f int) []int { return s.inner.AppendPartners(dst, f) }

// AppendBetween appends, in order, the conflicts in the window of two flights on
// the given routes.
func (s *Scanner) AppendBetween(dst []Conflict, f int, r Route, other int, its Route) []Conflict {
	a, b := r.inner(), its.inner()
	// A route that the caller put together knows nothing of its flight.
	a.Uncertainty, b.Uncertainty = cmp.Or(a.Uncertainty, s.window.Unobserved()), cmp.Or(b.Uncertainty, s.window.Unobserved())
	s.found = s.inner.AppendBetween(s.found[:0], f, &a, other, &b)
	return appendExported(dst, s.found)
}
