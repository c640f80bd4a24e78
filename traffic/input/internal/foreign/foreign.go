// Package foreign names the formats that people bring as traffic and that are
// not read as such, and says what to do with each.
package foreign

import (
	"regexp"
	"strings"
	"sync"
)

// Format is one of them.
type Format struct {
	// What follows "this is".
	What   string
	Advice string
}

const (
	asTable    = "as CSV with a time, a latitude, a longitude and an altitude in each row"
	withBabel  = "convert its track with a tool such as GPSBabel, and save it " + asTable + "; its heights are metres, so add --altitude-unit m"
	asSO6      = "export the same day from DDR2 or NEST as SO6 (m1 for filed flights, m3 for flown ones)"
	asAirspace = "give it to --region, --sectors or --close"
	asSBS      = "decode it with readsb or dump1090, and log their BaseStation output (port 30003)"
	again      = "the download failed: fetch the file itself again"
)

// A format is known by its first bytes, by a pattern in its first lines, or by
// a pattern in its name. The first that fits wins.
var formats = []struct {
	starts     []string
	text, name string
	Format
}{
	{text: `(?i)^\s*(<\?xml[^>]*>\s*)?<(!doctype html|html)`, Format: Format{"a web page", again}},
	{starts: []string{"version https://git-lfs"}, Format: Format{"a Git LFS pointer", again}},
	{text: `<(\w+:)?kml[\s>]`, Format: Format{"KML", "use the CSV export of the site that it came from, or " + withBabel}},
	{text: `<gpx[\s>]`, Format: Format{"GPX", withBabel}},
	{text: `^A\w{3}.*\r?\n(?s:.*)HFDTE`, Format: Format{"an IGC flight log", withBabel}},
	{text: `(?m)^\$G[A-Z](GGA|RMC),`, Format: Format{"an NMEA log", withBabel}},
	{text: `^\s*<(?s:.*)aixm\.aero`, Format: Format{"AIXM airspace", "convert it to GeoJSON, and " + asAirspace}},
	{text: `^\s*<(?s:.*)fixm\.aero`, Format: Format{"FIXM", "save its trajectory points " + asTable}},
	{text: `^\s*<\?xml`, Format: Format{"XML", "save its points " + asTable}},
	{text: `(?m)^[A-Z0-9]{4};[A-Z0-9]{4};.*;\d{14};(.*;){20}`, name: `(?i)all_?ft`, Format: Format{"EUROCONTROL's ALL_FT+", asSO6}},
	{name: `(?i)\.(exp2|t5)(\.\w+)?$`, Format: Format{"a list of flights or crossings from NEST, with no trajectory", asSO6}},
	{text: `^(?s:.{0,80})GRIB(?s:.{1,3})[\x01\x02]`, Format: Format{"GRIB weather data", "give it to --wind, beside a traffic file"}},
	{starts: []string{"CDF\x01", "CDF\x02", "CDF\x05", "\x89HDF"}, Format: Format{"NetCDF or HDF5", "for wind, give it to --wind, which says how to convert it; for traffic, save it as CSV or Parquet"}},
	{text: `"type"\s*:\s*"Feature(Collection)?"`, Format: Format{"GeoJSON", "if it is airspace, " + asAirspace + "; if it is traffic, save it " + asTable}},
	{starts: []string{"\x00\x00\x27\x0a"}, Format: Format{"a shapefile", "if it is airspace, zip it with its other files and " + asAirspace}},
	{name: `(?i)\.(are|sls|spc)(\.\w+)?$`, Format: Format{"airspace from NEST", asAirspace}},
	{text: `(?m)^AC \w+\s*$(?s:.*)^AN `, Format: Format{"OpenAir airspace", "convert it to GeoJSON, and " + asAirspace}},
	{text: `(?m)^\d+:\d\d:\d\d(\.\d+)?\s*>`, Format: Format{"a BlueSky scenario, which has commands but no trajectory", "run it in BlueSky, and log the positions " + asTable}},
	{text: `(?m)^[*@][0-9A-Fa-f]{14,40};`, Format: Format{"raw Mode S messages (AVR)", asSBS}},
	{starts: []string{"\x1a1", "\x1a2", "\x1a3"}, Format: Format{"raw Mode S messages (Beast)", asSBS}},
	{name: `(?i)\.bst(\.\w+)?$`, Format: Format{"a recording of BaseStation itself", "log its output on port 30003 instead"}},
	{name: `(?i)\.(ast|asterix)(\.\w+)?$`, Format: Format{"ASTERIX radar data", "decode it, save it " + asTable + ", and add --surveillance"}},
	{starts: []string{"\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4", "\x0a\x0d\x0d\x0a"}, Format: Format{"a network capture", "decode its messages, save them " + asTable + ", and add --surveillance"}},
	{starts: []string{"FileType=text/acmi"}, Format: Format{"a Tacview recording", "export it " + asTable}},
	{starts: []string{"SQLite"}, Format: Format{"an SQLite database", "export its positions " + asTable}},
	{starts: []string{"\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05"}, Format: Format{"a Python pickle", "load it in Python, and save it with to_parquet or to_csv"}},
	{starts: []string{"ARROW1", "FEA1", "Obj\x01"}, Format: Format{"Arrow, Feather or Avro", "save it as Parquet or CSV"}},
	{starts: []string{"%PDF"}, Format: Format{"a PDF document", "ask for the data " + asTable}},
}

// patterns are compiled only when a file has been refused.
var patterns = sync.OnceValue(func() map[string]*regexp.Regexp {
	all := map[string]*regexp.Regexp{}
	for _, f := range formats {
		all[f.text], all[f.name] = regexp.MustCompile(f.text), regexp.MustCompile(f.name)
	}
	return all
})

// Identify names the format of a file, from its name and its first few KiB.
// Ask only once the file has been refused: a name proves nothing.
func Identify(name, head string) (Format, bool) {
	fits := func(pattern, text string) bool { return pattern != "" && patterns()[pattern].MatchString(text) }
	for _, f := range formats {
		for _, magic := range f.starts {
			if strings.HasPrefix(head, magic) {
				return f.Format, true
			}
		}
		if fits(f.text, head) || fits(f.name, name) {
			return f.Format, true
		}
	}
	return Format{}, false
}
