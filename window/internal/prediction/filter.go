package prediction

import (
	"math"

	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/surveillance"
	"atmsim/window/internal/track"
)

// tracked is what the window keeps of a flight that the radar follows.
type tracked struct {
	Estimate
	predicted intent.Route
	// remote says that the window which last looked at it, at the instant looked, showed it far from
	// the region or under the floor throughout.
	remote bool
	looked unit.Time
	// backOn is when the flight's last manoeuvre ends, on the cleared route's clock.
	backOn unit.Time
	// unconfirmed are the instructions that may yet turn out to have been missed.
	unconfirmed []unconfirmed
}

// Estimate is how a flight is doing against its cleared route, by the reports so far.
type Estimate struct {
	// At the real instant At, that of the last report, the aircraft was where its route has the time On.
	At, On unit.Time
	// Pace is how fast it runs through the route's clock. A Kalman filter finds it and On, with
	// these variances and their covariance. paceNoise is what the variance of Pace gains in a second.
	Pace                                  float64
	onVar, paceVar, covariance, paceNoise float64
	reported                              bool
	// Above and Aside are how far it was from the route.
	Above unit.Feet
	Aside sphere.Vec
	// steeper is the share by which it gains more height than the route over the same ground.
	steeper, steeperVar float64
	// since is where the next measurement of that starts, if it is in a climb or a descent.
	since struct {
		on    unit.Time
		above unit.Feet
		set   bool
	}
}

// predictedTime and routeTime convert between the cleared route's clock and the real one.
func (e *Estimate) predictedTime(on unit.Time) unit.Time { return e.At + (on-e.On)/unit.Time(e.Pace) }
func (e *Estimate) routeTime(at unit.Time) unit.Time     { return e.On + (at-e.At)*unit.Time(e.Pace) }

// newEstimate is that of an aircraft that is at a time of its route at a real instant, and of which no more is known.
func (c *Config) newEstimate(at, on unit.Time) Estimate {
	return Estimate{At: at, On: on, Pace: 1, paceVar: square(c.speedShare() / 2), steeperVar: square(0.8 * c.Errors.Speed)}
}

func square[T ~float64](x T) float64 { return float64(x * x) }

// isRemote reports whether a flight is remote and on its plan. Of a noisy radar's many reports, one now
// and then is enough for it. That saves about an eighth of a realistic day's time.
func (w *Window) isRemote(fl *flight) bool {
	return fl.tracked != nil && fl.remote && w.config.Errors.Radar > 0 && fl.On >= fl.backOn
}

// passesOver reports whether this window need not look at a flight at all. It then comes into view
// at most a sixth of the window late.
func (w *Window) passesOver(f int) bool {
	fl, length := &w.flights[f], w.config.Length
	return w.isRemote(fl) && w.now.Sub(fl.looked) <= length/6 && fl.On.Add(length) < fl.cleared.Track.End()
}

// observe takes in what the radar has shown of a flight up to now, and reports whether the window shows it.
func (w *Window) observe(f int, buffer *[]surveillance.Report) bool {
	if w.lives[f] = w.radar.Life(f, w.now); !w.Shows(f) {
		return false
	}
	fl := &w.flights[f]
	if fl.tracked == nil {
		fl.tracked = &tracked{Estimate: w.config.newEstimate(w.lives[f].Start, fl.cleared.Track.Start())}
	}
	after := fl.At
	if fl.looked = w.now; w.isRemote(fl) {
		after = max(after, w.now.Add(-surveillance.Sweep))
	}
	*buffer = w.radar.AppendReports((*buffer)[:0], f, after, w.now)
	for _, report := range *buffer {
		w.noticeMissed(fl, report)
		w.update(fl, report)
	}
	return true
}

// update takes in one report. It finds the place on the cleared route that is abeam of it, and
// filters that place's time, as a Kalman filter would a distance. It then notes how far above the
// route and aside of it the aircraft is.
func (w *Window) update(fl *flight, report surveillance.Report) {
	t, e, errors := fl.cleared.Track, &fl.Estimate, &w.config.Errors
	elapsed, expected := report.Time.Sub(e.At), e.routeTime(report.Time)
	seenOn := t.Abeam(report.Pos, expected, 10+elapsed/2)
	leg := t.Leg(seenOn)
	speed2 := max(t.Velocity(leg).Dot(t.Velocity(leg)), square(60*track.Knot))
	if e.At, e.On, e.reported = report.Time, seenOn, true; !w.config.PlannedRates {
		dt, q := float64(elapsed), w.speedNoise/speed2
		e.onVar += dt * (2*e.covariance + dt*(e.paceVar+q*dt/3))
		e.covariance += dt * (e.paceVar + q*dt/2)
		total, surprise := e.onVar+w.reportNoise/speed2, float64(seenOn-expected)
		toOn, toPace := e.onVar/total, e.covariance/total
		e.On, e.Pace = expected+unit.Time(toOn*surprise), min(max(e.Pace+toPace*surprise, 0.4), 1.7)
		e.onVar, e.covariance, e.paceVar, e.paceNoise = (1-toOn)*e.onVar, (1-toOn)*e.covariance, e.paceVar+q*dt-toPace*e.covariance, q
	}

	on := min(max(e.On, t.Start()), t.End())
	leg = t.LegNear(leg, on)
	pos, alt := t.State(leg, on)
	if e.Above = report.Alt - alt; max(e.Above, -e.Above) < track.SameAlt/10 || errors.Radar > 0 && t.Sense(leg) == 0 && max(e.Above, -e.Above) < surveillance.AltStep {
		e.Above = 0
	}
	if on < fl.backOn { // only a manoeuvre takes an aircraft off its line
		left, weight := t[leg].Pos.Cross(t[leg+1].Pos).Unit(), 1.0
		if errors.Radar > 0 {
			weight = 0.25 // the mean of about half a minute's reports
		}
		e.Aside = e.Aside.Scale(1-weight).Step(left, weight*left.Dot(report.Pos.Sub(pos)))
	} else {
		e.Aside = sphere.Vec{}
	}
	if up := t.Sense(leg); up == 0 || on < fl.backOn || w.config.PlannedRates || errors.Speed == 0 {
		e.since.set = false
	} else {
		e.learnSlope(t, leg, alt, errors)
	}
}

// learnSlope measures how much steeper than its route an aircraft climbs or descends, over each
// 500 ft. The route has alt where the aircraft is.
func (e *Estimate) learnSlope(t track.Track, leg int, alt unit.Feet, errors *intent.Errors) {
	if up := t.Sense(leg); e.since.set {
		height := alt - t.AltAt(e.since.on)
		if max(height, -height) < 500 {
			return
		}
		// A stretch with a level part, planned or flown, says nothing.
		if top := t.LevelOff(t.Leg(e.since.on), 0); top > leg && up*height > 0 && up*(t[top].Alt-alt-e.Above) > surveillance.AltStep {
			const least unit.Feet = 10
			seconds := e.On.Sub(e.since.on)
			noise := (square(least) + square(errors.Wander())*float64(seconds/unit.Minute)) / square(height)
			if errors.Radar > 0 {
				noise += square(surveillance.AltStep/height) + 2*e.onVar/square(seconds)
			}
			weight := e.steeperVar / (e.steeperVar + noise)
			e.steeper += weight * (float64((e.Above-e.since.above)/height) - e.steeper)
			e.steeperVar *= 1 - weight
		}
	}
	e.since.on, e.since.above, e.since.set = e.On, e.Above, true
}

// filterNoise returns the variance that a ground speed gains in a second, in (NM/s)², and that
// of a reported position along the track, in NM².
func filterNoise(e *intent.Errors) (speed, report float64) {
	// The unknown wind along a track changes by about 0.6 of its RMS in 20 minutes. Any speed may
	// change by 2 kt in 10, and a pilot's response blurs where on a manoeuvre an aircraft is.
	knots2 := 2*square(e.DriftSpread())/float64(intent.DriftMemory) + square(0.6*e.Wind)/1200 + square(2.0)/600
	return knots2 * square(track.Knot), square(e.Radar/math.Sqrt2) + square(0.0015*e.Response) + square(1e-4)
}
