package input

import (
	"fmt"
	"slices"
	"strings"

	"atmsim/internal/textfile"
	"atmsim/traffic/input/internal/clean"
)

// layout says where a table keeps what, and what kind of table it is.
type layout struct {
	headings     []heading
	column       [roles]int // -1 where there is none
	positionTime int        // the column that says when the position was received
	military     int        // the column that flags a military aircraft
	hemisphere   [2]int     // the columns that say N or S, and E or W
	format       string
	nature       clean.Nature
	altitudeUnit string   // empty if neither the header nor the format tells
	absent       []string // names that the user gave and the header lacks
}

const (
	formatTable      = "table"
	formatTrajectory = "trajectory"
	formatArchive    = "R&D archive"
	formatFR24       = "Flightradar24"
)

func findLayout(h textfile.Header, opts Options) layout {
	l := layout{headings: make([]heading, len(h))}
	keys := make([]string, len(h))
	for i, name := range h {
		l.headings[i] = headingOf(name)
		keys[i] = l.headings[i].key
	}
	l.positionTime = l.find("lastposupdate lastposition")
	l.military = l.find("dbflags military ismilitary militaire")
	l.hemisphere = [2]int{l.find(hemisphereNames[0]), l.find(hemisphereNames[1])}
	for r := range roles {
		name, given := opts.Columns[roleNames[r]]
		if !given {
			l.column[r] = l.find(usualNames[r])
			continue
		}
		if l.column[r] = slices.Index(h, name); l.column[r] < 0 {
			l.column[r] = l.find(textfile.Key(name))
		}
		if l.column[r] < 0 {
			l.absent = append(l.absent, name)
		}
	}
	if opts.Columns["address"] != "" && opts.Columns["id"] == "" {
		l.column[roleID] = -1
	}
	if !l.has(roleTime) && opts.Columns["date"] == "" {
		l.column[roleTime], l.column[roleDate] = l.column[roleDate], -1
	}
	if l.has(roleAddress) && !l.has(roleCallsign) {
		l.column[roleCallsign] = l.find(flightNames)
	}
	if isFR24 := l.has(rolePosition) && slices.Contains(keys, "utc"); !l.has(roleID) && !l.has(roleAddress) && !isFR24 {
		l.column[roleID] = l.find(weakIDs)
	}
	l.classify(keys, opts)
	return l
}

// find returns the column that has the best of the names, or −1. A name alone
// is better than any with a note.
func (l *layout) find(names string) int {
	for _, noted := range []bool{false, true} {
		for name := range strings.FieldsSeq(names) {
			if i := slices.IndexFunc(l.headings, func(h heading) bool { return h.key == name || noted && h.stem == name }); i >= 0 {
				return i
			}
		}
	}
	return -1
}

func (l *layout) heading(r role) heading {
	if !l.has(r) {
		return heading{}
	}
	return l.headings[l.column[r]]
}

// classify names the format, and settles what follows from it.
func (l *layout) classify(keys []string, opts Options) {
	key := func(r role) string { return l.heading(r).key }
	l.altitudeUnit = l.heading(roleAltitude).altitudeUnit()
	l.format, l.nature = formatTable, clean.Tabled
	switch {
	case key(roleID) == "flightid" && key(roleAltitude) == "altitudeft":
		l.format, l.nature = formatTrajectory, clean.Stated
		if key(roleCallsign) == "callsign" && key(roleOrigin) == "origin" && key(roleDestination) == "destination" && key(roleType) == "aircrafttype" {
			l.nature = clean.Written
		}
	case key(roleID) == "ectrlid":
		l.format, l.nature = formatArchive, clean.Planned
	case key(roleAddress) == "icao24" && key(roleAltitude) == "baroaltitude":
		l.format, l.nature, l.altitudeUnit = "OpenSky", clean.Surveillance, "m"
	case key(roleAltitude) == "altitude" && (key(roleTime) == "networktime" || l.has(rolePosition) && slices.Contains(keys, "utc")):
		l.format, l.nature, l.altitudeUnit = formatFR24, clean.Surveillance, "ft"
	case key(roleAltitude) == "altitude" && key(roleTime) == "timestamp" && key(roleLat) == "latitude" &&
		(key(roleAddress) == "icao24" || key(roleID) == "flightid" && slices.Contains(keys, "groundspeed")):
		l.format, l.nature, l.altitudeUnit = "traffic library", clean.Surveillance, "ft"
	case l.has(roleAddress):
		l.nature = clean.Surveillance
	}
	if opts.Surveillance {
		l.nature = clean.Surveillance
	}
	if l.nature == clean.Surveillance && !l.has(roleID) && l.has(roleAddress) {
		l.nature = clean.Transponder
	}
	if opts.AltitudeUnit != "" {
		l.altitudeUnit = opts.AltitudeUnit
	}
}

func (l *layout) has(r role) bool { return l.column[r] >= 0 }

// lacking lists the roles that a table must have and this one does not.
func (l *layout) lacking() (names []string) {
	for r, lacks := range [roles]bool{
		roleTime:     !l.has(roleTime),
		roleLat:      !l.has(roleLat) && !l.has(rolePosition),
		roleLon:      !l.has(roleLon) && !l.has(rolePosition),
		roleAltitude: !l.has(roleAltitude),
	} {
		if lacks {
			names = append(names, roleNames[r])
		}
	}
	return names
}

// nameless reports whether nothing tells the table's flights apart, so that it holds one.
func (l *layout) nameless() bool {
	return !l.has(roleID) && !l.has(roleAddress) && l.format != formatFR24
}

// mainRoles are those that a table must have, and the id.
const mainRoles = 5

func (l *layout) found() int {
	if l.nameless() {
		return mainRoles - 1 - len(l.lacking())
	}
	return mainRoles - len(l.lacking())
}

func (l *layout) complete() bool { return len(l.lacking()) == 0 && len(l.absent) == 0 }

// refusal says why a header is not enough. One that lacks a single column is
// faulty traffic, which an archive may not pass over as it does other tables.
func (l *layout) refusal(file string, h textfile.Header) error {
	if len(h) < 3 {
		return fmt.Errorf("%s: %w", file, ErrNotTraffic)
	}
	columns := fmt.Sprintf("%.300q", strings.Join(h, ", "))
	var cause string
	if lacking := l.lacking(); len(l.absent) > 0 {
		cause = fmt.Sprintf("--column names %q, but the columns are %s", l.absent[0], columns)
	} else {
		cause = fmt.Sprintf("no column for %s among %s; name it as in --column %s=NAME", strings.Join(lacking, ", "), columns, lacking[0])
	}
	if l.found() >= mainRoles-1 {
		return fmt.Errorf("%s: %s", file, cause)
	}
	return fmt.Errorf("%s: %w: %s", file, ErrNotTraffic, cause)
}
