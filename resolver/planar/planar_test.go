package planar

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"atmsim/internal/testenv"
	"atmsim/resolver"
	"atmsim/traffic/unit"
)

// randomPair draws in turn crossing, in-trail, parallel and converging pairs.
func randomPair(t testing.TB, random *rand.Rand, draw int) (*Problem, []Aircraft, [2]float64) {
	t.Helper()
	near := func(at r2.Vec, spread float64) r2.Vec {
		return r2.Vec{X: at.X + spread*random.NormFloat64(), Y: at.Y + spread*random.NormFloat64()}
	}
	fly := func() Aircraft {
		start := near(r2.Vec{}, 60)
		return Aircraft{start, near(r2.Scale(-1, start), 5), unit.Knots(400 + 100*random.Float64())}
	}
	a, b := fly(), fly()
	u := [2]float64{2*random.Float64() - 1, 2*random.Float64() - 1}
	switch draw % 5 {
	case 1:
		b.Start, b.End = r2.Scale(1.1, a.Start), a.End
	case 2:
		shift := near(r2.Vec{}, 4)
		b, u[1] = Aircraft{r2.Add(a.Start, shift), r2.Add(a.End, shift), a.Speed}, u[0]+0.01*random.NormFloat64()
	case 3:
		b.End = near(a.End, 2)
	case 4:
		b.Start, b.Speed, u = r2.Rotate(a.Start, 6*random.Float64(), r2.Vec{}), a.Speed, [2]float64{u[0] / 10, u[1] / 10}
		b.End = r2.Scale(-1, b.Start)
	}
	p, err := New([]Aircraft{a, b})
	testenv.Check(t, err)
	p.Move(0, u[0])
	p.Move(1, u[1])
	return p, []Aircraft{a, b}, u
}

func TestPositionFollowsTheSplineByArcLength(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for draw := range 20 {
		p, aircraft, u := randomPair(t, random, draw)
		a, route := aircraft[0], r2.Sub(aircraft[0].End, aircraft[0].Start)
		q := r2.Vec{X: -lambda * route.Y, Y: lambda * route.X}
		const pieces = 20000
		last, flown := a.Start, 0.0
		for k := 1; k <= pieces; k++ {
			s := 2 * float64(k) / pieces
			want := r2.Add(r2.Add(a.Start, r2.Scale(s/2, route)), r2.Scale(u[0]*resolver.Bump(s), q))
			flown, last = flown+r2.Norm(r2.Sub(want, last)), want
			got := p.Position(0, unit.Seconds(flown/float64(a.Speed))*unit.Hour)
			if off := r2.Norm(r2.Sub(got, want)); !(off < 1e-8*r2.Norm(route)) {
				t.Fatalf("draw %d: %v NM off at s = %v", draw, off, s)
			}
		}
	}
}

func TestApproachAndIntrusionAgreeWithDenseSampling(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	conflicts := 0
	for draw := range 500 {
		p, _, _ := randomPair(t, random, draw)
		const samples = 10000
		step := min(p.Duration(0), p.Duration(1)) / samples
		distance := func(at unit.Seconds) float64 { return r2.Norm(r2.Sub(p.Position(0, at), p.Position(1, at))) }
		least, intrusion := min(distance(0), distance(samples*step)), 0.0
		for k := range samples {
			d := distance((unit.Seconds(k) + 0.5) * step)
			least, intrusion = min(least, d), intrusion+max(Separation*Separation-d*d, 0)*float64(step)
		}
		got := p.Approach(0).Gap.Length()
		if !(got <= least+straightEnough) || math.Abs(got-distance(p.ClosestTime(0))) > 1e-9 {
			t.Errorf("draw %d: least distance %v, but sampled %v", draw, got, least)
		}
		if got := p.Intrusion(0); !(math.Abs(got-intrusion) <= 1e-3*intrusion+0.01) {
			t.Errorf("draw %d: intrusion %v, but sampled %v", draw, got, intrusion)
		}
		if intrusion > 0 {
			conflicts++
		}
	}
	if conflicts < 100 {
		t.Errorf("only %d draws were in conflict", conflicts)
	}
}

func TestClosedFormGradientsAgreeWithFiniteDifferences(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for draw := range 1000 {
		p, _, u := randomPair(t, random, draw)
		a := p.Approach(0)
		for i, by := range []resolver.Gap{a.ByI, a.ByJ} {
			const h = 1e-6
			at := func(u float64) float64 {
				p.Move(i, u)
				return p.Approach(0).Slack()
			}
			want := (at(u[i]+h) - at(u[i]-h)) / (2 * h)
			p.Move(i, u[i])
			if got := a.Gap.Dot(by) / a.Gap.Length(); !(math.Abs(got-want) < 1e-3+1e-4*math.Abs(want)) {
				t.Errorf("draw %d, aircraft %d: slope %v, but differences give %v", draw, i, got, want)
			}
		}
	}
}

func TestNewNamesWhatIsWrong(t *testing.T) {
	good := Aircraft{End: r2.Vec{X: 100}, Speed: 400}
	for want, aircraft := range map[string][]Aircraft{
		"0 aircraft":                      nil,
		"101 aircraft":                    make([]Aircraft, MaxAircraft+1),
		"aircraft 2: route has no length": {good, {Speed: 400}},
		"aircraft 1: speed 0":             {{End: good.End}},
		"speed NaN":                       {{End: good.End, Speed: unit.Knots(math.NaN())}},
		"coordinate NaN":                  {{End: r2.Vec{Y: math.NaN()}, Speed: 400}},
	} {
		if _, err := New(aircraft); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkApproach(b *testing.B) {
	p, _, _ := randomPair(b, rand.New(rand.NewPCG(4, 4)), 4)
	for b.Loop() {
		p.Approach(0)
	}
}

func TestAPlacementThatIsNoNumberFailsLoudly(t *testing.T) {
	p, err := New([]Aircraft{{End: r2.Vec{X: 100}, Speed: 400}})
	testenv.Check(t, err)
	defer func() {
		if recover() == nil {
			t.Error("u = NaN was taken")
		}
	}()
	p.Move(0, math.NaN())
}
