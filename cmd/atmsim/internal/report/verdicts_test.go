package report

import (
	"math"
	"slices"
	"strings"
	"testing"

	"atmsim/sim"
	"atmsim/traffic/unit"
)

func TestVerdictsSayOnlyWhatWasStored(t *testing.T) {
	loss := func(a, b string, at unit.Time, outcome sim.Outcome, given sim.Rows) sim.Conflict {
		c := sim.Conflict{A: a, B: b, Closest: at, Outcome: outcome, Instructions: given}
		c.Start, c.End = at, at+30
		if outcome == "" {
			c.Kept = unit.Percent(math.NaN())
		}
		return c
	}
	files := &runFiles{
		manoeuvres: []sim.Manoeuvre{{FlightID: "a"}, {FlightID: "z"}},
		residuals:  []sim.Residual{{Conflict: loss("c", "d", 1000, sim.Left, "")}},
	}
	for _, c := range []struct {
		conflict       sim.Conflict
		outcome, story string
		given          []int
	}{
		{loss("a", "b", 100, sim.Resolved, "2"), "Resolved", "for this pair:", []int{1}},
		{loss("a", "b", 100, sim.Resolved, ""), "Resolved", "for other conflicts", []int{0}},
		{loss("a", "b", 100, sim.DidNotOccur, ""), "Did not occur", "errors", nil},
		{loss("a", "b", 100, sim.DidNotOccur, "1"), "Did not occur", "errors", []int{0}},
		{loss("a", "b", 100, "", ""), "Not flown", "did not record", []int{0}},
		{loss("x", "y", 100, "", ""), "Did not occur", "errors", nil},
		{loss("c", "d", 5000, sim.Left, ""), "Met elsewhere", "00:16", nil},
	} {
		v := newJudge(files, sim.OperationalSettings()).asPlanned(c.conflict)
		if v.Outcome != c.outcome || !strings.Contains(v.Story, c.story) || !slices.Equal(v.Given, c.given) {
			t.Errorf("%s and %s, stored as %q: got %+v, want %q with %v", c.conflict.A, c.conflict.B, c.conflict.Outcome, v, c.outcome, c.given)
		}
	}
	if v := newJudge(files, sim.OperationalSettings()).asPlanned(loss("c", "d", 1100, sim.Left, "")); v.FlownRow != 1 {
		t.Errorf("a loss that was flown has the verdict %+v", v)
	}
}
