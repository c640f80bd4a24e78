package setup

import (
	"encoding/json"
	"slices"
	"testing"
)

func TestDifferences(t *testing.T) {
	const defaults = `{"settings":{"manoeuvres":"turn","margin_nm":0,"step_s":300},"what_if":{"growth":1}}`
	settings := func(job string) []Setting {
		found, err := Settings(json.RawMessage(defaults), json.RawMessage(job))
		if err != nil {
			t.Fatal(err)
		}
		return found
	}
	// A is as the first release wrote it, with no key for kinds of instruction.
	a := settings(`{"traffic":[{"name":"a/day.csv","sha256":"1"}],"region":{"files":[{"name":"uir.json","sha256":"2"}]},"output":{}}`)
	b := settings(`{"traffic":[{"name":"copy.csv","sha256":"1"}],"region":{"files":[{"name":"uir.json","sha256":"3"}]},"output":{"no_report":true},
		"what_if":{"close":{"files":[{"name":"x/box.geojson"}]},"direct":false},"settings":{"manoeuvres":"turn","step_s":120,"later_kt":4}}`)
	want := []Difference{
		{"region.files", "Region", "uir.json", "uir.json, with other content"},
		{"what_if.close.files", "Closed airspace", "none", "box.geojson"},
		{"settings.step_s", "Time between decisions", "5 min", "2 min"},
		{"settings.later_kt", "Later", "none", "4 kt"},
	}
	if got := Differences(a, b); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
