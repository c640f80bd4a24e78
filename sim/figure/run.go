package figure

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"time"

	"atmsim/sim/capacity"
	"atmsim/sim/measures"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
	"atmsim/traffic/unit"
)

// CO2PerKg is the mass of CO₂ that burning a kilogram of jet fuel gives.
const CO2PerKg = measures.CO2PerFuel

// Run is what the figures are read from: the files that every run keeps.
type Run struct {
	runfolder.Summary
	// Hours count what was flown, by sector and clock hour. Stepped and Delays
	// count the plan, and are empty with no capacities or no regulation.
	Hours   []sectors.Load
	Stepped []capacity.Load
	Delays  []capacity.HourDelay
	// CO2 is the mass that a kilogram of fuel gives.
	CO2 float64
}

// Read reads the finished run in dir. If only a table is at fault, it returns
// the error and the run without its tables.
func Read(dir string) (*Run, error) {
	summary, err := runfolder.ReadSummary(dir)
	if err != nil {
		return nil, err
	}
	r := &Run{Summary: summary, Hours: []sectors.Load{}, CO2: CO2PerKg}
	hours, errHours := sectors.ReadFile(filepath.Join(dir, runfolder.SectorsFile))
	stepped, errStepped := runfolder.SteppedLoad.ReadIfThere(dir)
	delays, errDelays := runfolder.SectorDelays.ReadIfThere(dir)
	if errDelays == nil && r.ATFMDelay > 0 && len(delays) == 0 {
		errDelays = fmt.Errorf("%s lacks its %s", dir, runfolder.SectorDelays.Name)
	}
	if err := errors.Join(errHours, errStepped, errDelays); err != nil {
		return &Run{Summary: summary, CO2: CO2PerKg}, err
	}
	r.Hours, r.Stepped, r.Delays = append(r.Hours, hours...), stepped, delays
	return r, nil
}

func (r *Run) cost() measures.Cost {
	if r.Cost == nil {
		return measures.Cost{}
	}
	return *r.Cost
}

// Midnight starts the UTC date at the middle of the run's traffic.
func (r *Run) Midnight() unit.Time {
	return unit.At(r.Period.Start.Add(r.Period.Duration() / 2).UTC().Truncate(24 * time.Hour))
}

// Spot is a sector's hour, and its value on some measure.
type Spot struct {
	Sector, Name string
	Hour         unit.Time
	Value        float64
}

func byClockHour[N number](value func(sectors.Load) N) func(*Run) []Spot {
	return func(r *Run) []Spot {
		spots := make([]Spot, len(r.Hours))
		for i, l := range r.Hours {
			spots[i] = Spot{l.Sector, l.Name, l.Hour, float64(value(l))}
		}
		return spots
	}
}

var (
	byEntries      = byClockHour(func(l sectors.Load) int { return l.Entries })
	byConflicts    = byClockHour(func(l sectors.Load) int { return l.Conflicts })
	byResiduals    = byClockHour(func(l sectors.Load) int { return l.Residuals })
	byInstructions = byClockHour(func(l sectors.Load) int { return l.Manoeuvres })
)

func use(l sectors.Load) unit.Percent {
	share, _ := l.Use()
	return share
}

// byUse scores the share taken of each declared capacity. Entries are judged on
// the stepped hours of the open sectors, since clock hours miss peaks.
func byUse(r *Run) []Spot {
	spots := byClockHour(func(l sectors.Load) unit.Percent {
		if len(r.Stepped) > 0 {
			l.Capacity.Entries, l.Capacity.Closed = 0, false
		}
		return use(l)
	})(r)
	for _, l := range r.Stepped {
		hour := sectors.Load{Entries: l.Entries, Capacity: sectors.Capacity{Entries: l.Capacity, Closed: l.Closed}}
		spots = append(spots, Spot{Sector: l.Sector, Hour: l.Start, Value: float64(use(hour))})
	}
	return spots
}

// byExcess scores each sector by its excess over the day, before any regulation.
func byExcess(r *Run) (spots []Spot) {
	overloads := r.Overloads
	if r.Regulation != nil {
		overloads = r.Regulation.DemandOverloads
	}
	for _, o := range overloads {
		spots = append(spots, Spot{Sector: o.Sector, Hour: o.Start, Value: o.Excess})
	}
	return spots
}

func byDelay(r *Run) (spots []Spot) {
	for _, c := range capacity.Causes(r.Delays) {
		spots = append(spots, Spot{Sector: c.Sector, Hour: c.Worst.Start, Value: float64(c.Minutes)})
	}
	return spots
}

func (r *Run) declaresLimits() bool {
	return r.OverloadedSectorHours != nil || slices.ContainsFunc(r.Hours, func(l sectors.Load) bool { _, declared := l.Use(); return declared })
}

func overloadedClockHours(r *Run) float64 {
	over := slices.DeleteFunc(slices.Clone(r.Hours), func(l sectors.Load) bool { return use(l) <= 100 })
	return known(r.Hours != nil && r.declaresLimits(), len(over))
}

func (r *Run) delays() (totals capacity.DelayTotals) {
	if r.Regulation != nil {
		totals = r.Regulation.DelayTotals
	}
	return totals
}

func demandExcess(r *Run) float64 {
	if r.Regulation != nil {
		return r.Regulation.DemandExcessEntries
	}
	return optional(r.ExcessEntries)
}

// fuel is NaN for a run of the first release, which worked out none.
func (r *Run) fuel(mass unit.Kilograms) float64 { return known(r.Fleet != nil, mass) }

func (r *Run) clusters() (aircraft, largest int) {
	for size, count := range r.ClusterSizes {
		aircraft, largest = aircraft+size*count, max(largest, size)
	}
	return aircraft, largest
}

func complexityPart(of func(runfolder.ComplexityParts) float64) func(*Run) float64 {
	return func(r *Run) float64 {
		if r.Complexity == nil {
			return math.NaN()
		}
		return of(*r.Complexity)
	}
}

type number interface{ ~int | ~float64 }

func known[N number](is bool, value N) float64 {
	if !is {
		return math.NaN()
	}
	return float64(value)
}

func optional[N number](value *N) float64 {
	if value == nil {
		return math.NaN()
	}
	return float64(*value)
}

func ratio(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }

// ofPositions is a figure of the voice controllers' positions, which a run with no sectors lacks.
func (r *Run) ofPositions(value func(*runfolder.Voice) float64) float64 {
	if r.Voice == nil || r.Voice.Busiest == nil {
		return math.NaN()
	}
	return value(r.Voice)
}
