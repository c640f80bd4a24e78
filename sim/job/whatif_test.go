package job

import (
	"encoding/json"
	"errors"
	"math"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/testenv"
	"atmsim/scenarios"
	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/airspace/areafile"
	"atmsim/traffic/unit"
)

func closedSquare(t *testing.T) Airspace {
	t.Helper()
	path := filepath.Join(t.TempDir(), "copy-without-a-name")
	text := `{"type": "Polygon", "properties": {"lower": "SFC", "upper": "UNL"}, "coordinates": [[[1,46],[2,46],[2,47],[1,47],[1,46]]]}`
	testenv.Write(t, path, text)
	return Airspace{Files: []traffic.Source{{Name: "square.geojson", Path: path}}}
}

func TestWhatIfSurvivesJSONWithoutItsPaths(t *testing.T) {
	w := WhatIf{Scatter: 60, Direct: true, Growth: 1.4, GrowthFlow: scenarios.Flow{Types: []string{"A32*"}}, Close: closedSquare(t)}
	w.Close.Levels = areafile.Levels{Floor: "z1", Ceiling: "z2", Unit: "m"}
	testenv.Check(t, errors.Join(w.CloseHours.UnmarshalText([]byte("22-2")), w.GrowthFlow.Hours.UnmarshalText([]byte("6-9,16-24"))))
	data, err := json.Marshal(w)
	back := defaultWhatIf()
	if err = errors.Join(err, json.Unmarshal(data, &back)); err != nil {
		t.Fatal(err)
	}
	if w.Close.Files[0].Path = ""; !reflect.DeepEqual(back, w) {
		t.Errorf("%s reads back as %+v", data, back)
	}
}

func TestWhatIfNamesTheWrongOption(t *testing.T) {
	var morning scenarios.Hours
	testenv.Check(t, morning.UnmarshalText([]byte("6-9")))
	for _, c := range []struct {
		want string
		w    WhatIf
	}{
		{"growth", WhatIf{Growth: math.NaN()}},
		{"growth", WhatIf{Growth: 0}},
		{"growth", WhatIf{Growth: 140}},
		{"scatter", WhatIf{Growth: 1, Scatter: -60}},
		{"close-margin", WhatIf{Growth: 1, CloseMargin: -1}},
		{"close-hours", WhatIf{Growth: 1, CloseHours: morning}},
		{"close-code", WhatIf{Growth: 1, Close: Airspace{Codes: []string{"TRA"}}}},
	} {
		if got, ok := errors.AsType[*sim.SettingError](c.w.validate()); !ok || got.Setting != c.want {
			t.Errorf("%+v gives %v, want an error for %s", c.w, got, c.want)
		}
	}
}

func applied(t *testing.T, w WhatIf, flights []traffic.Flight) (*run, error) {
	t.Helper()
	r := &run{Options: Options{Workers: 2}, spec: DefaultSpec()}
	r.spec.WhatIf, r.flights = w, flights
	return r, r.applyWhatIf(t.Context())
}

func TestWhatIfWarnsOfWhatItCouldNotDo(t *testing.T) {
	eastbound := func(id string, lat, toLon float64) traffic.Flight {
		return traffic.Flight{ID: id, Points: []traffic.Point{{Time: 1e9, Pos: orb.Point{-3, lat}, Alt: 35000}, {Time: 1e9 + 2000, Pos: orb.Point{toLon, lat}, Alt: 35000}}}
	}
	north := []traffic.Flight{eastbound("north", 50, 3)}
	for _, c := range []struct {
		want    string
		w       WhatIf
		flights []traffic.Flight
	}{
		{"", defaultWhatIf(), north},
		{"adds and removes no flight", WhatIf{Growth: 1.1}, north},
		{"direct changes nothing", WhatIf{Growth: 1, Direct: true}, north},
		{"1 flight finds no flyable way round the closed airspace, such as in", WhatIf{Growth: 1, Close: closedSquare(t)}, []traffic.Flight{eastbound("in", 46.5, 1.5)}},
	} {
		got, err := applied(t, c.w, c.flights)
		warnings := strings.Join(got.summary.Warnings, "\n")
		if err != nil || !strings.Contains(warnings, c.want) || (warnings == "") != (c.want == "") || !reflect.DeepEqual(got.flights, c.flights) {
			t.Errorf("want the same flights and %q, got %q, error %v", c.want, warnings, err)
		}
	}
}

func TestAirspaceLoad(t *testing.T) {
	square := closedSquare(t)
	for _, c := range []struct {
		a    Airspace
		want string
	}{
		{Airspace{Builtin: builtinFrance}, "france"},
		{square, "square"},
		{Airspace{Files: square.Files, Codes: []string{"x"}}, `square.geojson: no area has the code "x": try square`},
		{Airspace{Builtin: "spain"}, `no built-in airspace is called "spain": there is only france`},
		{Airspace{Codes: []string{"x"}}, `the code "x" picks from an airspace file, but none is given`},
	} {
		if areas, _, err := c.a.readAs(t.Context(), "close"); err != nil && err.Error() != c.want || err == nil && areas[0].Code != c.want {
			t.Errorf("got %v, %v, want %s", areas, err, c.want)
		}
	}
}

func TestGrowthPastTheLimitsIsRefusedBeforeItStarts(t *testing.T) {
	for want, size := range map[string][2]int{"over the limit of 120000:": {1201, 2}, "points, over the limit": {201, 1000}} {
		points := make([]traffic.Point, size[1])
		for i := range points {
			points[i].Time = 1e9 + unit.Time(i)
		}
		flights := make([]traffic.Flight, size[0])
		for i := range flights {
			flights[i] = traffic.Flight{ID: strconv.Itoa(i), Points: points}
		}
		if _, err := applied(t, WhatIf{Growth: 100}, flights); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestABendTooSmallToSeeIsNoReroute(t *testing.T) {
	bent := func(id string, north float64) traffic.Flight {
		return traffic.Flight{ID: id, Points: []traffic.Point{
			{Time: 1e9, Alt: 35000}, {Time: 1e9 + 450, Pos: orb.Point{1, north}, Alt: 35000}, {Time: 1e9 + 900, Pos: orb.Point{2, 0}, Alt: 35000}}}
	}
	if departs(bent("a", 0.0003), bent("a", 0)) || !departs(bent("a", 0.0004), bent("a", 0)) {
		t.Error("the least reroute is not 0.02 NM")
	}
	r, err := applied(t, WhatIf{Growth: 1, Direct: true}, []traffic.Flight{bent("straight", 0), bent("bent", 0.2)})
	if d := r.summary.WhatIf.Direct; err != nil || d.Rerouted != 1 || d.Added != -2.4 || d.AddedMinutes != -0.3 || d.AddedFuel > -8 {
		t.Errorf("got %+v, %v", d, err)
	}
}
