package stamp

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // for machines that have no zones of their own
	"unicode"

	"atmsim/traffic/unit"
)

// zone is what follows a time of day.
type zone struct {
	text     string
	location *time.Location
	// abbreviation, such as CEST, is what the location must call its time.
	abbreviation string
}

// abbreviations gives a place for each that has one meaning in aviation. CST
// and IST have several.
var abbreviations = map[string]string{
	"WET": "Europe/Lisbon", "WEST": "Europe/Lisbon", "BST": "Europe/London", "CET": "Europe/Paris", "CEST": "Europe/Paris",
	"EET": "Europe/Athens", "EEST": "Europe/Athens", "MSK": "Europe/Moscow", "JST": "Asia/Tokyo",
	"EST": "America/New_York", "EDT": "America/New_York", "CDT": "America/Chicago", "MST": "America/Denver", "MDT": "America/Denver",
	"PST": "America/Los_Angeles", "PDT": "America/Los_Angeles",
}

// Location returns the zone of a name such as Europe/Paris, CET, UTC or +02:00,
// in any letter case. An abbreviation stands for its place, in summer and winter.
func Location(name string) (*time.Location, error) {
	z, ok := parseZone(name)
	if !ok || z.location == nil {
		return nil, fmt.Errorf("time zone %.40q: want a name such as Europe/Paris, or an offset such as +02:00", name)
	}
	return z.location, nil
}

// parseZone gives no location for a word that it does not know, such as "local".
func parseZone(text string) (z zone, ok bool) {
	z.text = text
	text = strings.Trim(text, " ()")
	if i := strings.IndexAny(text, " [("); i > 0 && (text[0] == '+' || text[0] == '-') {
		text = text[:i] // as in +02:00[Europe/Paris] and +0200 CEST
	}
	text = strings.Trim(text, "[]")
	upper := strings.ToUpper(text)
	if offset, isOffset := parseOffset(upper); isOffset {
		z.location = time.FixedZone(text, offset)
		return z, true
	}
	if strings.Contains(text, "/") {
		z.location = loadLocation(text)
		return z, z.location != nil
	}
	if z.abbreviation = upper; upper == "MEZ" || upper == "MESZ" {
		z.abbreviation = "C" + strings.TrimSuffix(upper[1:], "Z") + "T"
	}
	if place, known := abbreviations[z.abbreviation]; known {
		z.location = loadLocation(place)
	}
	return z, len(text) <= 6 && !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
}

func loadLocation(name string) *time.Location {
	titled := []rune(strings.ToLower(name))
	for i, r := range titled {
		if i == 0 || !unicode.IsLetter(titled[i-1]) {
			titled[i] = unicode.ToUpper(r)
		}
	}
	for _, spelling := range []string{name, string(titled)} {
		if location, err := time.LoadLocation(spelling); err == nil {
			return location
		}
	}
	return nil
}

// parseOffset reads UTC or an offset from it, in seconds.
func parseOffset(text string) (int, bool) {
	if slices.Contains([]string{"Z", "UTC", "GMT", "UT", "TU", "ZULU"}, text) {
		return 0, true
	}
	text = strings.ReplaceAll(strings.TrimPrefix(strings.TrimPrefix(text, "UTC"), "GMT"), " ", "")
	if text == "" || text[0] != '+' && text[0] != '-' {
		return 0, false
	}
	hours, rest, ok := cutTwoDigits(text[1:])
	minutes := 0
	if ok && rest != "" {
		minutes, rest, ok = cutTwoDigits(strings.TrimPrefix(rest, ":"))
	}
	offset := hours*3600 + minutes*60
	if text[0] == '-' {
		offset = -offset
	}
	return offset, ok && rest == "" && hours <= 14 && minutes <= 59
}

var errZone = errors.New("names a zone that is unknown, or not in use on that date: set --time-zone, as in Europe/Paris")

// inZone converts a local time, wall, to UTC. text is the zone as the row writes it, and may be empty.
func (p *Parser) inZone(wall unit.Time, text string) (unit.Time, error) {
	if text == "" {
		text = p.RowZone
	}
	if text != "" {
		if text != p.named.text {
			z, ok := parseZone(text)
			if !ok {
				return 0, errNotTime
			}
			p.named = z
		}
		if p.named.location != nil && p.named.abbreviation == "" {
			return p.local(wall, p.named.location), nil
		}
		for _, location := range []*time.Location{p.named.location, p.Zone} {
			if t, ok := abbreviated(wall, location, p.named.abbreviation); ok {
				return t, nil
			}
		}
		if p.Zone == nil {
			return 0, errZone
		}
	}
	if p.Zone == nil {
		p.Seen.Zoneless = true
		return wall, nil
	}
	return p.local(wall, p.Zone), nil
}

func zoneAt(t unit.Time, location *time.Location) (string, unit.Seconds) {
	name, offset := time.Unix(int64(t), 0).In(location).Zone()
	return name, unit.Seconds(offset)
}

// abbreviated returns the instant at which a location shows wall under the abbreviation.
func abbreviated(wall unit.Time, location *time.Location, abbreviation string) (unit.Time, bool) {
	for _, side := range []unit.Seconds{-unit.Day, unit.Day} {
		if location == nil {
			break
		}
		if name, offset := zoneAt(wall.Add(side), location); name == abbreviation {
			return wall.Add(-offset), true
		}
	}
	return 0, false
}

// local returns the first instant at which a location shows wall. A time that
// the start of summer time skips is read by the winter's clock.
func (p *Parser) local(wall unit.Time, location *time.Location) unit.Time {
	_, before := zoneAt(wall.Add(-unit.Day), location)
	_, after := zoneAt(wall.Add(unit.Day), location)
	first, second := wall.Add(-before), wall.Add(-after)
	if before == after {
		return first
	}
	_, atFirst := zoneAt(first, location)
	_, atSecond := zoneAt(second, location)
	if atFirst == before && atSecond == after {
		_, change := time.Unix(int64(first), 0).In(location).ZoneBounds()
		p.Seen.Fold = unit.Interval{Start: unit.At(change).Add(after - before), End: unit.At(change)}
	} else if atSecond == after {
		return second
	}
	return first
}
