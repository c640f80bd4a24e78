package study

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"atmsim/sim"
	"atmsim/sim/capacity"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
	"atmsim/sim/study/conclusion"
	"atmsim/sim/study/results"
	"atmsim/traffic/unit"
)

func TestHeadroomMovesWithTheTaskTimes(t *testing.T) {
	// Seed 1 has a workload of 50 × growth.
	s, _ := finish(t, t.TempDir(), "seeds: 1\ncapacity: {metric: peak_workload_percent, limit: 91, precision: 0.01}")
	c := s.Search.Capacities[0]
	if len(c.OtherTasks) != 2 {
		t.Fatalf("%+v", c.OtherTasks)
	}
	for _, other := range c.OtherTasks {
		if want := 91 / (50 * other.Factor); !near(other.Growth.Mean, want) {
			t.Errorf("tasks × %v: %v, want %v", other.Factor, other.Growth.Mean, want)
		}
	}
	expect(t, said(t, s), "The headroom is 83% more traffic", "2.42 if tasks take 25% less time and 1.46 if tasks take 25% more time", "for an entry")

	if s, _ = finish(t, t.TempDir(), "seeds: 1\ncapacity: {metric: flights, limit: 1500}"); s.Search.Capacities[0].OtherTasks != nil {
		t.Error("the number of flights is said to rest on task times")
	}
}

func TestBaselineOverTheLimitIsAlreadyOver(t *testing.T) {
	for from, rest := range map[string]string{"0.5": "the limit is passed at growth 0.8", "0.9": "over even at growth 0.9", "1": "There is no headroom."} {
		s, _ := finish(t, t.TempDir(), "seeds: 1\ncapacity: {metric: peak_workload_percent, limit: 41, from: "+from+"}")
		expect(t, said(t, s), "The baseline is already over the limit, by 9 points: peak sector workload is 50% against 41%.", rest, "sector B at 02:00–03:00")
	}
}

func TestEverySectorOfATieIsNamed(t *testing.T) {
	loads := func(workloads ...float64) *formula {
		return &formula{adjust: func(spec job.Spec, r *invented) {
			r.loads = nil
			for i, w := range workloads {
				r.loads = append(r.loads, sectors.Load{Sector: string('P' + rune(i)), Workload: unit.Percent(w * spec.WhatIf.Growth)})
			}
		}}
	}
	const text = "seeds: 2\ncapacity: {metric: peak_workload_percent, from: 1, limit: "
	// P and R pass the limit within one step of the precision.
	expect(t, said(t, finishWith(t, loads(50, 40, 50.1), t.TempDir(), text+"71}")),
		"First to fail, in a tie: sectors P at 00:00–01:00 and R at 00:00–01:00, each with 2 of 2 seeds.")
	expect(t, said(t, finishWith(t, loads(50, 45, 50), t.TempDir(), text+"30}")), "Worst today, in a tie: sectors P at 00:00–01:00 and R at 00:00–01:00.")

	bySeed := &formula{adjust: func(spec job.Spec, r *invented) { r.loads[1].Sector = string('A' + rune(spec.Settings.Seed)) }}
	expect(t, said(t, finishWith(t, bySeed, t.TempDir(), text+"71}")), "in a tie: sectors B at 02:00–03:00 and C at 02:00–03:00, each with 1 of 2 seeds.")
}

// regulated gives 1,000 flights 4,000 minutes for each unit of growth over 1,
// and each seed 10 more. Three quarters arise in P, mostly at 16:00 of the day.
func regulated(spec job.Spec, r *invented) {
	minutes := 4 * (int(math.Round(1000*max(0, spec.WhatIf.Growth-1))) + 10*int(spec.Settings.Seed))
	midnight := unit.Time(24 * unit.Hour * unit.Seconds(spec.Settings.Seed))
	r.Period = unit.Interval{Start: midnight, End: midnight.Add(23 * unit.Hour)}
	r.plan = capacity.Result{Regulated: &capacity.DelayTotals{Minutes: minutes, PerFlight: float64(minutes) / 1000}, Delays: []capacity.Delay{
		{Sector: "P", Minutes: minutes / 2, Entry: midnight.Add(16 * unit.Hour)},
		{Sector: "P", Minutes: minutes / 4, Entry: midnight.Add(9 * unit.Hour)},
		{Sector: "Q", Minutes: minutes / 4, Entry: midnight.Add(9 * unit.Hour)},
	}}
	r.CapacityFigures = runfolder.NewCapacityFigures(&r.plan)
}

const delayStudy = `seeds: 3
baseline: {sector-capacity: 40, regulate: fpfs}
sweep: {growth: [1, 1.1]}
capacity: {metric: atfm_delay_per_flight_min, limit: 0.5, from: 1, to: 2, precision: 0.01}`

func TestDelayIsACriterionAndNamesItsCause(t *testing.T) {
	s := finishWith(t, &formula{adjust: regulated}, t.TempDir(), delayStudy)
	if got := s.Search.Capacities[0].Growth.Mean; !near(got, 1.105) {
		t.Errorf("headroom %v", got)
	}
	expect(t, said(t, s),
		"ATFM delay a flight passes 0.5 min at growth 1.1",
		"With 10% more traffic, ATFM delay a flight rises from 0.08 to 0.48 min: +0.40 min", "+400 min in all",
		"most delay, 75%, is caused by sector P (over half of it at 16:00–17:00)",
		"rises in 2 sectors, and falls in none. Losing most: P (+300 min) and Q (+100 min).")
}

func TestDelayThatIsAlreadyOverNamesTodaysCause(t *testing.T) {
	runner := &formula{adjust: func(spec job.Spec, r *invented) {
		if regulated(spec, r); spec.WhatIf.Growth < 1 {
			r.Regulation.PerFlight = 0
		}
	}}
	s := finishWith(t, runner, t.TempDir(), "seeds: 1\nbaseline: {sector-capacity: 40, regulate: fpfs}\ncapacity: {metric: atfm_delay_per_flight_min, limit: 0.01, to: 0.75}")
	expect(t, said(t, s), "already over the limit, by 0.03 min", "holds up to growth 0.75", "Today, most delay, 75%, is caused by sector P")
}

func TestUnmetRegulationFailsACriterionOnDelay(t *testing.T) {
	runner := &formula{adjust: func(spec job.Spec, r *invented) {
		if regulated(spec, r); spec.WhatIf.Growth > 1.05 {
			r.Regulation.Unmet, r.Regulation.PerFlight = 3, 0.1
		}
	}}
	s := finishWith(t, runner, t.TempDir(), delayStudy)
	if c := s.Search.Capacities[0]; c.Growth == nil || !near(c.Growth.Mean, 1.055) {
		t.Errorf("%+v", c)
	}
	expect(t, said(t, s), "regulation could not meet the capacities")
}

func TestCapacityIsJudgedOnSteppedHours(t *testing.T) {
	runner := &formula{adjust: func(_ job.Spec, r *invented) {
		limits := sectors.Capacity{Entries: 60, Occupancy: 10}
		r.loads = []sectors.Load{{Sector: "P", Entries: 59, Capacity: limits}, {Sector: "Q", Entries: 5, PeakOccupancy: 11, Capacity: limits}}
		r.plan.Loads = []capacity.Load{{Sector: "P", Start: 1200, Entries: 72, Capacity: 60}}
		r.CapacityFigures = runfolder.NewCapacityFigures(&r.plan)
	}}
	expectMeans(t, finishWith(t, runner, t.TempDir(), "seeds: 1\nbaseline: {sector-capacity: 60}"), map[string]float64{
		"peak_capacity_used_percent": 120, "excess_entries": 4, "overloaded_sector_hours": 1 + 1.0/3, "overloaded_clock_hours": 1,
	})
}

func expectMeans(t *testing.T, s results.Summary, want map[string]float64) {
	t.Helper()
	for key, value := range want {
		if got, has := s.Cases[0].Figures[key]; !has || !near(got.Mean, value) {
			t.Errorf("%s is %v, want %v", key, got.Mean, value)
		}
	}
}

func TestFuelIsTheModelsUnlessARateIsSet(t *testing.T) {
	runner := func() *formula {
		return &formula{adjust: func(_ job.Spec, r *invented) {
			r.Fuel, r.AddedFuel, r.NetFuel, r.Net, r.ClosePairs, r.RouteExtension = 15000, 70, -30, -2, 9, new(unit.Percent(2.9))
			r.ManoeuvreKinds = map[sim.Kind]int{sim.Turn: 1, sim.Level: 2, sim.Speed: 3}
		}}
	}
	s := finishWith(t, runner(), t.TempDir(), "seeds: 1\nfuel: {co2-per-kg: 3}")
	expectMeans(t, s, map[string]float64{
		"fuel_t": 15, "co2_t": 45, "added_fuel_kg": 70, "added_co2_kg": 210, "net_fuel_kg": -30,
		"turn_manoeuvres": 1, "level_manoeuvres": 2, "speed_manoeuvres": 3, "close_pairs": 9, "route_extension_percent": 2.9,
	})
	if !s.Fuel.Model || s.Fuel.PerNM != 7.5 {
		t.Errorf("%+v", s.Fuel)
	}
	s = finishWith(t, runner(), t.TempDir(), "seeds: 1\nfuel: {kg-per-nm: 6}")
	expectMeans(t, s, map[string]float64{"fuel_t": 12, "added_fuel_kg": 60, "net_fuel_kg": -12})
	expect(t, said(t, s), "Every flight burns 6 kg of fuel a NM")
}

func TestSectorCapacityComesFromWorkload(t *testing.T) {
	dir, runner := t.TempDir(), &formula{adjust: func(_ job.Spec, r *invented) {
		r.loads = nil
		for n := 10; n <= 30; n += 2 {
			r.loads = append(r.loads, sectors.Load{Sector: "=P", Entries: n, Workload: unit.Percent(2 * n)})
		}
	}}
	finishWith(t, runner, dir, "seeds: 2")
	expect(t, readOut(t, dir, results.WorkloadFile), "\nbaseline,'=P,35,35,35,0,46.7,28,22,30,false,,,,\n")
}

func TestSectorsGainAndLoseByEntries(t *testing.T) {
	runner := &formula{adjust: func(spec job.Spec, r *invented) {
		r.loads = []sectors.Load{{Sector: "P", Entries: 100}, {Sector: "Q", Entries: 100}, {Sector: "R", Entries: 100}}
		if spec.WhatIf.Direct {
			r.loads[0].Entries, r.loads[1].Sector, r.Distance = 80, "S", 1900
		}
	}}
	text := said(t, finishWith(t, runner, t.TempDir(), "variants: {direct: {direct: true}}"))
	expect(t, text, "Gaining most: Q (−100) and P (−20). Losing most: S (+100).", "distance flown falls from 2,000 to 1,900 NM")
	if strings.Contains(text, "Conflicts") {
		t.Errorf("a metric that did not move is shown: %s", text)
	}
}

func TestAGainInHeadroomIsMarkedAsReal(t *testing.T) {
	dir := t.TempDir()
	s, _ := finish(t, dir, "seeds: 3\ncapacity: {metric: peak_workload_percent, limit: 91}"+tight)
	expect(t, said(t, s), "Against the baseline, that is +1.1", "a real difference")
	if means := readOut(t, dir, results.MeansFile); !strings.HasSuffix(means, ",3,true\n") {
		t.Error(means)
	}
}

func TestFirstToFailNamesEveryHour(t *testing.T) {
	runner := &formula{adjust: func(spec job.Spec, r *invented) { r.loads[1].Hour = 3600 * unit.Time(spec.Settings.Seed/3) }}
	expect(t, said(t, finishWith(t, runner, t.TempDir(), "seeds: 3\ncapacity: {metric: peak_workload_percent, limit: 91}")),
		"First to fail: sector B at 00:00–01:00 or 01:00–02:00, with 3 of 3 seeds")
}

func TestHeadroomCountsFromTheBaselinesOwnGrowth(t *testing.T) {
	s, _ := finish(t, t.TempDir(), "seeds: 1\nbaseline: {growth: 0.6}\ncapacity: {metric: peak_workload_percent, limit: 45, precision: 0.001}")
	expect(t, said(t, s), "The headroom is 50% more traffic", "at growth 0.90", "from 30% at its own growth of 0.6")
}

func TestTheSearchedMetricShowsThoughItDidNotMove(t *testing.T) {
	s := finishWith(t, &formula{adjust: regulated}, t.TempDir(), strings.Replace(delayStudy, "sweep: {growth: [1, 1.1]}", tight, 1))
	if _, still := conclusion.SplitMetrics(s); slices.Contains(still, s.Search.Metric) {
		t.Error("the delay is folded away")
	}
}

func TestCapacitiesMayStandUnderTheSweepAlone(t *testing.T) {
	for _, baseline := range []string{"baseline: {regulate: fpfs}", "focus: excess_entries"} {
		s := load(t, t.TempDir(), baseline+"\nsweep: {growth: [2, 3], sector-capacity: [40, 50]}")
		if spec := s.cases[0].spec; spec.Sectors.Entries != 40 || spec.WhatIf.Growth != 1 {
			t.Errorf("with %s, the baseline has a capacity of %v and a growth of %v", baseline, spec.Sectors.Entries, spec.WhatIf.Growth)
		}
	}
	if _, err := Parse(t.Context(), "s.yaml", []byte("baseline: {regulate: fpfs}")); err == nil || strings.Contains(err.Error(), "--") {
		t.Errorf("want an error that speaks of keys: %v", err)
	}
}

func TestTheSimulatedWorkloadIsTriedOnSectorsThatItWasNotFittedTo(t *testing.T) {
	// Tasks take half the time that the declared capacities imply. The sectors that are tried declare one entry more.
	dir, runner := t.TempDir(), &formula{adjust: func(_ job.Spec, r *invented) {
		r.loads = nil
		for sector := range 6 {
			each := []float64{1, 1.25, 1.75}[sector/2] // percent of the hour, for a flight
			for n := 10; n <= 70; n++ {
				l := sectors.Load{Sector: fmt.Sprint("S", sector), Entries: n, Residuals: n / 60, Workload: unit.Percent(each * float64(n))}
				l.Capacity.Entries, l.Spoken = 35/each+float64(sector%2), sectors.Spoken{Counted: true, LongestWait: unit.Seconds(n - 9)}
				r.loads = append(r.loads, l)
			}
		}
	}}
	s := finishWith(t, runner, dir, "seeds: 1")
	if c := s.WorkloadFits[0].Check; !near(c.Scale, 2) || math.Abs(c.Error-1) > 0.05 || !near(c.GuessError, 5.44) || !near(c.UnscaledError, 26.67) {
		t.Errorf("%+v", c)
	}
	expect(t, said(t, s), "reaches 70% at 40 to 70 entries", "is better than a guess", "waits set in from 40 entries an hour", "separation set in from 56 entries")
	expect(t, readOut(t, dir, results.CapacitiesFile), "sector,entries\nS0,70\nS1,70\nS2,56\n")
}

func TestRegulationFarFromItsBoundIsToldBesideTheAnswer(t *testing.T) {
	runner := func(from float64) *formula {
		return &formula{adjust: func(spec job.Spec, r *invented) {
			regulated(spec, r)
			r.Regulation.Far = spec.WhatIf.Growth >= from
		}}
	}
	text, _, _ := strings.Cut(delayStudy, "capacity: {")
	expect(t, said(t, finishWith(t, runner(1.1), t.TempDir(), text)), "Caution In 3 of 6 runs, regulation is far from its bound", "so for baseline, growth 1.1.")
	expect(t, said(t, finishWith(t, runner(1.5), t.TempDir(), delayStudy)), "regulation is far from its bound") // in the search alone
	if text := said(t, finishWith(t, runner(1.5), t.TempDir(), text)); strings.Contains(text, "bound") {
		t.Error(text)
	}
}

func TestAGainWithinThePrecisionIsNotReal(t *testing.T) {
	// The limit is passed at a growth of 1.234 or 1.26, so in neighbouring brackets.
	runner := &formula{adjust: func(spec job.Spec, r *invented) {
		if spec.Settings.Separation == 3 {
			r.Flights -= 26
		}
	}}
	s := finishWith(t, runner, t.TempDir(), "seeds: 3\ncapacity: {metric: flights, limit: 1234}"+tight)
	if d := s.Search.Capacities[1].Growth.Difference; d.Interval == nil || !near(d.Interval.Low, 0) || !near(d.Interval.High, 0.1) || d.Clear {
		t.Errorf("the gain is %+v, within %+v", d, d.Interval)
	}
}
