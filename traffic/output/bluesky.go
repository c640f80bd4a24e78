package output

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb/geo"

	"atmsim/internal/designator"
	"atmsim/internal/isa"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
)

// BlueSky writes a scenario for the BlueSky simulator in calm air, as the zero
// Scenario does.
func BlueSky(w io.Writer, flights []traffic.Flight) error {
	_, err := Scenario{}.Write(context.Background(), w, flights)
	return err
}

// Scenario is the setting in which the BlueSky simulator is to fly some flights.
type Scenario struct {
	// Air is what the flights were flown in. It is nil for calm air.
	Air wind.Field
	// Aircraft gives each type's envelope. It is nil for the built-in table.
	Aircraft *aircraft.Table
}

// Write writes a scenario, timed from the first flight's start. Each aircraft
// flies its points as waypoints with required times. BlueSky's performance model
// is turned off, as it would hold many airliners under their cruising level and
// speed. The result, and a comment before each of them, tell of the flights of
// which that asks more than their type can give.
func (s Scenario) Write(ctx context.Context, w io.Writer, flights []traffic.Flight) (ScenarioCheck, error) {
	return s.WriteCleared(ctx, w, flights, nil)
}

// WriteCleared is Write for flights that were flown under clearances, given by id. Each
// becomes a command, which steers the aircraft in place of its waypoints while it is in force.
func (s Scenario) WriteCleared(ctx context.Context, w io.Writer, flights []traffic.Flight, cleared map[string]Cleared) (ScenarioCheck, error) {
	for _, f := range flights {
		if err := f.Validate(); err != nil {
			return ScenarioCheck{}, err
		}
	}
	if len(flights) == 0 {
		return ScenarioCheck{}, nil
	}
	out := &script{Writer: bufio.NewWriter(w), setting: s, cleared: cleared}
	var err error
	if out.profiles, err = newProfiles(s.Air, flights); err != nil {
		return ScenarioCheck{}, err
	}
	// An event with no text creates its flight.
	type event struct {
		timedLine
		flight int
	}
	var events []event
	names := aircraftNames(flights)
	for i, f := range flights {
		lines, err := out.clearanceLines(names[i], f)
		if err != nil {
			return ScenarioCheck{}, err
		}
		for _, line := range slices.Concat([]timedLine{{time: f.Period().Start}}, lines, []timedLine{{f.Period().End, "DEL " + names[i]}}) {
			events = append(events, event{line, i})
		}
	}
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Compare(a.time, b.time) })
	out.start = unit.Time(math.Floor(float64(events[0].time)))
	fmt.Fprintf(out, "# Written by atmsim. The simulation starts at %v.\n", out.start)
	out.command(out.start, "PERF OFF")
	for _, p := range out.profiles {
		out.command(out.start, "WIND %s", p)
	}
	for _, e := range events {
		if err := ctx.Err(); err != nil {
			return ScenarioCheck{}, err
		}
		switch {
		case e.text == "":
			out.create(names[e.flight], flights[e.flight])
		case e.text[0] == '#':
			fmt.Fprintln(out, e.text)
		default:
			out.command(e.time, "%s", e.text)
		}
	}
	return out.outcome(), out.Flush()
}

// script is a scenario that is being written.
type script struct {
	*bufio.Writer
	setting  Scenario
	cleared  map[string]Cleared
	start    unit.Time
	profiles profiles
	findings
}

func (s *script) clock(t unit.Time) string {
	hundredths := int(math.Round(float64(t.Sub(s.start)) * 100))
	return fmt.Sprintf("%02d:%02d:%02d.%02d", hundredths/360000, hundredths/6000%60, hundredths/100%60, hundredths%100)
}

func (s *script) command(t unit.Time, format string, args ...any) {
	fmt.Fprintf(s, "%s>%s\n", s.clock(t), fmt.Sprintf(format, args...))
}

const (
	leastSpeed    unit.Knots = 10 // BlueSky reads a small number as Mach
	leastAltitude unit.Feet  = 10 // and zero as "unspecified"
)

func (s *script) create(name string, f traffic.Flight) {
	route := waypoints(f.Points)
	first, next := route[0], route[1]
	kind := blueSkyWord(designator.In(f.AircraftType))
	if kind == "" || kind == "ZZZZ" {
		kind = "A320"
	}
	performance, _ := s.setting.Aircraft.ForFlight(f)
	if misfit := s.check(route, performance); misfit != (Misfit{}) {
		misfit.FlightID, misfit.Name = f.ID, name
		s.misfits = append(s.misfits, misfit)
		fmt.Fprintf(s, "# %v.\n", misfit)
	}
	airspeed, heading := s.profiles.at(first).Airspeed(groundSpeed(first, next), unit.Degrees(geo.Bearing(first.Pos, next.Pos)))
	s.command(first.Time, "CRE %s,%s,%.6f,%.6f,%.1f,%.0f,%.0f", name, kind, first.Pos.Lat(), first.Pos.Lon(),
		heading, min(max(0, first.Alt), s.profiles.top()), max(leastSpeed, calibrated(airspeed, first.Alt)))
	// Otherwise BlueSky climbs at once and descends at the last moment, whatever the slope.
	s.command(first.Time, "SWTOC %s,OFF", name)
	s.command(first.Time, "SWTOD %s,OFF", name)
	route = withSlopes(route)
	for _, p := range route[1:] { // no speed: it would override the required time
		s.command(first.Time, "ADDWPT %s,%.6f,%.6f,%.0f", name, p.Pos.Lat(), p.Pos.Lon(), min(max(leastAltitude, p.Alt), s.profiles.top()))
	}
	for i, p := range route[1:] {
		s.command(first.Time, "RTA %s,%[1]s%03d,%s", name, i+1, strings.TrimSuffix(s.clock(p.Time), ".00"))
	}
	s.command(first.Time, "LNAV %s,ON", name)
	s.command(first.Time, "VNAV %s,ON", name)
}

// waypoints leaves out points too close together for an autopilot to follow.
func waypoints(points []traffic.Point) []traffic.Point {
	const shortestLeg unit.NM = 2
	route, last := points[:1:1], points[len(points)-1]
	for _, p := range points[1 : len(points)-1] {
		if distance(route[len(route)-1], p) >= shortestLeg {
			route = append(route, p)
		}
	}
	if n := len(route); n > 1 && distance(route[n-1], last) < shortestLeg {
		route = route[:n-1]
	}
	return append(route, last)
}

// withSlopes adds a waypoint for every 500 ft of a climb or descent, though no
// closer together than 1 NM. They hold an aircraft to its slope, and have BlueSky
// work out its calibrated airspeed afresh as the air thins.
func withSlopes(route []traffic.Point) []traffic.Point {
	const (
		step        unit.Feet = 500
		shortestLeg unit.NM   = 1
	)
	all := route[:1:1]
	for i, b := range route[1:] {
		a, leg := route[i], traffic.Flight{Points: route[i : i+2]}
		parts := min(math.Ceil(math.Abs(float64((b.Alt-a.Alt)/step))), math.Floor(float64(distance(a, b)/shortestLeg)))
		for part := 1.0; part < parts; part++ {
			all = append(all, leg.At(a.Time+(b.Time-a.Time)*unit.Time(part/parts)))
		}
		all = append(all, b)
	}
	return all
}

// calibrated converts a true airspeed in the standard atmosphere.
func calibrated(speed unit.Knots, altitude unit.Feet) unit.Knots {
	return isa.Calibrated(unit.Mach(speed/isa.SpeedOfSound(isa.Temperature(altitude))), altitude)
}

// aircraftNames gives each flight a distinct name, from its callsign or id.
func aircraftNames(flights []traffic.Flight) []string {
	names := make([]string, len(flights))
	taken := map[string]bool{}
	repeats := map[string]int{}
	for i, f := range flights {
		base := cmp.Or(blueSkyWord(f.Callsign), blueSkyWord(f.ID))
		if base == "" || base[0] <= '9' { // BlueSky would read a number
			base = "F" + base
		}
		for names[i] = base; taken[names[i]]; {
			repeats[base]++
			names[i] = fmt.Sprintf("%sX%d", base, repeats[base]+1)
		}
		taken[names[i]] = true
	}
	return names
}

// blueSkyWord keeps letters and digits, so that no label can add a command.
func blueSkyWord(text string) string {
	return strings.Map(func(r rune) rune {
		if 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, strings.ToUpper(text))
}
