package areafile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"atmsim/internal/textfile"
	"atmsim/traffic/unit"
)

// levelFinder finds the levels among the properties of one file's features.
type levelFinder struct {
	Levels
	// names remembers readLevelName, and holds nil for other names.
	names map[string]*levelName
	// seen marks the sides for which some feature has a property, even an empty one.
	seen [3]bool
	// candidates are other properties that could be levels, each with an example.
	candidates []property
}

// nameOf returns what a property says of a level, or nil.
func (f *levelFinder) nameOf(p property) *levelName {
	const mostRemembered = 10_000
	n, known := f.names[p.name]
	if known {
		return n
	}
	if read, ok := readLevelName(p.name); ok && (!f.named() || read.side == neither || read.role != holdsValue) {
		n = &read
	}
	for side, name := range map[side]string{floorSide: f.Floor, ceilingSide: f.Ceiling} {
		rest, ok := strings.CutPrefix(p.key, keyOf(name))
		if more, _ := (levelName{}).withWords(rest, false); name != "" && ok && (rest == "" || rest == "value" || more.role != holdsValue && more.side == neither) {
			whole, _ := readLevelName(p.name)
			n = &levelName{side: side, role: more.role, unit: whole.unit, sure: true, rank: -2}
		}
	}
	if f.names == nil || len(f.names) > mostRemembered {
		f.names = map[string]*levelName{}
	}
	f.names[p.name] = n
	return n
}

// find returns a feature's floor and ceiling.
func (f *levelFinder) find(ps properties) (floor, ceiling level, err error) {
	if f.None {
		return floor, ceiling, nil
	}
	floor, floorSure, floorErr := f.findSide(ps, floorSide)
	ceiling, ceilingSure, ceilingErr := f.findSide(ps, ceilingSide)
	// A name such as "base" or "sup" is a level's only in a pair.
	if !floorSure && !ceiling.given {
		floor = level{}
	}
	if !ceilingSure && !floor.given {
		ceiling = level{}
	}
	f.seen[floorSide], f.seen[ceilingSide] = f.seen[floorSide] || floor.given, f.seen[ceilingSide] || ceiling.given
	if !floor.given || !ceiling.given {
		f.noteCandidates(ps)
	}
	return floor, ceiling, cmp.Or(floorErr, ceilingErr)
}

func (f *levelFinder) findSide(ps properties, s side) (l level, sure bool, err error) {
	for _, p := range f.inRole(ps, s, holdsValue) {
		n := f.nameOf(p)
		f.seen[s] = f.seen[s] || n.sure
		in, err := f.unitOf(ps, p, n)
		if err == nil {
			l, err = parseLevel(p.value, in)
		}
		if err != nil && n.sure {
			return level{}, true, fmt.Errorf("%s: %w", p.name, err)
		} else if err != nil || l == (level{}) {
			continue
		}
		if datums := f.inRole(ps, s, holdsDatum); len(datums) > 0 {
			l = l.over(keyOf(wholeCode(datums[0].value)))
		}
		l.aboveGround = (l.aboveGround || n.aboveGround) && l.value > 0
		return l, n.sure, nil
	}
	return level{}, false, nil
}

// over returns the level with its datum, such as AGL or AMSL, taken from another property.
func (l level) over(datum string) level {
	switch {
	case strings.HasPrefix(datum, "unl"):
		return level{given: true, value: unlimited, unit: unit.FL}
	case l.unit == 0 && (datum == "std" || datum == "fl"):
		l.unit = unit.FL
	case l.unit == 0 && (datum == "msl" || datum == "amsl" || isGround(datum)):
		l.unit = foot
	}
	l.aboveGround = l.aboveGround || isGround(datum) && l.unit != unit.FL
	return l
}

// inRole returns the properties of one side and role, the plainest name first.
func (f *levelFinder) inRole(ps properties, s side, r role) properties {
	var found properties
	for _, p := range ps {
		if n := f.nameOf(p); n != nil && n.side == s && n.role == r {
			found = append(found, p)
		}
	}
	slices.SortStableFunc(found, func(a, b property) int { return cmp.Compare(f.nameOf(a).rank, f.nameOf(b).rank) })
	return found
}

// openAIPUnits are the codes of openAIP's limits.
var openAIPUnits = map[string]unit.Feet{"0": metre, "1": foot, "6": unit.FL}

// wholeCode turns 1.0 back into 1, for a code that was stored in a column of floats.
func wholeCode(text string) string {
	if whole, fraction, _ := strings.Cut(text, "."); strings.Trim(fraction, "0") == "" {
		return whole
	}
	return text
}

// unitOf returns the unit of a bare number in p, or zero if nothing gives one.
func (f *levelFinder) unitOf(ps properties, p property, n *levelName) (unit.Feet, error) {
	if in := cmp.Or(levelUnits[keyOf(f.Unit)], n.unit); in != 0 {
		return in, nil
	}
	for _, own := range f.inRole(ps, n.side, holdsUnit) {
		if in := cmp.Or(unitIn(own.value), openAIPUnits[wholeCode(own.value)]); in != 0 {
			return in, nil
		} else if l, _ := parseLevel(p.value, 0); l.bare() && !textfile.Missing(own.value) {
			return 0, fmt.Errorf("its unit, %.40q under %s, is not FL, FT or M", own.value, own.name)
		}
	}
	for _, shared := range f.inRole(ps, neither, holdsUnit) { // but "unit" may be the one in control
		if in := unitIn(shared.value); in != 0 {
			return in, nil
		}
	}
	return 0, nil
}

// unitIn reads a unit such as FT, or FT AMSL.
func unitIn(text string) unit.Feet {
	first, _, _ := strings.Cut(text, " ")
	return cmp.Or(levelUnits[keyOf(text)], levelUnits[keyOf(first)])
}

func (f *levelFinder) noteCandidates(ps properties) {
	const most = 12
	for _, p := range ps {
		if len(f.candidates) == most || slices.Contains(codeKeys, p.key) || slices.ContainsFunc(f.candidates, func(c property) bool { return c.key == p.key }) {
			continue
		}
		if n := f.nameOf(p); n != nil && n.sure && n.side != neither || len(p.value) > 40 {
			continue
		}
		if l, _ := parseLevel(p.value, 0); l.given || holdsLevels.MatchString(p.value) {
			f.candidates = append(f.candidates, p)
		}
	}
}

var holdsLevels = regexp.MustCompile(`(?i)\bFL ?\d|\d ?FT\b|\b(SFC|GND|UNL)\b`)

// advice lists the candidates, and tells how to name two.
func (f *levelFinder) advice(option string) string {
	if len(f.candidates) == 0 {
		return fmt.Sprintf("No property looks like a level: add min_fl and max_fl, or confirm with %s none", option)
	}
	list := make([]string, len(f.candidates))
	for i, p := range f.candidates {
		list[i] = fmt.Sprintf("%s (%s)", p.name, p.value)
	}
	return fmt.Sprintf("These properties might hold one: %s. Name them with %s FLOOR,CEILING[,UNIT]", strings.Join(list, ", "), option)
}
