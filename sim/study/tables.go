package study

import (
	"cmp"
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"atmsim/internal/cell"
	"atmsim/sim/study/results"
)

// row is a line of runs.csv.
type row struct {
	*run
	scenario *scenario
	// purpose is "case" or "search".
	purpose string
}

// rows lists each scenario's runs once, though a run may serve the baseline, a
// sweep and a search.
func (f finished) rows() []row {
	var rows []row
	seen := map[[2]string]bool{}
	add := func(sc *scenario, purpose string, runs []*run) {
		for _, r := range runs {
			if key := [2]string{sc.Variant, r.folder}; !seen[key] {
				seen[key] = true
				rows = append(rows, row{r, sc, purpose})
			}
		}
	}
	for i := range f.cases {
		if i > 0 || !f.sweepsThroughBaseline() {
			add(&f.cases[i], "case", f.runs[i])
		}
	}
	for i := range f.searched {
		add(&f.searched[i], "search", f.searches[i].today)
		for _, b := range slices.Concat(f.searches[i].byTasks...) {
			add(&f.searched[i], "search", b.runs)
		}
	}
	return rows
}

// sweepsThroughBaseline reports whether the baseline as written is also a point
// of the sweeps.
func (f finished) sweepsThroughBaseline() bool {
	for i, sc := range f.cases {
		if i > 0 && sc.Variant == results.Baseline && f.runs[i][0] == f.runs[0][0] {
			return true
		}
	}
	return false
}

// scenarioHeader starts both tables. Growth has a column whether swept or not.
func (f finished) scenarioHeader() []string {
	header := []string{"variant", growthKey}
	for _, s := range f.sweeps {
		if s.Key != growthKey {
			header = append(header, strings.ReplaceAll(s.Key, "-", "_"))
		}
	}
	return header
}

func (f finished) scenarioCells(sc *scenario, growth string) []string {
	cells := []string{cell.Escape(sc.Variant), growth}
	for i, s := range f.sweeps {
		if s.Key != growthKey {
			cells = append(cells, cell.Escape(sc.swept[i]))
		}
	}
	return cells
}

func (f finished) writeRuns(w io.Writer) error {
	reported := f.reported()
	header := append(f.scenarioHeader(), "seed", "purpose")
	if len(f.days) > 0 {
		header = append(header, "day")
	}
	for _, m := range reported {
		header = append(header, metrics[m].Key)
	}
	table := [][]string{append(header, "folder")}
	for _, r := range f.rows() {
		cells := append(f.scenarioCells(r.scenario, decimal(r.growth)), strconv.FormatUint(r.seed, 10), r.purpose)
		if len(f.days) > 0 {
			cells = append(cells, cell.Escape(f.days[r.day].name))
		}
		for _, m := range reported {
			cells = append(cells, cell.Number(r.values[m]))
		}
		table = append(table, append(cells, r.folder))
	}
	return csv.NewWriter(w).WriteAll(table)
}

func (f finished) writeMeans(w io.Writer, s results.Summary) error {
	table := [][]string{append(f.scenarioHeader(),
		"metric", "unit", "seeds", "mean", "low", "high", "difference", "difference_low", "difference_high", "samples", "clear")}
	add := func(sc *scenario, growth string, m results.Metric, value results.Figure) {
		samples := s.Samples()
		if !s.ByDay() && growth != "" && !random(&sc.spec) {
			samples = 1
		}
		marked := value.Difference != nil && value.Difference.Clear
		table = append(table, slices.Concat(f.scenarioCells(sc, growth), []string{m.Key, m.Unit, strconv.Itoa(len(s.Seeds))},
			estimateCells(&value.Estimate), estimateCells(value.Difference), []string{strconv.Itoa(samples), strconv.FormatBool(marked)}))
	}
	for i, c := range s.Cases {
		if i == 0 && f.sweepsThroughBaseline() {
			continue
		}
		for _, m := range s.Metrics {
			add(&f.cases[i], decimal(f.cases[i].spec.WhatIf.Growth), m, c.Figures[m.Key])
		}
	}
	for i := range f.searched {
		if growth := s.Search.Capacities[i].Growth; growth != nil {
			add(&f.searched[i], "", results.Metric{Key: "capacity_growth"}, *growth)
		}
	}
	return csv.NewWriter(w).WriteAll(table)
}

func writeWorkloadFits(w io.Writer, fits []results.WorkloadFit) error {
	table := [][]string{{
		"scenario", "sector", "entries", "entries_low", "entries_high", "scatter_percent", "entries_quicker_tasks", "entries_slower_tasks",
		"hours", "busiest_entries", "extrapolated", "declared_entries", "entries_scaled_tasks", "waits_from_entries", "losses_from_entries",
	}}
	for _, fit := range fits {
		for _, c := range fit.Sectors {
			cells := []string{cell.Escape(fit.Label()), cell.Escape(c.Sector)}
			for _, value := range []float64{c.Entries, c.Low, c.High, float64(c.Scatter), c.Quicker, c.Slower, float64(c.Hours), float64(c.Busiest)} {
				cells = append(cells, decimal(math.Round(value*10)/10))
			}
			cells = append(cells, strconv.FormatBool(c.Extrapolated()))
			for _, value := range []float64{c.Declared, math.Round(c.Scaled*10) / 10, float64(c.Waits), float64(c.Losses)} {
				cells = append(cells, cell.Number(cmp.Or(value, math.NaN())))
			}
			table = append(table, cells)
		}
	}
	return csv.NewWriter(w).WriteAll(table)
}

// writeCapacities writes those of the first fit, the baseline's, as the setting capacities reads them.
func writeCapacities(w io.Writer, fits []results.WorkloadFit) error {
	var rows [][]string
	for _, fit := range fits[:min(1, len(fits))] {
		for _, c := range fit.Sectors {
			rows = append(rows, []string{cell.Escape(c.Sector), cell.Number(max(1, math.Round(c.Entries)))})
		}
	}
	slices.SortFunc(rows, slices.Compare)
	return csv.NewWriter(w).WriteAll(append([][]string{{"sector", "entries"}}, rows...))
}

func estimateCells(e *results.Estimate) []string {
	switch {
	case e == nil:
		return []string{"", "", ""}
	case e.Interval == nil:
		return []string{cell.Number(e.Mean), "", ""}
	}
	return []string{cell.Number(e.Mean), cell.Number(e.Interval.Low), cell.Number(e.Interval.High)}
}
