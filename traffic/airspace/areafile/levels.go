package areafile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// unlimited is the flight level that files give for no ceiling.
const unlimited = 999

// The units of levels, as their sizes. Zero stands for one that is not known.
const (
	foot  unit.Feet = 1
	metre unit.Feet = 1 / 0.3048
)

var levelUnits = map[string]unit.Feet{
	"fl": unit.FL, "flightlevel": unit.FL, "flightlevels": unit.FL,
	"ft": foot, "f": foot, "feet": foot, "foot": foot, "pieds": foot, "'": foot,
	"m": metre, "metre": metre, "metres": metre, "meter": metre, "meters": metre,
}

// level is a floor or a ceiling as a file gives it.
type level struct {
	given bool
	value float64
	unit  unit.Feet
	// aboveGround marks a height, and byNOTAM a level that the file leaves open.
	aboveGround, byNOTAM bool
}

var levelText = regexp.MustCompile(`^(fl-?|f|a|flightlevel|niveau)?([-+]?\d[\d.,]*(?:e[-+]?\d+)?)(fl|ft|feet|foot|f|pieds|'|metres?|meters?|m)??\(?(amsl|msl|qnh|alt|std|agl|asfc|sfc|agnd|gnd|aal|sol)?\)?(?:\*|\(?(?:ex|in)cl[a-z.]*\)?)?$`)

// grouped is a number such as 3,500 or 3.500.
var grouped = regexp.MustCompile(`^[1-9]\d?[.,]\d{3}$`)

// parseLevel reads text such as 195, FL115, SFC, UNL, 3500 FT AMSL or 1 500 m.
// A bare number is in the given unit. Empty text is a level that is not given.
func parseLevel(text string, in unit.Feet) (level, error) {
	plain := strings.ReplaceAll(fold(text), " ", "")
	switch plain {
	case "", "null", "nan", "na", "n/a", "none", "-":
		return level{}, nil
	case "gnd", "sfc", "sol", "surface", "ground", "msl", "amsl", "asfc", "agl":
		return level{given: true, unit: foot}, nil
	case "unl", "unltd", "unlim", "unlimited", "ill", "illimite", "illimitee", "-9998": // the last is the FAA's
		return level{given: true, value: unlimited, unit: unit.FL}, nil
	case "notam", "bynotam":
		return level{byNOTAM: true}, nil
	}
	bad := fmt.Errorf("level %.40q: want one such as FL115, 3500 FT AMSL, 1000 M, SFC or UNL", text)
	match := levelText.FindStringSubmatch(plain)
	if match == nil {
		if l, ok := higherOf(plain); ok {
			return l, nil
		}
		return level{}, bad
	}
	prefix, number, suffix, datum := match[1], match[2], match[3], match[4]
	l := level{given: true, unit: cmp.Or(levelUnits[suffix], in), aboveGround: isGround(datum)}
	if prefix != "" || l.unit == 0 && datum == "std" {
		l.unit = unit.FL
	} else if l.unit == 0 && datum != "" {
		l.unit = foot
	}
	if l.unit != unit.FL && grouped.MatchString(number) && (suffix+datum != "" || strings.Contains(number, ",")) {
		number = strings.NewReplacer(",", "", ".", "").Replace(number)
	}
	var err error
	if l.value, err = strconv.ParseFloat(strings.Replace(number, ",", ".", 1), 64); err != nil {
		return level{}, bad
	}
	return l, nil
}

// higherOf reads an altitude and a height, of which the higher holds, as in
// 3500 FT AMSL / 1000 FT ASFC.
func higherOf(text string) (level, bool) {
	first, second, _ := strings.Cut(text, "/")
	if !levelText.MatchString(first) || !levelText.MatchString(second) {
		return level{}, false
	}
	a, errA := parseLevel(first, 0)
	b, errB := parseLevel(second, 0)
	feet := max(unit.Feet(a.value)*a.unit, unit.Feet(b.value)*b.unit)
	ok := errA == nil && errB == nil && a.unit != 0 && b.unit != 0 && a.aboveGround != b.aboveGround
	return level{given: true, value: float64(feet), unit: foot, aboveGround: true}, ok
}

func isGround(datum string) bool {
	switch datum {
	case "agl", "asfc", "sfc", "agnd", "gnd", "aal", "sol", "hei", "0": // HEI is AIXM's, and 0 openAIP's
		return true
	}
	return false
}

// bare reports whether the level is a number with no unit. Zero needs none.
func (l level) bare() bool { return l.unit == 0 && l.value != 0 }

// nines reports whether the value is a run of nines, which files give for no ceiling.
func (l level) nines() bool { return l.value == 9999 || l.value == 99999 || l.value == 999999 }

// feet takes a bare number in the given unit, and a missing one as the fallback.
func (l level) feet(in, fallback unit.Feet) (unit.Feet, error) {
	const lowest = -2000 // feet; under the Dead Sea
	in = cmp.Or(l.unit, in)
	switch alt := unit.Feet(l.value) * in; {
	case !l.given:
		return fallback, nil
	case in == unit.FL && l.nines():
		return unlimited * unit.FL, nil
	case in == unit.FL && !(l.value >= 0 && l.value <= unlimited):
		return 0, fmt.Errorf("level %v: want a flight level from 0 to 999, in hundreds of feet", l.value)
	case alt < lowest:
		return 0, fmt.Errorf("level %v is under the ground", l.value)
	default:
		return min(max(alt, 0), unlimited*unit.FL), nil
	}
}

var errFlat = errors.New("its floor and ceiling are the same")

// bandOf returns a volume with no shape yet. Bare numbers are in the given unit.
func bandOf(floor, ceiling level, in unit.Feet) (airspace.Volume, error) {
	low, lowErr := floor.feet(in, 0)
	high, highErr := ceiling.feet(in, unlimited*unit.FL)
	if ceiling.aboveGround && !floor.aboveGround && high <= low {
		high += low // the ground must be high there
	}
	switch {
	case lowErr != nil || highErr != nil:
		return airspace.Volume{}, cmp.Or(lowErr, highErr)
	case low == high:
		return airspace.Volume{}, errFlat
	case low > high:
		return airspace.Volume{}, fmt.Errorf("floor FL%.4g is not under ceiling FL%.4g", low/unit.FL, high/unit.FL)
	}
	return band(low, high), nil
}

// parseLevels reads the two levels of a format that always has flight levels.
func parseLevels(floor, ceiling string) (low, high unit.Feet, err error) {
	read := func(text string, fallback unit.Feet) (unit.Feet, error) {
		l, err := parseLevel(text, unit.FL)
		if err != nil {
			return 0, err
		}
		return l.feet(unit.FL, fallback)
	}
	if low, err = read(floor, 0); err == nil {
		high, err = read(ceiling, unlimited*unit.FL)
	}
	return low, high, err
}

// band returns a volume between two levels. A floor of 0 becomes no floor, since barometric altitudes go below
// zero.
func band(low, high unit.Feet) airspace.Volume {
	v := airspace.Volume{Floor: low, Ceiling: high}
	if low == 0 {
		v.Floor = airspace.NoFloor
	}
	if high == unlimited*unit.FL {
		v.Ceiling = airspace.NoCeiling
	}
	return v
}
