package sim_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

func voice(kinds sim.Kinds) sim.Settings {
	s := with(kinds)
	s.Controller, s.Step, s.Margin = sim.Voice, unit.Minute, 1
	return s
}

func speak(t *testing.T, flights []traffic.Flight, s sim.Settings, opts sim.Options) *sim.Result {
	t.Helper()
	r, err := sim.Run(t.Context(), flights, s, opts)
	testenv.Check(t, err)
	return r
}

// crossingAt has two jets meet at the centre of the map after 20 minutes.
func crossingAt(first, second float64) []traffic.Flight {
	m := testflight.France
	return []traffic.Flight{
		m.Flight("E", fix{0, -150, 0, first}, fix{1200, 0, 0, first}, fix{2400, 150, 0, first}),
		m.Flight("N", fix{0, 0, -150, second}, fix{1200, 0, 0, second}, fix{2400, 0, 150, second}),
	}
}

// sector reaches from one distance east of the map's centre to another, and 200 NM north and south.
func sector(code string, west, east float64) airspace.Area {
	m := testflight.France
	box := orb.Bound{Min: orb.Point{m.Pos(west, 0).Lon(), m.Pos(0, -200).Lat()}, Max: orb.Point{m.Pos(east, 0).Lon(), m.Pos(0, 200).Lat()}}
	return airspace.Area{Code: code, Volumes: []airspace.Volume{{Shape: orb.MultiPolygon{box.ToPolygon()}, Floor: airspace.NoFloor, Ceiling: airspace.NoCeiling}}}
}

func texts(r *sim.Result) (all []string) {
	for _, c := range r.Clearances {
		all = append(all, c.Text)
	}
	return all
}

func TestAClearanceAndItsReturnSolveACrossing(t *testing.T) {
	for kinds, want := range map[sim.Kinds]string{
		"turn":  `^., turn (left|right) heading \d\d[05]\n., resume own navigation direct point 3$`,
		"level": `^., (climb|descend) FL3[3467]0\n., resume planned level, (climb|descend) FL350$`,
	} {
		flights := crossingAt(35000, 35000)
		r := speak(t, flights, voice(kinds), sim.Options{})
		if said := strings.Join(texts(r), "\n"); r.Totals.PlannedPairs != 1 || r.Totals.ClosePairs != 0 || !regexp.MustCompile(want).MatchString(said) {
			t.Fatalf("%s: %d pairs are inside the margin after:\n%s", kinds, r.Totals.ClosePairs, said)
		}
		out, m := r.Clearances[0], r.Manoeuvres[0]
		if out.Spoken.Duration() != 11 || out.FlownAt != out.Spoken.End+17 || out.OtherID == out.FlightID || out.OtherID == "" {
			t.Errorf("%s: want 11 s on the radio and 17 s to respond, for the other flight: %+v", kinds, out)
		}
		if len(r.Manoeuvres) != 1 || m.Start != out.FlownAt || m.End <= r.Clearances[1].FlownAt || string(m.Kind) != string(kinds) {
			t.Errorf("%s: want one manoeuvre, from the clearance to after the return: %+v", kinds, r.Manoeuvres)
		}
		if kinds == "turn" && (m.U == 0 || (m.U > 0) != strings.Contains(out.Text, "left") || math.Abs(float64(m.Extra-r.Totals.Added)) > 0.02) {
			t.Errorf("want the side of the resolver's curve, and the distance that was added, %.2f NM: %+v", r.Totals.Added, m)
		}
		for i, f := range r.Flown {
			if got, want := f.Points[len(f.Points)-1], flights[i].Points[2]; got.Pos != want.Pos || got.Alt != want.Alt {
				t.Errorf("%s: %s ends at %v, want %v", kinds, f.ID, got, want)
			}
		}
	}
}

func TestTheMinimumIsTwoThousandFeetOverFL410(t *testing.T) {
	for levels, want := range map[[2]float64]int{{40000, 41000}: 0, {41000, 42000}: 1, {42000, 43000}: 1, {41000, 43000}: 0} {
		r := speak(t, crossingAt(levels[0], levels[1]), voice(sim.AllKinds), sim.Options{})
		if r.Totals.PlannedPairs != want || len(r.Manoeuvres) != want || r.Totals.ResidualPairs != 0 {
			t.Errorf("%v: %d planned and %d left after %q, want %d planned", levels, r.Totals.PlannedPairs, r.Totals.ResidualPairs, texts(r), want)
		}
	}
}

func TestAnAircraftWaitsAtItsLevelForAPlanThatComesToIt(t *testing.T) {
	flights := crossingAt(35000, 35000)
	flights[1] = testflight.France.Flight("N", fix{0, 0, -150, 34000}, fix{2400, 0, 150, 36400}) // 60 ft a minute
	day := start(t, flights, voice("level"), sim.Options{})
	testenv.Check(t, day.Clear("E", sim.SpeedClearance, 0.78)) // so that N is the one to move
	r := finish(t, day)
	if !slices.IsSortedFunc(r.Flown[1].Points, func(p, q traffic.Point) int { return int((p.Alt - q.Alt) / 50) }) || !slices.Contains(texts(r), "N, climb FL360") {
		t.Errorf("want a climb to FL360, and no descent: %q", texts(r))
	}
}

func TestNoClearanceLeadsIntoClosedAirspace(t *testing.T) {
	m := testflight.France
	flights := []traffic.Flight{m.Flight("N", fix{0, 0, -150, 35000}, fix{2400, 0, 150, 35000}), m.Flight("S", fix{0, 0, 150, 35000}, fix{2400, 0, -150, 35000})}
	west, east := sector("WEST", -100, -1), sector("EAST", 1, 100)
	for _, areas := range [][]airspace.Area{{west}, {east}, {west, east}} { // the last leaves no room
		closed := airspace.Closure{Region: airspace.NewRegion(areas...), During: unit.Interval{Start: m.Zero, End: m.Zero + 9999}}
		r := speak(t, flights, voice("turn"), sim.Options{Closed: []airspace.Closure{closed}})
		if len(r.Residuals) != len(areas)-1 || slices.ContainsFunc(r.Flown, func(f traffic.Flight) bool { return closed.Region.Entered(f.Points) }) {
			t.Errorf("with %d closed, %q leaves %d, or enters them", len(areas), texts(r), len(r.Residuals))
		}
	}
}

func TestALossIsNotMovedOverTheRegionsEdge(t *testing.T) {
	r := speak(t, crossingAt(35000, 35000), voice("turn"), sim.Options{Region: airspace.NewRegion(sector("W", -200, -3))})
	everywhere := sim.DefaultSettings()
	everywhere.NoResolve = true
	if left := speak(t, r.Flown, everywhere, sim.Options{}).Totals.PlannedPairs; r.Totals.PlannedPairs != 1 || left != 0 {
		t.Errorf("%d planned, and %d left outside the region after %q", r.Totals.PlannedPairs, left, texts(r))
	}
}

func TestAMissedClearanceIsFoundFromTheRadarAndGivenAgain(t *testing.T) {
	for _, kinds := range []sim.Kinds{"turn", "level"} {
		var missed, lost, returnsMissed int
		for seed := range uint64(40) {
			s, flights := sim.RealisticSettings(), crossingAt(35000, 35000)
			s.Manoeuvres, s.Seed, s.Missed, s.DepartureError, s.SpeedError = kinds, seed, 25, 0, 0
			r := speak(t, flights, s, sim.Options{})
			for i, c := range r.Clearances {
				again := slices.ContainsFunc(r.Clearances[i+1:], func(o sim.Clearance) bool { return o.FlightID == c.FlightID })
				if returns := c.Kind == sim.DirectClearance || c.Kind == sim.ResumeClearance; c.Missed() && !returns {
					missed++
				} else if c.Missed() && i > 0 && !r.Clearances[i-1].Missed() {
					if returnsMissed++; !again {
						t.Errorf("%s, seed %d: a missed return is never given again: %q", kinds, seed, texts(r))
					}
				}
			}
			for _, left := range r.Residuals {
				if lost++; left.Cause != sim.MissedClearance {
					t.Errorf("%s, seed %d: the cause is %s after %q", kinds, seed, left.Cause, texts(r))
				}
			}
		}
		if missed < 5 || returnsMissed < 3 || lost > missed/3 {
			t.Errorf("%s: %d clearances and %d returns were missed, and %d pairs lost separation", kinds, missed, returnsMissed, lost)
		}
	}

	s := voice("turn")
	s.Missed = 100
	if r := speak(t, crossingAt(35000, 35000), s, sim.Options{}); len(r.Residuals) != 1 || r.Residuals[0].Cause != sim.MissedClearance || len(r.Manoeuvres) != 0 {
		t.Errorf("with all missed: %+v, and %d manoeuvres", r.Residuals, len(r.Manoeuvres))
	}
}

func TestAClearanceComesFromThePositionThatHasTheAircraft(t *testing.T) {
	m := testflight.France
	headOn := []traffic.Flight{
		m.Flight("E", fix{0, -150, 0, 35000}, fix{2400, 150, 0, 35000}), m.Flight("W", fix{0, 150, 0, 35000}, fix{2400, -150, 0, 35000}),
	}
	opts := sim.Options{Sectors: []airspace.Area{sector("A", -100, -20), sector("B", -20, 20), sector("C", 20, 100)}}
	r := speak(t, headOn, voice("level"), opts)
	if out, back := r.Clearances[0], r.Clearances[1]; out.Position != map[string]string{"E": "A", "W": "C"}[out.FlightID] || !out.Coordinated || back.Position != "B" || back.Coordinated {
		t.Errorf("want a coordinated clearance from before B, and its return from B: %+v", r.Clearances)
	}
	sum := func(r *sim.Result) (total sim.Work) {
		for _, w := range r.Work {
			total.Entries, total.Coordinations, total.Radio = total.Entries+w.Entries, total.Coordinations+w.Coordinations, total.Radio+w.Radio
		}
		return total
	}
	if got, want := sum(r), (sim.Work{Entries: 6, Coordinations: 2, Radio: 6*20 + 2*11}); got != want {
		t.Errorf("three positions did %+v, want %+v", got, want)
	}

	opts.Opening = []sim.Spell{{Position: "ALL", Sectors: []string{"A", "B", "C"}, Interval: unit.Interval{Start: m.Zero, End: m.Zero + 9999}}}
	r = speak(t, headOn, voice("level"), opts)
	if got, want := sum(r), (sim.Work{Entries: 2, Radio: 2*20 + 2*11}); got != want || r.Clearances[0].Position != "ALL" {
		t.Errorf("one position did %+v, want %+v", got, want)
	}
}

// Thirty pairs meet at one instant, and need more clearances than one frequency has time for.
func TestABusyPositionIsLate(t *testing.T) {
	var flights []traffic.Flight
	for i := range 30 {
		m, north := testflight.France, float64(i*12-180)
		flights = append(flights,
			m.Flight(fmt.Sprint("E", i), fix{0, -75, north, 35000}, fix{1200, 75, north, 35000}),
			m.Flight(fmt.Sprint("W", i), fix{0, 75, north, 35000}, fix{1200, -75, north, 35000}))
	}
	if r := speak(t, flights, voice("level"), sim.Options{}); r.Totals.PlannedPairs != 30 || len(r.Residuals) != 0 || slices.ContainsFunc(r.Clearances, func(c sim.Clearance) bool { return c.Wait > 0 }) {
		t.Fatalf("with no sector, %d of %d are left, or a call waited", len(r.Residuals), r.Totals.PlannedPairs)
	}
	r := speak(t, flights, voice("level"), sim.Options{Sectors: []airspace.Area{sector("A", -150, 150)}})
	if n := len(r.Residuals); n < 4 || n == 30 || slices.ContainsFunc(r.Residuals, func(left sim.Residual) bool { return left.Cause != sim.LateCall }) {
		t.Errorf("%d losses: want some, all from late calls", n)
	}
	for i, c := range r.Clearances[1:] {
		if c.Spoken.Start < r.Clearances[i].Spoken.End {
			t.Fatalf("%q is spoken over %q", c.Text, r.Clearances[i].Text)
		}
	}
	if r.Work[0].LongestWait < 2*unit.Minute {
		t.Errorf("the longest wait is %v s", r.Work[0].LongestWait)
	}
}

func TestWhatIsSaidCanBeSaidAndFlown(t *testing.T) {
	speakable := map[sim.ClearanceKind]func(float64) bool{
		sim.HeadingClearance: func(v float64) bool { return v > 0 && v <= 360 && math.Mod(v, 5) == 0 },
		sim.DirectClearance:  func(v float64) bool { return v >= 2 && v <= 8 && v == math.Round(v) },
		sim.LevelClearance:   func(v float64) bool { return v >= 19500 && math.Mod(v, 1000) == 0 },
		sim.SpeedClearance:   func(v float64) bool { return v < 1 && math.Round(v*100)/100 == v || math.Mod(v, 10) == 0 },
		sim.ResumeClearance:  func(v float64) bool { return v == 0 },
	}
	seen := map[sim.ClearanceKind]int{}
	for seed := range uint64(12) {
		s, opts, wind := sim.RealisticSettings(), sim.Options{}, unit.Knots(0)
		if seed%3 == 0 {
			s = voice("")
		}
		if s.Seed, s.Manoeuvres, s.Missed = seed, []sim.Kinds{sim.AllKinds, "level", "turn", "speed"}[seed%4], 0; seed > 8 {
			opts.Air, wind = shear{}, 60
		}
		limits := limitsOf(s, wind)
		limits.Turn, limits.Slower, limits.Faster = limits.Turn*1.5, limits.Slower+0.01, limits.Faster+0.01
		r := speak(t, airlineHour(rand.New(rand.NewPCG(seed, 1)), 60), s, opts)
		if faults := unflyable(r, limits); len(faults) > 0 {
			t.Errorf("seed %d:\n%s", seed, strings.Join(faults, "\n"))
		}
		for _, c := range r.Clearances {
			if seen[c.Kind]++; !speakable[c.Kind](c.Value) {
				t.Errorf("seed %d: nobody says %+v", seed, c)
			}
		}
	}
	if len(seen) < len(speakable) {
		t.Errorf("some kinds are not tried: %v", seen)
	}
}

func TestARealisticDayIsTheSameOnAnyNumberOfCores(t *testing.T) {
	flights, s := testflight.France.Swarm(1, 150, unit.Hour), sim.RealisticSettings()
	sectors := []airspace.Area{sector("A", -100, 0), sector("B", 0, 100)}
	one := speak(t, flights, s, sim.Options{Workers: 1, Sectors: sectors})
	if many := speak(t, flights, s, sim.Options{Workers: 5, Sectors: sectors}); len(one.Clearances) < 50 || !reflect.DeepEqual(one, many) {
		t.Errorf("one core speaks %d clearances, and five %d, or the results differ", len(one.Clearances), len(many.Clearances))
	}
}
