package options

import (
	"strings"

	"github.com/spf13/pflag"

	"atmsim/resolver/solvers"
	"atmsim/sim"
	"atmsim/sim/job"
)

func settings(f *pflag.FlagSet, spec *job.Spec) {
	s := &spec.Settings
	f.Var(preset{spec}, "preset", "paper: the published method, with no error; operational: all manoeuvres,\nmargins and the errors of a real day. Any other flag wins over it")
	f.Var(number(&s.Separation, "NM"), "separation", "lateral separation minimum")
	f.Var(number(&s.Vertical, "FEET"), "vertical", "vertical separation minimum")
	f.Var(number(&s.Tolerance, "FEET"), "tolerance", "level-keeping tolerance, taken off the vertical minimum")
	f.Var(level{&s.Floor}, "floor", "flight level under which conflicts do not count")
	f.Var(duration{&s.Window}, "window", "how far ahead each decision sees")
	f.Var(duration{&s.Step}, "step", "time between decisions")
	f.Var(duration{&s.Lead}, "lead", "least time from a decision to its manoeuvre")
	f.Uint64Var(&s.Seed, "seed", s.Seed, "seed `N` of every random draw, the built-in day included")
	f.BoolVar(&s.NoResolve, "no-resolve", s.NoResolve, "only detect conflicts")
}

func manoeuvres(f *pflag.FlagSet, spec *job.Spec) {
	s := &spec.Settings
	overPreset(f, spec, "manoeuvres", "kinds of manoeuvre allowed, of "+string(sim.AllKinds))
	overPreset(f, spec, "margin", "how far beyond the lateral minimum manoeuvres aim")
	overPreset(f, spec, "time-margin", "keep the minima when each flight is up to this early or late")
	f.Var(number(&s.Weights.Fuel, "PRICE"), "cost-fuel", "price of a kilogram of fuel, in choosing a manoeuvre")
	f.Var(number(&s.Weights.Delay, "PRICE"), "cost-delay", "price of a minute of delay")
	f.Var(number(&s.Weights.Instruction, "PRICE"), "cost-instruction", "price of an instruction. Turns alone are priced by distance,\nas published, unless one of these three prices is changed")
	f.Var(number(&s.Lambda, "NUMBER"), "lambda", "how far aside a turn's middle control point can go, as a share of its length")
	f.StringVar(&s.Solver, "solver", s.Solver, "`NAME` of the solver of turns: "+strings.Join(solvers.Names(), ", "))
}

func flightErrors(f *pflag.FlagSet, spec *job.Spec) {
	overPreset(f, spec, "speed-error", "how far real speeds and climb rates may be off the plan's")
	overPreset(f, spec, "wind-error", "RMS of a smooth random wind that predictions do not know")
	overPreset(f, spec, "departure-error", "how early or late a flight may take off")
	overPreset(f, spec, "response", "how late a pilot may start a manoeuvre")
}

// kinds is a list of kinds of manoeuvre, given with commas or by repeating the option.
type kinds struct {
	target  *sim.Kinds
	changed bool
}

func (k *kinds) Type() string   { return "KINDS" }
func (k *kinds) String() string { return string(*k.target) }

func (k *kinds) Set(text string) error {
	if k.changed {
		text = k.String() + "," + text
	}
	list, err := sim.Kinds(text).List()
	if err != nil || text == "" {
		return errWantKinds
	}
	names := make([]string, len(list))
	for i, kind := range list {
		names[i] = string(kind)
	}
	*k.target, k.changed = sim.Kinds(strings.Join(names, ",")), true
	return nil
}
