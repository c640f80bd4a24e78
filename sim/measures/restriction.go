package measures

import (
	"cmp"
	"slices"
	"strings"

	"atmsim/internal/timetable"
	"atmsim/internal/words"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// Restriction is a measure that can be published: it binds each flight of a flow
// that would enter a sector in some hours.
type Restriction struct {
	// Kind is Level for a cap, and Route for a restriction to avoid the sector.
	Kind Kind
	// Sector is a sector or a group.
	Sector string
	// MaxLevel is the highest that a cap allows while a flight passes the sector.
	// Zero means any level that keeps it out.
	MaxLevel unit.Feet
	// Origin and Destination are the two ends of the flow.
	Origin, Destination Airports
	// Period holds the flight's entry, before any delay. The zero value is all day.
	Period sectors.Period
	// Line is where the restriction stands in its file, if it was read from one.
	Line int
}

// Airports are codes with spaces between them. One that ends in * stands for all
// that start like it. No code at all stands for any airport, known or not.
type Airports string

// Has reports whether an airport is among them, in any letter case.
func (a Airports) Has(airport string) bool {
	for code := range strings.FieldsSeq(string(a)) {
		start, open := strings.CutSuffix(code, "*")
		if strings.EqualFold(airport, code) || open && strings.EqualFold(airport[:min(len(airport), len(start))], start) {
			return true
		}
	}
	return a == ""
}

// InFlow reports whether a flight goes between the restriction's airports.
func (r Restriction) InFlow(f traffic.Flight) bool {
	return r.Origin.Has(f.Origin) && r.Destination.Has(f.Destination)
}

// Holds reports whether the restriction binds a flight that enters at an instant.
func (r Restriction) Holds(entry unit.Time) bool {
	return r.Period == sectors.Period{} || r.Period.Contains(entry)
}

// String reads like "LEMD to EH*, under LFBBZ4 (FL360), 10:00–13:00".
func (r Restriction) String() string {
	text := "All flights"
	switch from, to := string(r.Origin), string(r.Destination); {
	case from != "" && to != "":
		text = from + " to " + to
	case from != "":
		text = "From " + from
	case to != "":
		text = "To " + to
	}
	switch {
	case r.Kind == Route:
		text += ", round " + r.Sector
	case r.MaxLevel == 0:
		text += ", under " + r.Sector
	default:
		text += ", under " + r.Sector + " (" + words.Level(r.MaxLevel) + ")"
	}
	switch {
	case r.Period == sectors.Period{}:
		return text + ", all day"
	case r.Period.Daily:
		return text + ", " + timetable.FormatClock(r.Period.Start) + "–" + timetable.FormatClock(r.Period.End)
	}
	return text + ", " + words.Period(r.Period.Interval)
}

// Restricted is a flight once it obeys a list of restrictions.
type Restricted struct {
	// Alternative has the flight as planned, and no Kind, if nothing changed it.
	// A flight that is both rerouted and capped is of the kind Route.
	Alternative
	// Obeyed holds the indexes of the restrictions that changed the flight, and
	// Unmet those that bind it but that it cannot fly.
	Obeyed, Unmet []int
}

// mostChanges bounds the changes to one flight, as one change can undo another.
const mostChanges = 8

// Restrict makes a valid flight obey some restrictions, whose order does not matter.
// One that takes the flight into another sector brings it under that sector's too.
func (p *Planner) Restrict(f traffic.Flight, list []Restriction) Restricted {
	r := Restricted{Alternative: Alternative{Flight: f}}
	for changes := 0; ; {
		i := p.firstBroken(r.Flight, list, r.Unmet)
		if i < 0 {
			break
		}
		next, ok := p.obey(r.Flight, list[i])
		if !ok || changes == mostChanges || !withinReach(f, next.Flight) {
			r.Unmet = append(r.Unmet, i)
			continue
		}
		changes++
		r.Alternative = r.then(next)
		if !slices.Contains(r.Obeyed, i) {
			r.Obeyed = append(r.Obeyed, i)
		}
	}
	r.Unmet = slices.DeleteFunc(r.Unmet, func(i int) bool {
		_, still := p.breaks(r.Flight, list[i])
		return !still
	})
	if r.Kind != "" {
		r.Alternative = p.price(p.planOf(f), r.Alternative)
	}
	return r
}

// Breaks reports whether a flight breaks any of some restrictions.
func (p *Planner) Breaks(f traffic.Flight, list []Restriction) bool {
	return p.firstBroken(f, list, nil) >= 0
}

// then joins two measures, of which the second was drawn on the flight of the first.
// The result is still to be priced.
func (a Alternative) then(b Alternative) Alternative {
	if a.Kind == Route {
		b.Kind, b.Sector = Route, a.Sector
	}
	if a.MaxLevel != 0 {
		b.MaxLevel = min(a.MaxLevel, cmp.Or(b.MaxLevel, a.MaxLevel))
	}
	b.Depth += a.Depth
	return b
}

// firstBroken returns the index of the restriction that a flight must obey next,
// or -1. Routes come before caps, as a new route passes the sectors at other times.
func (p *Planner) firstBroken(f traffic.Flight, list []Restriction, skip []int) int {
	first, firstEntry := -1, unit.Time(0)
	for i, r := range list {
		entry, broken := p.breaks(f, r)
		if broken && !slices.Contains(skip, i) && (first < 0 || cmp.Or(
			-cmp.Compare(r.Kind, list[first].Kind), cmp.Compare(entry, firstEntry),
			cmp.Compare(r.MaxLevel, list[first].MaxLevel), cmp.Compare(r.Sector, list[first].Sector)) < 0) {
			first, firstEntry = i, entry
		}
	}
	return first
}

// onLevel is how far a flight may stray from a level and still count as holding it.
const onLevel unit.Feet = 200

// Inside runs from a flight's first entry into a sector or group to its last exit, if it enters.
func (p *Planner) Inside(f traffic.Flight, sector string) (unit.Interval, bool) {
	stays := p.stays(f, sector)
	if len(stays) == 0 {
		return unit.Interval{}, false
	}
	return unit.Interval{Start: stays[0].Start, End: stays[len(stays)-1].End}, true
}

func (p *Planner) stays(f traffic.Flight, sector string) []unit.Interval {
	if p.volumes[sector] == nil {
		return nil
	}
	return p.volumes[sector]().region.AppendVisits(nil, f.Points)
}

// breaks reports whether a flight breaks a restriction, and when it enters its sector.
func (p *Planner) breaks(f traffic.Flight, r Restriction) (entry unit.Time, broken bool) {
	if !r.InFlow(f) {
		return 0, false
	}
	stays := p.stays(f, r.Sector)
	if len(stays) == 0 || !r.Holds(stays[0].Start) {
		return 0, false
	}
	return stays[0].Start, r.MaxLevel == 0 || highest(f, stays...) > r.MaxLevel+onLevel
}

// obey draws the trajectory that a restriction asks of a flight which breaks it.
func (p *Planner) obey(f traffic.Flight, r Restriction) (Alternative, bool) {
	v := p.volumes[r.Sector]()
	if r.Kind == Route {
		round, ok := p.reroute(f, v)
		return Alternative{Flight: round, Kind: Route, Sector: r.Sector}, ok
	}
	plan, over := p.planOf(f), v.crossing(f)
	for level := range levelsOf(f, over, cmp.Or(r.MaxLevel, highest(f, over)-1)) {
		capped, ok := plan.capped(over, level)
		if !ok { // and a lower level is harder still
			break
		}
		if (r.MaxLevel != 0 || !v.region.Entered(capped.Points)) && p.open(capped) {
			return Alternative{Flight: capped, Kind: Level, Sector: r.Sector, MaxLevel: level, Depth: depth(f, capped)}, true
		}
	}
	return Alternative{}, false
}
