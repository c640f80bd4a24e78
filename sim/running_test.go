package sim_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"atmsim/internal/flyable"
	"atmsim/internal/sphere"
	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

func start(t *testing.T, flights []traffic.Flight, s sim.Settings, opts sim.Options, positions ...string) *sim.Running {
	t.Helper()
	day, err := sim.Start(flights, s, opts, positions)
	testenv.Check(t, err)
	return day
}

func finish(t *testing.T, day *sim.Running) *sim.Result {
	t.Helper()
	r, err := day.Finish(t.Context())
	testenv.Check(t, err)
	return r
}

func ExampleStart() {
	settings := sim.DefaultSettings()
	settings.NoResolve = true // only our own clearances are flown
	day, err := sim.Start(crossingAt(35000, 35000), settings, sim.Options{}, nil)
	for err == nil && !day.Picture().Done {
		if conflicts := day.Picture().Conflicts; len(conflicts) > 0 {
			err = day.Clear(conflicts[0].A, sim.LevelClearance, 34000)
		}
		if err == nil {
			err = day.Advance(context.Background(), unit.Minute)
		}
	}
	if err != nil {
		panic(err)
	}
	result, _ := day.Finish(context.Background())
	fmt.Println(result.Clearances[0].Text)
	fmt.Println(len(result.Clearances), "clearance,", result.Totals.ResidualPairs, "of", result.Totals.PlannedPairs, "left")
	// Output:
	// E, descend FL340
	// 1 clearance, 0 of 1 left
}

func TestSteppingAloneChangesNothing(t *testing.T) {
	flights, s := testflight.France.Swarm(2, 100, unit.Hour), sim.RealisticSettings()
	opts := sim.Options{Sectors: []airspace.Area{sector("A", -100, 0), sector("B", 0, 100)}}
	want := speak(t, flights, s, opts)
	for _, by := range []unit.Seconds{37, 1000} {
		day, spoken, lost := start(t, flights, s, opts), 0, unit.Seconds(0)
		for spoken = len(day.Picture().Clearances); !day.Picture().Done; spoken += len(day.Picture().Clearances) {
			testenv.Check(t, day.Advance(t.Context(), by))
			for _, loss := range day.Picture().Losses {
				lost += loss.Duration()
			}
		}
		for _, left := range want.Residuals {
			lost -= left.Duration()
		}
		if got := finish(t, day); !reflect.DeepEqual(got, want) || spoken != len(want.Clearances) || math.Abs(float64(lost)) > 1 || len(want.Residuals) == 0 {
			t.Errorf("by %v s: %d clearances, of which %d were shown, want %d; the losses shown are %.1f s off", by, len(got.Clearances), spoken, len(want.Clearances), lost)
		}
	}
}

func TestThePictureIsTheRadars(t *testing.T) {
	s := sim.RealisticSettings()
	s.NoResolve, s.DepartureError = true, 0
	day := start(t, crossingAt(35000, 35000), s, sim.Options{})
	var pictures []sim.Picture
	for range 30 {
		testenv.Check(t, day.Advance(t.Context(), 64))
		pictures = append(pictures, day.Picture())
	}
	flown, squares := finish(t, day).Flown[0], 0.0
	for _, p := range pictures {
		seen := p.Aircraft[0]
		squares += math.Pow(float64(sphere.Distance(sphere.FromLonLat(seen.Pos), sphere.FromLonLat(flown.At(p.Time).Pos))), 2)
		if math.Abs(float64(seen.GroundSpeed-450)) > 70 || math.Abs(float64(seen.Track-90)) > 7 || seen.Alt != 35000 || seen.Climb != 0 {
			t.Errorf("at %v: %+v", p.Time, seen)
		}
	}
	if rms := math.Sqrt(squares / 30); rms < 0.1 || rms > 0.3 {
		t.Errorf("positions are %.2f NM off, want about the radar's 0.19", rms)
	}
	if first, last := pictures[0].Aircraft[0].NextPoint, pictures[29].Aircraft[0].NextPoint; first != 2 || last != 3 {
		t.Errorf("the next point is %d and then %d, want 2 and 3", first, last)
	}
}

func TestAnOutsideClearanceIsHeldAndLeftAlone(t *testing.T) {
	s := voice(sim.AllKinds)
	s.Step, s.DepartureError = 5*unit.Minute, 200 // so that it is cleared before any window has seen it
	m := testflight.France
	day := start(t, []traffic.Flight{m.Flight("E", fix{100, -150, 0, 0}, fix{700, -80, 0, 20000}, fix{4000, 300, 0, 20000})}, s, sim.Options{})
	testenv.Check(t, day.Clear("E", sim.HeadingClearance, 120))
	testenv.Check(t, day.Advance(t.Context(), 900))
	if seen := day.Picture().Aircraft[0]; math.Abs(float64(seen.Track-120)) > 0.5 || seen.Heading != 120 {
		t.Errorf("after 15 minutes: %+v", seen)
	}
	testenv.Check(t, day.Clear("E", sim.ResumeClearance, 0))
	r := finish(t, day)
	if end := r.Flown[0].Points[len(r.Flown[0].Points)-1]; len(r.Clearances) != 2 || end.Pos != r.Planned[0].Points[2].Pos {
		t.Errorf("it ends at %v after %q", end.Pos, texts(r))
	}
}

func TestATakenPositionIsTheCallers(t *testing.T) {
	opts := sim.Options{Sectors: []airspace.Area{sector("W", -200, -60), sector("C", -60, 60), sector("E", 60, 200)}}
	if _, err := sim.Start(crossingAt(35000, 35000), voice(""), opts, []string{"X"}); err == nil || !strings.Contains(err.Error(), "C, E, W") {
		t.Errorf("an unknown position gives %v", err)
	}
	day := start(t, crossingAt(35000, 35000), voice(sim.AllKinds), opts, "C")
	testenv.Check(t, day.Advance(t.Context(), 60))
	for _, c := range []struct {
		id    string
		kind  sim.ClearanceKind
		value float64
		want  string
	}{{"E", sim.HeadingClearance, 95, "with W"}, {"X", sim.HeadingClearance, 95, "no flight"}, {"N", sim.HeadingClearance, 93, "multiple of 5"}, {"N", sim.LevelClearance, 59000, "ceiling"}} {
		if err := day.Clear(c.id, c.kind, c.value); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v gives %v", c, err)
		}
	}
	if r := finish(t, day); len(r.Clearances) != 0 || len(r.Residuals) != 1 || r.Residuals[0].Cause != sim.OutsideController {
		t.Errorf("want the conflict left to the caller: %q, %+v", texts(r), r.Residuals)
	}

	// The next position takes an aircraft off what the caller left it on.
	day = start(t, crossingAt(35000, 35000), voice(sim.AllKinds), opts, "C")
	testenv.Check(t, day.Advance(t.Context(), 900))
	testenv.Check(t, day.Clear("E", sim.LevelClearance, 33000))
	r := finish(t, day)
	positions := []string{}
	for _, c := range r.Clearances {
		positions = append(positions, c.Position)
	}
	if !slices.Equal(positions, []string{"C", "E"}) || len(r.Residuals) != 0 || r.Flown[0].Points[len(r.Flown[0].Points)-1].Alt != 35000 {
		t.Errorf("%q from %q leaves %d", texts(r), positions, len(r.Residuals))
	}
}

// Whatever a caller says, anywhere on the globe, the day ends, and no aircraft jumps.
func TestAnyCallerLeavesAFlyableDay(t *testing.T) {
	for i, place := range testflight.Everywhere {
		rng, s := rand.New(rand.NewPCG(uint64(i), 3)), sim.RealisticSettings()
		s.Missed, s.Step, s.NoResolve = 20, unit.Seconds(60+120*(i%3)), i == 1
		day, accepted := start(t, place.Swarm(uint64(i), 25, 900), s, sim.Options{}), 0
		for step := 0; step < 60 && !day.Picture().Done; step++ {
			for _, a := range day.Picture().Aircraft {
				kinds := []sim.ClearanceKind{sim.HeadingClearance, sim.DirectClearance, sim.LevelClearance, sim.SpeedClearance, sim.ResumeClearance}
				values := []int{5 * rng.IntN(73), rng.IntN(8), 1000 * (10 + rng.IntN(20)), 10 * (20 + rng.IntN(15)), 0}
				if k := rng.IntN(25); k < len(kinds) && day.Clear(a.FlightID, kinds[k], float64(values[k])) == nil {
					accepted++
				}
			}
			testenv.Check(t, day.Advance(t.Context(), unit.Seconds(rng.IntN(90))))
		}
		r := finish(t, day)
		for k, f := range r.Flown {
			testenv.Check(t, f.Validate())
			kind, _ := aircraft.Builtin().ForFlight(f)
			if err := flyable.Check(r.Planned[k], f, kind, flyable.Limits{Turn: 180, Slower: 0.7, Faster: 0.6, Steeper: 1.5}); err != nil {
				t.Errorf("%s: %v", place.Name, err)
			}
		}
		if accepted < 50 || slices.ContainsFunc(r.Manoeuvres, func(m sim.Manoeuvre) bool {
			return !(m.End >= m.Start) || math.IsNaN(float64(m.Extra)+float64(m.Delay))
		}) {
			t.Errorf("%s: %d clearances were accepted, or a manoeuvre makes no sense", place.Name, accepted)
		}
	}
}
