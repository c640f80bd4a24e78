package prediction

import (
	"math"

	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

const (
	// slowCruise turns knots into shares of a speed. It is slow for the upper airspace, and a
	// lower one only adds margin.
	slowCruise unit.Knots = 400
	// sigmas is how many standard deviations of a drift, or of the filter's error, are allowed
	// for. That holds 95% of aircraft, and 99.5% of pairs.
	sigmas = 2

	// The shares of each bound that are kept once a flight has been observed. They are judgements:
	// more is safer, and costs instructions. The speed and climb errors are constant, so theirs are only caution.
	keptOfSpeed, keptOfClimb = 0.05, 0.15
	// The wind changes along the way, and with each turn. Neighbours share most of that change.
	ownOfWind, sharedOfWind = 0.15, 0.35
)

// windShare bounds the share of ground speed that the unknown wind adds or takes: 2.5
// standard deviations of its part along a track, which is its RMS over √2.
func (c *Config) windShare() float64 { return 2.5 * 0.707 * float64(c.Errors.Wind/slowCruise) }

// speedShare bounds the error in the ground speed of a flight that has not been observed.
func (c *Config) speedShare() float64 {
	return c.Errors.Speed + c.windShare() + sigmas*float64(c.Errors.DriftSpread()/slowCruise)
}

// Notice is the least time from a decision to the start of its manoeuvre, on a
// prediction's clock. An aircraft may be faster than predicted, and a manoeuvre is
// planned for a pilot who takes half of the longest response.
func (c *Config) Notice() unit.Seconds {
	return c.Lead*unit.Seconds(1+c.speedShare()) + c.Errors.Response/2
}

// worstCase is the uncertainty of two flights of which nothing has been observed. No pair has more.
func (c *Config) worstCase(now unit.Time) separation.Uncertainty {
	worst := separation.SpeedError{Share: c.speedShare(), Since: now, Already: sigmas * unit.Seconds(float64(c.Errors.Radar)/math.Sqrt2/float64(slowCruise)) * unit.Hour}
	return separation.Uncertainty{
		Now: now, Horizon: c.Step + c.Lead + c.Errors.Response, Own: [2]separation.SpeedError{worst, worst},
		Wind: sharedOfWind * c.windShare(), Response: c.Errors.Response / 2,
	}
}

// Unobserved is the uncertainty of a flight of which nothing has been observed.
func (w *Window) Unobserved() intent.Uncertainty {
	return intent.Uncertainty{Speed: w.widest().Uncertainty.Own[0], Climb: 2 * w.config.Errors.Speed, Wander: sigmas * w.config.Errors.Wander()}
}

// uncertainty is that of a flight that appears at an instant.
func (w *Window) uncertainty(tr *tracked, appears unit.Time) intent.Uncertainty {
	c, u := &w.config, w.Unobserved()
	if u.Speed.Since = appears; !tr.reported || c.PlannedRates {
		return u
	}
	share := keptOfSpeed*c.Errors.Speed + ownOfWind*c.windShare()
	if c.Errors.Drift > 0 || c.Errors.Radar > 0 { // the filter's own error, as a straight line up to the horizon
		ahead, already := float64(w.widest().Uncertainty.Horizon), math.Sqrt(tr.onVar)
		then := math.Sqrt(tr.onVar + ahead*(2*tr.covariance+ahead*(tr.paceVar+ahead*tr.paceNoise/3)))
		share, u.Speed.Already = max(share, sigmas*(then-already)/ahead), min(u.Speed.Already, sigmas*unit.Seconds(already))
	}
	u.Speed.Share = min(u.Speed.Share, share)
	u.Climb = min(u.Climb, max(2.5*math.Sqrt(tr.steeperVar), keptOfClimb*c.Errors.Speed))
	return u
}

// SetBands works out, in place, how far under and over its predicted altitudes an
// aircraft may be. What a steep climb falls behind stays with it through a
// shallow one, and it never passes the level that it is making for.
func (w *Window) SetBands(t track.Track, u intent.Uncertainty) {
	if u.Climb == 0 && u.Wander == 0 {
		return
	}
	grow := &w.widest().Uncertainty
	var below, above, wandered unit.Feet
	var sloping unit.Seconds
	for leg, top := 0, 0; leg < len(t)-1; leg++ {
		a, b := &t[leg], &t[leg+1]
		if up := t.Sense(leg); up == 0 {
			below, above, wandered, sloping = max(below-t.CatchUp(leg), 0), max(above-t.CatchUp(leg), 0), 0, 0
		} else {
			counted, before := grow.Grown(b.Time)-grow.Grown(a.Time), wandered
			top, sloping = t.LevelOff(leg, top), sloping+counted
			wandered = u.Wander * unit.Feet(math.Sqrt(float64(sloping/unit.Minute)))
			more := up*(b.Alt-a.Alt)*unit.Feet(u.Climb*float64(counted/t.Duration(leg))) + wandered - before
			below, above = below+more, above+more
			if up > 0 {
				above = min(above, t[top].Alt-b.Alt)
			} else {
				below = min(below, b.Alt-t[top].Alt)
			}
		}
		b.Below, b.Above = track.RoundUp(max(below, 0)), track.RoundUp(max(above, 0))
	}
}
