package clean

import (
	"math"
	"slices"
	"strings"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// Labels are a callsign, an origin, a destination and a type. Any may be empty.
type Labels [4]string

func labelsOfFlight(f *traffic.Flight) Labels {
	return Labels{f.Callsign, f.Origin, f.Destination, f.AircraftType}
}

func (l Labels) give(f *traffic.Flight) {
	f.Callsign, f.Origin, f.Destination, f.AircraftType = l[0], l[1], l[2], l[3]
}

// or fills the empty labels from others.
func (l Labels) or(others Labels) Labels {
	for i := range l {
		if l[i] == "" {
			l[i] = others[i]
		}
	}
	return l
}

// Label stores a copy of a row's labels in the track, and returns their index for Fix.Labels. Each flight of a
// track takes the labels of its own fixes. Past 256 different sets under one id, the last stands for the rest.
func (t *Track) Label(l Labels) uint8 {
	if i := slices.Index(t.labels, l); i >= 0 {
		return uint8(i)
	}
	if len(t.labels) <= math.MaxUint8 {
		all := strings.Join(l[:], "")
		if len(all) == max(len(l[0]), len(l[1]), len(l[2]), len(l[3])) {
			all = strings.Clone(all) // Join need not copy a lone text
		}
		for i, text := range l {
			l[i], all = all[:len(text)], all[len(text):]
		}
		if t.labels = append(t.labels, l); len(t.labels) == 1 {
			l.give(&t.Flight)
		}
	}
	return uint8(len(t.labels) - 1)
}

// labelsOf returns the earliest value of each label among the fixes.
func (t *Track) labelsOf(fixes []Fix) (earliest Labels) {
	var since [len(earliest)]unit.Time
	for i := range fixes {
		f := &fixes[i]
		for j, text := range t.labels[f.Labels] {
			if text != "" && (earliest[j] == "" || f.Time < since[j] || f.Time == since[j] && text < earliest[j]) {
				earliest[j], since[j] = text, f.Time
			}
		}
	}
	return earliest
}

// relabel gives one of the track's flights its own labels, and the track's
// where it has none.
func (c cleaner) relabel(flight *traffic.Flight, fixes []Fix) {
	own := c.labelsOf(fixes)
	if c.Nature == Recorded { // the last point has the labels of the segment that leads to the next flight
		fixes = fixes[:len(fixes)-1]
	}
	for i := range fixes {
		if c.labels[fixes[i].Labels].or(own) != own {
			c.note(relabelled, &fixes[i])
		}
	}
	own.or(labelsOfFlight(flight)).give(flight)
}

// callsignOf returns the callsign of a fix's row.
func (c cleaner) callsignOf(f *Fix) string {
	if f.Callsign == 0 && len(c.labels) > 1 {
		return c.labels[f.Labels][0]
	}
	return c.log.Callsigns[f.Callsign]
}

// sameFlightNumber reports whether two callsigns may be one flight's, with the
// airline's code of two characters in one and of three in the other: AF12 and AFR12.
func sameFlightNumber(a, b string) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	return len(b) > 3 && len(a) == len(b)-1 && a[2:] == b[3:]
}

// distinctive returns a callsign as it is compared, or "" for one that many
// aircraft may have at once, such as 00000000, ???????? or UNKNOWN.
func distinctive(callsign string) string {
	callsign = strings.ToUpper(strings.TrimSpace(callsign))
	if len(callsign) < 4 || strings.Trim(callsign, callsign[:1]) == "" ||
		slices.Contains([]string{"UNKNOWN", "UNKN", "INCONNU", "NOCALL", "BLOCKED", "TEST"}, callsign) {
		return ""
	}
	return callsign
}
