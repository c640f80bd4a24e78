package sim_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"atmsim/internal/sphere"
	"atmsim/internal/testflight"
	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// onlyConflict replays two flights that lose separation once.
func onlyConflict(t *testing.T, a, b traffic.Flight) (sim.Conflict, sim.Totals) {
	t.Helper()
	settings := sim.DefaultSettings()
	settings.NoResolve = true
	r := run(t, []traffic.Flight{a, b}, settings, sim.Options{})
	if len(r.Conflicts) != 1 || r.Residuals[0].Encounter != r.Conflicts[0].Encounter {
		t.Fatalf("want one conflict, planned and flown alike, got %+v and %+v", r.Conflicts, r.Residuals)
	}
	return r.Conflicts[0], r.Totals
}

// recorded returns a flight as a radar would report it.
func recorded(f traffic.Flight, every unit.Seconds) traffic.Flight {
	var points []traffic.Point
	for at := f.Period().Start; at <= f.Period().End; at = at.Add(every) {
		points = append(points, f.At(at))
	}
	f.Points = points
	return f
}

func TestSeverity(t *testing.T) {
	m := testflight.Everywhere[0]
	for name, c := range map[string]struct {
		b                       []fix
		kept, closure, vertical float64
	}{
		"head-on, 3 NM abeam": {[]fix{{0, 120, 3, 35000}, {1800, -120, 3, 35000}}, 60, 768, 0},
		"600 ft above":        {[]fix{{0, 120, 0, 35600}, {1800, -120, 0, 35600}}, 60, 960, 0},
		// They are nearest on losing the vertical minimum, but keep least on the same level.
		"descending 2 NM abeam": {[]fix{{0, -120, 2, 38000}, {1800, 120, 2, 32000}}, 40, 0, 200},
	} {
		got, _ := onlyConflict(t, m.Flight("a", eastbound...), m.Flight("b", c.b...))
		if math.Abs(float64(got.Kept)-c.kept) > 0.5 || math.Abs(float64(got.Closure)-c.closure) > 3 || math.Abs(float64(got.VerticalClosure)-c.vertical) > 1 || !got.Certain {
			t.Errorf("%s: got %+v", name, got.Encounter)
		}
	}
}

func TestKeptEqualsDenseSampling(t *testing.T) {
	m, random := testflight.Everywhere[0], rand.New(rand.NewPCG(1, 2))
	for range 30 {
		near := func(reach float64) float64 { return reach * (2*random.Float64() - 1) }
		a := m.Flight("a", eastbound...)
		b := m.Flight("b", fix{0, near(60), -100, 35000 + near(9000)}, fix{900, near(3), near(3), 35000 + near(700)}, fix{1800, near(60), 100, 35000 + near(9000)})
		got, _ := onlyConflict(t, a, b)
		want := math.Inf(1)
		for at := got.Start; at <= got.End; at += 0.02 {
			p, q := a.At(at), b.At(at)
			want = min(want, max(20*float64(sphere.Distance(sphere.FromLonLat(p.Pos), sphere.FromLonLat(q.Pos))), math.Abs(float64(p.Alt-q.Alt))/10))
		}
		if math.Abs(float64(got.Kept)-want) > 0.1 {
			t.Errorf("kept %v%%, want %v%%", got.Kept, want)
		}
	}
}

func TestCertain(t *testing.T) {
	m := testflight.Everywhere[0]
	for name, c := range map[string]struct {
		every      unit.Seconds // zero for a plan
		altA, altB float64
		abeam      float64
		certain    bool
	}{
		"a plan that grazes":                      {0, 35000, 35000, 4.9, true},
		"a point every 10 s":                      {10, 35000, 35000, 4, true},
		"the same, off the levels":                {10, 34600, 34600, 1, true},
		"a point every 200 s, none at the loss":   {200, 35000, 35000, 0, false},
		"the offset could make 600 ft into 1,000": {10, 34700, 35300, 0, false},
	} {
		a := m.Flight("a", fix{0, -120, 0, c.altA}, fix{1800, 120, 0, c.altA})
		b := m.Flight("b", fix{0, 120, c.abeam, c.altB}, fix{1800, -120, c.abeam, c.altB})
		if c.every > 0 {
			a, b = recorded(a, c.every), recorded(b, c.every)
		}
		got, totals := onlyConflict(t, a, b)
		if got.Certain != c.certain || totals.PlannedPairs != 1 || (totals.UncertainPairs == 0) != c.certain || totals.Traffic.Recorded != (c.every > 0) {
			t.Errorf("%s: certain is %v, with %+v", name, got.Certain, totals)
		}
	}
}

func TestFlowNames(t *testing.T) {
	m := testflight.Everywhere[0]
	for _, c := range [][3]string{
		{"EGLL", "LEBL", "EG* to LE*"}, {"LFPO", "LFMN", "LFP* to LFM*"}, {"KJFK", "LIRF", "K* to LI*"}, {"LHR", "BCN", "LHR to BCN"},
		{"EGLL", "ZZZZ", "east FL350-FL399"}, {"", "", "east FL350-FL399"},
	} {
		a := m.Flight("a", eastbound...)
		a.Callsign, a.Origin, a.Destination, a.AircraftType = "TST1", c[0], c[1], "A320"
		b := m.Flight("b", fix{0, 0, 120, 34700}, fix{1800, 0, -120, 34700})
		b.Origin, b.Destination = "", ""
		got, _ := onlyConflict(t, a, b)
		if want := (sim.Party{Callsign: "TST1", Origin: c[0], Destination: c[1], AircraftType: "A320", Track: 90, Flow: c[2]}); got.First != want || got.Second.Flow != "south FL300-FL349" {
			t.Errorf("got %+v and %+v, want %+v", got.First, got.Second, want)
		}
	}
}
