package results

import (
	"math"
	"slices"

	"atmsim/sim"
	"atmsim/sim/sectors"
	"atmsim/traffic/unit"
)

// Basis is what a study's figures rest on.
type Basis struct {
	// Settings, Region, Growth and Tasks are the baseline's.
	Settings sim.Settings      `json:"settings"`
	Region   string            `json:"region"`
	Growth   float64           `json:"growth"`
	Tasks    sectors.TaskTimes `json:"task_times"`
	// FittedCapacities says that the study made its capacities from the baseline's traffic.
	FittedCapacities bool `json:"fitted_capacities,omitempty"`
	// The rest hold if they do for any run. Random says that the seed has
	// something to draw, and Flow that growth is of some flights only.
	Random          bool `json:"random"`
	Grown           bool `json:"grown,omitempty"`
	Flow            bool `json:"flow,omitempty"`
	Regulated       bool `json:"regulated,omitempty"`
	InventedSectors bool `json:"invented_sectors,omitempty"`
	GridSectors     bool `json:"grid_sectors,omitempty"`
	// StandInFlights is the most flights of a run that were flown as another type.
	StandInFlights int `json:"stand_in_flights,omitempty"`
	// FarRuns counts those of all Runs whose regulation is far from its lower
	// bound, and FarCases names their scenarios.
	Runs     int      `json:"runs,omitempty"`
	FarRuns  int      `json:"runs_far_from_bound,omitempty"`
	FarCases []string `json:"cases_far_from_bound,omitempty"`
	// Prices are those of the costs, as the setting is written. It is empty if no cost is shown.
	Prices string `json:"prices,omitempty"`
	// Scatter is nil unless a traffic file is scattered.
	Scatter *ScatterEffect `json:"scatter,omitempty"`
}

// ScatterEffect has the mean conflicts planned of the first case that scatters
// a traffic file, and those of the same case left as it was.
type ScatterEffect struct {
	Without float64 `json:"planned_pairs_without"`
	With    float64 `json:"planned_pairs_with"`
}

// DelayCause is a sector's part in the ATFM delay, as a mean over the runs.
type DelayCause struct {
	Sector  string       `json:"sector"`
	Minutes float64      `json:"delay_min"`
	Share   unit.Percent `json:"share_percent"`
	// From and To, as 15:04 UTC, bound the shortest run of hours that holds
	// over half of Minutes. InHours is what it holds.
	From    string  `json:"worst_from"`
	To      string  `json:"worst_to"`
	InHours float64 `json:"worst_hours_delay_min"`
}

// SectorChanges names the sectors whose load differs most from the baseline's.
type SectorChanges struct {
	// Metric is a sum over the day, of which less is a gain.
	Metric Metric `json:"metric"`
	// Gain and Lose start with the largest change, and may be cut short of
	// Gaining and Losing, though never inside a tie.
	Gain    []SectorChange `json:"gain"`
	Lose    []SectorChange `json:"lose"`
	Gaining int            `json:"gaining"`
	Losing  int            `json:"losing"`
}

// SectorChange is a sector's mean in the baseline, and its paired difference.
type SectorChange struct {
	Sector     string   `json:"sector"`
	Baseline   float64  `json:"baseline"`
	Difference Estimate `json:"difference"`
}

// WorkloadFit has the sectors' capacities from workload in one scenario, fitted
// to its runs at any growth.
type WorkloadFit struct {
	Scenario
	Runs    int              `json:"runs"`
	Sectors []SectorCapacity `json:"sectors"`
	// Spoken says that the workload is that of a voice controller. Onset is then
	// that of all sectors' hours together.
	Spoken bool `json:"spoken,omitempty"`
	Onset
	Check *DeclaredCheck `json:"against_declared,omitempty"`
}

// LongWait is how long a call must wait for the frequency to count as kept waiting.
const LongWait unit.Seconds = 30

// Onset has the entries an hour from which a call waits over LongWait in one
// hour of two, and from which separation is lost in one of ten. Either is zero
// if the runs did not get there.
type Onset struct {
	Waits  int `json:"waits_from_entries,omitempty"`
	Losses int `json:"losses_from_entries,omitempty"`
}

// DeclaredCheck sets capacities from workload beside the declared ones.
type DeclaredCheck struct {
	// Scale is the one factor on all task times that gives the Fitted sectors their declared mean.
	Scale  float64 `json:"scale"`
	Fitted int     `json:"fitted_sectors"`
	// The errors are mean absolute ones, in entries an hour, over the other Tried
	// sectors: with that scale, with none, and of guessing the fitted sectors' mean.
	Tried         int     `json:"tried_sectors"`
	Error         float64 `json:"error"`
	UnscaledError float64 `json:"unscaled_error"`
	GuessError    float64 `json:"guess_error"`
}

// SectorCapacity is a sector's capacity from workload.
type SectorCapacity struct {
	sectors.WorkloadCapacity
	// Quicker and Slower are the entries if every task takes a quarter less, or more.
	Quicker float64 `json:"entries_quicker_tasks"`
	Slower  float64 `json:"entries_slower_tasks"`
	// Declared is the capacity in entries that the runs were given, or zero.
	Declared float64 `json:"declared_entries,omitempty"`
	// Scaled is the entries at the fit's DeclaredCheck.Scale, or zero.
	Scaled float64 `json:"entries_scaled_tasks,omitempty"`
	Onset
}

// Extrapolated reports whether no hour came within a fifth of the capacity.
func (c SectorCapacity) Extrapolated() bool { return float64(c.Busiest) < 0.8*c.Entries }

// LeastSamples is the fewest days or seeds from which a difference is marked
// as real. Two give one measure of the spread, which is often small by chance.
const LeastSamples = 3

// ByDay reports whether the study's sample is its days, and not its seeds.
func (s Summary) ByDay() bool { return len(s.Days) > 1 }

// Samples counts the values behind each estimate.
func (s Summary) Samples() int {
	switch {
	case s.ByDay():
		return len(s.Days)
	case !s.Random():
		return 1
	}
	return len(s.Seeds)
}

// Random reports whether the seeds draw anything. The first release did not
// note that, and shows it only in the width of its intervals.
func (s Summary) Random() bool {
	if s.Basis != nil {
		return s.Basis.Random
	}
	return s.Synthetic || s.Search != nil || len(s.Seeds) == 1 || slices.ContainsFunc(s.Cases, func(c Case) bool {
		for _, f := range c.Figures {
			if f.Spread() {
				return true
			}
		}
		return false
	})
}

// Rounding is the share of a value within which two sums count as equal.
// Floating point leaves under 1e-12 in a sum of a day's flights.
const Rounding = 1e-9

// Spread reports whether the estimate has an interval with some width.
func (e Estimate) Spread() bool {
	return e.Interval != nil && e.Interval.High-e.Interval.Low > Rounding*math.Abs(e.Mean)
}

// MarkReal sets Clear on each difference of a metric or a headroom that has
// enough samples, not all alike, and an interval that leaves out zero.
func (s Summary) MarkReal() {
	mark := func(d *Estimate) {
		if d != nil {
			noise := Rounding * math.Abs(d.Mean)
			d.Clear = d.Spread() && (d.Interval.Low > noise || d.Interval.High < -noise) && s.Samples() >= LeastSamples
		}
	}
	for _, c := range s.Cases {
		for _, f := range c.Figures {
			mark(f.Difference)
		}
	}
	if s.Search == nil {
		return
	}
	for _, c := range s.Search.Capacities {
		if c.Growth != nil {
			mark(c.Growth.Difference)
		}
	}
}

// Moved reports whether a difference is worth showing: it is not zero, and
// either is clear or cannot be told from chance at all.
func (s Summary) Moved(difference *Estimate) bool {
	return difference != nil && difference.Mean != 0 && (difference.Clear || !difference.Spread() || s.Samples() < LeastSamples)
}
