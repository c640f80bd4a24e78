package sim_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"atmsim/internal/testflight"
	"atmsim/resolver"
	"atmsim/resolver/auto"
	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

func samePlace(a, b sim.Conflict) bool {
	return a.A == b.A && a.B == b.B && a.Interval == b.Interval && a.Pos == b.Pos
}

// avoidable counts the residual conflicts that a better prediction would have spared.
func avoidable(r *sim.Result) (n int) {
	for _, left := range r.Residuals {
		if left.Cause == sim.Unforeseen {
			n++
		}
	}
	return n
}

func TestEachErrorIsFlownAndAllowedFor(t *testing.T) {
	flights := testflight.France.Swarm(4, 400, 3*unit.Hour)
	plain := run(t, flights, with(sim.AllKinds), sim.Options{})
	for name, set := range map[string]func(*sim.Settings){
		"speed":     func(s *sim.Settings) { s.SpeedError = 3 },
		"wind":      func(s *sim.Settings) { s.WindError = 10 },
		"departure": func(s *sim.Settings) { s.DepartureError = 5 * unit.Minute },
		"response":  func(s *sim.Settings) { s.Response = 30 },
		"drift":     func(s *sim.Settings) { s.SpeedDrift = 4 },
		"radar":     func(s *sim.Settings) { s.RadarError = 0.1 },
		"all":       func(s *sim.Settings) { *s = sim.OperationalSettings() },
	} {
		s := with(sim.AllKinds)
		set(&s)
		r := run(t, flights, s, sim.Options{})
		if got := r.Totals; reflect.DeepEqual(r.Flown, plain.Flown) || avoidable(r) > 1 || got.Manoeuvres > 2*plain.Totals.Manoeuvres || !slices.EqualFunc(r.Conflicts, plain.Conflicts, samePlace) {
			t.Errorf("%s: %d conflicts were not foreseen: %+v", name, avoidable(r), got)
		}
		s.NoResolve = true
		if alone := run(t, flights, s, sim.Options{}); !reflect.DeepEqual(alone.Flown, r.Undisturbed) || alone.Totals.ResidualPairs < 10*r.Totals.ResidualPairs {
			t.Errorf("%s: the day with no manoeuvre is not the undisturbed one, or is hardly worse: %+v", name, alone.Totals)
		}
	}
}

func TestALateTakeOffLeavesTooLittleNotice(t *testing.T) {
	m := testflight.France
	// The second leaves the ground into the path of the first, however late by up to a second.
	flights := []traffic.Flight{m.Flight("a", fix{0, -120, 0, 1000}, fix{1800, 120, 0, 1000}), m.Flight("b", fix{870, 0, -3, 0}, fix{2000, 0, 110, 20000})}
	s := sim.DefaultSettings()
	s.Floor, s.DepartureError = 0, 1
	if r := run(t, flights, s, sim.Options{}); len(r.Residuals) != 1 || r.Residuals[0].Cause != sim.TooLittleNotice {
		t.Errorf("left %+v", r.Residuals)
	}
}

// solverFunc is a user's solver.
type solverFunc func(resolver.Problem, uint64) resolver.Result

func (f solverFunc) Solve(p resolver.Problem, seed uint64) resolver.Result { return f(p, seed) }

func TestAUsersSolverIsUsedAndNotTrusted(t *testing.T) {
	m := testflight.France
	flights := []traffic.Flight{m.Flight("a", eastbound...), m.Flight("b", fix{0, 120, 0, 35000}, fix{1800, -120, 0, 35000})}
	always := func(u float64, feasible bool, evaluations float64) solverFunc {
		return func(p resolver.Problem, _ uint64) resolver.Result {
			return resolver.Result{U: slices.Repeat([]float64{u}, p.Size()), Feasible: feasible, Evaluations: evaluations}
		}
	}
	for name, c := range map[string]struct {
		solver resolver.Solver
		left   sim.Cause
	}{
		"honest":        {solverFunc(auto.New().Solve), ""},
		"crude":         {always(0.5, true, 1), ""},
		"lying":         {always(0.001, true, 1), sim.NoFeasibleCurve},
		"out of bounds": {always(7, true, 1), sim.NoFeasibleCurve},
		"giving up":     {always(0.5, false, 1), sim.NoFeasibleCurve},
		"silent":        {solverFunc(func(resolver.Problem, uint64) resolver.Result { return resolver.Result{Feasible: true} }), sim.NoFeasibleCurve},
	} {
		r := run(t, flights, sim.DefaultSettings(), sim.Options{Workers: 1, NewSolver: func() resolver.Solver { return c.solver }})
		if c.left == "" && len(r.Residuals) > 0 || c.left != "" && (len(r.Residuals) != 1 || r.Residuals[0].Cause != c.left || len(r.Manoeuvres) > 0) ||
			name == "crude" && r.Manoeuvres[0].U != 0.5 {
			t.Errorf("%s: left %+v after %+v", name, r.Residuals, r.Manoeuvres)
		}
	}
}

func TestAMissedInstructionIsNoticedAndGivenAgain(t *testing.T) {
	m := testflight.France
	flights := []traffic.Flight{m.Flight("a", eastbound...), m.Flight("b", fix{0, 120, 0, 35000}, fix{1800, -120, 0, 35000})}
	for _, kinds := range []sim.Kinds{"turn", "level"} {
		s, again := with(kinds), 0
		s.Step, s.Margin, s.RadarError = 30, 1, 0.1
		for s.Missed, s.Seed = 40, 0; s.Seed < 12; s.Seed++ {
			r := run(t, flights, s, sim.Options{})
			if first := r.Manoeuvres[0]; first.Missed && len(r.Residuals) == 0 && first.Extra == 0 && strings.HasSuffix(first.Text, "(not flown)") {
				again++
			}
		}
		s.Missed = 100
		r := run(t, flights, s, sim.Options{})
		if again < 2 || r.Totals.MovedFlights > 0 || len(r.Residuals) != 1 || r.Residuals[0].Cause != sim.MissedClearance || !reflect.DeepEqual(r.Flown, r.Undisturbed) {
			t.Errorf("%s: %d were made good. With all missed, %+v is left after %+v", kinds, again, r.Residuals, r.Manoeuvres)
		}
	}
}
