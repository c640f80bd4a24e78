package window

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"atmsim/internal/sphere"
	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/resolver"
	"atmsim/resolver/solvers"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

func curveOn(t *testing.T, f traffic.Flight, span unit.Interval) *Curve {
	t.Helper()
	var c Curve
	if !c.Reset(Route{Track: NewTrack(f)}, span, 0.3) {
		t.Fatalf("no curve on %s over %v", f.ID, span)
	}
	return &c
}

func TestCurveOnAStraightRouteIsThePublishedOne(t *testing.T) {
	const length, u = 140.0, 0.5
	for _, m := range testflight.Everywhere {
		f := m.Flight("east", testflight.Fix{0, -length / 2, 0, 30000}, testflight.Fix{1050, length / 2, 0, 33000})
		c := curveOn(t, f, f.Period())
		c.Move(0)
		base := slices.Clone(c.Track())
		c.Move(u)
		for k, n := range c.Track() {
			s := 2 * float64(base[k].Time-base[0].Time) / 1050
			want := sphere.FromLonLat(m.Pos(length*(s-1)/2, u*0.3*length*resolver.Bump(s)))
			if off := sphere.Distance(n.Pos, want); off > 0.005 || n.Alt != base[k].Alt {
				t.Errorf("%s: node %d is %v NM off the curve, at %v ft", m.Name, k, off, n.Alt)
			}
			if k > 0 && math.Abs(c.Track().inner().Velocity(k-1).Norm()*1050/length-1) > 1e-5 {
				t.Errorf("%s: leg %d changes speed", m.Name, k)
			}
		}
	}
}

func TestStackedBendsAreLimitedInTurn(t *testing.T) {
	f := testflight.France.Flight("east", testflight.Fix{0, -150, 0, 30000}, testflight.Fix{2400, 150, 0, 30000})
	span := unit.Interval{Start: testflight.Noon + 300, End: testflight.Noon + 1500}
	c := curveOn(t, f, span)
	if c.Move(1); !c.Flyable() {
		t.Fatal("one full bend must be flyable")
	}
	c.Reset(c.Route(), span, 0.3)
	if c.Move(1); c.Flyable() {
		t.Error("two full bends from one place must not be")
	}
}

// pairProblem lets two flights of a swarm move, and keeps them apart throughout.
func pairProblem(t *testing.T, flights []traffic.Flight, c Conflict) (*Problem, []*Curve) {
	t.Helper()
	var p Problem
	var curves []*Curve
	p.Reset(New(nil, nil, configOf(enRoute)))
	for _, f := range []traffic.Flight{flights[c.A], flights[c.B]} {
		curves = append(curves, curveOn(t, f, unit.Interval{Start: max(f.Period().Start, c.Closest-500), End: min(f.Period().End, c.Closest+500)}))
		p.Add(curves[len(curves)-1], -1, 1)
	}
	p.Separate(resolver.Pair{I: 0, J: 1}, nil, around(c), 0)
	return &p, curves
}

// levelSwarm has bent routes, and no start or end of vertical closeness, where
// the least distance has no derivative in closed form.
func levelSwarm(t *testing.T) ([]traffic.Flight, []Conflict) {
	flights := testflight.France.Swarm(9, 40, 10*unit.Minute)
	for _, f := range flights {
		for i := range f.Points {
			f.Points[i].Alt = 30000
		}
	}
	return flights, detect(t, flights)
}

func TestGradientsAgreeWithFiniteDifferences(t *testing.T) {
	flights, conflicts := levelSwarm(t)
	rng, compared := rand.New(rand.NewPCG(2, 2)), 0
	for _, c := range conflicts {
		if c.Closest+200 > min(flights[c.A].Period().End, flights[c.B].Period().End) {
			continue
		}
		p, _ := pairProblem(t, flights, c)
		u := [2]float64{0.6*rng.Float64() - 0.3, 0.6*rng.Float64() - 0.3}
		p.Move(0, u[0])
		p.Move(1, u[1])
		a := p.Approach(0)
		for i, by := range []resolver.Gap{a.ByI, a.ByJ} {
			const h = 1e-4
			slack := func(u float64) float64 { p.Move(i, u); return p.Approach(0).Slack() }
			numeric := (slack(u[i]+h) - slack(u[i]-h)) / (2 * h)
			p.Move(i, u[i])
			// At a corner of either path the least distance has a kink in time.
			if atCorner := math.Abs(a.Gap.Along) > 1e-3; !atCorner {
				compared++
				if closed := a.Gap.Dot(by) / a.Gap.Length(); math.Abs(closed-numeric) > 0.02 {
					t.Errorf("%v, aircraft %d: closed form %v, numeric %v", c.Pair, i, closed, numeric)
				}
			}
		}
	}
	if compared < 30 {
		t.Fatalf("only %d gradients compared", compared)
	}
}

func TestIntrusionAgreesWithSampling(t *testing.T) {
	flights, conflicts := levelSwarm(t)
	for _, c := range conflicts[:10] {
		p, curves := pairProblem(t, flights, c)
		p.Move(0, 0.02)
		a, b := curves[0].Track().inner(), curves[1].Track().inner()
		const dt = 0.05
		want := 0.0
		for at := max(around(c).Start, a.Start(), b.Start()) + dt/2; at < min(around(c).End, a.End(), b.End()); at += dt {
			d := a.On(a.Leg(at), at).Pos.Sub(b.On(b.Leg(at), at).Pos)
			want += max(float64(p.minima.Lateral*p.minima.Lateral)-d.Dot(d), 0) * dt
		}
		if got := p.Intrusion(0); math.Abs(got-want) > 1 {
			t.Errorf("%v: intrusion %v, sampled %v", c.Pair, got, want)
		}
	}
}

// The one-aircraft sweep against a fine scan of u, and with no allocation.
func TestLoneAircraftGetsTheCheapestClearBend(t *testing.T) {
	flights, conflicts := levelSwarm(t)
	solver, err := solvers.New("auto")
	testenv.Check(t, err)
	solvable := 0
	for _, c := range conflicts {
		_, curves := pairProblem(t, flights, c)
		var p Problem
		p.Reset(New(nil, nil, configOf(enRoute)))
		p.Add(curves[0], -1, 1)
		p.Separate(resolver.Pair{I: 0, J: resolver.Fixed}, NewTrack(flights[c.B]), around(c), 0)
		best := math.Inf(1)
		for u := -1.0; u <= 1; u += 0.001 {
			if p.Move(0, u); p.Approach(0).Slack() > 0.03 {
				cost, _ := p.Cost(0, u)
				best = min(best, cost)
			}
		}
		result := solver.Solve(&p, 1)
		if p.Move(0, result.U[0]); result.Feasible != (p.Approach(0).Slack() >= 0) {
			t.Errorf("%v: false claim %+v", c.Pair, result)
		}
		if !math.IsInf(best, 1) {
			if solvable++; !result.Feasible || result.Objective > best {
				t.Errorf("%v: got %+v, but a scan finds %v", c.Pair, result, best)
			}
		}
		if allocations := testing.AllocsPerRun(1, func() { solver.Solve(&p, 1) }); allocations > 0 {
			t.Errorf("%v: %v allocations", c.Pair, allocations)
		}
	}
	if solvable < 20 {
		t.Fatalf("only %d solvable conflicts", solvable)
	}
}

func around(c Conflict) unit.Interval {
	return unit.Interval{Start: c.Closest - 400, End: c.Closest + 400}
}
