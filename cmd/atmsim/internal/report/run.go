package report

import (
	"bytes"
	"encoding/json"
	"html/template"
	"io"

	"atmsim/sim"
	"atmsim/sim/answer"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
)

// runView is what the template of a run shows.
type runView struct {
	header
	Summary  runfolder.Summary
	Answer   answer.Answer
	Figures  []figure
	Settings []fact
	// Doubts are the warnings that cannot change the answer.
	Doubts []string
	// Job is the run's whole description, as indented JSON.
	Job string
	// These say which sections the page has. Sectors come before the replay if
	// they have capacities.
	HasRoutes, HasCapacities, HasOpening, HasRoster, HasDelay, HasRadio, HasFlows, HasComplexity bool
	// Options head the advice.
	Options      []option
	Data, Tracks template.HTML
}

// Uses reports whether the run gave an instruction of some kind.
func (v runView) Uses(kind sim.Kind) bool { return v.Summary.ManoeuvreKinds[kind] > 0 }

// Run writes the page of the run whose files are in dir. The summary is passed
// in because summary.json is written after the page. If a file is missing or
// does not match the summary, Run fails before it writes anything.
func Run(w io.Writer, dir string, summary runfolder.Summary) error {
	planned, flown, err := readTrajectories(dir)
	if err != nil {
		return err
	}
	return RunWith(w, dir, summary, planned, flown)
}

// RunWith is Run for a caller that holds the run's trajectories, so that dir need not.
func RunWith(w io.Writer, dir string, summary runfolder.Summary, planned, flown []traffic.Flight) error {
	day := &runFiles{planned: planned, flown: flown}
	err := day.readRest(dir, summary)
	if err != nil {
		return err
	}
	view := runView{
		header: runHeader(summary), Summary: summary, Figures: runFigures(summary),
		HasRoutes: len(day.reroutes)+len(day.closed) > 0, HasCapacities: day.hasCapacities(),
		HasOpening: summary.Opening != nil && summary.Opening.Source != "all", HasDelay: len(day.delays) > 0,
		HasRoster: len(day.roster) > 0, HasRadio: len(day.positions) > 0, HasFlows: len(day.flows) > 0, HasComplexity: len(day.scores) > 0 && day.scores[0].Score > 0, Options: optionsOf(summary.Advice),
	}
	view.Warnings, view.Doubts = answer.Warnings(summary)
	view.BatchPage = batchPageOf(summary)
	if view.Answer, err = answer.OfRun(dir, summary); err != nil {
		return err
	}
	if view.Settings, err = settingFacts(summary); err != nil {
		return err
	}
	var job bytes.Buffer
	if err := json.Indent(&job, summary.Job, "", "  "); err != nil {
		return err
	}
	view.Job = job.String()
	data, err := newDayData(day, summary)
	if err != nil {
		return err
	}
	if view.Data, err = packJSON(data); err != nil {
		return err
	}
	if view.Tracks, err = pack("tracks", encodeTracks(day, summary.Settings)); err != nil {
		return err
	}
	return render(w, "run", view)
}

// batchPageOf is the address of the page of the batch that a run is a day of, if it is one.
func batchPageOf(summary runfolder.Summary) string {
	var spec struct {
		Output struct {
			InBatch bool `json:"in_batch"`
		}
	}
	if json.Unmarshal(summary.Job, &spec) != nil || !spec.Output.InBatch {
		return ""
	}
	return "../" + runfolder.ReportFile
}
