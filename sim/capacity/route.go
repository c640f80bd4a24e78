package capacity

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/sim/capacity/internal/slots"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// route is one trajectory of a flight, traced through the sectors with no delay.
// Every scheme and every method reuses that trace.
type route struct {
	// stays are ordered by start. On a regulated day, gates holds where each begins.
	stays []sectors.Stay
	gates []gate
	// barred holds the delays that would take the flight into closed airspace.
	barred []slots.Range

	// An alternative is the one at index among those that avoid a volume.
	avoids, index int
	euros         float64
}

// gate is a place where flights enter a sector: a box of about 5 NM, on one level.
type gate struct{ sector, north, east, level int32 }

func gateAt(sector int, at traffic.Point) gate {
	const boxesPerDegree = 60 / 5
	round := func(x float64) int32 { return int32(math.Round(x)) }
	north := round(at.Pos.Lat() * boxesPerDegree)
	width := math.Cos(float64(north) / boxesPerDegree * math.Pi / 180)
	return gate{int32(sector), north, round(at.Pos.Lon() * boxesPerDegree * width), round(float64(at.Alt) / 1000)}
}

// mostDays bounds the tables that have a cell for every minute.
const mostDays = 32

// traceFiled gives each flight its filed route.
func (p *planner) traceFiled(ctx context.Context, flights []traffic.Flight) error {
	filed, err := p.trace(ctx, flights)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(filed, func(r route) bool { return len(r.stays) > 0 }) {
		return ErrNoTraffic
	}
	p.flights, p.routes = flights, make([][]route, len(flights))
	for i := range filed {
		p.routes[i] = filed[i : i+1 : i+1]
	}
	p.filed = p.load(p.asFiled())
	period := p.entryPeriod(p.filed)
	if days := period.Duration() / unit.Day; (p.Auto || p.Daily || p.Regulate != "") && days > mostDays {
		return fmt.Errorf("flights enter the sectors from %v to %v: opening and regulation take up to %d days at a time", period.Start, period.End, mostDays)
	}
	return nil
}

func (p *planner) trace(ctx context.Context, flights []traffic.Flight) ([]route, error) {
	all, err := sectors.Stays(ctx, flights, p.areas, p.Workers)
	if err != nil {
		return nil, err
	}
	routes := make([]route, len(flights))
	parallel.Each(p.Workers, len(flights), func(_, i int) {
		r, f := &routes[i], flights[i]
		r.stays = all[i]
		slices.SortStableFunc(r.stays, func(a, b sectors.Stay) int { return cmp.Compare(a.Start, b.Start) })
		if p.Regulate == "" || ctx.Err() != nil {
			return
		}
		for _, stay := range r.stays {
			r.gates = append(r.gates, gateAt(stay.Area, f.At(stay.Start)))
		}
		if len(r.stays) > 0 {
			r.barred = p.barredDelays(f)
		}
	})
	return routes, ctx.Err()
}

// barredDelays returns the delays that would turn a visit before a closure into
// one during it. A visit that is in a closure with no delay bars nothing.
func (p *planner) barredDelays(f traffic.Flight) (barred []slots.Range) {
	var visits []unit.Interval
	for n, c := range p.Closed {
		if n == 0 || c.Region != p.Closed[n-1].Region {
			visits = c.Region.AppendVisits(visits[:0], f.Points)
		}
		for _, visit := range visits {
			if until := c.During.Start.Sub(visit.End); until > 0 && until <= p.MaxDelay {
				first, last := float64(until/unit.Minute), float64(min(c.During.End.Sub(visit.Start), p.MaxDelay)/unit.Minute)
				barred = append(barred, slots.Range{First: int(math.Ceil(first)), Last: int(last)})
			}
		}
	}
	return barred
}

// passage is all the time that a flight spends in a volume.
type passage struct {
	flight, volume int
	// stays are ordered by start. Those in a group may touch or overlap.
	stays []unit.Interval
	// first is the minute of the first entry, and last that of the last exit.
	first, last int
}

// passages returns a delayed route's passage through each volume, in the order of entry.
func (l *layout) passages(flight int, r *route, delay int) (all []passage) {
	for _, stay := range r.stays {
		delayed := unit.Interval{Start: stay.Start.Add(minutes(delay)), End: stay.End.Add(minutes(delay))}
		first, last := minutesOf(delayed)
		for _, v := range l.holding[stay.Area] {
			i := slices.IndexFunc(all, func(p passage) bool { return p.volume == v })
			if i < 0 {
				i, all = len(all), append(all, passage{flight, v, nil, first, last})
			}
			all[i].stays, all[i].last = append(all[i].stays, delayed), max(all[i].last, last)
		}
	}
	return all
}

// minutesOf returns the first and the last minute that a stay touches.
func minutesOf(stay unit.Interval) (first, last int) {
	return minuteOf(stay.Start), max(minuteOf(stay.Start), minuteOf(stay.End-1e-3))
}

func (p *passage) entry() unit.Time { return p.stays[0].Start }

func (p *passage) exit() unit.Time {
	return slices.MaxFunc(p.stays, func(a, b unit.Interval) int { return cmp.Compare(a.End, b.End) }).End
}

// occupied returns the runs of minutes for which the flight counts in an occupancy
// that is taken over a duration.
func (p *passage) occupied(duration int) (runs []slots.Range) {
	for _, stay := range p.stays {
		first, last := minutesOf(stay)
		if n := len(runs) - 1; n >= 0 && first-duration <= runs[n].Last {
			runs[n].Last = max(runs[n].Last, last)
		} else {
			runs = append(runs, slots.Range{First: first - duration + 1, Last: last})
		}
	}
	return runs
}
