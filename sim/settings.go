package sim

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"atmsim/resolver"
	"atmsim/resolver/solvers"
	"atmsim/sim/internal/field"
	"atmsim/traffic/unit"
	"atmsim/window"
)

// Settings are all the choices that decide a simulation's result. Start from
// DefaultSettings.
type Settings struct {
	// Separation is the lateral minimum.
	Separation unit.NM `json:"separation_nm"`
	// Vertical is the vertical minimum. Aircraft conflict when they are less
	// than Vertical − Tolerance apart.
	Vertical  unit.Feet `json:"vertical_ft"`
	Tolerance unit.Feet `json:"tolerance_ft"`
	// Floor is the lowest altitude at which conflicts count.
	Floor unit.Feet `json:"floor_ft"`
	// Window is how far ahead each decision sees, and Step the time between
	// decisions.
	Window unit.Seconds `json:"window_s"`
	Step   unit.Seconds `json:"step_s"`
	// Lead is the least time from a decision to the start of its manoeuvre.
	Lead unit.Seconds `json:"lead_s"`
	// Lambda is the paper's λ: how far aside the middle control point can go, as a
	// share of the manoeuvre's length.
	Lambda float64 `json:"lambda"`
	// Solver is one of solvers.Names.
	Solver string `json:"solver"`
	Seed   uint64 `json:"seed"`
	// NoResolve only detects.
	NoResolve bool `json:"no_resolve"`
	// SpeedError bounds how far each aircraft's real ground speed, and its
	// real rate of climb and descent, are off their prediction.
	SpeedError unit.Percent `json:"speed_error_percent"`
	// WindError is the RMS length of a smooth random wind that predictions do not know.
	WindError unit.Knots `json:"wind_error_kt"`
	// DepartureError bounds how early or late each flight takes off.
	DepartureError unit.Seconds `json:"departure_error_s"`
	// Response bounds how late each manoeuvre starts.
	Response unit.Seconds `json:"response_s"`
	// SpeedDrift is the standard deviation of a ground speed's change over 10 minutes.
	// Rates of climb wander with it.
	SpeedDrift unit.Knots `json:"speed_drift_kt"`
	// RadarError is the RMS error of the positions that the resolver is given.
	RadarError unit.NM `json:"radar_error_nm"`
	// Missed is the share of instructions that are read back and not flown.
	Missed unit.Percent `json:"missed_percent"`
	// Controller says how manoeuvres reach the aircraft. The zero value stands for Automatic.
	Controller Controller `json:"controller"`
	// Manoeuvres are the kinds that may be used.
	Manoeuvres Kinds `json:"manoeuvres"`
	// Margin is how far beyond Separation the resolver keeps aircraft, and TimeMargin how
	// early or late each flight may be with its separation kept.
	Margin     unit.NM      `json:"margin_nm"`
	TimeMargin unit.Seconds `json:"time_margin_s"`
	// Method says how manoeuvres are chosen. The zero value stands for Published with turns
	// alone and the default Weights, and otherwise for Priced. Set it before you vary a weight.
	Method Method `json:"method,omitzero"`
	// Weights price the manoeuvres of the Priced method.
	Weights Weights `json:"weights"`
}

// Method is a way to choose manoeuvres. docs/method.md compares them.
type Method string

// The methods.
const (
	// Published takes the turn that adds the least distance.
	Published Method = "published"
	// Priced takes the manoeuvre that costs least by the Weights, and tries harder where none will do alone.
	Priced Method = "priced"
)

// Weights are the prices of the one cost that ranks all manoeuvres. By default their unit is
// a kilogram of fuel. The zero value stands for the default, unless the Method is set to Priced.
type Weights struct {
	Fuel        float64 `json:"fuel_kg"`
	Delay       float64 `json:"delay_min"`
	Instruction float64 `json:"instruction"`
}

// defaultWeights are assumptions. 30 kg a minute is a middling cost index for a
// narrow-body jet, and an instruction weighs as much as a detour of 10 NM.
var defaultWeights = Weights{Fuel: 1, Delay: 30, Instruction: 100}

// DefaultSettings returns en-route minima above FL195, and a window of 20
// minutes that moves by 5.
func DefaultSettings() Settings {
	return Settings{
		Separation: 5, Vertical: 1000, Tolerance: 200, Floor: 195 * unit.FL,
		Window: 20 * unit.Minute, Step: 5 * unit.Minute, Lead: unit.Minute,
		Lambda: 0.3, Solver: "auto", Seed: 1, Controller: Automatic, Manoeuvres: Kinds(Turn), Weights: defaultWeights,
	}
}

// OperationalSettings returns the default settings with every kind of manoeuvre,
// margins, and the errors of a real day. docs/errors.md gives the origin of each value.
func OperationalSettings() Settings {
	s := DefaultSettings()
	s.Manoeuvres, s.Margin, s.TimeMargin = AllKinds, 1, 10
	s.SpeedError, s.WindError, s.DepartureError, s.Response = 2, 5.5, 5*unit.Minute, 20
	return s
}

// RealisticSettings returns the operational settings with a voice controller, and with speeds
// that drift, a noisy radar and missed clearances. docs/controller.md gives the origin of each value.
func RealisticSettings() Settings {
	s := OperationalSettings()
	s.Controller, s.SpeedDrift, s.RadarError, s.Missed = Voice, 10, 0.19, 1.5
	s.Window, s.Step, s.Lead, s.Margin, s.TimeMargin = 12*unit.Minute, unit.Minute, 30, 2, 0
	return s
}

// Erring reports whether flights leave their plans by any error.
func (s Settings) Erring() bool {
	return s.SpeedError > 0 || s.WindError > 0 || s.DepartureError > 0 || s.Response > 0 || s.SpeedDrift > 0 || s.RadarError > 0 || s.Missed > 0
}

// publishable reports whether the settings ask for nothing that the published method lacks.
func (s Settings) publishable() bool {
	kinds, _ := s.Manoeuvres.List()
	return cmp.Or(s.Weights, defaultWeights) == defaultWeights && slices.Equal(kinds, []Kind{Turn})
}

// window converts valid settings.
func (s Settings) window(opts Options) window.Settings {
	w := window.Settings{
		Rules:  window.Rules{Lateral: s.Separation, Vertical: s.Vertical - s.Tolerance, Floor: s.Floor, Region: opts.Region},
		Margin: s.Margin, TimeMargin: s.TimeMargin, Length: s.Window, Step: s.Step, Lead: s.Lead, Lambda: s.Lambda, NewSolver: opts.NewSolver,
		SpeedError: s.SpeedError, WindError: s.WindError, DepartureError: s.DepartureError, Response: s.Response, Seed: s.Seed,
		SpeedDrift: s.SpeedDrift, RadarError: s.RadarError, Missed: s.Missed,
		Air: opts.Air, Aircraft: opts.Aircraft, Closed: opts.Closed, Workers: opts.Workers,
	}
	if s.Controller == Voice {
		w.Voice, w.Rules.Higher = &window.Voice{Sectors: opts.Sectors, Opening: opts.Opening, Silent: s.NoResolve}, max(highMinimum-s.Vertical, 0)
	}
	kinds, _ := s.Manoeuvres.List()
	for _, kind := range kinds {
		w.Kinds = append(w.Kinds, string(kind))
	}
	if weights := cmp.Or(s.Weights, defaultWeights); s.Method == Priced || !s.publishable() {
		w.Prices = window.Prices{Fuel: weights.Fuel, Delay: weights.Delay / float64(unit.Minute), Instruction: weights.Instruction}
	}
	if w.NewSolver == nil {
		w.NewSolver = func() resolver.Solver {
			solver, _ := solvers.New(s.Solver)
			return solver
		}
	}
	return w
}

// SettingError is an impossible value. Setting is its name on the command
// line, such as "speed-error".
type SettingError struct{ Setting, Reason string }

func (e *SettingError) Error() string { return e.Setting + " " + e.Reason }

// Validate returns a *SettingError for each impossible value, joined.
func (s Settings) Validate() error {
	var errs []error
	for name, err := range field.OutOfLimits(reflect.ValueOf(s), "settings.") {
		errs = append(errs, &SettingError{name, err.Error()})
	}
	if s.Tolerance >= s.Vertical {
		errs = append(errs, &SettingError{"tolerance", fmt.Sprintf("is %v ft: want less than the vertical minimum", s.Tolerance)})
	}
	if spare := s.Window - s.Step - s.Lead; spare <= 0 {
		errs = append(errs, &SettingError{"window", fmt.Sprintf("is %v s: want more than step plus lead", s.Window)})
	} else if s.Response >= spare {
		errs = append(errs, &SettingError{"response", fmt.Sprintf("is %v s: want less than the window leaves after step and lead", s.Response)})
	}
	if _, err := s.Manoeuvres.List(); err != nil {
		errs = append(errs, &SettingError{"manoeuvres", err.Error()})
	}
	if s.Controller != "" && s.Controller != Automatic && s.Controller != Voice {
		errs = append(errs, &SettingError{"controller", fmt.Sprintf("is %q: want %s or %s", s.Controller, Automatic, Voice)})
	}
	switch {
	case s.Method == Published && !s.publishable():
		errs = append(errs, &SettingError{"method", "is published, which knows only turns and takes no prices: want priced"})
	case s.Method == Priced && s.Weights == Weights{}:
		errs = append(errs, &SettingError{"cost-instruction", "is 0, as are the prices of fuel and delay: want one over 0, to rank manoeuvres by"})
	case s.Method != "" && s.Method != Published && s.Method != Priced:
		errs = append(errs, &SettingError{"method", fmt.Sprintf("is %q: want %s or %s", s.Method, Published, Priced)})
	}
	if _, err := solvers.New(s.Solver); err != nil {
		errs = append(errs, &SettingError{"solver", "is wrong: " + err.Error()})
	}
	return errors.Join(errs...)
}
