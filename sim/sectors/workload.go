package sectors

import (
	"fmt"
	"math"
	"slices"

	"atmsim/sim"
	"atmsim/traffic/unit"
)

// TaskTimes are how long each of a controller's tasks takes.
type TaskTimes struct {
	// Entry covers accepting a flight and handing it on.
	Entry unit.Seconds `json:"entry_s"`
	// Monitor is spent for each minute that a flight is inside.
	Monitor   unit.Seconds `json:"monitor_s"`
	Conflict  unit.Seconds `json:"conflict_s"`
	Manoeuvre unit.Seconds `json:"manoeuvre_s"`
	Residual  unit.Seconds `json:"residual_s"`
}

// AssumedTaskTimes returns round figures that were not measured on controllers.
func AssumedTaskTimes() TaskTimes {
	return TaskTimes{Entry: 20, Monitor: 2, Conflict: 30, Manoeuvre: 20, Residual: 60}
}

func (t TaskTimes) validate() error {
	for _, time := range []unit.Seconds{t.Entry, t.Monitor, t.Conflict, t.Manoeuvre, t.Residual} {
		if !(time >= 0 && time <= math.MaxFloat64) {
			return fmt.Errorf("sectors: a task takes %v s: want a finite time, 0 or more", time)
		}
	}
	return nil
}

// workload is rounded to a hundredth of a percent, as sectors.csv stores it.
func (t TaskTimes) workload(l Load) unit.Percent {
	if s := l.Spoken; s.Counted {
		talking := unit.Seconds(s.Radio+s.Phone) / 100 * unit.Hour
		return ofHour(t.Busy(sim.Work{Entries: s.Entries, Conflicts: s.Conflicts, FlightTime: l.FlightTime, Radio: talking}))
	}
	return ofHour(t.Entry*unit.Seconds(l.Entries) + t.Monitor*l.FlightTime/unit.Minute +
		t.Conflict*unit.Seconds(l.Conflicts) + t.Manoeuvre*unit.Seconds(l.Manoeuvres) +
		t.Residual*unit.Seconds(l.Residuals))
}

func ofHour(busy unit.Seconds) unit.Percent {
	return unit.Percent(math.Round(float64(busy/unit.Hour)*1e4) / 100)
}

// Busy is the time that a voice controller's work takes. Its calls were timed. Entry then stands
// for the flight's data and the search for its conflicts, and Conflict for finding each clearance.
func (t TaskTimes) Busy(w sim.Work) unit.Seconds {
	return w.Radio + w.Phone + t.Entry*unit.Seconds(w.Entries) + t.Monitor*w.FlightTime/unit.Minute + t.Conflict*unit.Seconds(w.Conflicts)
}

// addSpoken gives loads the work that was done for their sectors, and the workload of that.
func (t TaskTimes) addSpoken(loads []Load, work []sim.Work) {
	type key struct {
		sector string
		hour   unit.Time
	}
	sums := map[key]sim.Work{}
	for _, w := range work {
		sum := sums[key{w.Sector, w.Hour}]
		sums[key{w.Sector, w.Hour}] = sim.Work{
			Entries: sum.Entries + w.Entries, Conflicts: sum.Conflicts + w.Conflicts,
			Radio: sum.Radio + w.Radio, Phone: sum.Phone + w.Phone, LongestWait: max(sum.LongestWait, w.LongestWait),
		}
	}
	for i := 0; i < len(loads) && len(work) > 0; i++ {
		l := &loads[i]
		w := sums[key{l.Sector, l.Hour}]
		l.Spoken = Spoken{true, w.Entries, w.Conflicts, ofHour(w.Radio), ofHour(w.Phone), unit.Seconds(math.Round(float64(w.LongestWait)*10) / 10)}
		l.Workload = t.workload(*l)
	}
}

// Rework returns the loads with the workload that these task times give them.
// It panics for times that Options.Validate refuses.
func (t TaskTimes) Rework(loads []Load) []Load {
	mustBeValid(t.validate())
	loads = slices.Clone(loads)
	for i, l := range loads {
		loads[i].Workload = t.workload(l)
	}
	return loads
}
