package input_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// plane is an aircraft that flies straight, for tests of who is a flight.
type plane struct {
	id, callsign    string
	from, to, every int     // seconds after epoch
	east, north     float64 // NM from 46°N 2°E, at second 600
	course, knots   float64
	feet, climb     float64 // at its start, and a minute
	noise           float64 // NM
	// edit may change a row's fields, or return false to leave it out.
	edit func(second int, row *sighting) bool
}

type sighting struct {
	second            int
	id, callsign      string
	lat, lon          float64
	altitude, flagged string
}

// goingNorth and goingEast cross at second 600.
func goingNorth(id, callsign string) plane {
	return plane{id: id, callsign: callsign, to: 1200, every: 10, knots: 450, feet: 35000}
}

func goingEast(id, callsign string) plane {
	return goingNorth(id, callsign).with(func(p *plane) { p.course = 90 })
}

func (p plane) with(change func(*plane)) plane {
	change(&p)
	return p
}

// unseen leaves out the rows between two instants.
func (p plane) unseen(from, to int) plane {
	p.edit = func(second int, _ *sighting) bool { return second <= from || second >= to }
	return p
}

// sightings returns the rows of the planes, in time order.
func sightings(planes ...plane) (rows []sighting) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, p := range planes {
		sin, cos := math.Sincos(p.course * math.Pi / 180)
		for s := p.from; s <= p.to; s += p.every {
			flown := p.knots * float64(s-600) / 3600
			row := sighting{
				second: s, id: p.id, callsign: p.callsign, flagged: "false",
				lat:      46 + (p.north+cos*flown+p.noise*rng.NormFloat64())/60,
				lon:      2 + (p.east+sin*flown+p.noise*rng.NormFloat64())/60/math.Cos(46*math.Pi/180),
				altitude: fmt.Sprintf("%.0f", p.feet+p.climb*float64(s-p.from)/60),
			}
			if p.edit == nil || p.edit(s, &row) {
				rows = append(rows, row)
			}
		}
	}
	slices.SortStableFunc(rows, func(a, b sighting) int { return a.second - b.second })
	return rows
}

// tableOf gives the planes as a table whose id column has the given name.
func tableOf(idColumn string, planes ...plane) string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s,callsign,time,lat,lon,altitude_ft,onground\n", idColumn)
	for _, r := range sightings(planes...) {
		fmt.Fprintf(&out, "%s,%s,%d,%.6f,%.6f,%s,%s\n", r.id, r.callsign, epoch+r.second, r.lat, r.lon, r.altitude, r.flagged)
	}
	return out.String()
}
