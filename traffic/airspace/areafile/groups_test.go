package areafile

import (
	"errors"
	"fmt"
	"testing"
)

func TestReadGroupsNeedsNoOutlines(t *testing.T) {
	const want = "[{BOTH Both sectors [EAST WEST] CS} {ALL All [NORTH EAST WEST] AUA} {NORTH  [NORTH] }]"
	spc := sampleSpc + "S;NORTH;ES\nS;BOTH;CS\nA;NORTH\nS;NORTH;ES\nA;EMPTY;;CS;0\n"
	for _, f := range []files{{"a": spc}, files{"1": sampleAre, "2": spc}.zipped(t)} {
		if got, err := ReadGroups(t.Context(), f.save(t)[0]); err != nil || fmt.Sprint(got) != want {
			t.Errorf("got %v, %v, want %s", got, err, want)
		}
	}
	if _, err := ReadGroups(t.Context(), files{"a": "group,sector\nBOTH,EAST\n"}.save(t)[0]); !errors.Is(err, ErrNoGroups) {
		t.Errorf("a table gives %v", err)
	}
}
