package sim_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/resolver/solvers"
	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// run simulates, and checks what must hold for any manoeuvre.
func run(t *testing.T, flights []traffic.Flight, s sim.Settings, opts sim.Options) *sim.Result {
	t.Helper()
	r, err := sim.Run(t.Context(), flights, s, opts)
	testenv.Check(t, err)
	for _, m := range r.Manoeuvres {
		slack := s.Window/unit.Seconds(1-s.SpeedError/100) - s.Window // a slow aircraft takes longer than predicted
		slack += s.Response + unit.Seconds(200*s.RadarError) + s.Window*unit.Seconds((s.WindError+3*s.SpeedDrift)/150)
		late := m.Kind == sim.Turn && !m.Missed && m.End.Sub(m.DecidedAt)-m.Delay > s.Window+slack+0.001 // the other kinds may be kept on
		if m.Start.Sub(m.DecidedAt) < s.Lead-0.001-min(slack, 4) || late || math.Abs(m.U) > 1 || m.Alt < 9999 && slack == 0 {
			t.Errorf("manoeuvre out of bounds: %+v", m)
		}
		if !slices.Contains(r.Clusters[m.Cluster-1].Flights, m.FlightID) {
			t.Errorf("%+v is not of its cluster", m)
		}
	}
	return r
}

func busyDay() []traffic.Flight {
	m := testflight.France
	m.Zero -= unit.Time(2 * unit.Hour)
	return m.Swarm(1, 600, 4*unit.Hour)
}

func withError(percent unit.Percent) sim.Settings {
	s := sim.DefaultSettings()
	s.SpeedError = percent
	return s
}

func TestResultIgnoresWorkersAndOrder(t *testing.T) {
	for _, s := range []sim.Settings{withError(0), withError(3), with(sim.AllKinds), sim.OperationalSettings()} {
		flights := busyDay()
		want := run(t, flights, s, sim.Options{Workers: 1})
		if !reflect.DeepEqual(flights, busyDay()) {
			t.Fatal("the input was changed")
		}
		slices.Reverse(flights)
		if got := run(t, flights, s, sim.Options{Workers: 5}); !reflect.DeepEqual(got, want) || got.Totals.Manoeuvres < 100 {
			t.Errorf("got %+v, want %+v", got.Totals, want.Totals)
		}
	}
}

func TestLaterFlightsChangeNoEarlierDecision(t *testing.T) {
	for _, s := range []sim.Settings{withError(0), withError(3), with(sim.AllKinds), sim.OperationalSettings()} {
		early := func(flights []traffic.Flight) []sim.Manoeuvre {
			return slices.DeleteFunc(run(t, flights, s, sim.Options{}).Manoeuvres, func(m sim.Manoeuvre) bool {
				return m.DecidedAt >= testflight.Noon.Add(-30*unit.Minute)
			})
		}
		morning := slices.DeleteFunc(busyDay(), func(f traffic.Flight) bool { return f.Period().Start > testflight.Noon })
		if got, want := early(morning), early(busyDay()); len(want) < 50 || !reflect.DeepEqual(got, want) {
			t.Errorf("%d decisions without the afternoon, and %d with it, differ", len(got), len(want))
		}
	}
}

func TestResidualsAreTheConflictsOfWhatWasFlown(t *testing.T) {
	r := run(t, busyDay(), withError(5), sim.Options{})
	s := sim.DefaultSettings()
	s.NoResolve = true
	again := run(t, r.Flown, s, sim.Options{})
	if len(r.Residuals) == 0 || !slices.EqualFunc(r.Residuals, again.Conflicts, func(left sim.Residual, c sim.Conflict) bool {
		c.Outcome, c.Instructions = "", left.Instructions
		return left.Conflict == c
	}) {
		t.Errorf("%d residuals, but %d conflicts in the flown day", len(r.Residuals), len(again.Conflicts))
	}
	if len(again.Manoeuvres) > 0 || again.Totals.ResidualPairs != again.Totals.PlannedPairs || again.Residuals[0].Cause != sim.NotAttempted {
		t.Errorf("without resolution: %+v", again.Totals)
	}
	if n := r.Totals.NeedlessManoeuvres; n == 0 || n >= r.Totals.Manoeuvres {
		t.Errorf("%d of %d manoeuvres are needless", n, r.Totals.Manoeuvres)
	}
}

func TestEverySolverAndSettingResolvesACrossing(t *testing.T) {
	m := testflight.France
	flights := []traffic.Flight{m.Flight("a", eastbound...), m.Flight("b", fix{0, 0, -120, 35000}, fix{1800, 0, 120, 35000})}
	changes := []func(*sim.Settings){
		func(s *sim.Settings) { s.Separation = 9 },
		func(s *sim.Settings) { s.Separation = 0.5 },
		func(s *sim.Settings) { s.Window, s.Step, s.Lead = 8*unit.Minute, 70, 0 },
		func(s *sim.Settings) { s.Window, s.Step, s.Lead = 2*unit.Hour, 30*unit.Minute, 5*unit.Minute },
		func(s *sim.Settings) { s.Lambda = 1 },
		func(s *sim.Settings) { s.SpeedError = 1 },
	}
	for _, name := range solvers.Names() {
		changes = append(changes, func(s *sim.Settings) { s.Solver = name })
	}
	for _, change := range changes {
		s := sim.DefaultSettings()
		change(&s)
		if got := run(t, flights, s, sim.Options{}).Totals; got.PlannedPairs != 1 || got.ResidualPairs != 0 || got.Added <= 0 || got.Added > 10 {
			t.Errorf("%+v: %+v", s, got)
		}
	}
}

func TestBadInputIsNoClearSky(t *testing.T) {
	m := testflight.France
	good := m.Flight("a", eastbound...)
	antipodal := traffic.Flight{ID: "far", Points: []traffic.Point{{Time: 1, Pos: [2]float64{10, 20}}, {Time: 9e4, Pos: [2]float64{-170, -20}}}}
	for want, flights := range map[string][]traffic.Flight{
		"no flight":              nil,
		"two flights have":       {good, good},
		"want at least 2":        {m.Flight("a", eastbound[0])},
		"time does not increase": {m.Flight("a", eastbound[1], eastbound[0])},
		"altitude NaN":           {m.Flight("a", eastbound[0], fix{9, 0, 0, math.NaN()})},
		"lasts":                  {m.Flight("a", eastbound[0], fix{1e8, 0, 0, 0})},
		"opposite":               {antipodal},
	} {
		if _, err := sim.Run(t.Context(), flights, sim.DefaultSettings(), sim.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	_, err := sim.Run(t.Context(), []traffic.Flight{good}, withError(unit.Percent(math.NaN())), sim.Options{})
	if bad, ok := errors.AsType[*sim.SettingError](err); !ok || bad.Setting != "speed-error" {
		t.Errorf("a NaN setting gives %v", err)
	}
}

func TestRunStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := sim.Run(ctx, busyDay(), sim.DefaultSettings(), sim.Options{Progress: func(int, int) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
