package areafile

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/testenv"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// Each sample draws WEST, from longitude 0 to 2 and FL100 to FL300, with a hole
// round (1, 45), and EAST, from 2 to 4 above FL200. Both span latitudes 44 to 46.
const (
	sampleGeoJSON = `{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"code": "WEST", "min_fl": 100, "max_fl": "FL200"}, "geometry": {"type": "Polygon", "coordinates":
 [[[0,44],[2,44],[2,46],[0,46],[0,44]], [[0.5,44.5],[1.5,44.5],[1,45.5],[0.5,44.5]]]}},
{"type": "Feature", "properties": {"CODE": "EAST", "name": "Provence", "min_fl": 200, "max_fl": "UNL"}, "geometry": {"type": "MultiPolygon", "coordinates":
 [[[[2,44,0],[4,44,0],[4,46,0],[2,46,0]]]]}},
{"type": "Feature", "properties": {"code": "WEST", "min_fl": 200, "max_fl": 300}, "geometry": {"type": "Polygon", "coordinates":
 [[[0,44],[2,44],[2,46],[0,46],[0,44]], [[0.5,44.5],[1.5,44.5],[1,45.5],[0.5,44.5]]]}}]}`
	sampleSectors = `AV_AIRSPACE_ID,MIN_FLIGHT_LEVEL,MAX_FLIGHT_LEVEL,AV_NAME,WKT
WEST,100,300,,"POLYGON Z (( 0 44 100, 2 44 100, 2 46 100, 0 46 100, 0 44 100), (0.5 44.5 100, 1.5 44.5 100, 1 45.5 100))"
EAST,200,999,Provence,"multipolygon(((2 44,4 44,4 46,2 46,2 44)))"
`
	sampleFIR = `"Airspace ID","Min Flight Level","Max Flight Level","Sequence Number","Latitude","Longitude"
"EAST",200,999,3,46,4
"EAST",200,999,1,44,2
"EAST",200,999,2,44,4
"EAST",200,999,5,44,2
"EAST",200,999,4,46,2
"WEST",100,300,1,44,0
"WEST",100,300,2,44,2
"WEST",100,300,3,46,2
"WEST",100,300,4,46,0
"WEST",100,300,5,44,0
"WEST",100,300,6,44.5,0.5
"WEST",100,300,7,44.5,1.5
"WEST",100,300,8,45.5,1
"WEST",100,300,9,44.5,0.5
`
	sampleAre = `4 0 0 0 300 100 0 0 0 0 0 0 0 0 WEST:B2
2670 30
2670 90.0
2730 60
2670 30
5 0 0 0 100 300 0 0 0 0 0 0 0 0 WEST:B1
2640 0
2640 120
2760 120
2760 0
2640 0
5 0 0 0 200 999 0 0 0 0 0 0 0 0 EAST:B3
2640 120
2640 240
2760 240
2760 120
2640 120
`
	sampleSls = "WEST + B1 100 300\nWEST - B2 100 300\nEAST + B3 200 999\n"
	sampleSpc = "2\nA;BOTH;Both sectors;CS;2\nS;EAST;ES\nS;WEST;ES\nA;ALL;All;AUA;2\nS;BOTH;CS\nS;ALL;AUA\n"
)

// bareAre leaves sectors and levels to sampleSls.
var bareAre = strings.NewReplacer("WEST:", "", "EAST:", "", "300 100", "0 0", "100 300", "0 0", "200 999", "0 0").Replace(sampleAre)

type files map[string]string

// save writes the files and returns the first by name, with its companions.
func (f files) save(tb testing.TB) []traffic.Source {
	tb.Helper()
	dir := tb.TempDir()
	for name, text := range f {
		testenv.Write(tb, filepath.Join(dir, name), text)
	}
	return Sources(filepath.Join(dir, slices.Sorted(maps.Keys(f))[0]))
}

func (f files) read(tb testing.TB) (*Set, error) {
	tb.Helper()
	return Read(f.save(tb)...)
}

func (f files) mustRead(t *testing.T) *Set {
	t.Helper()
	set, err := f.read(t)
	testenv.Check(t, err)
	return set
}

func (f files) zipped(t *testing.T) files {
	t.Helper()
	var buffer bytes.Buffer
	archive := zip.NewWriter(&buffer)
	for name, text := range f {
		w, err := archive.Create(name)
		if err == nil {
			_, err = w.Write([]byte(text))
		}
		testenv.Check(t, err)
	}
	testenv.Check(t, archive.Close())
	return files{"archive": buffer.String()}
}

// codesAt names the areas that hold a place.
func codesAt(areas []airspace.Area, lon, lat float64, level unit.Feet) string {
	var codes []string
	for _, area := range areas {
		if airspace.NewRegion(area).Contains(orb.Point{lon, lat}, level*unit.FL) {
			codes = append(codes, area.Code)
		}
	}
	return strings.Join(codes, " ")
}

func TestEveryFormatDrawsTheSameAirspace(t *testing.T) {
	for name, f := range map[string]files{
		"GeoJSON":          {"a": sampleGeoJSON},
		"sectors":          {"a": sampleSectors},
		"FIR":              {"a": sampleFIR},
		"are":              {"a": sampleAre},
		"are and sls":      {"a.ARE": bareAre, "a.sls": sampleSls, "a.spc": sampleSpc, "b.sls": "broken"},
		"NEST in zip":      files{"1": sampleSls, "2": bareAre, "3": "Read me"}.zipped(t),
		"shapefile":        sampleShapefile(nil),
		"zipped shapefile": sampleShapefile(nil).zipped(t),
		"Windows":          {"a": "\uFEFF" + strings.ReplaceAll(sampleAre, "\n", " \r\n\r\n")},
		"French Excel":     {"a": "Limites\n\n" + strings.NewReplacer(",", ";", ".", ",", "Latitude", "LATITUDE").Replace(sampleFIR)},
	} {
		set := f.mustRead(t)
		got := []string{
			codesAt(set.Areas, 0.2, 45, 100), codesAt(set.Areas, 0.2, 45, 299), codesAt(set.Areas, 0.2, 45, 99), codesAt(set.Areas, 0.2, 45, 300),
			codesAt(set.Areas, 1, 45, 250), codesAt(set.Areas, 2, 45, 250), codesAt(set.Areas, 3, 45, 1200), codesAt(set.Areas, 3, 47, 250),
		}
		if want := []string{"WEST", "WEST", "", "", "", "EAST", "EAST", ""}; !slices.Equal(got, want) || len(set.Areas) != 2 || len(set.Warnings) > 0 {
			t.Errorf("%s: got %q, want %q; warnings %q", name, got, want, set.Warnings)
		}
	}
}

func TestPick(t *testing.T) {
	set := files{"a": sampleGeoJSON}.mustRead(t)
	if areas, err := set.Pick("provence", "east"); err != nil || len(areas) != 1 || areas[0].Code != "EAST" {
		t.Errorf("got %v, %v", areas, err)
	}
	if _, err := set.Pick("WET"); err == nil || !strings.HasSuffix(err.Error(), "try WEST") {
		t.Errorf("got %v", err)
	}
}

func TestAGroupKeepsWhatFillsAnotherMembersHole(t *testing.T) {
	set := files{"a.are": bareAre, "a.sls": sampleSls + "EAST + B2 100 300\n", "a.spc": sampleSpc + "S;GONE;ES\n"}.mustRead(t)
	all, err := set.Pick("ALL")
	if err != nil || codesAt(all, 1, 45, 250) != "ALL" || codesAt(all, 0.2, 45, 250) != "ALL" || len(set.Warnings) != 1 {
		t.Fatalf("got %v, %v, warnings %q", all, err, set.Warnings)
	}
	checkRoundTrip(t, append(all, airspace.France()))
}

func checkRoundTrip(t *testing.T, areas []airspace.Area) {
	t.Helper()
	var text strings.Builder
	testenv.Check(t, WriteGeoJSON(&text, areas))
	if back := (files{"a": text.String()}).mustRead(t); !reflect.DeepEqual(back.Areas, areas) {
		t.Errorf("%.300v comes back as %.300v", areas, back.Areas)
	}
}

func TestOutlinesGoTheShortWayRound(t *testing.T) {
	set := files{"a": `code,wkt
DATE,"POLYGON ((170 -10, -170 -10, -170 10, 170 10))"
POLE,"POLYGON ((30 80, 150 80, -90 80))"`}.mustRead(t)
	got := []string{codesAt(set.Areas, 180, 0, 0), codesAt(set.Areas, -175, 0, 0), codesAt(set.Areas, 0, 0, 0), codesAt(set.Areas, 0, 85, 0), codesAt(set.Areas, -170, 90, 0), codesAt(set.Areas, 0, 79, 0)}
	if want := []string{"DATE", "DATE", "", "POLE", "POLE", ""}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	replace := func(text, old, with string) files { return files{"a": strings.Replace(text, old, with, 1)} }
	for want, f := range map[string]files{
		"a:3: broken JSON":                          {"a": sampleGeoJSON[:200]},
		"a:4: feature 2: vertex 2 lacks":            replace(sampleGeoJSON, "[4,44,0]", "[4,null]"),
		"want a flight level":                       replace(sampleGeoJSON, "300", "30000"),
		"wants degrees":                             replace(sampleGeoJSON, "[2,46]", "[222000,5780000]"),
		"floor FL300 is not under":                  replace(sampleSectors, "100,300", "300,100"),
		"brackets do not match":                     replace(sampleSectors, ")))", "))"),
		"holds no GeoJSON Polygon":                  {"a": `{"type": "Point", "coordinates": [1, 2]}`},
		"holds no area":                             {"a": "code,wkt\n"},
		"a:12: block EAST:B3 ends after 3 of":       {"a": sampleAre[:len(sampleAre)-18]},
		"a:1: block WEST:B2 ends after 4 of":        replace(sampleAre, "4", "7"),
		"minutes of arc":                            replace(sampleAre, "2730 60", "2730"),
		"put the .sls file":                         {"a": bareAre},
		"needs the .are file":                       {"a": sampleSls},
		"a.sls:4: block B9 is not in a.are":         {"a.are": bareAre, "a.sls": sampleSls + "EAST + B9 0 100"},
		"every volume of WEST is subtracted":        replace(sampleAre, "100 300", "300 100"),
		"latitude 146, longitude 4 is not on the g": replace(sampleFIR, "46,4", "146,4"),
	} {
		if _, err := f.read(t); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "a") {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := (files{"a": "flight_id,time,lat,lon,altitude_ft\n"}).read(t); !errors.Is(err, ErrNotAirspace) {
		t.Errorf("a traffic file gives %v", err)
	}
}

func TestDoubtsAreWarnings(t *testing.T) {
	for want, f := range map[string]files{
		"cut short":          {"a": strings.Replace(sampleFIR, "\"EAST\",200,999,5,44,2\n", "", 1)},
		"lacks 1 vertices":   {"a": strings.Replace(sampleFIR, "\"EAST\",200,999,3,46,4\n", "", 1)},
		"the long way round": {"a": `{"type": "Polygon", "properties": {"max_fl": 999}, "coordinates": [[[170,0],[-170,0],[-170,9],[170,9]]]}`},
		"skipped 1 of 4":     {"a": strings.Replace(sampleGeoJSON, "[\n", `[{"type": "Feature", "geometry": null},`, 1)},
		"Windows-1252":       {"a": strings.Replace(sampleSectors, "Provence", "C\xf4te", 1)},
		"in no sector":       {"a.are": bareAre, "a.sls": "EAST + B3 200 999"},
		"read together":      files{"1": sampleFIR, "2": sampleFIR}.zipped(t),
	} {
		if got := f.mustRead(t).Warnings; len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("got %q, want %s", got, want)
		}
	}
}

func TestRealSamples(t *testing.T) {
	for name, want := range map[string]string{
		"france-uir.geojson": "LFFFUIR", "europe-firs.geojson": "LFFFUIR", "eurocontrol-rnd-extract.zip": "LFFFUIR",
		"charging-zones.are": "LF", "bordeaux-sectors.csv": "LFBBL3",
	} {
		set, err := Read(traffic.Source{Name: name, Path: testenv.Shared(t, "data/"+name)})
		testenv.Check(t, err)
		if got := codesAt(set.Areas, 1.2, 45.8, 350); got != want || len(set.Warnings) > 0 {
			t.Errorf("%s has %q over Limoges, want %s; warnings %q", name, got, want, set.Warnings)
		}
		checkRoundTrip(t, set.Areas)
	}
}

// FuzzRead wants an error, or areas that can be indexed, flown through and written.
func FuzzRead(f *testing.F) {
	for _, text := range []string{sampleGeoJSON, sampleSectors, sampleFIR, sampleAre} {
		f.Add(text, "", "")
	}
	f.Add(polygonFile("[[[0,0],[4,4],[4,0],[0,4],[0,0],[4,4]],[[1,1],[2,1],[1,2]]]")["a"], "", "")
	f.Add(bareAre, sampleSls, sampleSpc)
	f.Fuzz(func(t *testing.T, first, sls, spc string) {
		all := files{"a.are": first, "a.sls": sls, "a.spc": spc}
		maps.DeleteFunc(all, func(name, text string) bool { return name != "a.are" && text == "" })
		if set, err := all.read(t); err == nil {
			checkUsable(t, set)
		}
	})
}

func checkUsable(t *testing.T, set *Set) {
	t.Helper()
	areas := set.named()
	path := []traffic.Point{{Pos: orb.Point{-1, 45}}, {Time: 2000, Pos: orb.Point{5, 45}, Alt: 40000}}
	for _, v := range airspace.NewRegion(areas...).AppendVisits(nil, path) {
		if !(0 <= v.Start && v.Start <= v.End && v.End <= 2000) {
			t.Errorf("a visit lasts %v", v)
		}
	}
	if err := WriteGeoJSON(io.Discard, areas); err != nil || len(set.Areas) == 0 {
		t.Errorf("%d areas, error %v", len(set.Areas), err)
	}
}
