package report

import (
	"math"
	"slices"

	"atmsim/internal/words"
	"atmsim/sim/study/conclusion"
	"atmsim/sim/study/results"
)

// studySectors are the parts of a study's page that go sector by sector.
type studySectors struct {
	Changes []sectorChanges
	Delays  []delayCauses
	Fits    []workloadFit
}

// sectorChanges has the sectors that gain and lose most in one case.
type sectorChanges struct {
	Label  string
	Metric results.Metric
	Sides  [2]sectorSide
}

type sectorSide struct {
	// Name is "gain" or "lose", and Count how many sectors do.
	Name  string
	Count int
	Rows  []sectorChangeRow
}

type sectorChangeRow struct {
	Sector string
	estimateCell
	// Bar is the change's size, in percent of the case's largest.
	Bar int
}

type delayCauses struct {
	Label string
	// Rows hold the sector, its minutes, its share, its worst hours and their minutes.
	Rows [][5]string
}

type workloadFit struct {
	Label string
	// Sectors counts all that were fitted, of which Rows has the first.
	Runs, Sectors int
	Spoken        bool
	Rows          []workloadRow
}

type workloadRow struct {
	Sector, Entries, Range, Scatter, Quicker, Slower, Busiest, Declared, Waits, Losses string
	Extrapolated                                                                       bool
}

const (
	mostSectorCases = 24
	mostFitRows     = 60
)

func newStudySectors(s results.Summary, compared []results.Case) (v studySectors) {
	for _, c := range compared {
		if c.Sectors != nil && len(v.Changes) < mostSectorCases {
			v.Changes = append(v.Changes, newSectorChanges(s, c))
		}
	}
	addCauses := func(label string, causes []results.DelayCause) {
		if len(causes) > 0 && len(v.Delays) < mostSectorCases {
			v.Delays = append(v.Delays, delayCauses{label, mapSlice(causes, func(c results.DelayCause) [5]string {
				return [5]string{c.Sector, words.Amount(c.Minutes), words.Fixed(float64(c.Share), 0) + "%", c.From + "–" + c.To, words.Amount(c.InHours)}
			})})
		}
	}
	if s.Search != nil {
		for _, c := range s.Search.Capacities {
			addCauses(conclusion.Name(s, c.Scenario)+", once over the limit", c.DelayCauses)
		}
	}
	for _, c := range slices.Concat(compared, s.Cases[:1]) {
		addCauses(conclusion.Name(s, c.Scenario), c.DelayCauses)
	}
	for _, fit := range s.WorkloadFits {
		rows := mapSlice(fit.Sectors[:min(mostFitRows, len(fit.Sectors))], newWorkloadRow)
		v.Fits = append(v.Fits, workloadFit{conclusion.Name(s, fit.Scenario), fit.Runs, len(fit.Sectors), fit.Spoken, rows})
	}
	return v
}

// newSectorChanges marks no change as real: the largest of many often looks so by chance.
func newSectorChanges(s results.Summary, c results.Case) sectorChanges {
	changes, largest := c.Sectors, math.SmallestNonzeroFloat64
	for _, change := range slices.Concat(changes.Gain, changes.Lose) {
		largest = max(largest, math.Abs(change.Difference.Mean))
	}
	row := func(change results.SectorChange) sectorChangeRow {
		figure := results.Figure{Estimate: results.Estimate{Mean: change.Baseline}, Difference: &change.Difference}
		cell := newEstimateCell(changes.Metric, figure)
		return sectorChangeRow{change.Sector, cell, int(100 * math.Abs(change.Difference.Mean) / largest)}
	}
	return sectorChanges{conclusion.Name(s, c.Scenario), changes.Metric, [2]sectorSide{
		{"gain", changes.Gaining, mapSlice(changes.Gain, row)}, {"lose", changes.Losing, mapSlice(changes.Lose, row)},
	}}
}

func newWorkloadRow(c results.SectorCapacity) workloadRow {
	whole := func(entries float64) string { return words.Fixed(entries, 0) }
	ifAny := func(entries float64) string {
		if entries == 0 {
			return "–"
		}
		return words.Amount(entries)
	}
	return workloadRow{
		Sector: c.Sector, Entries: whole(c.Entries), Range: whole(c.Low) + " to " + whole(c.High), Scatter: "± " + words.Fixed(float64(c.Scatter), 1),
		Quicker: whole(c.Quicker), Slower: whole(c.Slower), Busiest: words.Count(c.Busiest), Extrapolated: c.Extrapolated(),
		Declared: ifAny(c.Declared), Waits: ifAny(float64(c.Waits)), Losses: ifAny(float64(c.Losses)),
	}
}
