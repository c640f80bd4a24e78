package results

import "atmsim/traffic/unit"

// Search is a search for the growth at which a criterion fails.
type Search struct {
	// The criterion fails when Metric is over Limit.
	Metric Metric  `json:"metric"`
	Limit  float64 `json:"limit"`
	// From and To bound the growth tried, and Precision is the width to which
	// each seed's answer is narrowed.
	From      float64 `json:"from"`
	To        float64 `json:"to"`
	Precision float64 `json:"precision"`
	// Capacities has each variant at each value of the sweeps other than growth.
	Capacities []Capacity `json:"capacities"`
}

// Capacity is one scenario's headroom.
type Capacity struct {
	Scenario
	Outcome Outcome `json:"outcome"`
	// Answer tells the outcome in a sentence or two.
	Answer string `json:"answer"`
	// Growth is the growth at which the criterion fails, and its difference
	// from the baseline's. It is nil unless Outcome is Found.
	Growth *Figure `json:"growth,omitempty"`
	// Today is nil for a study of the first release.
	Today *Today `json:"today,omitempty"`
	// OtherTasks is the search again with other task times, if it rests on them.
	OtherTasks []OtherTasks `json:"other_task_times,omitempty"`
	// FirstToFail lists where the seeds failed, the commonest place first.
	FirstToFail []Failure `json:"first_to_fail"`
	// DelayCauses are those of the runs that failed first.
	DelayCauses []DelayCause `json:"delay_causes,omitempty"`
	// Unmet says that regulation could not meet its limits in one of those
	// runs, which fails a criterion on delay whatever its value.
	Unmet bool `json:"unmet_limits,omitempty"`
	// Curve is the criterion's metric at the growths that all seeds ran.
	Curve []CurvePoint `json:"curve"`
	Seeds []SeedSearch `json:"seeds"`
}

// Today is the criterion's metric at the scenario's own growth, as a rule 1.
type Today struct {
	Growth float64 `json:"growth"`
	Estimate
	// Worst lists where the metric is highest, the commonest place first.
	Worst       []Failure    `json:"worst"`
	DelayCauses []DelayCause `json:"delay_causes,omitempty"`
	Unmet       bool         `json:"unmet_limits,omitempty"`
}

// OtherTasks is a search in which every task takes Factor times as long.
type OtherTasks struct {
	Factor  float64   `json:"factor"`
	Outcome Outcome   `json:"outcome"`
	Growth  *Estimate `json:"growth,omitempty"`
	// Today is the mean of Capacity.Today with these task times.
	Today float64 `json:"today"`
}

// Outcome says how a search ended.
type Outcome string

// The outcomes.
const (
	// Found: each seed holds at From and fails by To.
	Found Outcome = "found"
	// FailsAtStart: each seed already fails at From.
	FailsAtStart Outcome = "fails_at_start"
	// NeverFails: each seed still holds at To.
	NeverFails Outcome = "never_fails"
	// PartlyOutside: only some seeds fail at From, or hold at To.
	PartlyOutside Outcome = "partly_outside"
)

// Place is a sector's hour.
type Place struct {
	Sector string    `json:"sector"`
	Name   string    `json:"name,omitempty"`
	Hour   unit.Time `json:"hour"`
}

// Failure counts the seeds that failed first in one place.
type Failure struct {
	Place
	Seeds int `json:"seeds"`
}

// CurvePoint is the criterion's metric at one growth.
type CurvePoint struct {
	Growth float64 `json:"growth"`
	Estimate
}

// SeedSearch is the search with one seed, on one of the study's days if it lists any.
type SeedSearch struct {
	Day  string `json:"day,omitempty"`
	Seed uint64 `json:"seed"`
	// Fails is the least growth found to fail, and Holds the largest under it
	// found to hold. Either is nil where there is none.
	Holds *float64 `json:"holds,omitempty"`
	Fails *float64 `json:"fails,omitempty"`
	// Place is the worst at Fails, and Places all that tie with it.
	Place  *Place  `json:"place,omitempty"`
	Places []Place `json:"places,omitempty"`
	// Probes are all the runs, by growth.
	Probes []Probe `json:"probes"`
}

// Probe is the criterion's metric in one run.
type Probe struct {
	Growth float64 `json:"growth"`
	Value  float64 `json:"value"`
}
