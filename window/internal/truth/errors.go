package truth

import (
	"math"

	"atmsim/traffic/unit"
	"atmsim/window/internal/draw"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/track"
)

// Where speeds drift, legs are cut to these lengths, each with its own speed and rate of climb.
// Longer ones would smooth the drift away, and shorter ones only make larger files.
const levelLeg, slopingLeg unit.Seconds = 120, 30

// withErrors returns a track as a flight really flies it, from a real instant on.
func (fl *Fleet) withErrors(f int, nominal track.Track, start unit.Time) track.Track {
	d, drift := fl.aircraft[f].Draw, fl.driftOf(f)
	t := make(track.Track, 0, len(nominal))
	for leg := range len(nominal) - 1 {
		t = append(t, nominal[leg])
		longest := levelLeg
		if nominal.Sense(leg) != 0 {
			longest = slopingLeg
		}
		for k, n := 1.0, math.Ceil(float64(nominal.Duration(leg)/longest)); k < n && drift != nil; k++ {
			t = append(t, nominal.Place(leg, nominal[leg].Time.Add(nominal.Duration(leg)*unit.Seconds(k/n))))
		}
	}
	t = append(t, nominal[len(nominal)-1])
	for leg := range len(t) - 1 {
		a, b, taken := &t[leg], &t[leg+1], t.Duration(leg)/unit.Seconds(1+d.Speed)
		if middle := start.Add(taken / 2); (drift != nil || fl.unknownWind != nil) && t.Flying(leg) {
			chord := t.Chord(leg)
			speed := chord.Norm() / float64(taken)
			if drift != nil {
				const most = 0.2 // of the speed, which only a slow aircraft's drift reaches
				speed += min(max(float64(drift.speedAt(middle))*track.Knot, -most*speed), most*speed)
				taken = unit.Seconds(chord.Norm() / speed)
			}
			if fl.unknownWind != nil {
				taken = track.TimeToFly(chord, speed, fl.unknownWind.at(a.Pos.Add(b.Pos).Scale(0.5), (a.Alt+b.Alt)/2, middle))
			}
			a.Placed = a.Placed || a.Point == track.None // the speed changes there
		}
		a.Time, start = start, start.Add(taken)
	}
	t[len(t)-1].Time = start
	// Over the same ground, a faster aircraft gains less height.
	return t.AppendDeviating(make(track.Track, 0, len(t)+4), 0, climbErrors(t, (1+d.Climb)/(1+d.Speed)-1, drift))
}

// climbErrors returns the height that each sloping leg of a track gains beyond its own: a share
// of it, and what its rate wanders by.
func climbErrors(t track.Track, share float64, drift *drift) func(leg int) unit.Feet {
	// The wander is at most this share of the leg's rate, and this rate, so that no climb stops or soars.
	const mostShare, mostRate = 0.75, 900
	return func(leg int) unit.Feet {
		height, wander := t[leg+1].Alt-t[leg].Alt, unit.Feet(0)
		if drift != nil {
			most := min(mostShare*max(height, -height), mostRate*unit.Feet(t.Duration(leg)/unit.Minute))
			wander = min(max(drift.wander(t[leg].Time, t[leg+1].Time), -most), most)
		}
		return unit.Feet(share)*height + wander
	}
}

// drift is how one flight's speed and rate of climb wander, by the time since it appeared.
// So the flight meets the same drift whatever it is told.
type drift struct {
	since         unit.Time
	speed, height *draw.Series
	// speeds has the drift at each whole minute so far. It is an Ornstein–Uhlenbeck process.
	speeds    []unit.Knots
	spread    unit.Knots
	perMinute unit.Feet
}

// driftOf is nil if speeds do not drift.
func (fl *Fleet) driftOf(f int) *drift {
	if fl.errors.Drift == 0 {
		return nil
	}
	return &drift{
		since: fl.Appears(f), speed: fl.series(f, "speed"), height: fl.series(f, "height"),
		spread: fl.errors.DriftSpread(), perMinute: fl.errors.Wander(),
	}
}

func (fl *Fleet) series(f int, purpose string) *draw.Series {
	return draw.NewSeries(fl.seed, purpose+" of "+fl.flights[f].ID)
}

var keptOfDrift = math.Exp(-float64(unit.Minute / intent.DriftMemory))

func (d *drift) speedAt(at unit.Time) unit.Knots {
	minute := int(math.Round(max(float64(at.Sub(d.since)/unit.Minute), 0)))
	for k := len(d.speeds); k <= minute; k++ {
		next := d.spread * unit.Knots(d.speed.At(int64(k)).NormFloat64())
		if k > 0 {
			next = unit.Knots(keptOfDrift)*d.speeds[k-1] + unit.Knots(math.Sqrt(1-keptOfDrift*keptOfDrift))*next
		}
		d.speeds = append(d.speeds, next)
	}
	return d.speeds[minute]
}

// wander is the height gained over a period by a random walk, whose rate is drawn anew every 20 s.
func (d *drift) wander(from, to unit.Time) unit.Feet {
	const step unit.Seconds = 20
	first, last, sum := float64(from.Sub(d.since)/step), float64(to.Sub(d.since)/step), 0.0
	for k := math.Floor(first); k < last; k++ {
		sum += (min(k+1, last) - max(k, first)) * d.height.At(int64(k)).NormFloat64()
	}
	return d.perMinute * unit.Feet(sum*math.Sqrt(float64(step/unit.Minute)))
}
