package report

import (
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"atmsim/internal/words"
	"atmsim/sim/answer"
	"atmsim/sim/study/conclusion"
	"atmsim/sim/study/results"
)

// studyView is what the template of a study shows.
type studyView struct {
	header
	Answer           answer.Answer
	Summary          results.Summary
	Method, Variants []fact
	studySectors
	Headroom headroomTable
	// Moved compares the cases on the main metrics that moved, Others on the
	// rest that did, and Still on those that did not. MoreCases are left out.
	Moved, Others, Still []comparison
	StillCount           int
	MoreCases            int
	Baseline             []fact
	Grids                []grid
	Data                 template.HTML
}

// studyData is what the charts are drawn from.
type studyData struct {
	results.Summary
	// Shown holds the keys of the metrics to chart first. Names has the reader's
	// word for each sweep's key, and for each of its values, by "key=value".
	Shown []string          `json:"shown"`
	Names map[string]string `json:"names"`
	// Texts has each case's mean and difference as the tables round them, by
	// metric. It is empty for a study with a sweep, which is drawn as curves.
	Texts []map[string][2]string `json:"texts"`
}

// comparison is a table with a row a case and a column a metric.
type comparison struct {
	Metrics []results.Metric
	Rows    []comparisonRow
}

type comparisonRow struct {
	Label, Against string
	Cells          []estimateCell
}

// estimateCell is a mean and its difference from the baseline, each with its interval.
type estimateCell struct {
	Mean, Interval, Difference, DifferenceInterval string
	// Clear says that the difference is marked as real.
	Clear bool
}

type headroomTable struct {
	// OtherTasks heads the columns of other task times, if any row has them.
	OtherTasks []string
	// Today heads the column of the metric at the baseline's own growth.
	Today string
	Rows  []headroomRow
}

type headroomRow struct {
	Label, Today string
	Over         bool
	Growth       estimateCell
	OtherTasks   []string
	FirstToFail  []string
}

const (
	metricsPerTable = 6
	// mostCaseRows bounds the cases in a page's tables. summary.csv has them all.
	mostCaseRows = 200
)

// Study writes the page of a study.
func Study(w io.Writer, s results.Summary) (err error) {
	cases := conclusion.Compared(s)
	view := studyView{
		header: header{Kind: "Study", Title: s.Title, Version: s.Version, Synthetic: s.Synthetic},
		Answer: conclusion.Of(s), Summary: s, Method: studyMethod(s), Variants: mapSlice(s.Variants, describeVariant),
		Headroom: newHeadroomTable(s), MoreCases: max(0, len(cases)-mostCaseRows),
	}
	view.Warnings = slices.DeleteFunc(slices.Clone(s.Warnings), func(w string) bool { return slices.Contains(s.SlightWarnings, w) })
	cases = cases[:len(cases)-view.MoreCases]
	view.studySectors = newStudySectors(s, conclusion.Leading(s))
	moved, still := conclusion.SplitMetrics(s)
	main := slices.DeleteFunc(slices.Clone(moved), func(m results.Metric) bool { return !m.Headline })
	others := slices.DeleteFunc(moved, func(m results.Metric) bool { return m.Headline })
	if len(cases) > 0 {
		view.Moved, view.Others, view.Still, view.StillCount = comparisons(s, cases, main), comparisons(s, cases, others), comparisons(s, cases, still), len(still)
	}
	view.Grids = grids(s, conclusion.Focus(s))
	s.Metrics = slices.DeleteFunc(slices.Clone(s.Metrics), func(m results.Metric) bool { return m.Alias })
	view.Baseline = mapSlice(s.Metrics, func(m results.Metric) fact { return baselineFact(s, m) })

	if view.Data, err = packJSON(newStudyData(s, main)); err != nil {
		return err
	}
	return render(w, "study", view)
}

func newStudyData(s results.Summary, main []results.Metric) studyData {
	data := studyData{Summary: s, Shown: mapSlice(main, func(m results.Metric) string { return m.Key }), Names: map[string]string{}}
	data.WorkloadFits = nil // no chart uses them
	for _, sweep := range s.Sweeps {
		data.Names[sweep.Key] = conclusion.SettingName(sweep.Key)
		for i, name := range valueNames(sweep) {
			data.Names[sweep.Key+"="+sweep.Values[i]] = name
		}
	}
	if len(s.Sweeps) == 0 {
		data.Texts = mapSlice(s.Cases, func(c results.Case) map[string][2]string {
			texts := map[string][2]string{}
			for _, m := range s.Metrics {
				cell := newEstimateCell(m, c.Figures[m.Key])
				texts[m.Key] = [2]string{cell.Mean, cell.Difference}
			}
			return texts
		})
	}
	return data
}

func valueNames(sweep results.Sweep) []string {
	return mapSlice(sweep.Values, func(value string) string {
		return conclusion.ValueName(results.Setting{Key: sweep.Key, Value: value, Unit: sweep.Unit})
	})
}

func studyMethod(s results.Summary) []fact {
	facts := []fact{{"Seeds", words.Count(len(s.Seeds))}}
	if len(s.Days) > 0 {
		facts = append(facts, fact{"Days", strings.Join(s.Days, "; ")})
	}
	for _, sweep := range s.Sweeps {
		facts = append(facts, fact{"Sweep of " + conclusion.SettingName(sweep.Key), strings.Join(valueNames(sweep), "; ")})
	}
	if search := s.Search; search != nil {
		facts = append(facts,
			fact{"Limit", search.Metric.Label + ": at most " + words.WithUnit(words.Exact(search.Limit), search.Metric.Unit)},
			fact{"Growth tried", fmt.Sprintf("%s to %s, narrowed to %s", words.Exact(search.From), words.Exact(search.To), words.Exact(search.Precision))})
	}
	return facts
}

func describeVariant(v results.Variant) fact {
	if len(v.Settings) == 0 {
		return fact{v.Name, "the default settings"}
	}
	return fact{v.Name, strings.Join(mapSlice(v.Settings, func(s results.Setting) string {
		return conclusion.SettingName(s.Key) + ": " + conclusion.ValueName(s)
	}), "; ")}
}

func baselineFact(s results.Summary, m results.Metric) fact {
	cell := newEstimateCell(m, s.Cases[0].Figures[m.Key])
	value := words.WithUnit(cell.Mean, m.Unit)
	if cell.Interval != "" {
		value += " (" + cell.Interval + ")"
	}
	return fact{m.Label, value}
}

// comparisons spreads the metrics over tables that are narrow enough to print.
func comparisons(s results.Summary, cases []results.Case, metrics []results.Metric) []comparison {
	return mapSlice(slices.Collect(slices.Chunk(metrics, metricsPerTable)), func(some []results.Metric) comparison {
		return comparison{some, mapSlice(cases, func(c results.Case) comparisonRow {
			row := comparisonRow{Label: conclusion.Name(s, c.Scenario)}
			if against := s.Cases[*c.Against]; len(against.At) > 0 {
				row.Against = "the baseline at " + conclusion.Name(s, against.Scenario)
			}
			row.Cells = mapSlice(some, func(m results.Metric) estimateCell { return newEstimateCell(m, c.Figures[m.Key]) })
			return row
		})}
	})
}

func newEstimateCell(m results.Metric, f results.Figure) estimateCell {
	return formatFigure(f, func(v float64) string { return conclusion.Number(m, v) })
}

func formatFigure(f results.Figure, format func(float64) string) estimateCell {
	cell := estimateCell{Mean: format(f.Mean), Interval: conclusion.Interval(f.Estimate, format)}
	if d := f.Difference; d != nil {
		signed := func(v float64) string { return words.Plus(format(v)) }
		cell.Difference, cell.DifferenceInterval, cell.Clear = signed(d.Mean), conclusion.Interval(*d, signed), d.Clear
	}
	return cell
}

func newHeadroomTable(s results.Summary) (table headroomTable) {
	if s.Search == nil {
		return table
	}
	searched := s.Search.Capacities[:min(mostCaseRows, len(s.Search.Capacities))]
	if i := slices.IndexFunc(searched, func(c results.Capacity) bool { return len(c.OtherTasks) > 0 }); i >= 0 {
		table.OtherTasks = mapSlice(searched[i].OtherTasks, func(o results.OtherTasks) string { return conclusion.TaskChange(o.Factor) })
	}
	table.Today = "Today"
	if s.Basis != nil && s.Basis.Growth != 1 {
		table.Today = "At growth " + words.Exact(s.Basis.Growth)
	}
	for _, c := range searched {
		row := headroomRow{Label: conclusion.Name(s, c.Scenario), Today: "–", Growth: estimateCell{Mean: conclusion.Passes(s.Search, c.Outcome, nil)}}
		if c.Growth != nil {
			row.Growth = formatFigure(*c.Growth, conclusion.Growth)
		}
		if c.Today != nil {
			row.Today, row.Over = conclusion.Number(s.Search.Metric, c.Today.Mean), c.Today.Mean > s.Search.Limit || c.Today.Unmet
		}
		row.OtherTasks = make([]string, len(table.OtherTasks))
		copy(row.OtherTasks, mapSlice(c.OtherTasks, func(o results.OtherTasks) string { return conclusion.Passes(s.Search, o.Outcome, o.Growth) }))
		row.FirstToFail = mapSlice(conclusion.Culprits(c.FirstToFail), func(culprit conclusion.Culprit) string {
			return fmt.Sprintf("%s (%d of %d)", culprit.Where, culprit.Runs, max(culprit.Runs, len(c.Seeds)))
		})
		table.Rows = append(table.Rows, row)
	}
	return table
}

// grid is one of the answer's metrics over every combination of two or more sweeps: a column for
// each value of the last, and a row for each variant and value of the others.
type grid struct {
	Metric  results.Metric
	Across  string
	Columns []string
	Rows    []comparisonRow
}

func grids(s results.Summary, metrics []results.Metric) []grid {
	if len(s.Sweeps) < 2 {
		return nil
	}
	last := s.Sweeps[len(s.Sweeps)-1]
	rows := slices.Collect(slices.Chunk(s.Cases[1:], len(last.Values)))
	return mapSlice(metrics, func(m results.Metric) grid {
		return grid{m, words.Capital(conclusion.SettingName(last.Key)), valueNames(last), mapSlice(rows[:min(len(rows), mostCaseRows)], func(cases []results.Case) comparisonRow {
			others := cases[0].Scenario
			others.At = others.At[:len(others.At)-1]
			return comparisonRow{Label: conclusion.Name(s, others), Cells: mapSlice(cases, func(c results.Case) estimateCell {
				return newEstimateCell(m, results.Figure{Estimate: c.Figures[m.Key].Estimate})
			})}
		})}
	})
}
