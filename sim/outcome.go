package sim

import (
	"context"
	"strconv"
	"strings"

	"atmsim/traffic"
	"atmsim/window"
)

// Outcome says what became of a pair that conflicts in the plan.
type Outcome string

// The outcomes.
const (
	// Left: the pair lost separation as flown, at that time or another.
	Left Outcome = "left"
	// Resolved: it did not, and would have under the same errors with no instruction.
	Resolved Outcome = "resolved"
	// DidNotOccur: the errors alone kept it apart.
	DidNotOccur Outcome = "did_not_occur"
)

// Rows numbers some rows of a table from 1, with spaces between them, such as "12 40".
type Rows string

// Indices returns the rows as indices from 0. It leaves out any that a table of n rows lacks.
func (r Rows) Indices(n int) (indices []int) {
	for field := range strings.FieldsSeq(string(r)) {
		if row, err := strconv.Atoi(field); err == nil && row >= 1 && row <= n {
			indices = append(indices, row-1)
		}
	}
	return indices
}

func rowsOf(indices []int) Rows {
	fields := make([]string, len(indices))
	for k, i := range indices {
		fields[k] = strconv.Itoa(i + 1)
	}
	return Rows(strings.Join(fields, " "))
}

// judge gives each conflict of a result its outcome and its instructions.
func (d *simulation) judge(ctx context.Context, r *Result, plan, flown *window.Outcome) error {
	outcomes := map[window.Pair]Outcome{}
	if flown.Undisturbed == nil {
		mark(outcomes, plan.Conflicts, Resolved)
	} else {
		mark(outcomes, plan.Conflicts, DidNotOccur)
		unaided, err := d.unaided(ctx, plan.Conflicts, flown.Undisturbed)
		if err != nil {
			return err
		}
		mark(outcomes, unaided, Resolved)
	}
	mark(outcomes, flown.Conflicts, Left)
	for i, c := range plan.Conflicts {
		r.Conflicts[i].Outcome, r.Conflicts[i].Instructions = outcomes[c.Pair], rowsOf(flown.For[c.Pair])
	}
	for i, c := range flown.Conflicts {
		r.Residuals[i].Instructions = rowsOf(flown.For[c.Pair])
	}
	return nil
}

func mark(outcomes map[window.Pair]Outcome, conflicts []window.Conflict, o Outcome) {
	for _, c := range conflicts {
		outcomes[c.Pair] = o
	}
}

// unaided returns the conflicts that the flights of some planned ones have with their errors and no instruction.
func (d *simulation) unaided(ctx context.Context, planned []window.Conflict, undisturbed []traffic.Flight) ([]window.Conflict, error) {
	involved := make([]bool, len(undisturbed))
	for _, c := range planned {
		involved[c.A], involved[c.B] = true, true
	}
	var flights []traffic.Flight
	var index []int
	for f, flight := range undisturbed {
		if involved[f] {
			flights, index = append(flights, flight), append(index, f)
		}
	}
	found, err := window.Find(ctx, flights, d.settings.window(d.Options).Rules, d.Workers)
	for i, c := range found {
		found[i].Pair = window.PairOf(index[c.A], index[c.B])
	}
	return found, err
}
