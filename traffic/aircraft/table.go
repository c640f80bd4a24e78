package aircraft

import (
	_ "embed"
	"encoding/csv"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"atmsim/internal/designator"
	"atmsim/traffic"
)

// Match tells how well a table knows a designator.
type Match string

// The matches, best first.
const (
	// Exact: the table has the type.
	Exact Match = "exact"
	// Synonym: the table has a close variant of it.
	Synonym Match = "synonym"
	// Fallback: a user's table lacks it, and the built-in one has it or a close variant.
	Fallback Match = "fallback"
	// StandIn: another type of its class stands in. If the designator is empty
	// or unknown, that is an A320, or for a slow flight a light aircraft.
	StandIn Match = "stand_in"
)

// Table holds types by their ICAO designators. A nil or zero Table answers as
// the built-in one does.
type Table struct {
	types map[string]*Type
	// synonyms are those of a user's list. Each leads to one of types.
	synonyms map[string]string
}

// Lookup returns the figures to use for a designator, which are never nil. Case
// and surrounding spaces do not count, nor does what a flight plan adds, as in
// B77W/H or H/B77W/L.
func (t *Table) Lookup(designator string) (*Type, Match) {
	if found, match := t.find(designator); found != nil {
		return found, match
	}
	found, _ := t.find(unknownType)
	return found, StandIn
}

// ForFlight is Lookup for a flight's type. If that is unknown, and the flight is
// too slow for an airliner, a light aircraft stands in.
func (t *Table) ForFlight(f traffic.Flight) (*Type, Match) {
	if found, match := t.find(f.AircraftType); found != nil {
		return found, match
	}
	found, _ := t.find(standInFor(f))
	return found, StandIn
}

// find returns nil for a designator that is of no known class.
func (t *Table) find(text string) (*Type, Match) {
	if t == nil || t.types == nil {
		t = Builtin()
	}
	if found := t.types[text]; found != nil {
		return found, Exact
	}
	code := designator.In(text)
	builtin, variant := Builtin().types, variants[code]
	for _, try := range [...]struct {
		found *Type
		match Match
	}{
		{t.types[normal(text)], Exact},
		{t.types[code], Exact},
		{t.types[t.synonyms[code]], Synonym},
		{builtin[code], Fallback},
		{t.types[variant], Synonym},
		{builtin[variant], Fallback},
	} {
		if try.found != nil {
			return try.found, try.match
		}
	}
	var found *Type
	if standIn, known := classes[code]; known {
		found, _ = t.find(standIn)
	} else if end := strings.IndexAny(code, "- "); end > 0 { // a model's name, such as A321-231
		found, _ = t.find(code[:end])
	}
	return found, StandIn
}

func normal(designator string) string { return strings.ToUpper(strings.TrimSpace(designator)) }

// Designators lists the types that the table has exactly, in order.
func (t *Table) Designators() []string {
	if t == nil || t.types == nil {
		t = Builtin()
	}
	return slices.Sorted(maps.Keys(t.types))
}

// builtinCSV is a table in the form that users may write. docs/aircraft.md
// gives its sources.
//
//go:embed builtin.csv
var builtinCSV string

// Builtin returns the table that comes with the package.
func Builtin() *Table { return builtin() }

var builtin = sync.OnceValue(func() *Table {
	rows, err := csv.NewReader(strings.NewReader(builtinCSV)).ReadAll()
	if err != nil {
		panic(err)
	}
	t := &Table{types: map[string]*Type{}}
	for _, fields := range rows[1:] {
		r := row{
			field:  func(column string) string { return fields[slices.Index(rows[0], column)] },
			number: func(text string) (float64, error) { return strconv.ParseFloat(text, 64) },
			lacks:  func(string) bool { return false },
		}
		p := r.published()
		if r.err != nil {
			panic(fmt.Sprintf("aircraft: built-in %s: %v", fields[0], r.err))
		}
		t.types[fields[0]] = newType(fields[0], p)
	}
	return t
})
