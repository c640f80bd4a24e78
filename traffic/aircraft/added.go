package aircraft

import (
	"math"
	"slices"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// flowPerMass is how much fuel flow rises, in percent, with 1% more mass: the model gives 0.5 to 0.9 in cruise.
// Fuel once burnt is no longer carried, so this shrinks added fuel by some 2.5% for each further hour.
const flowPerMass = 0.7

// Change is what another path of a flight adds. Each figure is negative for a
// saving, and exactly zero for the same path.
type Change struct {
	Fuel     unit.Kilograms
	Distance unit.NM
}

// Added is b.Change(path).Fuel.
func (b *Burn) Added(path traffic.Flight) unit.Kilograms { return b.Change(path).Fuel }

// Change compares another path of the same flight, flown from the same start
// mass. A stretch that is only flown at another time of day adds nothing.
//
// The stretches that differ are burnt again, finely and both ways, so that the
// answer does not depend on how many points either path has. Change panics as
// Type.Burn does.
func (b *Burn) Change(path traffic.Flight) Change {
	if slices.Equal(path.Points, b.track.Points) {
		return Change{}
	}
	other := newTrack(path)
	var added float64
	// from indexes the flight's marks, and at the same place among the path's points.
	from, at, last := 0, 0, len(b.marks)-1
	for to := 1; to <= last; to++ {
		own := b.track.Points[b.marks[from].point : b.marks[to].point+1]
		next := len(path.Points) - 1
		if to < last {
			if next = other.find(own[len(own)-1], at, other.Points[at].Time.Sub(own[0].Time)); next < 0 {
				continue
			}
		}
		if samePath(own, other.Points[at:next+1]) {
			added *= b.kept(from, to)
		} else {
			added = b.addOver(from, to, &other, at, next, added)
		}
		from, at = to, next
	}
	return Change{unit.Kilograms(added), other.along[len(path.Points)-1] - b.Distance}
}

// addOver returns the fuel added by the end of a stretch where the paths differ, given that added by its start.
// The stretch runs between the flight's marks from and to, and between the points at and next of the other path.
func (b *Burn) addOver(from, to int, other *track, at, next int, added float64) float64 {
	began, end := b.track.Points[b.marks[from].point].Time, b.track.Points[b.marks[to].point].Time
	stretch := other.Points[next].Time.Sub(other.Points[at].Time) / end.Sub(began)
	otherBegan := other.Points[at].Time
	start := other.cut(at, otherBegan)
	for i := from; i < to; i++ {
		own, heavy, light := b.step(i), b.marks[i].mass, b.marks[i+1].mass
		since, until := start.time, other.Points[next].Time
		if i < to-1 {
			until = min(until, otherBegan.Add(own.End.Sub(began)*stretch))
		}
		// The other path is smoothed where the flight is, and nowhere else. It
		// has the flight's masses, so that an error in those cancels.
		smoothed := b.marks[i+1].point > b.marks[i].point+1
		massAt := func(c cut) float64 { return heavy + (light-heavy)*float64(c.time.Sub(since)/until.Sub(since)) }
		more := -b.finely(&own, heavy, light)
		for start.time < until {
			stop := until
			if !smoothed {
				stop = min(stop, other.Points[start.leg+1].Time)
			}
			finish := other.cut(start.leg, stop)
			s := other.between(start, finish)
			more += b.finely(&s, massAt(start), massAt(finish))
			start = finish
		}
		kept := b.kept(i, i+1)
		added = added*kept + more*(1+kept)/2
	}
	return added
}

// kept is the share of added fuel that still counts from one mark to a later
// one: what was burnt is no longer carried.
func (b *Burn) kept(from, to int) float64 {
	return 1 - flowPerMass*(1-b.marks[to].mass/b.marks[from].mass)
}

// finely works out a step's fuel with fine samples, given the masses at its start and its end.
func (b *Burn) finely(s *step, heavy, light float64) (fuel float64) {
	n := fine.samples(s, b.air)
	share := 1 / float64(n)
	for k := range n {
		middle := (float64(k) + 0.5) * share
		state := b.sample(s, middle, share, heavy+(light-heavy)*middle)
		fuel += b.of.flow(&state, energyShare(&state))
	}
	return fuel * share * float64(s.duration())
}

// find returns the index of a point after from, and before the last, that has p's place and level, or −1. Of
// several, it takes the one whose time is nearest to p's plus late.
func (t *track) find(p traffic.Point, from int, late unit.Seconds) int {
	// A point that is later still is not looked for. That costs time, not accuracy.
	const latest = 20 * unit.Minute
	found, off := -1, latest
	for i := from + 1; i < len(t.Points)-1; i++ {
		after := t.Points[i].Time.Sub(p.Time) - late
		if after >= off {
			break
		}
		if samePlace(t.Points[i], p) && -after < off {
			found, off = i, max(after, -after)
		}
	}
	return found
}

// samePlace and samePath allow for the rounding of traffic.Point.Rounded.
func samePlace(a, b traffic.Point) bool {
	return math.Abs(a.Pos[0]-b.Pos[0]) < 1.5e-6 && math.Abs(a.Pos[1]-b.Pos[1]) < 1.5e-6 && math.Abs(float64(a.Alt-b.Alt)) < 0.015
}

func samePath(a, b []traffic.Point) bool {
	return slices.EqualFunc(a, b, func(p, q traffic.Point) bool {
		return samePlace(p, q) && math.Abs(float64(p.Time.Sub(a[0].Time)-q.Time.Sub(b[0].Time))) < 0.0025
	})
}
