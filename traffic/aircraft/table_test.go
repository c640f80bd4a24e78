package aircraft

import (
	"testing"

	"atmsim/internal/testflight"
)

func TestATypeIsFoundInWhatFlightPlansWrite(t *testing.T) {
	for text, want := range map[string]string{
		"B77W/H": "B77W exact", "H/B77W/L": "B77W exact", "b77w/h-SDE2E3FGHIRWXY/LB1": "B77W exact", "2/B738/M": "B738 exact", "-2B738/M": "B738 exact",
		"J/A388": "A388 exact", "B77L/H": "B77W synonym", "C25A/L": "C56X stand_in", "A321-231": "A321 stand_in", "N/A": "A320 stand_in", "": "A320 stand_in",
	} {
		if found, match := Builtin().Lookup(" " + text); found.Designator()+" "+string(match) != want {
			t.Errorf("%q: got %s %s, want %s", text, found.Designator(), match, want)
		}
	}
}

func TestLightAircraftBurnLittle(t *testing.T) {
	for _, c := range []struct {
		kind        string
		knots, feet float64
		light       bool
	}{
		{"C72R", 115, 3000, true}, {"S22T", 170, 9000, true}, {"R44", 100, 1500, true}, {"EC35", 115, 3000, true}, {"AS50", 40, 500, true},
		{"", 115, 3000, true}, {"ZZZZ", 60, 1000, true}, {"QQ12", 150, 8000, true},
		{"", 250, 8000, false}, {"ZZZZ", 170, 20000, false}, {"A320", 180, 3000, false},
	} {
		f := testflight.France.Flight("A", testflight.Fix{0, 0, 0, c.feet}, testflight.Fix{3600, c.knots, 0, c.feet})
		f.AircraftType = c.kind
		kind, _ := Builtin().ForFlight(f)
		if fuel := kind.Burn(f, nil).Fuel; (fuel < 300) != c.light {
			t.Errorf("%+v burns %.0f kg in an hour, as %s", c, fuel, kind.Designator())
		}
	}
}
