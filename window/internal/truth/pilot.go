package truth

import (
	"math"
	"math/rand/v2"
	"slices"

	"atmsim/traffic/unit"
	"atmsim/window/internal/draw"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/track"
)

// Misses reports whether a flight's pilot misses an instruction that is given at an instant.
func (fl *Fleet) Misses(f int, at unit.Time) bool {
	return fl.errors.Missed > 0 && fl.series(f, "miss").At(int64(at*1000)).Float64() < fl.errors.Missed
}

// Fly has a pilot carry out an order that is given now, and start no sooner than a lead time later.
// It reports false, and changes nothing, if the pilot is unable: the manoeuvre to withdraw has
// begun, or the instruction does not suit where the aircraft really is.
func (fl *Fleet) Fly(o intent.Order, now unit.Time, lead unit.Seconds) (flown intent.Manoeuvre, able bool) {
	a, r := &fl.aircraft[o.Flight], *fl.route(o.Flight)
	if o.Withdraw && !a.missed {
		if r, able = r.Withdrawn(now); !able {
			return intent.Manoeuvre{}, false
		}
	}
	// A pilot who missed an instruction has no return to move either.
	missed := o.Instruction != nil && (o.Amends && a.missed || !o.Amends && fl.Misses(o.Flight, now))
	if o.Instruction != nil && !missed {
		span := o.SpanOn(r.Track)
		if longest := fl.errors.Response; !o.Amends { // the span is planned for half of the longest response
			rng := rand.New(rand.NewPCG(fl.seed^math.Float64bits(float64(now)), draw.HashID(fl.flights[o.Flight].ID)))
			span.Start = span.Start.Add(longest * unit.Seconds(rng.Float64()-0.5))
		}
		span.Start = max(span.Start, now, min(now.Add(lead), o.Span.Start))
		path, ok := o.Lay(r.Track, span, fl.air)
		if !ok || path.Span().Start < now || path.Cost.Distance != 0 && !path.TurnsWithinLimit(r.Plan) {
			return intent.Manoeuvre{}, false
		}
		flown, r = path.Manoeuvre(), r.With(&path, o.Amends)
		if path.Words.Level != 0 {
			r.Track = fl.withClimbErrors(o.Flight, &path)
		}
	}
	*a.route, a.missed, flown.Missed = r, missed, missed
	return flown, true
}

// withClimbErrors gives a level change the errors of any other climb or descent.
func (fl *Fleet) withClimbErrors(f int, p *intent.Path) track.Track {
	rest := p.Track[p.First:]
	errors := climbErrors(rest, fl.aircraft[f].Climb, fl.driftOf(f))
	t := rest.AppendDeviating(slices.Clip(p.Track[:p.First]), 0, func(leg int) unit.Feet {
		if leg >= p.Last-p.First || rest[leg].OnPlan() && rest[leg+1].OnPlan() { // it has its errors already
			return 0
		}
		return errors(leg)
	})
	// These errors belong to the manoeuvre, so the plan that a later one goes back to stays as it was.
	for i := p.First; i < len(t); i++ {
		t[i].PlannedAlt = rest.On(rest.Leg(t[i].Time), t[i].Time).PlannedAlt
	}
	return t
}

// Follow has a flight with no errors fly a route exactly.
func (fl *Fleet) Follow(f int, r *intent.Route) {
	*fl.route(f) = intent.Route{Track: r.Track, Instructions: r.Instructions}
}
