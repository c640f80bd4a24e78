package areafile

import (
	"strings"

	"atmsim/traffic/unit"
)

// side tells a floor from a ceiling.
type side int

const (
	neither side = iota
	floorSide
	ceilingSide
)

// role is what a property says of a level.
type role int

const (
	holdsValue role = iota
	holdsUnit
	holdsDatum
)

// levelName is what a property's name says. Names are put together from a few
// words in endless ways: min_fl, lowerLimit.unit, valDistVerUpper, LIMITE_INF.
type levelName struct {
	side side
	role role
	unit unit.Feet
	// sure means that the name can hardly be about anything but a level.
	sure bool
	// rank is lowest for the plainest name: upperLimit, not upperLimitMax.
	rank        int
	aboveGround bool
}

// levelWords maps each word that can be part of a level's name to what it says.
var levelWords = func() map[string]levelName {
	words := map[string]levelName{}
	for list, meaning := range map[string]levelName{
		"lower floor bottom plancher":                                                                  {side: floorSide, sure: true},
		"upper ceiling ceil top plafond":                                                               {side: ceilingSide, sure: true},
		"min minimum mini low lo base inf inferieur inferieure bas basse from":                         {side: floorSide, rank: 1},
		"max maximum maxi high hi up sup superieur superieure haut haute to":                           {side: ceilingSide, rank: 1},
		"level lvl lev alt altitude height hauteur niveau niv amsl msl distver distvert vertical vert": {sure: true},
		"limit limits limite limites lim val value valeur z bound av airspace":                         {},
		"agl asfc":                    {aboveGround: true, rank: 1},
		"text txt desc label str":     {rank: 4},
		"fl flight":                   {unit: unit.FL, sure: true},
		"ft feet pieds":               {unit: foot, sure: true},
		"m metre metres meter meters": {unit: metre},
		"unit units unite uom":        {role: holdsUnit},
		"ref reference datum code":    {role: holdsDatum},
	} {
		for word := range strings.FieldsSeq(list) {
			words[word] = meaning
		}
	}
	return words
}()

// shapefileNameLength is where a shapefile cuts a name.
const shapefileNameLength = 10

// readLevelName reads a name that is made of level words alone. ok is false for any other.
func readLevelName(name string) (n levelName, ok bool) {
	const longest = 40
	switch key := keyOf(name); {
	case key == "" || len(key) > longest:
		return n, false
	case key == "al": // OpenAir's
		return levelName{side: floorSide, rank: 2}, true
	case key == "ah":
		return levelName{side: ceilingSide, rank: 2}, true
	default:
		if n, ok = n.withWords(key, false); !ok && len(name) == shapefileNameLength {
			n, ok = levelName{}.withWords(key, true)
		}
		if key == "minfl" || key == "maxfl" || key == "minflightlevel" || key == "maxflightlevel" {
			n.rank = -1
		}
		n.sure = n.sure && n.rank < 4
		return n, ok
	}
}

// withWords adds the words of text, the longest first. If cut, the last may lack its end.
func (n levelName) withWords(text string, cut bool) (levelName, bool) {
	if text == "" {
		return n, true
	}
	for end := len(text); end > 0; end-- {
		if word, known := levelWords[text[:end]]; known {
			if whole, ok := n.with(word).withWords(text[end:], cut); ok {
				return whole, true
			}
		}
	}
	if !cut || n.side == neither {
		return n, false
	}
	// A word that was cut short could be several. Only what they all agree on counts.
	var last levelName
	found := false
	for word, meaning := range levelWords {
		if !strings.HasPrefix(word, text) || meaning.side != neither && len(text) < 3 {
			continue
		}
		if meaning = (levelName{role: meaning.role, unit: meaning.unit}); found && meaning != last {
			return n, true
		}
		last, found = meaning, true
	}
	return n.with(last), found
}

// with adds a word. The first side counts: lowerCeiling is a floor.
func (n levelName) with(word levelName) levelName {
	if n.side == neither {
		n.side = word.side
	}
	if word.unit != 0 {
		n.unit = word.unit
	}
	if n.role != holdsUnit && word.role != holdsValue {
		n.role = word.role
	}
	n.sure, n.aboveGround, n.rank = n.sure || word.sure, n.aboveGround || word.aboveGround, n.rank+word.rank
	return n
}
