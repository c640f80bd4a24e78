package answer

import (
	"encoding/json"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"

	"atmsim/internal/words"
	"atmsim/sim"
	"atmsim/sim/flows"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// run is what the sentences of a run are made from.
type run struct {
	runfolder.Summary
	asked asked
	// clockHours are the rows of sectors.csv, if capacities were declared.
	clockHours []sectors.Load
	// planned are the plan's conflicts, where a sentence needs them. inGaps counts
	// their pairs that lie in a gap of coverage.
	planned []sim.Conflict
	inGaps  int
	flows   []flows.Pair
}

// asked is the part of a job that decides which sentences are said.
type asked struct {
	Sectors struct {
		Capacities traffic.Source    `json:"capacities"`
		Entries    float64           `json:"sector_capacity"`
		Tasks      sectors.TaskTimes `json:"task_times"`
	} `json:"sectors"`
}

// OfRun answers what the run in dir was asked: first what a what-if change
// did, then what the sectors could take, then what resolution did.
func OfRun(dir string, summary runfolder.Summary) (Answer, error) {
	r, err := readRun(dir, summary)
	if err != nil {
		return Answer{}, err
	}
	a := Answer{Findings: said(
		r.advice(), r.closure(), r.direct(), r.growth(), r.scatter(), r.reflown(), r.olderChanges(),
		r.delay(), r.overloads(), r.occupancy(), r.workload(), r.opening(), r.cost(), r.conflicts(), r.instructions(), r.clearances(), r.complexity(),
	)}
	r.assume(&a)
	return a, nil
}

// OfSettings is the part of the answer of the run in dir that its settings
// bring to any day: what changes of route cost, and what the figures assume.
func OfSettings(dir string) (Answer, error) {
	summary, err := runfolder.ReadSummary(dir)
	if err != nil {
		return Answer{}, err
	}
	r, err := readRun(dir, summary)
	if err != nil {
		return Answer{}, err
	}
	a := Answer{Findings: said(r.closure(), r.direct())}
	r.assumeSettings(&a)
	r.assumeSectors(&a)
	return a, nil
}

// said drops the findings that have no sentence.
func said(findings ...Finding) []Finding {
	return slices.DeleteFunc(findings, func(f Finding) bool { return len(f.Sentences) == 0 })
}

func readRun(dir string, summary runfolder.Summary) (r run, err error) {
	r.Summary = summary
	if err := json.Unmarshal(summary.Job, &r.asked); err != nil {
		return r, fmt.Errorf("the summary's job: %w", err)
	}
	if r.asked.Sectors.Capacities.Name != "" || summary.Opening != nil {
		if r.clockHours, err = sectors.ReadFile(filepath.Join(dir, runfolder.SectorsFile)); err != nil {
			return r, err
		}
	}
	if summary.Complexity != nil { // then the run has flows too
		if r.flows, err = runfolder.Flows.Read(dir); err != nil {
			return r, err
		}
	}
	if len(summary.Repairs) == 0 && (!summary.Settings.NoResolve || r.flows == nil) { // then no gap was bridged, and no encounter is listed
		return r, nil
	}
	r.planned, err = runfolder.Conflicts.Read(dir)
	pairs := map[[2]string]bool{}
	for _, c := range r.planned {
		if c.InGap {
			pairs[[2]string{c.A, c.B}] = true
		}
	}
	r.inGaps = len(pairs)
	return r, err
}

// RunText is a run's summary for a person at a terminal: its answer, then what
// was read.
func RunText(dir string, s runfolder.Summary) (string, error) {
	a, err := OfRun(dir, s)
	var read []string
	if s.Synthetic {
		read = append(read, fmt.Sprintf("the built-in French summer day (seed %d)", s.Settings.Seed))
	}
	for _, file := range s.Inputs {
		read = append(read, fmt.Sprintf("%s (%s)", file.Name, file.Format))
	}
	for _, repair := range s.Repairs {
		read = append(read, words.Counted(repair.Count, repair.Description))
	}
	return a.Text() + Rows("Traffic", read...), err
}

// sectorLink is the address of a sector's load on a run's page, at the hour from start.
func sectorLink(code string, start unit.Time) string {
	// With a bare colon, a template would take the address for one with an unsafe scheme.
	return "#sector=" + url.QueryEscape(code) + "&hour=" + url.QueryEscape(start.UTC().Format("2006-01-02T15:04Z"))
}

// counted is a count with its noun, in bold: "3 flights".
func counted(n int, noun string) Phrase { return Strong(words.Plural(n, noun)) }

// agree is the word that goes with a count.
func agree(n int, one, several string) Phrase {
	return Phrase{Text: words.Agree(n, one, several), Own: true}
}
