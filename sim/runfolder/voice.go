package runfolder

import (
	"io"
	"math"

	"atmsim/sim"
	"atmsim/traffic/unit"
)

// The files of a run with a voice controller. Only one with sectors has positions.
const (
	ClearancesFile = "clearances.csv"
	PositionsFile  = "positions.csv"
)

// VoiceFigures are the summary's figures on clearances.
type VoiceFigures struct {
	// Clearances counts all that were spoken, returns and repeats included.
	Clearances int `json:"clearances"`
	// Voice is nil without a voice controller.
	Voice *Voice `json:"voice,omitempty"`
}

// Voice tells what the controllers did.
type Voice struct {
	Kinds       map[sim.ClearanceKind]int `json:"clearance_kinds"`
	Missed      int                       `json:"missed_clearances"`
	Coordinated int                       `json:"coordinated_clearances"`
	// Unqueued counts the clearances that were spoken outside the sectors, where no call waits.
	Unqueued int `json:"unqueued_clearances"`
	// Busiest is the position's hour with most time on the radio, and Slowest that with the
	// longest wait. Both are nil without sectors.
	Busiest *PositionHour `json:"busiest_hour,omitempty"`
	Slowest *PositionHour `json:"slowest_hour,omitempty"`
}

// PositionHour is one position's clock hour, over all its sectors.
type PositionHour struct {
	Position    string       `json:"position"`
	Start       unit.Time    `json:"start"`
	Entries     int          `json:"entries"`
	Radio       unit.Percent `json:"radio_percent"`
	Workload    unit.Percent `json:"workload_percent"`
	LongestWait unit.Seconds `json:"longest_wait_s"`
}

// PositionWork is a row of positions.csv.
type PositionWork struct {
	sim.Work
	// Workload is the time that all its tasks take.
	Workload unit.Seconds
}

// PositionHours sums each position's hours over its sectors. The rows are in order of position and hour.
func PositionHours(rows []PositionWork) (hours []PositionHour) {
	var radio, workload unit.Seconds
	for _, w := range rows {
		if n := len(hours); n == 0 || hours[n-1].Position != w.Position || hours[n-1].Start != w.Hour {
			hours, radio, workload = append(hours, PositionHour{Position: w.Position, Start: w.Hour}), 0, 0
		}
		h := &hours[len(hours)-1]
		radio, workload = radio+w.Radio, workload+w.Workload
		h.Entries, h.LongestWait = h.Entries+w.Entries, max(h.LongestWait, tenths(w.LongestWait))
		h.Radio, h.Workload = tenths(unit.Percent(100*radio/unit.Hour)), tenths(unit.Percent(100*workload/unit.Hour))
	}
	return hours
}

func tenths[T ~float64](x T) T { return T(math.Round(float64(x)*10) / 10) }

// NewVoiceFigures sums what a voice controller did.
func NewVoiceFigures(clearances []sim.Clearance, work []PositionWork) VoiceFigures {
	v := &Voice{Kinds: map[sim.ClearanceKind]int{}}
	for _, c := range clearances {
		if v.Kinds[c.Kind]++; c.Missed() {
			v.Missed++
		}
		if c.Coordinated {
			v.Coordinated++
		}
		if c.Position == "" {
			v.Unqueued++
		}
	}
	for _, h := range PositionHours(work) {
		if v.Busiest == nil || h.Radio > v.Busiest.Radio {
			v.Busiest = &h
		}
		if v.Slowest == nil || h.LongestWait > v.Slowest.LongestWait {
			v.Slowest = &h
		}
	}
	return VoiceFigures{len(clearances), v}
}

// emptyIfZero leaves a column's cell empty where a field is zero.
func emptyIfZero[T any, F ~float64](c column[T], field func(*T) *F) column[T] {
	return column[T]{c.name,
		func(row *T) string {
			if *field(row) == 0 {
				return ""
			}
			return c.format(row)
		},
		func(row *T, s string) error {
			if s == "" {
				return nil
			}
			return c.parse(row, s)
		}}
}

func clearanceColumns() []column[sim.Clearance] {
	type row = sim.Clearance
	flownAt := func(c *row) *unit.Time { return &c.FlownAt }
	value := func(c *row) *float64 { return &c.Value }
	return []column[row]{
		text("flight_id", func(c *row) *string { return &c.FlightID }),
		text("position", func(c *row) *string { return &c.Position }),
		text("kind", func(c *row) *sim.ClearanceKind { return &c.Kind }),
		emptyIfZero(decimal("value", 2, value), value),
		text("text", func(c *row) *string { return &c.Text }),
		instant("spoken_from", func(c *row) *unit.Time { return &c.Spoken.Start }),
		instant("spoken_to", func(c *row) *unit.Time { return &c.Spoken.End }),
		emptyIfZero(instant("flown_at", flownAt), flownAt),
		text("resumes", func(c *row) *string { return &c.Resumes }),
		decimal("wait_s", 1, func(c *row) *unit.Seconds { return &c.Wait }),
		flag("coordinated", func(c *row) *bool { return &c.Coordinated }),
		text("other_flight_id", func(c *row) *string { return &c.OtherID }),
		whole("cluster", func(c *row) *int { return &c.Cluster }),
	}
}

// WriteClearances writes clearances.csv.
func WriteClearances(w io.Writer, all []sim.Clearance) error {
	return writeTable(w, clearanceColumns(), all)
}

// ReadClearances reads a run's clearances.csv. If it has none, the error wraps fs.ErrNotExist.
func ReadClearances(dir string) ([]sim.Clearance, error) {
	return readTable(dir, ClearancesFile, clearanceColumns())
}

func positionColumns() []column[PositionWork] {
	type row = PositionWork
	return []column[row]{
		text("position", func(w *row) *string { return &w.Position }),
		text("sector", func(w *row) *string { return &w.Sector }),
		instant("start", func(w *row) *unit.Time { return &w.Hour }),
		whole("entries", func(w *row) *int { return &w.Entries }),
		whole("conflicts", func(w *row) *int { return &w.Conflicts }),
		whole("clearances", func(w *row) *int { return &w.Clearances }),
		whole("coordinations", func(w *row) *int { return &w.Coordinations }),
		decimal("flight_time_s", 1, func(w *row) *unit.Seconds { return &w.FlightTime }),
		decimal("radio_s", 1, func(w *row) *unit.Seconds { return &w.Radio }),
		decimal("phone_s", 1, func(w *row) *unit.Seconds { return &w.Phone }),
		decimal("waiting_s", 1, func(w *row) *unit.Seconds { return &w.Waiting }),
		decimal("longest_wait_s", 1, func(w *row) *unit.Seconds { return &w.LongestWait }),
		decimal("workload_s", 1, func(w *row) *unit.Seconds { return &w.Workload }),
	}
}

// WritePositions writes positions.csv.
func WritePositions(w io.Writer, all []PositionWork) error {
	return writeTable(w, positionColumns(), all)
}

// ReadPositions reads a run's positions.csv. If it has none, the error wraps fs.ErrNotExist.
func ReadPositions(dir string) ([]PositionWork, error) {
	return readTable(dir, PositionsFile, positionColumns())
}
