package wind

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/paulmach/orb"

	"atmsim/internal/isa"
	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/internal/testgrib"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

var noon = testflight.Noon.UTC()

func hours(n int) time.Time { return noon.Add(time.Duration(n) * time.Hour) }

func dayOf(tb testing.TB, flights ...traffic.Flight) *Day {
	tb.Helper()
	day, err := NewDay(tb.Context(), flights, nil, 195*unit.FL)
	testenv.Check(tb, err)
	return day
}

// crossing flies east over a map's centre for an hour, at FL350.
func crossing(m testflight.Map) traffic.Flight {
	return m.Flight("A", testflight.Fix{0, -220, 0, 35000}, testflight.Fix{3600, 220, 0, 35000})
}

// sloping is linear along each axis, so that interpolation should give it exactly.
func sloping(centre float64) func(traffic.Point) Air {
	return func(p traffic.Point) Air {
		east, north := math.Remainder(p.Pos[0]-centre, 360), p.Pos[1]
		up, later := float64(p.Alt)/1000, float64(p.Time.Sub(testflight.Noon)/unit.Hour)
		return Air{unit.Knots(east/2 + up + 3*later), unit.Knots(north - east*north/200 - up/2), isa.Temperature(p.Alt) + unit.Kelvin(later+north/10)}
	}
}

func weatherOf(air func(traffic.Point) Air) testgrib.Weather {
	return func(lon, lat float64, hPa int, at time.Time) (u, v, t float64) {
		a := air(traffic.Point{Time: unit.At(at), Pos: orb.Point{lon, lat}, Alt: altitudeOf(unit.Pascals(100 * hPa))})
		return float64(a.East) * isa.MetresPerSecondPerKnot, float64(a.North) * isa.MetresPerSecondPerKnot, float64(a.Temperature)
	}
}

func apart(a, b Air) float64 {
	return math.Hypot(float64(a.East-b.East), float64(a.North-b.North)) + math.Abs(float64(a.Temperature-b.Temperature))
}

func read(tb testing.TB, day *Day, opts ReadOptions, fields ...testgrib.Field) (*Forecast, error) {
	return ReadGRIB(tb.Context(), testgrib.Save(tb, testgrib.Encode(fields...)), day, opts)
}

func TestFlightLevelsArePressures(t *testing.T) {
	for hPa, want := range map[unit.Pascals]unit.Feet{1013.25: 0, 500: 18289, 250: 33999, 200: 38662, 100: 53083} {
		if got := altitudeOf(100 * hPa); math.Abs(float64(got-want)) > 2 {
			t.Errorf("%v hPa is at %v ft, want %v", hPa, got, want)
		}
	}
}

func TestInterpolationEverywhere(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, m := range testflight.Everywhere[:3] {
		for _, g := range []testgrib.Grid{
			{West: 0, South: -90, Step: 10, Columns: 36, Rows: 19},
			{West: -180, South: -90, Step: 10, Columns: 37, Rows: 19, Scanning: 0x40},
			{West: m.Centre[0] - 12, South: m.Centre[1] - 10, Step: 2, Columns: 13, Rows: 11, Scanning: 0xa0},
		} {
			air, flight := sloping(m.Centre[0]), crossing(m)
			f, err := read(t, dayOf(t, flight), ReadOptions{Workers: 3}, weatherOf(air).Fields(g, testgrib.Levels, hours(3), hours(-3), hours(0))...)
			if err != nil || len(f.Warnings) > 0 {
				t.Fatalf("%s, %+v: %v, %+v", m.Name, g, err, f)
			}
			for range 200 {
				p := traffic.Point{Time: m.Zero.Add(unit.Seconds(rng.Float64()*5-2) * unit.Hour), Pos: m.Pos(400*rng.Float64()-200, 200*rng.Float64()-100), Alt: unit.Feet(31000 + 8000*rng.Float64())}
				if got := f.At(p); apart(got, air(p)) > 0.03 {
					t.Fatalf("%s, %+v: at %v got %v, want %v", m.Name, g, p, got, air(p))
				}
			}
		}
	}
}

func TestADayRoundThePoleGetsEveryLongitude(t *testing.T) {
	air := func(p traffic.Point) Air {
		return Air{unit.Knots(50 * math.Sin(p.Pos[0]*radiansPerDegree)), 0, isa.Temperature(p.Alt)}
	}
	globe := testgrib.Grid{South: 60, Step: 5, Columns: 72, Rows: 7}
	f, err := read(t, dayOf(t, testflight.Everywhere[3].Swarm(1, 300, unit.Hour)...), ReadOptions{}, weatherOf(air).Fields(globe, testgrib.Levels, noon)...)
	testenv.Check(t, err)
	for lon := -180.0; lon <= 180; lon += 1.5 {
		if p := (traffic.Point{Pos: orb.Point{lon, 89}, Alt: 21000}); apart(f.At(p), air(p)) > 0.1 {
			t.Fatalf("at %v got %v, want %v", p, f.At(p), air(p))
		}
	}
}

func TestOnlyWhatTheDayNeedsIsUnpacked(t *testing.T) {
	air := sloping(2)
	fields := weatherOf(air).Fields(testgrib.Grid{West: -20, South: 30, Step: 1, Columns: 50, Rows: 30}, testgrib.Levels, hours(-12), hours(-6), noon, hours(6), hours(12))
	for i, f := range fields {
		if f.HPa > 300 || f.Issued.Sub(noon).Abs() > 6*time.Hour {
			fields[i].Value = func(_, _ float64) float64 { return 1e4 } // refused, if it is read
		}
	}
	file, flight := testgrib.Encode(fields...), crossing(testflight.France)
	c, err := readCatalogue(t.Context(), bytes.NewReader(file), int64(len(file)))
	testenv.Check(t, err)
	for most, want := range map[int]string{maxNodes: "", 700: "2° apart"} {
		f, err := readForecast(t.Context(), bytes.NewReader(file), c, dayOf(t, flight), ReadOptions{}, most)
		testenv.Check(t, err)
		p := flight.At(testflight.Noon + 1000)
		if said := strings.Join(f.Warnings, ""); len(f.nodes) > min(most, 20*9*4*3) || apart(f.At(p), air(p)) > 0.03 || !strings.Contains(said, want) {
			t.Errorf("limit %d: %d nodes, %v for %v, %q", most, len(f.nodes), f.At(p), air(p), said)
		}
		if n := testing.AllocsPerRun(10, func() { At(f, p) }); n > 0 {
			t.Errorf("At allocates %v times", n)
		}
	}
}

func TestWhatAFileLacksIsSaid(t *testing.T) {
	westerly, europe, levels := testgrib.Steady(30, 0), testgrib.Europe, testgrib.Levels
	whole := westerly.Fields(europe, levels, noon)
	without := func(name string, hPa ...int) []testgrib.Field {
		return slices.DeleteFunc(slices.Clone(whole), func(f testgrib.Field) bool { return f.Name == name && slices.Contains(hPa, f.HPa) })
	}
	maskedFrom := func(lon float64) []testgrib.Field {
		return testgrib.Weather(func(x, _ float64, hPa int, _ time.Time) (_, _, _ float64) {
			if x >= lon || hPa == 100 && x > -20 {
				return math.NaN(), math.NaN(), math.NaN()
			}
			return 30, 0, 220
		}).Fields(testgrib.Grid{West: -20, South: 40, Step: 1, Columns: 40, Rows: 14}, levels, noon)
	}
	stale := testgrib.Steady(-50, 0).Fields(europe, levels, hours(-24))
	for i := range stale {
		stale[i].StepHours = 24
	}
	for _, c := range []struct {
		name             string
		fields           []testgrib.Field
		refusal, warning string
	}{
		{"whole", whole, "", ""},
		{"an older run too", slices.Concat(stale, whole, stale), "", ""},
		{"an ensemble", slices.Concat(whole, testgrib.Steady(0, 0).Fields(europe, levels, noon)), "", "more than once"},
		{"elsewhere", westerly.Fields(testgrib.Grid{West: 100, South: 30, Step: 5, Columns: 5, Rows: 8}, levels, noon), "the day's place", ""},
		{"further south", westerly.Fields(testgrib.Grid{West: -20, South: 20, Step: 5, Columns: 9, Rows: 6}, levels, noon), "the day's place", ""},
		{"a corner short", westerly.Fields(testgrib.Grid{West: -19, South: 30, Step: 5, Columns: 6, Rows: 8}, levels, noon), "", "outside its grid"},
		{"too low", westerly.Fields(europe, []int{500, 300}, noon), "the day's levels", ""},
		{"one level", westerly.Fields(europe, []int{250}, noon), "", ""},
		{"yesterday", westerly.Fields(europe, levels, hours(-18), hours(-13)), "the day's hours", ""},
		{"a day missing", westerly.Fields(europe, levels, hours(-24), hours(24)), "the day's hours", ""},
		{"this morning", westerly.Fields(europe, levels, hours(-6)), "", "over 3 hours"},
		{"no temperature", without("t", levels...), "", "no temperature"},
		{"some temperature", without("t", 200), "", "t at 200 hPa"},
		{"no v", without("v", 250), "no v at 250 hPa for 2026-07-17 12:00", ""},
		{"no wind", whole[2:3], "no wind", ""},
		{"masked", maskedFrom(3), "marked as missing", ""},
		{"masked at the edge", maskedFrom(7), "", "marked as missing"},
		{"two grids", slices.Concat(without("t", levels...), westerly.Fields(testgrib.Grid{West: -25, South: 30, Step: 5, Columns: 11, Rows: 8}, []int{250}, noon)[2:]), "one grid", ""},
		{"not m/s", testgrib.Steady(300, 0).Fields(europe, levels, noon), "583 kt is impossible", ""},
	} {
		flight := testflight.France.Flight("A", testflight.Fix{0, -500, 0, 35000}, testflight.Fix{5400, 220, 0, 35000})
		f, err := read(t, dayOf(t, flight), ReadOptions{}, c.fields...)
		if err != nil || c.refusal != "" {
			if err == nil || c.refusal == "" || !strings.Contains(err.Error(), c.refusal) || !strings.HasPrefix(err.Error(), "wind.grib: ") {
				t.Errorf("%s: got %v, want %q", c.name, err, c.refusal)
			}
			continue
		}
		if said := strings.Join(f.Warnings, "\n"); !strings.Contains(said, c.warning) || (said == "") != (c.warning == "") {
			t.Errorf("%s: warned %q, want %q", c.name, said, c.warning)
		}
		for _, p := range append(flight.Points, traffic.Point{Pos: orb.Point{90, -80}, Alt: 60000}) {
			air := f.At(p)
			if !(math.Abs(float64(air.East)-58.315) < 0.01 && air.Temperature > 190) || c.name == "no temperature" && air.Temperature != isa.Temperature(p.Alt) {
				t.Errorf("%s: at %v got %v, want the file's wind", c.name, p, air)
			}
		}
	}
}

func TestAFileNeedOnlyCoverTheRegion(t *testing.T) {
	flights := []traffic.Flight{testflight.France.Flight("A", testflight.Fix{0, -3000, 0, 35000}, testflight.Fix{24000, 0, 0, 35000})}
	fields := testgrib.Steady(30, 0).Fields(testgrib.Europe, testgrib.Levels, noon, hours(6))
	day, _ := NewDay(t.Context(), flights, airspace.NewRegion(airspace.France()), 0)
	if f, err := read(t, day, ReadOptions{}, fields...); err != nil || !strings.Contains(strings.Join(f.Warnings, ""), "none of which counts") {
		t.Errorf("got %+v, %v", f, err)
	}
	if _, err := read(t, dayOf(t, flights...), ReadOptions{}, fields...); err == nil {
		t.Error("with no region, a file of Europe served for the Atlantic")
	}
}

func TestAnotherDateServesHourForHour(t *testing.T) {
	const shift = -400 * 24
	air := func(p traffic.Point) Air {
		return sloping(2)(traffic.Point{Time: p.Time - shift*3600, Pos: p.Pos, Alt: p.Alt})
	}
	flight := crossing(testflight.France)
	fields := weatherOf(air).Fields(testgrib.Europe, testgrib.Levels, hours(shift-18), hours(shift), hours(shift+6))
	f, err := read(t, dayOf(t, flight), ReadOptions{AnyDate: true}, fields...)
	testenv.Check(t, err)
	p := flight.Points[1]
	if apart(f.At(p), sloping(2)(p)) > 0.03 || len(f.Warnings) != 1 || !strings.Contains(f.Warnings[0], "2025-06-12 stands in for that of 2026-07-17") {
		t.Errorf("got %v, want %v; %q", f.At(p), sloping(2)(p), f.Warnings)
	}
}

func TestSamplesGiveTheirWind(t *testing.T) {
	for _, c := range []struct {
		name    string
		at      time.Time
		hPa     unit.Pascals
		u, v, t float64
	}{
		{"ecmwf-global-2024-06.grib1", time.Date(2024, 6, 3, 0, 0, 0, 0, time.UTC), 300, 13.525, 8.768, 230.526},
		{"gfs-global-2011-01-15.grib2", time.Date(2011, 1, 15, 12, 0, 0, 0, time.UTC), 250, 20, 0.8, 218.9},
	} {
		m, alt := testflight.Map{Centre: orb.Point{10, 40}, Zero: unit.At(c.at)}, float64(altitudeOf(100*c.hPa))
		flight := m.Flight("A", testflight.Fix{0, 0, 0, alt}, testflight.Fix{600, 70, 0, alt})
		f, err := ReadGRIB(t.Context(), traffic.Source{Path: testenv.Shared(t, "samples/wind/"+c.name)}, dayOf(t, flight), ReadOptions{})
		testenv.Check(t, err)
		want := Air{unit.Knots(c.u / isa.MetresPerSecondPerKnot), unit.Knots(c.v / isa.MetresPerSecondPerKnot), unit.Kelvin(c.t)}
		if got := f.At(flight.Points[0]); apart(got, want) > 0.005 || len(f.Warnings) > 0 {
			t.Errorf("%s: got %v, want %v; %q", c.name, got, want, f.Warnings)
		}
	}
}

func TestImpossibleArgumentsAndCtrlC(t *testing.T) {
	flight := crossing(testflight.France)
	source := testgrib.Save(t, testgrib.Encode(testgrib.Steady(1, 1).Fields(testgrib.Europe, testgrib.Levels, noon)...))
	second := func(_ any, err error) error { return err }
	for i, err := range []error{
		second(NewDay(t.Context(), nil, nil, 0)),
		second(NewDay(t.Context(), []traffic.Flight{{ID: "A"}}, nil, 0)),
		second(NewDay(t.Context(), []traffic.Flight{flight}, nil, unit.Feet(math.NaN()))),
		second(ReadGRIB(t.Context(), source, nil, ReadOptions{})),
		second(ReadGRIB(t.Context(), source, dayOf(t, flight), ReadOptions{Workers: -1})),
		second(Estimate(t.Context(), &Day{})),
		CheckGRIB(t.Context(), traffic.Source{Path: t.TempDir()}),
	} {
		if err == nil {
			t.Errorf("case %d was accepted", i)
		}
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := ReadGRIB(stopped, source, dayOf(t, flight), ReadOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("after Ctrl-C, got %v", err)
	}
}

// Whatever is accepted gives air that is a number.
func FuzzForecast(f *testing.F) {
	fields := weatherOf(sloping(2)).Fields(testgrib.Grid{West: -10, South: 40, Step: 10, Columns: 3, Rows: 2}, []int{250}, noon)
	f.Add(testgrib.Edition2(fields...))
	f.Add(append(testgrib.Edition1(fields[0]), testgrib.Edition1(fields[1])...))
	flight := crossing(testflight.France)
	day := dayOf(f, flight)
	f.Fuzz(func(t *testing.T, file []byte) {
		c, err := readCatalogue(t.Context(), bytes.NewReader(file), int64(len(file)))
		if err != nil || c.grid.Columns*c.grid.Rows > 1<<16 {
			return
		}
		if forecast, err := readForecast(t.Context(), bytes.NewReader(file), c, day, ReadOptions{AnyDate: true}, 1<<12); err == nil {
			if air := forecast.At(flight.Points[0]); !(apart(air, Air{}) < 2000) {
				t.Errorf("got %v", air)
			}
		}
	})
}

func BenchmarkAt(b *testing.B) {
	flights := testflight.France.Swarm(1, 100, unit.Hour)
	f, err := read(b, dayOf(b, flights...), ReadOptions{}, weatherOf(sloping(2)).Fields(testgrib.Europe, testgrib.Levels, hours(-3), noon, hours(3))...)
	testenv.Check(b, err)
	for i := 0; b.Loop(); i++ {
		f.At(flights[i%100].Points[1])
	}
}

func TestTheDayBeforeOrAfterServesHourForHour(t *testing.T) {
	byHour := testgrib.Weather(func(_, _ float64, _ int, at time.Time) (u, v, t float64) { return float64(at.Hour()), 0, 220 })
	for _, start := range []int{-11, -3, 8} { // hours from noon
		flight := crossing(testflight.France).Shifted(unit.Seconds(start) * unit.Hour)
		for _, days := range []int{-2, -1, 0, 1} {
			var times []time.Time
			for hour := range 24 {
				times = append(times, hours(24*days+hour-12))
			}
			f, err := read(t, dayOf(t, flight), ReadOptions{AnyDate: true}, byHour.Fields(testgrib.Europe, []int{250, 200}, times...)...)
			testenv.Check(t, err)
			if got := float64(f.At(flight.Points[0]).East) * isa.MetresPerSecondPerKnot; math.Abs(got-float64(12+start)) > 0.01 || (len(f.Warnings) == 0) != (days == 0) {
				t.Errorf("at %d:00, a file of day %+d gives the wind of hour %.1f; %q", 12+start, days, got, f.Warnings)
			}
		}
	}
}

func TestAHoleBetweenLevelsIsNoWind(t *testing.T) {
	for want, levels := range map[string][]int{
		"does not cover the day's levels":    {1000, 500, 50},
		"where a jet stream would be missed": {500, 200},
		"[] <nil>":                           {500, 300, 200},
	} {
		f, err := read(t, dayOf(t, crossing(testflight.France)), ReadOptions{}, testgrib.Steady(10, 0).Fields(testgrib.Europe, levels, noon)...)
		if got := fmt.Sprint(cmp.Or(f, &Forecast{}).Warnings, err); !strings.Contains(got, want) {
			t.Errorf("levels %v: got %s, want %q", levels, got, want)
		}
	}
}

func TestAWindAlongAnotherGridsAxesIsWarnedOf(t *testing.T) {
	var file []byte
	for _, field := range testgrib.Steady(10, 0).Fields(testgrib.Europe, testgrib.Levels, noon) {
		message := testgrib.Edition2(field)
		message[16+21+54] |= 0x08 // octet 55 of section 3
		file = append(file, message...)
	}
	f, err := ReadGRIB(t.Context(), testgrib.Save(t, file), dayOf(t, crossing(testflight.France)), ReadOptions{})
	if err != nil || len(f.Warnings) != 1 || !strings.Contains(f.Warnings[0], "not turned to east and north") {
		t.Errorf("got %v, %v", f, err)
	}
}
