package report

import (
	"cmp"
	"math"
	"slices"

	"atmsim/internal/words"
	"atmsim/sim"
	"atmsim/sim/answer"
	"atmsim/traffic/unit"
)

// verdict is what became of a loss of separation, as the page shows it.
type verdict struct {
	Outcome string `json:"outcome"`
	// Tone is "bad" for a loss that resolution left, and "odd" for one inside the margin.
	Tone string `json:"tone,omitempty"`
	// Story explains the outcome, and leads up to the instructions in Given, which index the manoeuvres.
	Story string `json:"story,omitempty"`
	Given []int  `json:"given,omitempty"`
	// FlownRow is, for a planned loss that was flown, its row of the residuals, from 1.
	FlownRow int `json:"flownRow,omitempty"`
}

// judge words the outcomes that a run stored. Where an earlier release stored
// none, it says only what the other files prove.
type judge struct {
	*runFiles
	settings sim.Settings
	// These hold indexes of the manoeuvres and of the residuals.
	byFlight map[string][]int
	byPair   map[[2]string][]int
}

func newJudge(files *runFiles, settings sim.Settings) judge {
	j := judge{files, settings, map[string][]int{}, map[[2]string][]int{}}
	for i, m := range files.manoeuvres {
		j.byFlight[m.FlightID] = append(j.byFlight[m.FlightID], i)
	}
	for i, r := range files.residuals {
		j.byPair[[2]string{r.A, r.B}] = append(j.byPair[[2]string{r.A, r.B}], i)
	}
	return j
}

// isReleased reports whether a row was stored without outcomes, instructions and encounters.
func isReleased(c sim.Conflict) bool { return math.IsNaN(float64(c.Kept)) }

// asPlanned judges a row of conflicts.csv.
func (j judge) asPlanned(c sim.Conflict) verdict {
	if rows := j.byPair[[2]string{c.A, c.B}]; rows != nil {
		off := func(i int) float64 { return math.Abs(float64(j.residuals[i].Closest - c.Closest)) }
		row := slices.MinFunc(rows, func(a, b int) int { return cmp.Compare(off(a), off(b)) })
		r := j.residuals[row]
		if max(r.Start.Sub(c.End), c.Start.Sub(r.End)) <= j.settings.Step+j.settings.DepartureError {
			return verdict{FlownRow: row + 1}
		}
		return j.withInstructions(c, verdict{Outcome: "Met elsewhere", Story: "This loss was not flown, but the pair lost separation at " + words.Clock(r.Closest) + "."})
	}
	switch {
	case c.Outcome == sim.DidNotOccur || len(j.byFlight[c.A])+len(j.byFlight[c.B]) == 0:
		return j.withInstructions(c, verdict{Outcome: "Did not occur", Story: "With no instruction at all, the day's errors keep this pair apart."})
	case c.Outcome == "" && j.settings.Erring():
		return j.withInstructions(c, verdict{Outcome: "Not flown",
			Story: "The release that stored this run did not record whether instructions or errors kept the pair apart. Run the day again to know."})
	}
	return j.withInstructions(c, verdict{Outcome: "Resolved"})
}

// asFlown judges a row of residuals.csv. Where nothing was resolved, nothing was left either.
func (j judge) asFlown(r sim.Residual) verdict {
	v := verdict{Outcome: "Left", Tone: "bad", Story: "Cause: " + answer.CauseInWords(r.Cause) + "."}
	if j.settings.NoResolve {
		v = verdict{Outcome: "Planned", Story: "Resolution was switched off."}
		if j.settings.Erring() {
			v.Outcome = "Flown"
		}
	}
	if r.Induced {
		v.Outcome, v.Story = v.Outcome+", new", v.Story+" The pair had no conflict as planned."
	}
	return j.withInstructions(r.Conflict, v)
}

// asClose judges a row of close_pairs.csv.
func (j judge) asClose(c sim.Conflict) verdict {
	return j.withInstructions(c, verdict{Outcome: "In margin", Tone: "odd", Story: "The pair kept the minima, but not the margin, in distance or in time."})
}

// withInstructions adds those that were given for the pair, or else those that moved either flight beforehand.
func (j judge) withInstructions(c sim.Conflict, v verdict) verdict {
	if v.Given = c.Instructions.Indices(len(j.manoeuvres)); v.Given != nil {
		v.Story += " Given for this pair:"
		return v
	}
	if c.Outcome == sim.DidNotOccur {
		return v
	}
	until := c.End.Add(j.settings.DepartureError + unit.Minute) // a late flight meets its planned conflict late
	v.Given = slices.DeleteFunc(slices.Concat(j.byFlight[c.A], j.byFlight[c.B]), func(i int) bool { return j.manoeuvres[i].Start > until })
	slices.Sort(v.Given)
	switch {
	case len(v.Given) == 0:
	case isReleased(c):
		v.Story += " Given to either flight by then:"
	default:
		v.Story += " No instruction was given for this pair. These came before, for other conflicts:"
	}
	return v
}
