package input_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/traffic"
	"atmsim/traffic/input"
)

func feed(tb testing.TB, name string) string {
	tb.Helper()
	content := testenv.Read(tb, "testdata/feeds/"+name)
	return string(content)
}

func TestFeedsGiveTwoFlightsThatMeet(t *testing.T) {
	for name, format := range map[string]string{"opensky_rest.jsonl": "OpenSky REST replies", "sbs.log": "BaseStation log", "piped.zip": "trajectory CSV"} {
		day := readText(t, input.Options{Strict: true}, feed(t, name))
		if len(day.Flights) != 2 || day.Files[0].Format != format {
			t.Fatalf("%s: %s, as %s", name, outline(day), day.Files[0].Format)
		}
		a, b, meet := day.Flights[0], day.Flights[1], false
		for when := a.Period().Start; when <= a.Period().End; when += 10 {
			across, above := apart(a.At(when), b.At(when))
			meet = meet || across < 1 && above == 0 && a.At(when).Alt == 35000
		}
		if !meet {
			t.Errorf("%s: %v and %v never meet at FL350", name, a, b)
		}
	}
}

func TestFeedsAsPeopleSaveThem(t *testing.T) {
	replies, log := feed(t, "opensky_rest.jsonl"), feed(t, "sbs.log")
	list := "[" + strings.ReplaceAll(strings.TrimSpace(replies), "\n", ",") + "]"
	var indented bytes.Buffer
	testenv.Check(t, json.Indent(&indented, []byte(list), "", "  "))
	for original, variants := range map[string]map[string]string{
		replies: {
			"no line ends":  strings.ReplaceAll(replies, "\n", ""),
			"a list":        list,
			"indented":      indented.String(),
			"an empty sky":  `{"time":1784278700,"states":null}` + replies + `{"time":1784279700,"states":[]}`,
			"polled twice":  replies + replies,
			"UTF-16":        "\xff\xfe" + strings.Join(strings.Split(replies, ""), "\x00") + "\x00",
			"padded labels": strings.ReplaceAll(replies, `"TST1"`, `"TST1    "`),
		},
		log: {
			"CRLF":              strings.ReplaceAll(log, "\n", "\r\n\r\n"),
			"French":            strings.NewReplacer(",", ";", ".", ",", "2026/07/17", "17/07/2026").Replace(log),
			"thousands, French": strings.NewReplacer(",", ";", ".", ",", "35000", "35.000").Replace(log),
			"thousands, quoted": strings.ReplaceAll(log, "35000", `"35,000"`),
			"lower case":        strings.ToLower(log),
			"numbered":          "7," + strings.ReplaceAll(strings.TrimSpace(log), "\n", "\n7,"),
			"MLAT":              strings.ReplaceAll(log, "MSG", "MLAT"),
			"shuffled":          shuffled(log, 0),
			"other messages":    "STA,,1,1,AA0001,1,2026/07/17,09:00:00.000,2026/07/17,09:00:00.000,RM\nMSG,4,1,1,AA0001,1,2026/07/17,09:00:00.000,2026/07/17,09:00:00.000,,,450,0,,,0,,,,,\n" + log,
			"logged much later": strings.ReplaceAll(log, ".000,2026/07/17,09:", ".000,2026/07/17,10:"),
		},
	} {
		want := readText(t, input.Options{}, original)
		for name, text := range variants {
			// These options are for a day's other files.
			got := readText(t, input.Options{AltitudeUnit: "fl", Columns: map[string]string{"lat": "Y"}}, text)
			if !reflect.DeepEqual(got.Flights, want.Flights) {
				t.Errorf("%s: got %s, want %s", name, outline(got), outline(want))
			}
		}
	}
}

func TestBaseStationCallsignsAndBrokenLines(t *testing.T) {
	const start = "MSG,3,1,1,AA0001,1,2026/07/17,09:06:30.000,2026/07/17,09:06:30.000,,35000,,,46.4375,2"
	log := feed(t, "sbs.log")
	day := readText(t, input.Options{}, "0.000,,35000,,,45.6,2.0,,,0,0,0,0\n"+
		"MSG,1,1,1,AA0001,1,2026/07/17,09:00:00.000,2026/07/17,09:00:00.000,TST1    ,,,,,,,,,,,\n"+start+log+start)
	if f := day.Flights; len(f) != 2 || f[0].ID != "TST1-aa0001" || f[1].ID != "aa0002" || f[0].Period().Duration() != 330 || countOf(day, "broken_line") != 3 {
		t.Errorf("got %s", outline(day))
	}
}

func TestOtherRepliesGiveTheSameFlight(t *testing.T) {
	var waypoints, snapshots, live []string
	for i := range 12 {
		when, lat := worldDay+30*i, 44+float64(i)/16
		waypoints = append(waypoints, fmt.Sprintf("[%d,%g,2,10668,0,false]", when, lat))
		aircraft := fmt.Sprintf(`[{"hex":"aa0001","flight":"TST1 ","alt_baro":35000,"lat":%g,"lon":2,"seen_pos":2.5,"mlat":[]},{"hex":"aa0002","alt_baro":"ground"}]`, lat)
		snapshots = append(snapshots, fmt.Sprintf(`{ "now" : %d.5, "messages": 7, "aircraft" : %s}`, when+2, aircraft))
		live = append(live, fmt.Sprintf(`{"ac":%s,"msg":"No error","now":%d500}`, aircraft, when+2))
	}
	want := []traffic.Flight{{ID: "TST1-aa0001", Callsign: "TST1", ReportInterval: 30, Points: []traffic.Point{
		{Time: worldDay, Pos: [2]float64{2, 44}, Alt: 35000}, {Time: worldDay + 330, Pos: [2]float64{2, 44.6875}, Alt: 35000},
	}}}
	for name, text := range map[string]string{
		"OpenSky's track": `{"icao24":"aa0001","callsign":"TST1  ","path":[` + strings.Join(waypoints, ",") + "]}",
		"aircraft.json":   strings.Join(snapshots, "\n"),
		"the live API":    strings.Join(live, "\n"),
	} {
		if got := readText(t, input.Options{}, text); !reflect.DeepEqual(got.Flights, want) {
			t.Errorf("%s: got %v", name, got.Flights)
		}
	}
}

func TestFaultyFeedsNameTheirLine(t *testing.T) {
	replies, trace := feed(t, "opensky_rest.jsonl"), traceOf(worldDay, northbound(0, 9, "35000", 0))
	for want, text := range map[string]string{
		"day:13: the file is truncated":           replies[:len(replies)-20],
		`day:14: want an object, not "Too many`:   replies + "Too many requests",
		`day:14: a reply without "states"`:        replies + `{"error":"busy"}`,
		"day:14: a state vector of 2 values":      replies + `{"time":1,"states":[["a","b"]]}`,
		"day:1: column lat":                       strings.Replace(replies, "45.625", `"north"`, 1),
		"day:2: column lat":                       strings.Replace(feed(t, "sbs.log"), "45.6875", "4x", 1),
		"day:1: the file is truncated":            trace[:len(trace)-2],
		`day:1: position 1: want feet, "ground"`:  strings.Replace(trace, "35000", `"high"`, 1),
		"day:1: position 2: 3 values":             traceOf(worldDay, "[0,1,2,3]", "[1,2,3]"),
		`needs the keys "icao", "timestamp" and `: strings.Replace(trace, "timestamp", "time", 1),
	} {
		if _, err := input.Read(t.Context(), []traffic.Source{testenv.Source(t, "day", text)}, input.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestKnownFormatsAreRefusedByName(t *testing.T) {
	const xml = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"
	kml := xml + `<kml xmlns="http://www.opengis.net/kml/2.2"><coordinates>2,48,0 3,48,100</coordinates></kml>`
	var archive bytes.Buffer
	w := newArchiveWriter(&archive)
	w.add("README", []byte("Notes.\n"))
	w.add("doc.kml", []byte(kml))
	w.tar.Close()
	for _, c := range []struct{ want, text string }{
		{"KML", kml},
		{"KML", archive.String()},
		{"GPX", xml + `<gpx version="1.1"><trk><trkseg><trkpt lat="48" lon="2"/></trkseg></trk></gpx>`},
		{"EUROCONTROL's ALL_FT+", "4\nLFPG;LEBL;TST1;TST;A320;20260717090000;AA001;" + strings.Repeat("N;;", 80) + "\n"},
		{"GRIB", "GRIB\x00\x00\x00\x02\x00\x00\x00\x00\x00\x00\x01\x9f\x00\x00"},
		{"NetCDF", "\x89HDF\r\n\x1a\n\x00\x00"},
		{"GeoJSON", `{"type": "FeatureCollection", "features": []}`},
		{"an IGC", "AXXX001\r\nHFDTE170726\r\nB0900004800000N00200000EA0100001000\r\n"},
		{"a BlueSky", "# a test\n00:00:00.00>CRE TST1,A320,47,2,180,FL350,265\n"},
		{"raw Mode S", "*8DAA000158C382D690C8AC2863A7;\n"},
		{"a web page", "<!DOCTYPE html>\n<html><body>Not found</body></html>"},
	} {
		_, err := input.Read(t.Context(), []traffic.Source{testenv.Source(t, "day", c.text)}, input.Options{})
		if !errors.Is(err, input.ErrNotTraffic) || !strings.Contains(err.Error(), ": this is "+c.want) {
			t.Errorf("%s: got %v", c.want, err)
		}
	}
	if _, err := input.Read(t.Context(), []traffic.Source{testenv.Source(t, "from_ALL_FT.csv", feed(t, "piped.zip"))}, input.Options{}); err != nil {
		t.Errorf("a name alone made it refuse: %v", err)
	}
}

// FuzzFeeds covers the parsers of traces, replies and logs, and the naming of foreign formats.
func FuzzFeeds(f *testing.F) {
	f.Add(feed(f, "opensky_rest.jsonl")[:570])
	f.Add(feed(f, "sbs.log")[:400])
	f.Add(string(inventTrace(nil, 1, 5)))
	f.Add(traceOf(worldDay, northbound(0, 4, "35000", 0), northbound(4, 6, "null", 2)))
	f.Add(`{"icao24":"aa0001","path":[[1784246400,44,2,10668,0,false],[1784246430,44.06,2,10668,0,false]]}`)
	f.Add(`{"now":1784246400,"aircraft":[{"hex":"aa0001","alt_baro":35000,"lat":44,"lon":2,"seen_pos":1}]}`)
	f.Add(`<?xml?><kml>`)
	f.Fuzz(func(t *testing.T, text string) {
		day, err := input.Read(t.Context(), []traffic.Source{testenv.Source(t, "day", text)}, input.Options{})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "day") {
				t.Errorf("the error does not name the file: %v", err)
			}
			return
		}
		for _, flight := range day.Flights {
			if err := flight.Validate(); err != nil {
				t.Error(err)
			}
		}
	})
}
