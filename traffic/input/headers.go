package input

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"

	"atmsim/internal/textfile"
	"atmsim/traffic/input/internal/measure"
	"atmsim/traffic/input/internal/stamp"
)

// This file knows the names that people give to columns.

// role is what a column means.
type role int

const (
	roleID role = iota
	roleAddress
	roleTime
	roleDate
	roleZone
	roleLat
	roleLon
	rolePosition // latitude and longitude in one field
	roleAltitude
	roleCallsign
	roleOrigin
	roleDestination
	roleType
	roleGround
	roles
)

var roleNames = [roles]string{"id", "address", "time", "date", "zone", "lat", "lon", "position", "altitude", "callsign", "origin", "destination", "type", "ground"}

// usualNames are the headers taken for each role, best first, as textfile.Key gives them.
var usualNames = [roles]string{
	roleID:      "flightid ectrlid trajectoryid trackid idvol idduvol volid identifiantvol identifiantduvol",
	roleAddress: "icao24 hex icaoaddress hexident adresseoaci adresseicao adresse24bits",
	roleTime: "time timestamp timeover datetime utc timeutc timestamputc networktime timeofday epoch " +
		"dateheure dateetheure horodatage heure heuredeparis heuredepassage horaire temps instant hhmmss seconds secondes secondssincemidnight",
	roleDate:     "date day flightdate dateofflight dof jour datevol dateduvol",
	roleZone:     "timezone tz utcoffset fuseau fuseauhoraire",
	roleLat:      "lat latitude latdeg latitudedeg",
	roleLon:      "lon longitude lng long londeg longitudedeg",
	rolePosition: "position coordinates coordonnees latlon",
	roleAltitude: "altitudeft altft altitudefeet altitudem altm altitudemetres altitudemeters flightlevel fl niveaudevol niveauvol niveau " +
		"baroaltitude altbaro altitudebaro barometricaltitude pressurealtitude altitudepression altitude alt level afl",
	roleCallsign: "callsign indicatif indicatifdappel indicatifvol acid",
	roleOrigin: "origin adep departure estdepartureairport departureairporticao departureairport originairporticao originairport originicao origicao depicao " +
		"depart origine provenance aeroportdepart aeroportdedepart aerodromedepart aerodromededepart",
	roleDestination: "destination ades arrival estarrivalairport arrivalairporticao arrivalairport destinationairporticao destinationairport destinationicao desticao arricao " +
		"arrivee aeroportarrivee aeroportdarrivee aerodromearrivee aerodromedarrivee",
	roleType: "aircrafttypeicao icaoaircrafttype aircrafttype actype typecode icaotype aircrafticao typedesignator " +
		"typeavion typedavion typeappareil typedappareil typeaeronef typedaeronef",
	roleGround: "onground ausol",
}

// hemisphereNames are those of the columns that GPS loggers put after a latitude and a longitude.
var hemisphereNames = [2]string{
	"ns latns latdir latdirection latitudedirection lathemisphere latitudehemisphere latref latituderef",
	"ew eo lonew londir londirection longitudedirection lonhemisphere longitudehemisphere lonref longituderef",
}

// flightNames are headers of a column with a flight's name. It is the callsign if the table has an address column,
// and otherwise the id.
const flightNames = "flight vol flightnumber flightno numerodevol numerovol numvol nvol ndevol novol nodevol"

// weakIDs are taken for the id of a table that has no better one, and no address.
const weakIDs = "id identifiant " + flightNames + " callsign indicatif indicatifdappel acid " +
	"icao address adresse modes aircraftid registration immatriculation immat reg tail tailnumber " +
	"ident uid targetid tracknumber trackno piste numeropiste numerodepiste"

// heading is a column's name, taken apart.
type heading struct {
	key string
	// stem is the key without the notes: what stands in brackets, and the words
	// that give a unit or a zone, as in "Heure (UTC)" and "altitude_pieds".
	stem  string
	notes []string // in lower case
}

func headingOf(name string) heading {
	h := heading{key: textfile.Key(name)}
	notLetter := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	name = strings.ToLower(name)
	if i := strings.IndexAny(name, "(["); i > 0 {
		name, h.notes = name[:i], strings.FieldsFunc(name[i:], notLetter)
	} else if i := zonePattern().FindStringIndex(name); i != nil && i[0] > 0 {
		name = name[:i[0]]
	}
	words := strings.FieldsFunc(name, notLetter)
	for _, word := range words {
		if len(words) > 1 && isNote(word) {
			h.notes = append(h.notes, word)
		} else {
			h.stem += textfile.Key(word)
		}
	}
	return h
}

func isNote(word string) bool {
	switch word {
	case "en", "in", "deg", "degrees", "degres", "degrés", "dd", "dms", "wgs84",
		"s", "sec", "secs", "ms", "unix", "hhmmss", "hhmm", "utc", "tu", "z", "gmt", "local", "locale", "lt", "cet", "cest", "paris",
		"100ft", "x100ft", "x100":
		return true
	}
	return measure.UnitOf(word) != ""
}

// altitudeUnit returns the unit that the heading gives to altitudes, or "".
func (h heading) altitudeUnit() string {
	if h.says("100", "x100", "100ft", "x100ft", "hundreds", "centaines") {
		return "fl"
	}
	for _, note := range h.notes {
		if name := measure.UnitOf(note); name != "" {
			return name
		}
	}
	switch h.stem {
	case "altitudeft", "altft", "altitudefeet", "altbaro":
		return "ft"
	case "altitudem", "altm", "altitudemetres", "altitudemeters":
		return "m"
	case "flightlevel", "fl", "niveaudevol", "niveauvol", "niveau", "level", "afl":
		return "fl"
	}
	return ""
}

func (h heading) says(words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return h.stem == word || slices.Contains(h.notes, word) })
}

// timeUnit returns what the heading says that small numbers are, or "".
func (h heading) timeUnit() string {
	switch {
	case h.says("hhmmss"):
		return "hhmmss"
	case h.says("hhmm"):
		return "hhmm"
	case h.says("s", "sec", "secs", "seconds", "secondes", "secondssincemidnight"):
		return "s"
	}
	return ""
}

var zonePattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)(?:europe|america|asia|africa|atlantic|australia|indian|pacific)/[a-z_/-]*[a-z]|(?:utc|gmt|tu) ?[+-] ?\d\d?(?::?\d\d)?\b`)
})

// zoneIn returns the zone that a heading or a title names, or nil.
func zoneIn(text string) *time.Location {
	names := zonePattern().FindAllString(text, 1)
	for _, word := range strings.FieldsFunc(strings.ToUpper(text), func(r rune) bool { return !unicode.IsLetter(r) }) {
		switch word {
		case "UTC", "GMT", "TU", "Z", "CET", "CEST", "WET", "EET", "EEST", "BST", "EDT", "PST", "PDT":
			names = append(names, word)
		case "PARIS":
			names = append(names, "Europe/Paris")
		}
	}
	for _, name := range names {
		if location, err := stamp.Location(strings.Replace(strings.ToUpper(name), "TU+", "UTC+", 1)); err == nil {
			return location
		}
	}
	return nil
}

// zoneInTitle returns the zone of a line such as "Time zone: Europe/Paris" or
// "Heures en UTC+2", but not of "Exported at 09:00 CEST".
func zoneInTitle(lines []string) *time.Location {
	for _, line := range lines {
		for _, lead := range []string{"time zone", "timezone", "time_zone", "fuseau", "times ", "heures ", "heure de ", "heure locale", "local time"} {
			if _, rest, found := strings.Cut(strings.ToLower(line), lead); found {
				if location := zoneIn(rest); location != nil {
					return location
				}
			}
		}
	}
	return nil
}
