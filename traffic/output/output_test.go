package output

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"atmsim/internal/testenv"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

const nine unit.Time = 1784278800 // 2026-07-17T09:00:00Z

var southbound = traffic.Flight{ID: "7", Callsign: "TST7", Origin: "EGLL", Destination: "LEBL", AircraftType: "A320", Points: []traffic.Point{
	{Time: nine, Pos: orb.Point{2, 48}, Alt: 35000},
	{Time: nine + 481.25, Pos: orb.Point{2, 47}, Alt: 34000.5},
}}

func text(t *testing.T, write Writer, flights ...traffic.Flight) string {
	t.Helper()
	var out bytes.Buffer
	testenv.Check(t, write(&out, flights))
	return out.String()
}

func TestTextFormats(t *testing.T) {
	hostile := southbound
	hostile.ID, hostile.Callsign, hostile.Origin, hostile.AircraftType = "=A_1", "tst7\n>", "", ""
	hostile.Points = []traffic.Point{{Time: nine + 60, Pos: orb.Point{0, 0}}, {Time: nine + 90060, Pos: orb.Point{-1, 0}}}
	for name, want := range map[string]string{
		"a.CSV": `flight_id,time,lat,lon,altitude_ft,callsign,origin,destination,aircraft_type
7,2026-07-17T09:00:00Z,48.000000,2.000000,35000,TST7,EGLL,LEBL,A320
7,2026-07-17T09:08:01.25Z,47.000000,2.000000,34000.5,TST7,EGLL,LEBL,A320
'=A_1,2026-07-17T09:01:00Z,0.000000,0.000000,0,"tst7
>",,LEBL,
'=A_1,2026-07-18T10:01:00Z,0.000000,-1.000000,0,"tst7
>",,LEBL,
`,
		"a.so6": `!1_!2 EGLL LEBL A320 090000 090801 350 340 1 TST7 260717 260717 2880.00000 120.00000 2820.03117 120.00000 7 1 60.009 0
~%3DA%5F1_~1 ZZZZ LEBL ZZZZ 090100 100100 0 0 2 tst7_> 260717 260718 0.00000 0.00000 0.00000 -60.00000 NUMBER 1 60.041 0
`,
		"a.scn": `# Written by atmsim. The simulation starts at 2026-07-17T09:00:00Z.
00:00:00.00>PERF OFF
00:00:00.00>CRE TST7,A320,48.000000,2.000000,180.0,35000,264
00:00:00.00>SWTOC TST7,OFF
00:00:00.00>SWTOD TST7,OFF
00:00:00.00>ADDWPT TST7,47.500000,2.000000,34500
00:00:00.00>ADDWPT TST7,47.000000,2.000000,34000
00:00:00.00>RTA TST7,TST7001,00:04:00.63
00:00:00.00>RTA TST7,TST7002,00:08:01.25
00:00:00.00>LNAV TST7,ON
00:00:00.00>VNAV TST7,ON
00:01:00.00>CRE TST7X2,A320,0.000000,0.000000,270.0,0,10
00:01:00.00>SWTOC TST7X2,OFF
00:01:00.00>SWTOD TST7X2,OFF
00:01:00.00>ADDWPT TST7X2,0.000000,-1.000000,10
00:01:00.00>RTA TST7X2,TST7X2001,25:01:00
00:01:00.00>LNAV TST7X2,ON
00:01:00.00>VNAV TST7X2,ON
00:08:01.25>DEL TST7
25:01:00.00>DEL TST7X2
`,
	} {
		write, err := ByExtension(name)
		testenv.Check(t, err)
		want = strings.Replace(want, "NUMBER", flightNumbers([]traffic.Flight{hostile})[0], 1)
		if got := text(t, write, southbound, hostile); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestFormattersAgreeWithTheLibrary(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var times calendar
	var when unit.Time
	for range 100_000 {
		size := math.Pow(10, -8*rng.Float64())
		when += unit.Time(rng.Float64() * size * 1e6)
		p := traffic.Point{Time: when, Pos: orb.Point{(360*rng.Float64() - 180) * size}, Alt: unit.Feet(rng.NormFloat64() * size * 1e5)}
		got := []string{string(times.append(nil, p.Time)), string(appendDegrees(nil, p.Pos[0])), string(appendFeet(nil, p.Alt))}
		p = p.Rounded()
		want := []string{ // adding zero turns −0 into 0
			p.Time.UTC().Format(time.RFC3339Nano), strconv.FormatFloat(p.Pos[0]+0, 'f', 6, 64), strconv.FormatFloat(float64(p.Alt)+0, 'f', -1, 64),
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	}
}

func TestGeoJSONIsCutAtLongitude180(t *testing.T) {
	pacific := traffic.Flight{ID: "p", Points: []traffic.Point{{Time: nine, Pos: orb.Point{179, 0}}, {Time: nine + 1200, Pos: orb.Point{-178, 0}}}}
	out := text(t, GeoJSON, southbound, pacific)
	var collection geojson.FeatureCollection
	testenv.Check(t, json.Unmarshal([]byte(out), &collection))
	cut := collection.Features[1]
	if want := (orb.MultiLineString{{{179, 0}, {180, 0}}, {{-180, 0}, {-178, 0}}}); !orb.Equal(cut.Geometry, want) {
		t.Errorf("got %v, want %v", cut.Geometry, want)
	}
	for _, want := range []string{`"LineString","coordinates":[[2,48,10668],`, `"2026-07-17T09:06:40Z","2026-07-17T09:06:40Z"`} {
		if !strings.Contains(out, want) {
			t.Errorf("no %s in %s", want, out)
		}
	}
}

func TestKMLHasTimesAndKeepsLabelsAsText(t *testing.T) {
	f := southbound
	f.Callsign = "</name><b>&"
	var got struct {
		Name   string   `xml:"Document>Placemark>name"`
		Times  []string `xml:"Document>Placemark>Track>when"`
		Coords []string `xml:"Document>Placemark>Track>coord"`
	}
	testenv.Check(t, xml.Unmarshal([]byte(text(t, KML, f)), &got))
	if got.Name != f.Callsign || got.Times[1] != "2026-07-17T09:08:01.25Z" || got.Coords[0] != "2.000000 48.000000 10668.00" {
		t.Errorf("got %+v", got)
	}
}

func TestCalibratedAirspeed(t *testing.T) {
	// At sea level it is the true airspeed. Mach 0.78 is 264 kt at FL350, and 230 kt at FL410.
	for _, c := range [][3]float64{{250, 0, 250}, {449.6, 35000, 264.4}, {447.4, 41000, 230}} {
		if got := calibrated(unit.Knots(c[0]), unit.Feet(c[1])); math.Abs(float64(got)-c[2]) > 0.5 {
			t.Errorf("%v kt at %v ft: got %v, want %v", c[0], c[1], got, c[2])
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("disk full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWritersReportErrors(t *testing.T) {
	for _, name := range []string{".csv", ".so6", ".geojson", ".parquet", ".kml", ".scn", ".csv.gz", ".csv.zst"} {
		write, err := ByExtension(name)
		testenv.Check(t, err)
		if err := write(fullDisk{}, []traffic.Flight{southbound}); !errors.Is(err, errFull) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if _, err := ByExtension("day.gz"); err == nil {
		t.Error("a name without a format was accepted")
	}
}
