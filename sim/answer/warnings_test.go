package answer_test

import (
	"slices"
	"testing"

	"atmsim/sim/answer"
	"atmsim/sim/runfolder"
)

func TestOnlyWhatCouldChangeTheAnswerGoesFirst(t *testing.T) {
	var s runfolder.Summary
	s.Flights = 1000
	s.Inputs = slices.Grow(s.Inputs, 1)[:1]
	s.Inputs[0].Name = "/data/days/monday.csv"
	s.Warnings = []string{
		`/data/days/monday.csv:7: flight "12" turns back`,
		`/data/days/monday.csv:9: flight "13" is too fast (and 40 more like it)`,
		"these sectors take any traffic: N1",
	}
	weighty, slight := answer.Warnings(s)
	if want := []string{`monday.csv:9: flight "13" is too fast (and 40 more like it)`, s.Warnings[2]}; !slices.Equal(weighty, want) {
		t.Errorf("the weighty warnings are %q, want %q", weighty, want)
	}
	if want := []string{`monday.csv:7: flight "12" turns back`}; !slices.Equal(slight, want) {
		t.Errorf("the slight warnings are %q, want %q", slight, want)
	}
}
