package study

import (
	"slices"

	"atmsim/sim/figure"
	"atmsim/sim/job"
	"atmsim/sim/sectors"
	"atmsim/sim/study/results"
	"atmsim/traffic/unit"
)

// metrics are the figures that a study takes of each run.
var metrics = figure.All()

// metricIndex returns -1 for an unknown key.
func metricIndex(key string) int {
	return slices.IndexFunc(metrics, func(m figure.Figure) bool { return canonical(m.Key) == canonical(key) })
}

func metricKeys() (keys []string) {
	for _, m := range metrics {
		keys = append(keys, m.Key)
	}
	return keys
}

// stored describes a metric as study.json does.
func stored(m figure.Figure) results.Metric {
	return results.Metric{Key: m.Key, Label: m.Label, Unit: m.Unit, Headline: m.Headline && !m.Alias, Alias: m.Alias}
}

// lacking says what to add to a job that does not meet a need, or nothing.
func lacking(need figure.Need, spec *job.Spec) string {
	s := &spec.Sectors
	switch {
	case need == figure.Sectors && !s.HasCapacities() && len(s.Areas.Files) == 0 && s.Areas.Builtin == "":
		return "sectors: give the baseline the key sectors, or the study invent-sectors"
	case need == figure.Capacities && !s.HasCapacities():
		return "declared capacities: give the baseline the key capacities or sector-capacity, or the study invent-sectors"
	case need == figure.Regulation && s.Regulation.Method == "":
		return "a regulated day: give the baseline \"regulate: fpfs\""
	case need == figure.Measures && s.Regulation.Method != "least-cost" && spec.Get("restrictions") == "":
		return "flow measures: give a case \"regulate: least-cost\", or restrictions"
	}
	return ""
}

// canCompare reports whether cases can be compared on a metric with a need. A
// day with no regulation or measures has none of their effects, and so compares
// with one that has.
func canCompare(need figure.Need, cases []scenario) bool {
	meeting := 0
	for i := range cases {
		if lacking(need, &cases[i].spec) == "" {
			meeting++
		}
	}
	return meeting == len(cases) || meeting > 0 && (need == figure.Regulation || need == figure.Measures)
}

func estimateOf(m figure.Figure, samples []float64) results.Estimate {
	if m.Signed {
		return estimate(samples, 0)
	}
	return nonNegative(estimate(samples, 0))
}

// readRun reads a finished run, with its fuel counted as the study says.
func readRun(dir string, fuel results.Fuel) (*figure.Run, error) {
	r, err := figure.Read(dir)
	if err != nil {
		return nil, err
	}
	if r.CO2 = float64(fuel.CO2); !fuel.Model {
		burn := func(distance unit.NM) unit.Kilograms { return unit.Kilograms(distance) * fuel.PerNM }
		r.Fuel, r.AddedFuel, r.NetFuel = burn(r.Distance), burn(r.Added), burn(r.Net)
	}
	return r, nil
}

// measure is the metric's value in a run. A study can search for the headroom
// on overloaded_sector_hours whichever limit is declared, so that adds the
// clock hours that are over a limit on occupancy or workload only.
func measure(m figure.Figure, r *figure.Run) float64 {
	if m.Key != "overloaded_sector_hours" {
		return m.Of(r)
	}
	var hours float64
	if r.OverloadedSectorHours != nil {
		hours = *r.OverloadedSectorHours
	}
	for _, l := range r.Hours {
		counted := r.OverloadedSectorHours != nil && (l.Capacity.Entries > 0 || l.Capacity.Closed) && float64(l.Entries) > l.Capacity.Entries
		if use, _ := l.Use(); use > 100 && !counted {
			hours++
		}
	}
	return hours
}

// restsOnTasks reports whether the metric moves with the assumed task times. One
// that judges capacities does so only through a limit on workload.
func restsOnTasks(m figure.Figure, r *figure.Run) bool {
	return m.OfTasks && (m.Needs != figure.Capacities || slices.ContainsFunc(r.Hours, func(l sectors.Load) bool { return l.Capacity.Workload > 0 }))
}

// scaled returns the hours as they would be if every task took factor times as
// long, and changed no flight.
func scaled(hours []sectors.Load, factor float64) []sectors.Load {
	hours = slices.Clone(hours)
	for i := range hours {
		hours[i].Workload *= unit.Percent(factor)
	}
	return hours
}
