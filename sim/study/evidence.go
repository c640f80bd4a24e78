package study

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"atmsim/sim/capacity"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
	"atmsim/sim/study/results"
	"atmsim/traffic/unit"
)

// evidence is what a finished run's folder holds for the metrics.
type evidence struct {
	runfolder.Summary
	// loads are by clock hour, as flown. stepped and delays count the plan, and
	// are empty for a run with no capacities or no regulation.
	loads   []sectors.Load
	stepped []capacity.Load
	delays  []capacity.HourDelay
	fuel    results.Fuel
}

func readEvidence(dir string, fuel results.Fuel) (e *evidence, err error) {
	e = &evidence{fuel: fuel}
	if e.Summary, err = runfolder.ReadSummary(dir); err != nil {
		return nil, err
	}
	if e.loads, err = sectors.ReadFile(filepath.Join(dir, runfolder.SectorsFile)); err != nil {
		return nil, err
	}
	if e.stepped, err = runfolder.ReadSteppedLoad(dir); err != nil {
		return nil, err
	}
	if e.delays, err = runfolder.ReadSectorDelays(dir); err != nil {
		return nil, err
	}
	if e.ATFMDelay > 0 && len(e.delays) == 0 {
		return nil, fmt.Errorf("%s lacks its %s", dir, runfolder.SectorDelaysFile)
	}
	return e, nil
}

// withTasks returns the run as it would be if every task took factor times as
// long. Workload is a sum of task times, and changes no flight.
func (e *evidence) withTasks(factor float64) *evidence {
	scaled := *e
	scaled.loads = slices.Clone(e.loads)
	for i := range scaled.loads {
		scaled.loads[i].Workload *= unit.Percent(factor)
	}
	return &scaled
}

func (e *evidence) limitsWorkload() bool {
	return slices.ContainsFunc(e.loads, func(l sectors.Load) bool { return l.Capacity.Workload > 0 })
}

// burnt is the model's fuel, or that of the distance at the study's fixed rate.
func (e *evidence) burnt(model unit.Kilograms, distance unit.NM) float64 {
	if e.fuel.Model {
		return float64(model)
	}
	return float64(distance) * float64(e.fuel.PerNM)
}

func (e *evidence) regulation() (totals capacity.DelayTotals) {
	if e.Regulation != nil {
		totals = e.Regulation.DelayTotals
	}
	return totals
}

// ranked is a sector's hour, and how high it stands by some metric.
type ranked struct {
	results.Place
	value float64
}

// ranking scores the sectors' hours of a run.
type ranking func(*evidence) []ranked

func byClockHour(value func(sectors.Load) float64) ranking {
	return func(e *evidence) []ranked {
		all := make([]ranked, len(e.loads))
		for i, l := range e.loads {
			all[i] = ranked{results.Place{Sector: l.Sector, Name: l.Name, Hour: l.Hour}, value(l)}
		}
		return all
	}
}

// byUse scores the share taken of each declared capacity. Entries are judged on
// the stepped hours of the open sectors, since clock hours miss peaks.
func byUse(e *evidence) []ranked {
	all := byClockHour(func(l sectors.Load) float64 {
		if len(e.stepped) > 0 {
			l.Capacity.Entries = 0
		}
		return capacityUsed(l)
	})(e)
	for _, l := range e.stepped {
		if l.Capacity > 0 {
			all = append(all, ranked{results.Place{Sector: l.Sector, Hour: l.Start}, 100 * float64(l.Entries) / l.Capacity})
		}
	}
	return all
}

// byExcess scores each sector by its excess over the day, before any regulation.
func byExcess(e *evidence) (all []ranked) {
	overloads := e.Overloads
	if e.Regulation != nil {
		overloads = e.Regulation.DemandOverloads
	}
	for _, o := range overloads {
		all = append(all, ranked{results.Place{Sector: o.Sector, Hour: o.Start}, o.Excess})
	}
	return all
}

func byDelay(e *evidence) (all []ranked) {
	for _, c := range capacity.Causes(e.delays) {
		all = append(all, ranked{results.Place{Sector: c.Sector, Hour: c.Worst.Start}, float64(c.Minutes)})
	}
	return all
}

// worstFirst keeps each sector's highest hour, if that is over zero.
func worstFirst(all []ranked) []ranked {
	all = slices.DeleteFunc(all, func(r ranked) bool { return r.value <= 0 })
	slices.SortFunc(all, func(a, b ranked) int {
		return cmp.Or(cmp.Compare(b.value, a.value), strings.Compare(a.Sector, b.Sector), cmp.Compare(a.Hour, b.Hour))
	})
	seen := map[string]bool{}
	return slices.DeleteFunc(all, func(r ranked) (again bool) {
		again, seen[r.Sector] = seen[r.Sector], true
		return again
	})
}

// placesWhile returns the first places of a sorted list, as long as their values pass.
func placesWhile(sorted []ranked, passes func(value float64) bool) (places []results.Place) {
	for _, r := range sorted {
		if !passes(r.value) {
			break
		}
		places = append(places, r.Place)
	}
	return places
}
