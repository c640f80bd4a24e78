package prediction

import (
	"math"
	"slices"

	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/surveillance"
	"atmsim/window/internal/track"
)

// Expected is an order with what the controller expects of it.
type Expected struct {
	intent.Order
	// Path is empty for an order that only withdraws.
	Path intent.Path
	// base is the route that the instruction changes, and Route the result.
	base, Route intent.Route
}

// Prepare lays an order, which was worked out on a flight's prediction, on its whole route.
// It reports false if the order does not suit that. It changes no prediction.
func (w *Window) Prepare(o intent.Order) (x Expected, ok bool) {
	fl := &w.flights[o.Flight]
	if fl.tracked != nil {
		w.adoptForecast(fl)
	}
	if x.base = fl.cleared; o.Withdraw {
		if x.base, ok = x.base.Withdrawn(unit.Time(math.Inf(-1))); !ok {
			return x, false
		}
	}
	if x.Order, x.Route = o, x.base; o.Instruction == nil {
		return x, true
	}
	t := x.base.Track
	x.From, _ = t.State(t.Leg(o.Span.Start), o.Span.Start)
	x.To, _ = t.State(t.Leg(o.Span.End), o.Span.End)
	if x.Path, ok = o.Lay(t, o.Span, w.config.Air); ok {
		x.Route = x.base.With(&x.Path, o.Amends)
	}
	return x, ok
}

// adoptForecast makes a flight's forecast its cleared route, so that an order can be laid on the
// very times and altitudes that it was worked out on. The estimate then finds the aircraft on that route.
func (w *Window) adoptForecast(fl *flight) {
	fl.cleared = fl.cleared.Retimed(w.now, fl.predictedTime, func(t track.Track) track.Track {
		return fl.appendForecast(nil, t, w.shownFrom().Add(-unit.Minute), unit.Time(math.Inf(1)))
	})
	fl.backOn = fl.predictedTime(fl.backOn)
	fl.On, fl.Pace, fl.Above, fl.Aside, fl.steeper, fl.since.set = fl.At, 1, 0, sphere.Vec{}, 0, false
}

// Expect predicts a flight by the order that was last prepared for it.
func (w *Window) Expect(x *Expected) {
	fl := &w.flights[x.Flight]
	if fl.cleared = x.Route; !w.erring {
		w.lives[x.Flight].End = x.Route.Track.End()
	} else if fl.tracked != nil {
		if x.Withdraw {
			fl.unconfirmed = fl.unconfirmed[:max(len(fl.unconfirmed)-1, 0)]
		}
		if x.Instruction != nil {
			fl.backOn = max(fl.backOn, x.Path.Span().End)
		}
		if x.Instruction != nil && !x.Amends && w.config.Errors.Missed > 0 {
			fl.unconfirmed = append(fl.unconfirmed, unconfirmed{x.Order, x.base, x.Path.Span().Start, x.Path.Words.Level != 0})
		}
	}
	if !w.erring || fl.tracked != nil {
		w.enter(x.Flight)
	}
}

// unconfirmed is an instruction that changed the route base from an instant on, in height or otherwise.
type unconfirmed struct {
	order    intent.Order
	base     intent.Route
	starts   unit.Time
	vertical bool
}

// noticeMissed takes an instruction out of a flight's cleared route once a report is well off that
// route, and nearer to the route without it. The conflict then shows again. A missed speed change is
// never noticed as such: the filter finds the real speed.
func (w *Window) noticeMissed(fl *flight, report surveillance.Report) {
	if len(fl.unconfirmed) > 0 && fl.On > fl.backOn {
		fl.unconfirmed = nil
	}
	e := &w.config.Errors
	for i, u := range slices.Backward(fl.unconfirmed) {
		if report.Time < u.starts {
			continue
		}
		// A flight that obeys may be this far off, sideways and in height, and this early or late.
		sideways, height, timing := 0.3+3*e.Radar+0.04*unit.NM(e.Response), 300.0, 20+e.Response/2
		told, without := offRoute(fl.cleared.Track, report, timing), offRoute(u.base.Track, report, timing)
		if u.vertical && (told.level || without.level) && told.height > unit.Feet(height) && without.height < told.height/2 ||
			!u.vertical && told.sideways > sideways && without.sideways < told.sideways/2 {
			fl.cleared, fl.unconfirmed = u.base, slices.Delete(fl.unconfirmed, i, i+1)
			for k := i; k < len(fl.unconfirmed); k++ {
				later := &fl.unconfirmed[k]
				if path, ok := later.order.Lay(fl.cleared.Track, later.order.SpanOn(fl.cleared.Track), w.config.Air); ok {
					later.base, fl.cleared = fl.cleared, fl.cleared.With(&path, false)
				}
			}
			fl.Estimate = w.config.newEstimate(report.Time, offRoute(fl.cleared.Track, report, 0).on)
			return
		}
	}
}

// offset is how far a report is from a route, abeam of a time on it. level says that the route is level there.
type offset struct {
	on       unit.Time
	sideways unit.NM
	height   unit.Feet
	level    bool
}

// offRoute counts as right any altitude that the route has within some time.
func offRoute(t track.Track, report surveillance.Report, within unit.Seconds) offset {
	on := t.Abeam(report.Pos, report.Time, 5*unit.Minute)
	pos, _ := t.State(t.Leg(on), on)
	from, to := max(on.Add(-within), t.Start()), min(on.Add(within), t.End())
	low, high := t.Extent(t.Leg(from), from, t.Leg(to), to)
	return offset{on, unit.NM(pos.Sub(report.Pos).Norm()), max(low-report.Alt, report.Alt-high, 0), high-low < surveillance.AltStep}
}

// Cleared is what a flight has been told to fly. Its clock is the one of Estimate.On.
func (w *Window) Cleared(f int) *intent.Route { return &w.flights[f].cleared }

// Estimate tells how far a flight that the window shows is off its cleared route.
func (w *Window) Estimate(f int) Estimate { return w.flights[f].Estimate }

// startingOn is what is known of a flight if it is at the start of a track, at that real instant.
func (tr *tracked) startingOn(t track.Track) tracked {
	next := tracked{Estimate: tr.Estimate}
	next.At, next.On, next.Above, next.Aside, next.since.set = t.Start(), t.Start(), 0, sphere.Vec{}, false
	for i := range len(t) - 1 {
		if t[i].Placed {
			next.backOn = t[i+1].Time
		}
	}
	return next
}

// Forecast predicts a flight on a trial track, which starts where and when the aircraft is taken to be,
// at the speed and the rate of climb that have been observed. It changes nothing.
func (w *Window) Forecast(f int, t track.Track) intent.Route {
	r, trial := *w.Predicted(f), w.flights[f].startingOn(t)
	r = intent.Route{Track: trial.appendForecast(nil, t, w.now, w.end.Add(lookPast)), Plan: r.Plan, Instructions: r.Instructions + 1, Spent: r.Spent, Uncertainty: r.Uncertainty}
	w.SetBands(r.Track, r.Uncertainty)
	return r
}

// Replace makes a track like that of Forecast the flight's cleared route.
func (w *Window) Replace(f int, t track.Track) {
	fl := &w.flights[f]
	*fl.tracked = fl.startingOn(t)
	fl.cleared = intent.Route{Track: t, Plan: fl.cleared.Plan, Instructions: fl.cleared.Instructions + 1, Spent: fl.cleared.Spent}
	w.enter(f)
}
