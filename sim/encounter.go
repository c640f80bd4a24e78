package sim

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/recording"
	"atmsim/traffic/unit"
)

// Encounter is what a safety analyst asks of a conflict: who met, how closely,
// and whether the data can be believed.
type Encounter struct {
	// First is flight A of the conflict, and Second is flight B.
	First, Second Party
	// Sector holds the closest point. Run knows no sectors, so a job fills it in.
	Sector string
	// Kept is the share of the minima that was kept at the worst instant: the larger
	// of the lateral and the vertical share, since either one separates.
	Kept unit.Percent
	// Closure and VerticalClosure are how fast the two distances shrank as separation
	// was lost. Each is zero if that distance was growing.
	Closure         unit.Knots
	VerticalClosure unit.FeetPerMinute
	// Certain is false where the traffic is a recording, and the time between its
	// points, or its altitudes' offset from the flight levels, could explain the loss.
	Certain bool
}

// Party is one of the two flights of a conflict.
type Party struct {
	Callsign, Origin, Destination, AircraftType string
	// Track is its true direction at the closest point.
	Track unit.Degrees
	// Flow names the flights like it: those between the same groups of airports, such
	// as "EG* to LE*", or without airports, those on its track and band of levels.
	Flow string
}

// certainPairs counts the pairs that have a Certain conflict.
func certainPairs(conflicts []Conflict) int {
	certain := make(map[[2]string]bool, len(conflicts))
	for i := range conflicts {
		if c := &conflicts[i]; c.Certain {
			certain[[2]string{c.A, c.B}] = true
		}
	}
	return len(certain)
}

// aircraftInLoss is a trajectory that lost separation, and the one that was read for it.
type aircraftInLoss struct{ flown, read *traffic.Flight }

// doubt is how far from its trajectory the aircraft may have been at t. A simulated
// flight is as doubtful as the recording was at the same share of its time.
func (a aircraftInLoss) doubt(q recording.Quality, t unit.Time) (unit.NM, unit.Feet) {
	flown, read := a.flown.Period(), a.read.Period()
	return q.Doubt(a.read, read.Start.Add(t.Sub(flown.Start)/flown.Duration()*read.Duration()))
}

func measureEncounter(c *Conflict, pair [2]aircraftInLoss, q recording.Quality, s Settings) Encounter {
	a, b := pair[0].flown, pair[1].flown
	e := Encounter{First: partyOf(a, c.Closest), Second: partyOf(b, c.Closest), Kept: unit.Percent(math.Inf(1))}
	e.Certain = !q.Observed(pair[0].read) && !q.Observed(pair[1].read)
	beyondDoubt := func(g gap) bool {
		lateralA, verticalA := pair[0].doubt(q, g.at)
		lateralB, verticalB := pair[1].doubt(q, g.at)
		return unit.NM(g.lateral.Norm())+lateralA+lateralB < s.Separation &&
			max(g.height, -g.height)+verticalA+verticalB+q.Offset < s.Vertical-s.Tolerance
	}
	legA, legB := legAt(a, c.Start), legAt(b, c.Start)
	from := gapOf(legA, legB, c.Start)
	e.Closure, e.VerticalClosure = from.closure(gapOf(legA, legB, c.Start+0.1))
	for _, t := range cornersDuring(c.Interval, a, b) {
		to := gapAt(a, b, t)
		worst := from.worst(to, s)
		e.Kept = min(e.Kept, unit.Percent(100*worst.kept(s)))
		// Doubt is least at a recorded point, and the loss is deepest at the worst instant.
		e.Certain = e.Certain || beyondDoubt(to) || beyondDoubt(worst)
		from = to
	}
	return e
}

// cornersDuring returns the times of both flights' points within a period, and its end.
func cornersDuring(period unit.Interval, a, b *traffic.Flight) []unit.Time {
	times := []unit.Time{period.End}
	for _, points := range [2][]traffic.Point{a.Points, b.Points} {
		for i := sort.Search(len(points), func(i int) bool { return points[i].Time > period.Start }); i < len(points) && points[i].Time < period.End; i++ {
			times = append(times, points[i].Time)
		}
	}
	slices.Sort(times)
	return times
}

func partyOf(f *traffic.Flight, t unit.Time) Party {
	l := legAt(f, t)
	up := l.pos(t).Unit()
	east, way := sphere.Vec{Z: 1}.Cross(up), l.from.Cross(l.to).Cross(up)
	track := unit.Degrees(math.Mod(math.Round(math.Atan2(way.Dot(east), way.Dot(up.Cross(east)))*180/math.Pi)+360, 360))
	return Party{f.Callsign, f.Origin, f.Destination, f.AircraftType, track, flowOf(f, track, l.alt(t))}
}

// flowOf names a flight's flow. The name owes nothing to other flights, so that days can be compared.
func flowOf(f *traffic.Flight, track unit.Degrees, alt unit.Feet) string {
	if !namesAirport(f.Origin) || !namesAirport(f.Destination) {
		ways := [...]string{"north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"}
		band := 50 * int(max(alt+200, 0)/(50*unit.FL)) // an aircraft up to 200 ft low is still at its level
		return fmt.Sprintf("%s FL%03d-FL%03d", ways[int(track/45+0.5)%len(ways)], band, band+49)
	}
	// Two letters of an ICAO code are a country, and three are a part of it.
	letters := 2
	if airportGroup(f.Origin, 2) == airportGroup(f.Destination, 2) {
		letters = 3
	}
	return airportGroup(f.Origin, letters) + " to " + airportGroup(f.Destination, letters)
}

// namesAirport is false for the codes that flight plans give an unknown place.
func namesAirport(code string) bool {
	return code != "" && code != "ZZZZ" && code != "AFIL" && code != "????"
}

// airportGroup keeps the first letters of an ICAO code. Any other code is a group of its own.
func airportGroup(code string, letters int) string {
	if len(code) != 4 || slices.ContainsFunc([]byte(code), func(c byte) bool { return c < 'A' || c > 'Z' }) {
		return code
	}
	if letters == 2 && slices.Contains([]byte("CKY"), code[0]) { // Canada, the United States and Australia have one letter
		letters = 1
	}
	return code[:letters] + "*"
}
