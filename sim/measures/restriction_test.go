package measures

import (
	"slices"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

func readText(t *testing.T, text string) ([]Restriction, []string, error) {
	t.Helper()
	path := testenv.File(t, "r.csv", text)
	return ReadRestrictions(t.Context(), traffic.Source{Name: "r.csv", Path: path}, func(code string) bool {
		return slices.Contains([]string{"TOP", "MID", "LOW", "UPPER"}, code)
	})
}

const header = "kind,sector,max_fl,origin,destination,start,end\n"

func listOf(t *testing.T, rows ...string) []Restriction {
	t.Helper()
	list, _, err := readText(t, header+strings.Join(rows, "\n")+"\n")
	testenv.Check(t, err)
	return list
}

func TestARestrictionBindsItsFlowInItsHours(t *testing.T) {
	// The trip leaves at 12:00, and enters TOP at 12:36.
	if f := trip("a", 38000); f.Points[0].Time != testflight.Noon {
		t.Fatal("the trip does not leave at noon")
	}
	for row, want := range map[string]unit.Feet{
		"cap,TOP,,,,,":                     360,
		"cap,UPPER,,,,,":                   340,
		"cap,TOP,350,,,,":                  340, // the flight's direction has even levels
		"cap,TOP,FL300,lemd,EH*,,":         300,
		"cap,TOP,,LEBL LE*,*,12:35,12:37":  360,
		"cap,TOP,,,,22:00,12:37":           360,
		"cap,TOP,380,,,,":                  0,
		"cap,MID,,,,,":                     0,
		"cap,TOP,,LEM,,,":                  0,
		"cap,TOP,,EHAM,,,":                 0,
		"cap,TOP,,,LE*,,":                  0,
		"cap,TOP,,,,12:00,12:35":           0,
		"cap,TOP,,,,12:37,14:00":           0,
		"cap,TOP,,,,2001-01-01,2001-01-02": 0,
	} {
		got := planner(t).Restrict(trip("a", 38000), listOf(t, row))
		over := got.Flight.At(testflight.Noon.Add(40*unit.Minute)).Alt / unit.FL
		if got.MaxLevel/unit.FL != want || (want == 0) != (got.Obeyed == nil) || want != 0 && over != want || len(got.Unmet) > 0 {
			t.Errorf("%s: capped at %v ft, flies at FL%v, obeys %v and fails %v; want FL%v", row, got.MaxLevel, over, got.Obeyed, got.Unmet, want)
		}
	}
}

func TestAFlightObeysAllRestrictionsInAnyOrder(t *testing.T) {
	p, f := planner(t), trip("a", 38000)
	for _, c := range []struct {
		rows   []string
		kind   Kind
		level  unit.Feet
		obeyed int
	}{
		{[]string{"cap,TOP,,,,,", "cap,MID,,,,,"}, Level, 34000, 2},
		{[]string{"cap,TOP,,,,,", "avoid,TOP,,,,,"}, Route, 0, 1},
		{[]string{"cap,TOP,,,,,", "avoid,MID,,,,,"}, Route, 36000, 2},
		{[]string{"cap,TOP,360,,,,", "cap,TOP,320,,,,"}, Level, 32000, 1},
	} {
		list := listOf(t, c.rows...)
		got, other := p.Restrict(f, list), p.Restrict(f, []Restriction{list[1], list[0]})
		if got.Kind != c.kind || got.MaxLevel != c.level || len(got.Obeyed) != c.obeyed || !slices.Equal(got.Flight.Points, other.Flight.Points) {
			t.Errorf("%v: got %s at %v ft, obeying %v; in the other order %s at %v ft", c.rows, got.Kind, got.MaxLevel, got.Obeyed, other.Kind, other.MaxLevel)
		}
		if again := p.Restrict(got.Flight, list); again.Kind != "" || got.Cost < DefaultPrices().Measure {
			t.Errorf("%v: the flight still breaks %v, and costs %v", c.rows, again.Obeyed, got.Cost)
		}
	}
}

func TestAFlightThatCannotObeyKeepsItsPlan(t *testing.T) {
	inside := northbound("starts inside", 0, [2]float64{0, 38000}, [2]float64{300, 38000})
	short := northbound("too short to go round", 0, [2]float64{-90, 38000}, [2]float64{90, 38000})
	for row, f := range map[string]traffic.Flight{"cap,TOP,,,,,": inside, "avoid,TOP,,,,,": short} {
		if got := planner(t).Restrict(f, listOf(t, row)); got.Kind != "" || !slices.Equal(got.Unmet, []int{0}) || !slices.Equal(got.Flight.Points, f.Points) {
			t.Errorf("%s: got %q, and fails %v", f.ID, got.Kind, got.Unmet)
		}
	}
}

func TestOnlyAFlightThatGoesOutsideLeavesTheSectors(t *testing.T) {
	p, f := planner(t), trip("a", 38000)
	for _, a := range p.Alternatives(f, "TOP", nil) {
		if got := p.Leaves(f, a.Flight); got != (a.Kind == Route) {
			t.Errorf("%s: leaves is %v", a.Kind, got)
		}
	}
}

func TestABadRestrictionIsRefusedByLine(t *testing.T) {
	for row, want := range map[string]string{
		"climb,TOP,,,,,":       `kind is "climb"`,
		",TOP,,,,,":            `kind is ""`,
		"cap,,,,,,":            "sector is missing",
		"cap,TIP,,,,,":         `called "TIP"`,
		"cap,TOP,35000,,,,":    "want a flight level",
		"cap,TOP,0,,,,":        "want a flight level",
		"cap,TOP,high,,,,":     "want a flight level",
		"avoid,TOP,350,,,,":    "avoid changes no level",
		"cap,TOP,,*MD,,,":      "origin is",
		"cap,TOP,,,EH??,,":     "destination is",
		"cap,TOP,,,,10:00,":    "end is",
		"cap,TOP,,,,9:00,9:00": "not after",
	} {
		if _, _, err := readText(t, header+"cap,TOP,,,,,\n"+row+"\n"); err == nil || !strings.Contains(err.Error(), "r.csv:3") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", row, err, want)
		}
	}
	if _, _, err := readText(t, "sector,entries\nTOP,40\n"); err == nil {
		t.Error("a table of capacities is taken for restrictions")
	}
	list, warnings, err := readText(t, "Sector;Kind;Origin;Remark\nTOP;CAP;LEMD, LP**;summer\n")
	if err != nil || len(warnings) != 1 || list[0].String() != "From LEMD LP*, under TOP, all day" {
		t.Errorf("got %v, %v, %v", list, warnings, err)
	}
}

func TestCapsAddUpAndStayOutOfClosures(t *testing.T) {
	f, list := trip("a", 38000), listOf(t, "cap,TOP,,,,,", "cap,MID,,,,,")
	if got := planner(t).Restrict(f, list); got.Depth != 4000 {
		t.Errorf("two caps of 2,000 ft take it %v ft down", got.Depth)
	}
	below := airspace.Closure{Region: airspace.NewRegion(box("", 20, 5, 35500, 36500)), During: f.Period()}
	if got := planner(t, below).Restrict(f, list[:1]); got.MaxLevel != 34000 {
		t.Errorf("with FL360 closed, it is capped at %v ft", got.MaxLevel)
	}
	if planner(t).Breaks(trip("recorded", 38075), listOf(t, "cap,TOP,380,,,,")) {
		t.Error("75 ft over FL380 breaks a cap at FL380")
	}
}
