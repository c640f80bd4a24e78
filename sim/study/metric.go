package study

import (
	"math"
	"slices"

	"atmsim/sim/job"
	"atmsim/sim/sectors"
	"atmsim/sim/study/results"
)

// metric is a figure of a run.
type metric struct {
	results.Metric
	description string
	// of is NaN for a run that lacks the figure. Where it is nil, the metric is
	// a peak: the highest of where.
	of func(*evidence) float64
	// where tells in which sectors the metric is worst.
	where  ranking
	signed bool
	needs  need
	tasks  reliance
}

// need is what a job must have for a metric to mean anything.
type need int

const (
	needsNothing need = iota
	needsSectors
	needsCapacities
	needsRegulation
)

// lacking says what to add to a job that does not meet the need, or nothing.
func (n need) lacking(spec *job.Spec) string {
	s := &spec.Sectors
	switch {
	case n == needsSectors && !s.HasCapacities() && len(s.Areas.Files) == 0 && s.Areas.Builtin == "":
		return "sectors: give the baseline the key sectors, or the study invent-sectors"
	case n == needsCapacities && !s.HasCapacities():
		return "declared capacities: give the baseline the key capacities or sector-capacity, or the study invent-sectors"
	case n == needsRegulation && s.Regulation.Method == "":
		return "a regulated day: give the baseline \"regulate: fpfs\""
	}
	return ""
}

// metBy reports whether cases can be compared on a metric with this need. A day
// that is not regulated has no delay, and so compares with one that is.
func (n need) metBy(cases []scenario) bool {
	meeting := 0
	for i := range cases {
		if n.lacking(&cases[i].spec) == "" {
			meeting++
		}
	}
	return meeting == len(cases) || meeting > 0 && n == needsRegulation
}

// reliance says when a metric rests on the assumed task times.
type reliance int

const (
	never reliance = iota
	withWorkloadLimit
	always
)

func (m metric) restsOnTasks(e *evidence) bool {
	return m.tasks == always || m.tasks == withWorkloadLimit && e.limitsWorkload()
}

// metricIndex returns -1 for an unknown key.
func metricIndex(key string) int {
	return slices.IndexFunc(metrics, func(m metric) bool { return canonical(m.Key) == canonical(key) })
}

func metricKeys() []string {
	keys := make([]string, len(metrics))
	for i, m := range metrics {
		keys[i] = m.Key
	}
	return keys
}

// measure returns the metric's value in a run.
func (m metric) measure(e *evidence) (value float64) {
	if m.of != nil {
		return m.of(e)
	}
	for _, r := range m.where(e) {
		value = max(value, r.value)
	}
	return value
}

func (m metric) estimate(samples []float64) results.Estimate {
	if m.signed {
		return estimate(samples, 0)
	}
	return nonNegative(estimate(samples, 0))
}

func entries(l sectors.Load) float64    { return float64(l.Entries) }
func conflicts(l sectors.Load) float64  { return float64(l.Conflicts) }
func residuals(l sectors.Load) float64  { return float64(l.Residuals) }
func manoeuvres(l sectors.Load) float64 { return float64(l.Manoeuvres) }

func capacityUsed(l sectors.Load) float64 {
	use, _ := l.Use()
	return float64(use)
}

func overloadedClockHours(e *evidence) (hours float64) {
	for _, l := range e.loads {
		if capacityUsed(l) > 100 {
			hours++
		}
	}
	return hours
}

// overloadedHours is the run's own figure, which counts entries alone, and the
// clock hours that are over a limit on occupancy or workload only.
func overloadedHours(e *evidence) (hours float64) {
	if e.OverloadedSectorHours == nil {
		return overloadedClockHours(e)
	}
	for _, l := range e.loads {
		if capacityUsed(l) > 100 && (l.Capacity.Entries == 0 || entries(l) <= l.Capacity.Entries) {
			hours++
		}
	}
	return *e.OverloadedSectorHours + hours
}

func demandExcess(e *evidence) float64 {
	if e.Regulation != nil {
		return e.Regulation.DemandExcessEntries
	}
	return orNaN(e.ExcessEntries)
}

func orNaN[Number ~float64](value *Number) float64 {
	if value == nil {
		return math.NaN()
	}
	return float64(*value)
}

func ratio(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }

func meanClusterSize(e *evidence) float64 {
	aircraft := 0
	for size, count := range e.ClusterSizes {
		aircraft += size * count
	}
	return ratio(aircraft, e.Clusters)
}

func largestCluster(e *evidence) float64 {
	largest := 0
	for size := range e.ClusterSizes {
		largest = max(largest, size)
	}
	return float64(largest)
}
