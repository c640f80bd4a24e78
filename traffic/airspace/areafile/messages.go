package areafile

import (
	"fmt"
	"slices"
	"strings"

	"atmsim/internal/textfile"
)

func (r *reader) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, r.file+": "+fmt.Sprintf(format, args...))
}

// note is a repair or an assumption, made for some areas of a file.
type note struct {
	file, text string
	codes      []string
}

// note records a repair to an area. Equal repairs become one warning, as a file may have hundreds.
func (r *reader) note(text, code string) {
	i := slices.IndexFunc(r.notes, func(n note) bool { return n.file == r.file && n.text == text })
	if i < 0 {
		i, r.notes = len(r.notes), append(r.notes, note{file: r.file, text: text})
	}
	r.notes[i].codes = append(r.notes[i].codes, code)
}

func (r *reader) warnOfNotes() {
	const most = 3
	for _, n := range r.notes {
		codes := slices.Compact(slices.Sorted(slices.Values(n.codes)))
		where := strings.Join(codes[:min(len(codes), most)], ", ")
		if len(codes) > most {
			where += fmt.Sprintf(" and %d more", len(codes)-most)
		}
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s: in %s, %s", n.file, where, n.text))
	}
}

// place is a line of a file, kept for a fault that shows only later.
type place struct {
	file string
	line int
}

func (p place) errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", p.file, p.line, fmt.Errorf(format, args...))
}

// adviceOn says what to do with a file in a format that is recognised but not read.
func adviceOn(member *textfile.Member) string {
	head, _ := member.TextHead(textfile.Dialect{}, 16<<10) // it has been read before
	has := func(mark string) bool { return strings.Contains("\n"+head, mark) }
	var format, flags string
	switch {
	case has("<kml"):
		format = "KML"
	case has("\nSQLite format 3"):
		format = "a GeoPackage"
	case has(`"Topology"`):
		format, flags = "TopoJSON", "-s_srs EPSG:4326 " // it names no coordinate system
	case has("esriGeometry"):
		format = "Esri JSON"
	case has("\nAC ") && has("\nAH "):
		return ". This is OpenAir: its publisher or openAIP may have the same airspace as GeoJSON"
	case has("AIXM"):
		return ". This is AIXM: openAIP has most countries' airspace as GeoJSON"
	default:
		return ""
	}
	return fmt.Sprintf(". This is %s: convert it with GDAL: %s", format, conversion(flags, member.Name))
}
