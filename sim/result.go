// Package sim slides a time window over a day of flights, resolves the
// conflicts that it shows, and reports what was flown.
package sim

import (
	"github.com/paulmach/orb"

	"atmsim/traffic"
	"atmsim/traffic/recording"
	"atmsim/traffic/unit"
)

// Result is a simulated day.
type Result struct {
	// Planned and Flown hold the same flights, ordered by id.
	Planned, Flown []traffic.Flight
	// Undisturbed holds them as they would have flown with their errors, and with
	// no manoeuvre. It is nil without errors, as that is then the plan.
	Undisturbed []traffic.Flight
	// Conflicts are those of the plan, and Residuals those that a last check
	// of Flown found. Both are ordered by start.
	Conflicts []Conflict
	Residuals []Residual
	// Close are the stays inside the margin that were flown, if there is a margin.
	Close []Conflict
	// Manoeuvres and Clusters are in the order of their decisions.
	Manoeuvres []Manoeuvre
	Clusters   []Cluster
	// Clearances, in the order in which they were spoken, and Work are those of a voice controller.
	Clearances []Clearance
	Work       []Work
	Totals     Totals
}

// Totals are a day's figures.
type Totals struct {
	Flights int `json:"flights"`
	// Period runs from the first planned point to the last.
	Period unit.Interval `json:"period"`
	// Distance and FlightTime sum the whole flights, as flown.
	Distance   unit.NM      `json:"flown_nm"`
	FlightTime unit.Seconds `json:"flight_time_s"`
	// PlannedPairs and ResidualPairs count distinct pairs of flights.
	// InducedPairs are the residual pairs that had no conflict as planned.
	PlannedPairs  int `json:"planned_pairs"`
	ResidualPairs int `json:"residual_pairs"`
	InducedPairs  int `json:"induced_pairs"`
	// Traffic says whether the flights are a plan or a recording. UncertainPairs
	// counts the planned pairs that have no Certain conflict.
	Traffic        recording.Quality `json:"traffic"`
	UncertainPairs int               `json:"uncertain_pairs"`
	MovedFlights   int               `json:"moved_flights"`
	Manoeuvres     int               `json:"manoeuvres"`
	// ManoeuvreKinds counts the manoeuvres of each kind, and MostManoeuvres those
	// of the flight that had most.
	ManoeuvreKinds map[Kind]int `json:"manoeuvre_kinds"`
	MostManoeuvres int          `json:"most_manoeuvres"`
	// ClosePairs counts the pairs that flew inside a margin, residual pairs
	// included. With no margin it equals ResidualPairs.
	ClosePairs int `json:"close_pairs"`
	// NeedlessManoeuvres counts the manoeuvres marked Needless.
	NeedlessManoeuvres int `json:"needless_manoeuvres"`
	// Added sums the extra distance of the flights that got longer. Net also
	// counts those that got shorter, as a bend can cut a corner.
	Added unit.NM `json:"added_nm"`
	Net   unit.NM `json:"net_nm"`
	// Delay sums the time that manoeuvres cost the flights they made later.
	Delay    unit.Seconds `json:"delay_s"`
	MaxDelay unit.Seconds `json:"max_delay_s"`
	Clusters int          `json:"clusters"`
	// ClusterSizes counts clusters by their number of aircraft.
	ClusterSizes map[int]int `json:"cluster_sizes"`
	Evaluations  float64     `json:"evaluations"`
	// Outside is nil unless the caller of a Running day took a position or gave a clearance.
	Outside *OutsideControl `json:"outside_control,omitempty"`
}

// Conflict is one unbroken loss of separation between two flights.
type Conflict struct {
	// A and B are flight ids, with A < B.
	A, B string
	unit.Interval
	// Closest is the instant of least distance. The fields below hold then;
	// Pos and Alt lie midway between the aircraft.
	Closest     unit.Time
	MinDistance unit.NM
	Vertical    unit.Feet
	Pos         orb.Point
	Alt         unit.Feet
	Geometry    Geometry
	// InGap says that it lies in a gap of either flight's coverage, where the path is inferred.
	InGap bool
	// Outcome is the pair's. Only a conflict of the plan has one.
	Outcome Outcome
	// Instructions are those of Result.Manoeuvres that were given for the pair.
	Instructions Rows
	Encounter
}

// Geometry classes a conflict by the angle between the two tracks.
type Geometry string

// The geometries, with the limits of ICAO Doc 4444.
const (
	SameTrack Geometry = "same_track" // under 45°
	Crossing  Geometry = "crossing"
	HeadOn    Geometry = "head_on" // over 135°
)

// Residual is a conflict that was flown.
type Residual struct {
	Conflict
	Cause Cause
	// Induced says that the pair had no conflict as planned.
	Induced bool
}

// Cause says why a conflict was left.
type Cause string

// The causes.
const (
	// NotAttempted: resolution was switched off.
	NotAttempted Cause = "not_attempted"
	// OnAppearing: the pair was too close when the later flight appeared.
	OnAppearing Cause = "in_conflict_on_appearing"
	// NoRoom: the conflict came too soon after a manoeuvre could first start,
	// or too near both flights' ends.
	NoRoom Cause = "no_room_to_turn"
	// NoFeasibleCurve: no curve that was tried kept every pair apart.
	NoFeasibleCurve Cause = "no_feasible_curve"
	// BudgetSpent: the cluster's evaluations ran out.
	BudgetSpent Cause = "search_budget_spent"
	// TooLittleNotice: a flight took off, or a pilot responded, too late for a
	// manoeuvre to help.
	TooLittleNotice Cause = "too_little_notice"
	// MissedClearance: the pair would have kept apart, had a pilot not missed a clearance.
	MissedClearance Cause = "missed_clearance"
	// LateCall: it would have, had no clearance waited for its turn on the frequency.
	LateCall Cause = "late_call"
	// OutsideController: the conflict was that of the caller of a running day.
	OutsideController Cause = "outside_controller"
	// Unforeseen: no window predicted the conflict.
	Unforeseen Cause = "not_predicted"
)

// Manoeuvre is one instruction to a flight, with its return to the plan.
type Manoeuvre struct {
	Kind Kind
	// Text is the instruction in plain words, such as "descend FL340".
	Text string
	// Level is the altitude that a level change holds, and Mach what a speed
	// change adds to the planned speed, or takes if negative, also where it is told in knots.
	// Each is zero for the other kinds.
	Level     unit.Feet
	Mach      unit.Mach
	FlightID  string
	DecidedAt unit.Time
	// Interval runs from leaving the route to joining it again.
	unit.Interval
	// U is the curve's variable, positive to the left.
	U float64
	// Cluster is the ID of the cluster that it solves.
	Cluster int
	// Offset is the largest distance from the route that it bends.
	Offset unit.NM
	// Extra and Delay are negative where the bend cuts a corner.
	Extra unit.NM
	Delay unit.Seconds
	// Pos and Alt tell where the flight was when the manoeuvre began.
	Pos orb.Point
	Alt unit.Feet
	// Needless says that the conflicts it was decided for would not have
	// happened: they came from the margins kept against speed error.
	Needless bool
	// Missed says that the pilot read it back and did not fly it. Text then ends in "(not flown)".
	Missed bool
}

// Cluster is a group of aircraft that one window solved together.
type Cluster struct {
	// ID numbers the day's clusters from 1.
	ID        int
	DecidedAt unit.Time
	// Flights are ids, in order; they include neighbours that had to move.
	Flights []string
	// Conflicts counts those to solve, and Remaining those that were not.
	Conflicts, Remaining int
	Evaluations          float64
}
