package output

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb/geo"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// Cleared is what one flight was told, and the plan whose points that refers to.
type Cleared struct {
	Plan       traffic.Flight
	Clearances []Clearance
}

// Clearance is a row of a run's clearances.csv, whose words and units it keeps.
type Clearance struct {
	// At is when the aircraft starts to follow it. For a Missed one, it is when it was spoken.
	At            unit.Time
	Missed        bool
	Kind, Resumes string
	Value         float64
	Text          string
}

// timedLine is a command of a scenario, or a comment if it starts with "#".
type timedLine struct {
	time unit.Time
	text string
}

// autopilot turns a flight's clearances into BlueSky's commands. Those commands switch
// off VNAV, which keeps the waypoints' altitudes and times. So for as long as one is in
// force, further commands give the aircraft the slopes and speeds that it flew.
type autopilot struct {
	name        string
	plan, flown traffic.Flight
	// route is the aircraft's start, and then its waypoints.
	route    []traffic.Point
	profiles profiles
	lines    []timedLine

	// joins is when the aircraft is back on its route: never, on a heading.
	joins                 unit.Time
	onLevel, onSpeed      bool
	manual                bool
	lastAlt, lastAirspeed float64
}

func (s *script) clearanceLines(name string, flown traffic.Flight) ([]timedLine, error) {
	cleared := s.cleared[flown.ID]
	if len(cleared.Clearances) == 0 {
		return nil, nil
	}
	a := autopilot{name: name, plan: cleared.Plan, flown: flown, profiles: s.profiles, route: withSlopes(waypoints(flown.Points)), joins: unit.Time(math.Inf(-1))}
	left := slices.SortedStableFunc(slices.Values(cleared.Clearances), func(a, b Clearance) int { return cmp.Compare(a.At, b.At) })
	for leg, end := range a.route[1:] {
		a.fillIn(a.route[leg].Time, leg)
		for ; len(left) > 0 && left[0].At < end.Time; left = left[1:] {
			c := left[0]
			c.At = max(c.At, a.route[0].Time)
			if err := a.give(c, left[1:]); err != nil {
				return nil, fmt.Errorf("flight %q, at %v: %w", flown.ID, c.At, err)
			}
			a.fillIn(c.At, leg)
		}
	}
	for _, c := range left {
		a.note(c, " (after the flight's end)")
	}
	return a.lines, nil
}

func (a *autopilot) command(t unit.Time, verb, format string, args ...any) {
	a.lines = append(a.lines, timedLine{t, verb + " " + a.name + "," + fmt.Sprintf(format, args...)})
}

// note keeps the words on one line, so that no callsign can add a command.
func (a *autopilot) note(c Clearance, remark string) {
	a.lines = append(a.lines, timedLine{c.At, "# " + strings.Join(strings.Fields(c.Text), " ") + remark})
}

func (a *autopilot) give(c Clearance, later []Clearance) error {
	if c.Missed {
		a.note(c, " (not flown)")
		return nil
	}
	a.note(c, "")
	switch c.Kind {
	case "heading":
		a.joins = unit.Time(math.Inf(1))
		a.command(c.At, "HDG", "%03.0f", c.Value)
	case "direct":
		n := int(c.Value)
		if n < 1 || n > len(a.plan.Points) {
			return fmt.Errorf("its plan has no point %g", c.Value)
		}
		a.direct(c.At, a.plan.Points[n-1:n], later)
	case "level":
		a.onLevel = true
		a.altitude(c.At, unit.Feet(c.Value), a.rateTo(c.At, unit.Feet(c.Value)))
	case "speed":
		a.onSpeed = true
		a.command(c.At, "SPD", "%g", c.Value)
	case "resume":
		if c.resumes("navigation") && math.IsInf(float64(a.joins), 1) {
			a.direct(c.At, a.plan.Points, later)
		}
		a.onLevel, a.onSpeed = a.onLevel && !c.resumes("level"), a.onSpeed && !c.resumes("speed")
	default:
		return fmt.Errorf("no clearance is of the kind %q", c.Kind)
	}
	return nil
}

func (c Clearance) resumes(what string) bool {
	return c.Kind == "resume" && (c.Resumes == what || c.Resumes == "all")
}

// direct sends the aircraft to the waypoint at which it next passed one of some points of
// its plan. If another turn came first, it is the waypoint where that began, on the same line.
func (a *autopilot) direct(at unit.Time, points []traffic.Point, later []Clearance) {
	const samePlace unit.NM = 0.05
	until := a.flown.Period().End
	if i := slices.IndexFunc(later, func(c Clearance) bool { return !c.Missed && (c.Kind == "heading" || c.Kind == "direct") }); i >= 0 {
		until = later[i].At
	}
	for _, p := range a.flown.Points {
		if at < p.Time && p.Time < until && slices.ContainsFunc(points, func(q traffic.Point) bool { return distance(p, q) < samePlace }) {
			until = p.Time
		}
	}
	target := len(a.route) - 1
	for target > 1 && a.route[target-1].Time > at && until-a.route[target-1].Time < a.route[target].Time-until {
		target--
	}
	a.joins = a.route[target].Time
	a.command(at, "DIRECT", "%s%03d", a.name, target)
}

// rateTo is the mean rate at which the flight went on to a level, or as near to it as it came.
func (a *autopilot) rateTo(at unit.Time, level unit.Feet) unit.FeetPerMinute {
	from := a.flown.At(at)
	to := from
	for _, p := range a.flown.Points {
		if p.Time <= at {
			continue
		}
		if math.Abs(float64(level-p.Alt)) >= math.Abs(float64(level-to.Alt)) && to != from {
			break
		}
		to = p
	}
	return verticalRate(from, to)
}

// verticalRate has no sign, as BlueSky takes that from the altitude.
func verticalRate(from, to traffic.Point) unit.FeetPerMinute {
	return unit.FeetPerMinute(math.Abs(float64(to.Alt-from.Alt)) / max(float64(to.Time.Sub(from.Time)/unit.Minute), 1e-3))
}

func (a *autopilot) altitude(at unit.Time, alt unit.Feet, rate unit.FeetPerMinute) {
	const leastRate = 100 // BlueSky reads zero as "unspecified"
	a.lastAlt = math.Round(float64(min(alt, a.profiles.top())))
	a.command(at, "ALT", "%.0f,%.0f", a.lastAlt, max(rate, leastRate))
}

// fillIn governs, from an instant on a leg of the route, whatever no clearance does.
func (a *autopilot) fillIn(at unit.Time, leg int) {
	if at >= a.joins && !a.onLevel && !a.onSpeed {
		if a.manual {
			a.command(at, "VNAV", "ON")
		}
		a.manual, a.lastAlt, a.lastAirspeed = false, 0, 0
		return
	}
	a.manual = true
	from, to := a.route[leg], a.route[leg+1]
	if !a.onLevel && math.Round(float64(to.Alt)) != a.lastAlt {
		a.altitude(at, to.Alt, verticalRate(from, to))
	}
	if a.onSpeed {
		a.lastAirspeed = 0
		return
	}
	airspeed, _ := a.profiles.at(from).Airspeed(groundSpeed(from, to), unit.Degrees(geo.Bearing(from.Pos, to.Pos)))
	if knots := math.Round(float64(max(leastSpeed, calibrated(airspeed, (from.Alt+to.Alt)/2)))); knots != a.lastAirspeed {
		a.lastAirspeed = knots
		a.command(at, "SPD", "%.0f", knots)
	}
}
