package runfolder

import (
	"math"

	"atmsim/sim"
	"atmsim/traffic/unit"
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

// Positions is positions.csv.
var Positions = Table[PositionWork]{
	Name: "positions.csv", Meaning: "What each of its positions did, by sector and clock hour",
	columns: []column[PositionWork]{
		text("position", func(w *PositionWork) *string { return &w.Position }),
		text("sector", func(w *PositionWork) *string { return &w.Sector }),
		instant("start", func(w *PositionWork) *unit.Time { return &w.Hour }),
		whole("entries", func(w *PositionWork) *int { return &w.Entries }),
		whole("conflicts", func(w *PositionWork) *int { return &w.Conflicts }),
		whole("clearances", func(w *PositionWork) *int { return &w.Clearances }),
		whole("coordinations", func(w *PositionWork) *int { return &w.Coordinations }),
		decimal("flight_time_s", 1, func(w *PositionWork) *unit.Seconds { return &w.FlightTime }),
		decimal("radio_s", 1, func(w *PositionWork) *unit.Seconds { return &w.Radio }),
		decimal("phone_s", 1, func(w *PositionWork) *unit.Seconds { return &w.Phone }),
		decimal("waiting_s", 1, func(w *PositionWork) *unit.Seconds { return &w.Waiting }),
		decimal("longest_wait_s", 1, func(w *PositionWork) *unit.Seconds { return &w.LongestWait }),
		decimal("workload_s", 1, func(w *PositionWork) *unit.Seconds { return &w.Workload }),
	},
}

// Clearances is clearances.csv.
var Clearances = Table[sim.Clearance]{
	Name: "clearances.csv", Meaning: "With a voice controller: each clearance, returns included",
	columns: []column[sim.Clearance]{
		text("flight_id", func(c *sim.Clearance) *string { return &c.FlightID }),
		text("position", func(c *sim.Clearance) *string { return &c.Position }),
		text("kind", func(c *sim.Clearance) *sim.ClearanceKind { return &c.Kind }),
		emptyIfZero(decimal("value", 2, func(c *sim.Clearance) *float64 { return &c.Value })),
		text("text", func(c *sim.Clearance) *string { return &c.Text }),
		instant("spoken_from", func(c *sim.Clearance) *unit.Time { return &c.Spoken.Start }),
		instant("spoken_to", func(c *sim.Clearance) *unit.Time { return &c.Spoken.End }),
		emptyIfZero(instant("flown_at", func(c *sim.Clearance) *unit.Time { return &c.FlownAt })),
		text("resumes", func(c *sim.Clearance) *string { return &c.Resumes }),
		decimal("wait_s", 1, func(c *sim.Clearance) *unit.Seconds { return &c.Wait }),
		flag("coordinated", func(c *sim.Clearance) *bool { return &c.Coordinated }),
		text("other_flight_id", func(c *sim.Clearance) *string { return &c.OtherID }),
		whole("cluster", func(c *sim.Clearance) *int { return &c.Cluster }),
	},
}
