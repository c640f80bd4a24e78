package sim_test

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"atmsim/internal/isa"
	"atmsim/internal/sphere"
	"atmsim/internal/testflight"
	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
)

func with(kinds sim.Kinds) sim.Settings {
	s := sim.DefaultSettings()
	s.Manoeuvres = kinds
	return s
}

// denseHour has flights between FL290 and FL340, with 303 pairs in conflict.
func denseHour() []traffic.Flight {
	flights := testflight.France.Swarm(2, 330, unit.Hour)
	for _, f := range flights {
		for i := range f.Points {
			f.Points[i].Alt += 11000
		}
	}
	return flights
}

// leg is one of a flight, by the plain geometry of its stored points.
type leg struct {
	from, to traffic.Point
	way      sphere.Vec
	// along is the distance flown before it.
	along, length float64
}

func legsOf(f traffic.Flight) (legs []leg) {
	along := 0.0
	for i, p := range f.Points[1:] {
		a, b := sphere.FromLonLat(f.Points[i].Pos), sphere.FromLonLat(p.Pos)
		legs = append(legs, leg{f.Points[i], p, a.Cross(b), along, float64(sphere.Distance(a, b))})
		along += legs[i].length
	}
	return legs
}

func (l leg) seconds() float64 { return float64(l.to.Time - l.from.Time) }
func (l leg) knots() float64   { return l.length / l.seconds() * 3600 }

// audit checks that a flown flight joins the ends of its plan, and holds only whole levels near it.
func audit(t *testing.T, planned, flown traffic.Flight, kinds []sim.Kind) {
	t.Helper()
	plan, legs := legsOf(planned), legsOf(flown)
	first, last := legs[0].from, legs[len(legs)-1].to
	if end := plan[len(plan)-1].to; first != plan[0].from || last.Pos != end.Pos || last.Alt != end.Alt {
		t.Errorf("%s flies from %v to %v", flown.ID, first, last)
	}
	off, lowest, highest := unit.Feet(0.1), unit.Feet(math.Inf(1)), unit.Feet(0)
	if slices.Contains(kinds, sim.Level) {
		off = 4001
	}
	for _, p := range planned.Points {
		lowest, highest = min(lowest, p.Alt), max(highest, p.Alt)
	}
	for i, l := range legs {
		if alt := l.to.Alt; alt < lowest-off || alt > highest+off || alt == l.from.Alt && math.Mod(float64(alt), 1000) != 0 {
			t.Errorf("%s flies leg %d from %v to %v ft", flown.ID, i, l.from.Alt, alt)
		}
	}
}

var spoken = regexp.MustCompile(`^(turn (left|right) to pass \d+\.\d NM off route|(climb|descend|maintain|stop climb at|stop descent at) FL\d\d0|(reduce|increase) speed by (Mach 0\.0[1-5]|[12]0 knots))$`)

func TestADenseHourIsResolvedWithinEveryLimit(t *testing.T) {
	for kinds, want := range map[sim.Kinds]struct{ left, instructions int }{
		"turn": {1, 250}, "level": {2, 185}, "speed": {200, 240}, sim.AllKinds: {0, 190},
	} {
		r := run(t, denseHour(), with(kinds), sim.Options{})
		list, _ := kinds.List()
		for f := range r.Flown {
			audit(t, r.Planned[f], r.Flown[f], list)
		}
		if faults := unflyable(r, limitsOf(with(kinds), 0)); len(faults) > 0 {
			t.Errorf("%s: %q", kinds, faults)
		}
		for _, m := range r.Manoeuvres {
			if !spoken.MatchString(m.Text) || !slices.Contains(list, m.Kind) || m.End <= m.Start {
				t.Errorf("%s: %+v", kinds, m)
			}
		}
		got := r.Totals
		if got.ResidualPairs > want.left || got.Manoeuvres > want.instructions || slices.ContainsFunc(list, func(k sim.Kind) bool { return got.ManoeuvreKinds[k] == 0 }) {
			t.Errorf("%s: %+v", kinds, got)
		}
		if i := slices.IndexFunc(r.Residuals, func(left sim.Residual) bool { return left.Cause == sim.Unforeseen }); i >= 0 && kinds != "speed" {
			t.Errorf("%s: with no error, a conflict was not foreseen: %+v", kinds, r.Residuals[i])
		}
	}
}

func TestMarginsHoldWhenFlightsAreEarlyOrLate(t *testing.T) {
	flights := testflight.France.Swarm(3, 200, 2*unit.Hour)
	count := func(flights []traffic.Flight, separation unit.NM) int {
		s := sim.DefaultSettings()
		s.NoResolve, s.Separation = true, separation
		return run(t, flights, s, sim.Options{}).Totals.PlannedPairs
	}
	shaken := func(flights []traffic.Flight) (all []traffic.Flight) {
		rng := rand.New(rand.NewPCG(1, 1))
		for _, f := range flights {
			all = append(all, f.Shifted(unit.Seconds(20*rng.IntN(2)-10)))
		}
		return all
	}
	for _, kinds := range []sim.Kinds{"turn", sim.AllKinds} {
		s := with(kinds)
		bare := run(t, flights, s, sim.Options{})
		s.Margin = 1
		wide := run(t, flights, s, sim.Options{})
		s.TimeMargin = 10
		r := run(t, flights, s, sim.Options{})
		if got := count(wide.Flown, 6); got != wide.Totals.ClosePairs || got > 4 || wide.Totals.PlannedPairs != bare.Totals.PlannedPairs {
			t.Errorf("%s: %d pairs fly within 6 NM: %+v", kinds, got, wide.Totals)
		}
		if got := r.Totals; count(shaken(r.Flown), 5) > got.ClosePairs || got.ClosePairs > 4 || got.ResidualPairs > bare.Totals.ResidualPairs || count(shaken(bare.Flown), 5) < 5 {
			t.Errorf("%s: %d pairs come back, and %d with no margin: %+v", kinds, count(shaken(r.Flown), 5), count(shaken(bare.Flown), 5), got)
		}
	}
}

func TestTheChoiceAmongKinds(t *testing.T) {
	typed := func(designator string, alt float64, fixes ...fix) traffic.Flight {
		for i := range fixes {
			fixes[i][3] = alt
		}
		f := testflight.France.Flight(designator+string(rune('a'+int(fixes[0][2]+500)%26)), fixes...)
		f.AircraftType = designator
		return f
	}
	// Both fly south at 450 kt, and cross at 4°: they are too close for over half an hour.
	shallow := func(designator string, alt float64) []traffic.Flight {
		return []traffic.Flight{typed(designator, alt, fix{0, -15, 450}, fix{7200, 15, -450}), typed(designator, alt, fix{0, 15, 451}, fix{7200, -15, -449})}
	}
	grazing := []traffic.Flight{typed("A320", 35000, fix{0, -120, 0}, fix{1920, 120, 0}), typed("A320", 35000, fix{0, 0, -126.5}, fix{1920, 0, 113.5})}
	dearDelay := with(sim.AllKinds)
	dearDelay.Weights = sim.Weights{Delay: 1e6, Instruction: 1}
	dearerMinute := with(sim.AllKinds)
	dearerMinute.Weights.Delay = 60
	headOn := []traffic.Flight{typed("A320", 35000, fix{0, 0, 120}, fix{1920, 0, -120}), typed("A320", 35000, fix{0, 0, -120}, fix{1920, 0, 120})}
	for name, c := range map[string]struct {
		flights []traffic.Flight
		s       sim.Settings
		want    string
	}{
		"one level change, the right way, for a long conflict": {shallow("A320", 31000), with(sim.AllKinds), `^(climb FL330|descend FL290)$`},
		"nothing over the type's ceiling":                      {shallow("E190", 41000), with("level"), `^descend FL390$`},
		"nothing over FL410":                                   {shallow("GLF5", 41000), with("level"), `^descend FL390$`},
		"nothing under the floor":                              {shallow("A320", 20000), with("level"), `^climb FL220$`},
		"a turn for a short conflict":                          {headOn, with(sim.AllKinds), `^turn`},
		"the same at a dearer minute":                          {headOn, dearerMinute, `^turn`},
		"no turn where delay is dear":                          {headOn, dearDelay, `FL`},
		"the least speed change that will do":                  {grazing, with("speed"), `Mach 0.01$`},
	} {
		if r := run(t, c.flights, c.s, sim.Options{}); len(r.Residuals) > 0 || len(r.Manoeuvres) != 1 || !regexp.MustCompile(c.want).MatchString(r.Manoeuvres[0].Text) {
			t.Errorf("%s: left %v after %+v", name, r.Residuals, r.Manoeuvres)
		}
	}

	// Recorded with a tailwind, they look too fast for their type. That forbids going faster, and no more.
	fast := []traffic.Flight{typed("A320", 35000, fix{0, -120, 0}, fix{1600, 120, 0}), typed("A320", 35000, fix{0, 0, -126.5}, fix{1600, 0, 113.5})}
	if r := run(t, fast, with("speed"), sim.Options{}); len(r.Residuals) > 0 || len(r.Manoeuvres) != 1 || r.Manoeuvres[0].Mach >= 0 {
		t.Errorf("over top speed: left %v after %+v", r.Residuals, r.Manoeuvres)
	}
	// Both end at one place and one instant, so only a delay can part them.
	merging := []traffic.Flight{typed("A320", 35000, fix{0, -240, 0}, fix{1920, 0, 0}), typed("A320", 35000, fix{0, -208, 120}, fix{1920, 0, 0})}
	if r := run(t, merging, with(sim.AllKinds), sim.Options{}); len(r.Residuals) > 0 {
		t.Errorf("merging: left %v after %+v", r.Residuals, r.Manoeuvres)
	}
}

// shear blows from the north-west, 4 kt harder for each 1,000 ft.
type shear struct{}

func (shear) At(p traffic.Point) wind.Air {
	return wind.Air{East: unit.Knots(p.Alt/250) - 60, North: -50, Temperature: isa.Temperature(p.Alt)}
}

func TestAManoeuvreKeepsItsAirspeed(t *testing.T) {
	m := testflight.France
	flights := []traffic.Flight{m.Flight("a", eastbound...), m.Flight("b", fix{0, 120, 0, 35000}, fix{1800, -120, 0, 35000})}
	airspeed := func(l leg) float64 {
		middle := sphere.FromLonLat(l.from.Pos).Add(sphere.FromLonLat(l.to.Pos)).Unit()
		air, east := shear{}.At(traffic.Point{Alt: (l.from.Alt + l.to.Alt) / 2}), sphere.Vec{X: -middle.Y, Y: middle.X}.Unit()
		return l.way.Cross(middle).Unit().Scale(l.knots()).Step(east, -float64(air.East)).Step(middle.Cross(east), -float64(air.North)).Norm()
	}
	for _, kinds := range []sim.Kinds{"turn", "level"} {
		r, changed := run(t, flights, with(kinds), sim.Options{Air: shear{}}), false
		for f := range flights {
			for _, l := range legsOf(r.Flown[f]) {
				if changed = changed || math.Abs(l.knots()-480) > 2; math.Abs(airspeed(l)-airspeed(legsOf(flights[f])[0])) > 2.5 {
					t.Errorf("%s: %.1f kt through the air, planned %.1f", kinds, airspeed(l), airspeed(legsOf(flights[f])[0]))
				}
			}
		}
		if len(r.Residuals) > 0 || !changed {
			t.Errorf("%s: left %v, and the ground speed changed: %v", kinds, r.Residuals, changed)
		}
	}
}

func TestTotalsAreThoseOfTheFlownFlights(t *testing.T) {
	r := run(t, denseHour(), with("turn,speed"), sim.Options{})
	var added, net, delay, longest float64
	for f, flown := range r.Flown {
		extra, late := float64(flown.Length()-r.Planned[f].Length()), float64(flown.Period().End-r.Planned[f].Period().End)
		added, net, delay, longest = added+max(extra, 0), net+extra, delay+max(late, 0), max(longest, late)
	}
	got := r.Totals
	if math.Abs(float64(got.Added)-added)+math.Abs(float64(got.Net)-net)+math.Abs(float64(got.Delay)-delay)+math.Abs(float64(got.MaxDelay)-longest) > 0.5 || added-net < 5 {
		t.Errorf("got %+v, want %.1f NM added, %.1f net, %.1f s of delay and %.1f at most", got, added, net, delay, longest)
	}
}
