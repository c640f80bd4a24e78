package clean

import (
	"math"
	"slices"

	"atmsim/traffic/unit"
)

const (
	// No aerodrome lies higher: Daocheng Yading is at 14,472 ft.
	highestAirport unit.Feet = 15_000
	// No aircraft taxis faster, and only balloons and gliders are slower at height.
	slowestFlight unit.Knots = 60
	// Over this long, noise in the positions does not count as speed.
	speedSpan unit.Seconds = 20
)

func isOnGround(f Fix) bool { return f.OnGround }

// weighGroundFlags clears the ground flags that must be wrong: where the aircraft is fast for longer than any
// take-off run, or is too fast and too high for any runway. The fixes that stay on the ground lose their altitude.
func (c cleaner) weighGroundFlags(fixes []Fix) []Fix {
	const (
		longestRoll            = 2 * unit.Minute
		fastestRoll unit.Knots = 200
	)
	if !slices.ContainsFunc(fixes, isOnGround) {
		return fixes
	}
	speeds := flaggedSpeeds(fixes)
	for from := 0; from < len(fixes); from++ {
		to := from // the end of a run of flagged fixes that move like a flight
		for to < len(fixes) && speeds[to] >= slowestFlight && speeds[to] <= reports.topSpeed {
			to++
		}
		long := to-from >= 3 && fixes[to-1].Time.Sub(fixes[from].Time) >= longestRoll
		for i := from; i < to; i++ {
			if f := &fixes[i]; long || speeds[i] > fastestRoll && f.Alt > highestAirport {
				c.note(falseFlag, f)
				f.OnGround = false
			}
		}
		from = to
	}
	for i := range fixes {
		if fixes[i].OnGround {
			fixes[i].Alt = unit.Feet(math.NaN())
		}
	}
	return fixes
}

// flaggedSpeeds returns the speed at each fix that is flagged as on the ground:
// the lower of its two sides. It is zero for the others, and where it is unknown.
func flaggedSpeeds(fixes []Fix) []unit.Knots {
	speeds := make([]unit.Knots, len(fixes))
	for i, before, after := 0, 0, 0; i < len(fixes); i++ {
		f := &fixes[i]
		if !f.OnGround {
			continue
		}
		for before+1 < i && f.Time.Sub(fixes[before+1].Time) >= speedSpan {
			before++
		}
		for after = max(after, i); after+1 < len(fixes) && fixes[after].Time.Sub(f.Time) < speedSpan; {
			after++
		}
		lowest := unit.Knots(math.Inf(1))
		for _, leg := range [2][2]*Fix{{&fixes[before], f}, {f, &fixes[after]}} {
			if leg[1].Time > leg[0].Time && known(leg[0].Pos[0]+leg[1].Pos[0]) {
				lowest = min(lowest, speed(leg[0], leg[1]))
			}
		}
		if !math.IsInf(float64(lowest), 1) {
			speeds[i] = lowest
		}
	}
	return speeds
}

// airborne removes the fixes on the ground, and cuts the track at each landing,
// and where its source says that a flight starts. A flag that lasts a moment, or
// comes amid flight at height, is a fault and cuts nothing.
func (c cleaner) airborne(fixes []Fix) (parts [][]Fix) {
	const shortestStop = unit.Minute
	if !slices.ContainsFunc(fixes, func(f Fix) bool { return f.OnGround || f.NewLeg }) {
		return [][]Fix{fixes}
	}
	part := fixes[:0]
	grounded := unit.Time(math.Inf(1)) // since when
	landed, told := false, false
	for _, f := range fixes {
		if told = told || f.NewLeg; f.OnGround {
			if f.Alt > highestAirport {
				c.note(falseAltitude, &f)
			} else {
				c.log.Note(onGround, func() string { return c.log.place(&f) })
			}
			grounded = min(grounded, f.Time)
			landed = f.Time.Sub(grounded) >= shortestStop
			continue
		}
		if n := len(part); n > 0 && (landed || told) &&
			(min(part[n-1].Alt, f.Alt) < highestAirport || told && f.Time.Sub(part[n-1].Time) >= longSilence) {
			c.note(nextFlight, &f)
			parts, part = append(parts, part[:n:n]), part[n:]
		}
		f.NewLeg = false
		part, grounded, landed, told = append(part, f), unit.Time(math.Inf(1)), false, false
	}
	return append(parts, part)
}

// markTaxiing flags the fixes that are too slow to fly: those at height, whose
// altitude is then false, and if low is set, those that are low and level.
func markTaxiing(fixes []Fix, low bool) []Fix {
	const (
		taxiing  unit.Knots = 35
		unevenly unit.Feet  = 100
		// In any longer, an aircraft may have flown a holding pattern.
		halfHold = 150 * unit.Seconds(1)
	)
	marked := 0
	for from, to := 0, 0; from < len(fixes); from++ {
		for to < len(fixes) && fixes[to].Time.Sub(fixes[from].Time) < speedSpan {
			to++
		}
		if to == len(fixes) {
			if from > 0 || len(fixes) < 2 {
				break
			}
			to-- // the whole track is shorter
		}
		a, b := &fixes[from], &fixes[to]
		elapsed := b.Time.Sub(a.Time)
		slower := func(limit unit.Knots) bool { // the latitudes alone spare most of the trigonometry
			return abs(a.Pos[1]-b.Pos[1])*60 < float64(limit)*float64(elapsed/unit.Hour) && speed(a, b) < limit
		}
		if max(a.Alt, b.Alt) > highestAirport && elapsed <= halfHold && slower(slowestFlight) && staysNear(fixes[from:to+1]) ||
			low && a.Alt <= highestAirport && abs(b.Alt-a.Alt) <= unevenly && elapsed < longSilence && slower(taxiing) {
			for marked = max(marked, from); marked <= to; marked++ {
				fixes[marked].OnGround = true
			}
		}
	}
	return fixes
}

// staysNear reports whether the fixes on the way lie within a slow aircraft's reach of the
// first, as they do not if the last is only an old position.
func staysNear(fixes []Fix) bool {
	first, last := &fixes[0], &fixes[len(fixes)-1]
	reach := unit.NM(float64(slowestFlight) * float64(last.Time.Sub(first.Time)/unit.Hour))
	return distance(first, &fixes[len(fixes)/2]) <= reach && distance(first, &fixes[len(fixes)*3/4]) <= reach
}

// dropTaxiingEnds removes slow legs with a false, high altitude from both ends of a recorded track that was
// thinned. A slow leg in the middle is kept, as it may be a holding pattern.
func (c cleaner) dropTaxiingEnds(fixes []Fix) [][]Fix {
	taxis := func(end *Fix, leg int) bool {
		if end.Alt <= highestAirport || speed(&fixes[leg], &fixes[leg+1]) >= slowestFlight {
			return false
		}
		c.note(falseAltitude, end)
		return true
	}
	for len(fixes) > 1 && taxis(&fixes[0], 0) {
		fixes = fixes[1:]
	}
	for len(fixes) > 1 && taxis(&fixes[len(fixes)-1], len(fixes)-2) {
		fixes = fixes[:len(fixes)-1]
	}
	return c.split(fixes, nextFlight, func(int) bool { return false })
}
