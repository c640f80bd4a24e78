package input_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/traffic"
	"atmsim/traffic/input"
	"atmsim/traffic/unit"
)

type identityCase struct {
	planes       []plane
	want, repair string
}

// tryEachWay reads the planes under each name of the id column, at several rates
// of reports, with and without noise, and in two orders of the rows.
func tryEachWay(t *testing.T, idColumns string, cases map[string]identityCase) {
	for name, c := range cases {
		for column := range strings.FieldsSeq(idColumns) {
			for _, every := range []int{2, 10, 30} {
				t.Run(fmt.Sprintf("%s/%s/%ds", name, column, every), func(t *testing.T) {
					var planes []plane
					for _, p := range c.planes {
						planes = append(planes, p.with(func(p *plane) { p.every, p.noise = p.every*every/10, 0.01*float64(30/every%2) }))
					}
					content := tableOf(column, planes...)
					day := readText(t, input.Options{}, content)
					expect(t, day, c.want, c.repair)
					if every == 30 && !reflect.DeepEqual(day.Flights, readText(t, input.Options{}, shuffled(content, 1)).Flights) {
						t.Error("the order of the rows matters")
					}
				})
			}
		}
	}
}

func TestAGapIsBridgedOnlyIfItsEndsFitOneFlight(t *testing.T) {
	a, b := goingNorth("aa0001", "TST1"), goingEast("aa0002", "TST2")
	first := a.with(func(p *plane) { p.to = 300 })
	// back returns the same aircraft, some minutes later, past the crossing.
	back := func(minutes int, knots float64) plane {
		return a.with(func(p *plane) {
			p.from, p.to, p.knots = 300+60*minutes, 900+60*minutes, knots
			p.north = 50 - p.knots*float64(p.from-600)/3600
		})
	}
	tryEachWay(t, "icao24 id flight_id", map[string]identityCase{
		"4 minutes":  {[]plane{a.unseen(480, 720), b}, "2 flights, 1 pairs", "gap_bridged=1"},
		"14 minutes": {[]plane{a.unseen(180, 1020), b}, "2 flights, 1 pairs", "gap_bridged=1"},
		"an hour, climbing": {[]plane{
			a.with(func(p *plane) { p.from, p.to, p.feet, p.climb = -1500, 2700, 33000, 57 }).unseen(-1200, 2400), b,
		}, "2 flights, 1 pairs", "gap_bridged=1"},
		"there and back":     {[]plane{first, back(70, -450), b}, "3 flights, 0 pairs", ""},
		"on after a stop":    {[]plane{first, back(50, 450), b}, "3 flights, 0 pairs", ""},
		"the next day":       {[]plane{first, back(20*60, 450), b}, "3 flights, 0 pairs", ""},
		"under another name": {[]plane{first, a.with(func(p *plane) { p.from, p.to, p.callsign = 2400, 3000, "TST9" }), b}, "3 flights, 0 pairs", ""},
	})
	tryEachWay(t, "icao24 id", map[string]identityCase{
		"down and up": {[]plane{
			first.with(func(p *plane) { p.feet, p.climb, p.knots = 8000, -1000, 200 }),
			a.with(func(p *plane) { p.from, p.to, p.feet, p.climb, p.knots = 1500, 1800, 3000, 1000, 200 }),
		}, "2 flights, 0 pairs", ""},
	})
}

func TestAReusedIDIsSplitWhateverItsColumnIsCalled(t *testing.T) {
	const rows = `a,2026-07-17T06:00:00Z,45,2,35000,ONE1,%[1]s
a,2026-07-17T06:08:00Z,46,2,%[2]d,ONE1,%[1]s
a,2026-07-17T%[3]s:00Z,46,2.1,%[2]d,TWO2,%[1]s
a,2026-07-17T%[4]s:00Z,45,2.1,35000,TWO2,%[1]s
`
	for _, column := range []string{"flight_id", "id", "track_id", "Vol", "registration"} {
		for _, labels := range []string{"adep,ades,actype", "origin,destination,aircraft_type"} {
			for _, stop := range [][]any{{"LFPG,LEBL,A320", 35000, "14:00", "14:08"}, {",,", 35000, "07:00", "07:08"}, {",,", 0, "07:00", "07:08"}} {
				content := column + ",time,lat,lon,altitude_ft,callsign," + labels + "\n" + fmt.Sprintf(rows, stop...)
				if f := readText(t, input.Options{}, content).Flights; len(f) != 2 || f[0].Callsign != "ONE1" || f[1].Callsign != "TWO2" {
					t.Errorf("%s\ngot %v", content, f)
				}
			}
		}
	}
}

func TestAFlightThatItsFileVouchesForIsKeptWithAWarning(t *testing.T) {
	const content = `flight_id,time,lat,lon,altitude_ft,callsign,origin,destination,aircraft_type
a,2026-07-17T06:00:00Z,45,2,35000,ONE1,LFPG,LEBL,A320
a,2026-07-17T06:08:00Z,46,2,35000,ONE1,LFPG,LEBL,A320
a,2026-07-17T09:00:00Z,46,2.1,35000,ONE1,LFPG,LEBL,A320
a,2026-07-17T09:08:00Z,45,2.1,35000,ONE1,LFPG,LEBL,A320
`
	if day := readText(t, input.Options{Strict: true}, content); outline(day) != "a:4 |" || !warns(day, "day:3: ") {
		t.Errorf("got %s, warnings %q", outline(day), day.Warnings)
	}
	if day := readText(t, input.Options{}, strings.ReplaceAll(content, "LFPG,LEBL", ",")); outline(day) != "a:2 a-2:2 | split_at_gap=1" {
		t.Errorf("without aerodromes: got %s", outline(day))
	}
}

func TestADailyServiceUnderOneIDIsSplit(t *testing.T) {
	const head, row = "flight_id,time,lat,lon,altitude_ft,callsign,origin,destination,aircraft_type\n", "a,2026-07-%sZ,%s,2,%s,ONE1,LFPG,LEBL,A320\n"
	for want, days := range map[string][]string{
		"a:3 a-2:3 | split_at_gap=1": {"17T06:00:00 49 0", "17T06:30:00 45 35000", "17T07:00:00 41 0", "18T06:00:00 49 0", "18T06:30:00 45 35000", "18T07:00:00 41 0"},
		"a:2 a-2:2 | split_at_gap=1": {"17T06:00:00 45 35000", "17T06:08:00 46 35000", "17T14:00:00 46.1 35000", "17T14:08:00 47 35000"},
		"a:5 |":                      {"17T06:00:00 49 0", "17T06:30:00 45 35000", "17T07:00:00 41 0", "17T10:00:00 41.1 0", "17T10:30:00 37 35000"}, // a stopover
	} {
		content := head
		for _, point := range days {
			fields := strings.Fields(point)
			content += fmt.Sprintf(row, fields[0], fields[1], fields[2])
		}
		if got := outline(readText(t, input.Options{}, content)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// minutely returns the rows of a flight that goes north at FL350, each minute at the speed that knots gives.
func minutely(id, callsign string, knots func(minute int) float64) (rows string) {
	lat := 45.0
	for minute := range 30 {
		rows += fmt.Sprintf("%s,%d,%.5f,2,35000,%s\n", id, 1784278800+60*minute, lat, callsign)
		lat += knots(minute) / 3600
	}
	return rows
}

const headerWithCallsign = "flight_id,time,lat,lon,altitude_ft,callsign\n"

func TestAStatedTaxiAtHeightIsRemovedOrWarnedOf(t *testing.T) {
	day := readText(t, input.Options{}, headerWithCallsign+minutely("a", "", func(minute int) float64 { return float64(12 + 438*min(1, minute/10)) }))
	if got, want := outline(day), "a:19 | false_altitude=11"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	day = readText(t, input.Options{}, headerWithCallsign+minutely("a", "", func(int) float64 { return 12 }))
	if outline(day) != "a:30 |" || !warns(day, "--surveillance") {
		t.Errorf("slow throughout: got %s, warnings %q", outline(day), day.Warnings)
	}
}

func TestOneFlightUnderItsTwoAirlineCodes(t *testing.T) {
	cruise := func(int) float64 { return 450 }
	for callsign, want := range map[string]int{"AF1234": 1, "AFR1235": 2} {
		day := mustRead(t, input.Options{}, testenv.Source(t, "a", headerWithCallsign+minutely("a", "AFR1234", cruise)), testenv.Source(t, "b", headerWithCallsign+minutely("b", callsign, cruise)))
		if len(day.Flights) != want {
			t.Errorf("with %s: got %s, want %d flights", callsign, outline(day), want)
		}
	}
}

func TestAircraftUnderOneIDAreToldApart(t *testing.T) {
	a, b := goingNorth("000000", ""), goingEast("000000", "")
	late := func(p *plane) { p.from, p.to = 1, 1201 }
	spiky := func(p *plane) {
		p.edit = func(second int, row *sighting) bool {
			if second%420 == 60 {
				row.lat += 3
			}
			return true
		}
	}
	tryEachWay(t, "icao24 id flight_id", map[string]identityCase{
		"crossing":      {[]plane{a, b}, "2 flights, 1 pairs", "shared_id=1"},
		"out of step":   {[]plane{a, b.with(late)}, "2 flights, 1 pairs", "shared_id=1"},
		"with spikes":   {[]plane{a.with(spiky), b}, "2 flights, 1 pairs", "shared_id=1"},
		"head on":       {[]plane{a, a.with(func(p *plane) { p.course, p.east = 180, 1 })}, "2 flights, 1 pairs", "shared_id=1"},
		"abreast":       {[]plane{a, a.with(func(p *plane) { p.east = 4 })}, "2 flights, 1 pairs", "shared_id=1"},
		"one above":     {[]plane{a, b.with(func(p *plane) { p.feet = 36000 })}, "2 flights, 0 pairs", "shared_id=1"},
		"one seen less": {[]plane{a, b.with(func(p *plane) { p.every = 40 })}, "2 flights, 1 pairs", "shared_id=1"},
		"in part":       {[]plane{a, b.with(func(p *plane) { p.from, p.to = 480, 1800 })}, "2 flights, 1 pairs", "shared_id=1"},
		"far apart":     {[]plane{a, b.with(func(p *plane) { p.north = 900 })}, "2 flights, 0 pairs", "shared_id=1"},
		"three":         {[]plane{a, b, a.with(func(p *plane) { p.east, p.course = 40, 180 })}, "3 flights, 1 pairs", "shared_id=2"},
		"only spikes":   {[]plane{a.with(spiky)}, "1 flights, 0 pairs", "impossible_speed"},
	})
	tryEachWay(t, "icao24", map[string]identityCase{
		"a receiver's clock is off": {[]plane{a, a.with(late).with(func(p *plane) { p.north = -2.5 })}, "1 flights, 0 pairs", ""},
		"two kinds of altitude":     {[]plane{a, a.with(late).with(func(p *plane) { p.feet = 35700 })}, "1 flights, 0 pairs", ""},
	})
}

func TestPlansUnderOneIDAreToldApart(t *testing.T) {
	sparse := func(p *plane) { p.every = 240 }
	a, b := goingNorth("X", "").with(sparse), goingEast("X", "").with(sparse)
	expect(t, readText(t, input.Options{}, tableOf("flight_id", a, b)), "2 flights, 1 pairs", "shared_id=1")
	expect(t, readText(t, input.Options{}, tableOf("flight_id", a, b.with(func(p *plane) { p.from, p.to, p.east = 60, 1260, 100 }))), "2 flights, 0 pairs", "shared_id=1")
}

func TestOneAircraftReportedTwiceIsMerged(t *testing.T) {
	a := goingNorth("aa0001", "TST1")
	ghost := goingNorth("~2b0001", "").with(func(p *plane) { p.from, p.to, p.north, p.feet = 3, 1203, -1, 35100 })
	tryEachWay(t, "icao24 id", map[string]identityCase{
		"a late ghost":     {[]plane{a, ghost}, "1 flights, 0 pairs", "merged=1"},
		"a brief ghost":    {[]plane{a, ghost.with(func(p *plane) { p.from, p.to = 500, 700 })}, "1 flights, 0 pairs", "merged=1"},
		"two ghosts":       {[]plane{a, ghost, ghost.with(func(p *plane) { p.id, p.north = "~2b0002", 0.3 })}, "1 flights, 0 pairs", "merged=2"},
		"a wrong address":  {[]plane{a, goingNorth("aa0081", "TST1").with(func(p *plane) { p.east = 0.2 })}, "1 flights, 0 pairs", "merged=1"},
		"and a third":      {[]plane{a, ghost, goingEast("aa0002", "TST2")}, "2 flights, 1 pairs", "merged=1"},
		"a formation":      {[]plane{a, goingNorth("aa0002", "TST2").with(func(p *plane) { p.east = 0.1 })}, "2 flights, 1 pairs", ""},
		"with one ghost":   {[]plane{a, ghost, goingNorth("aa0002", "TST2").with(func(p *plane) { p.east = 0.1 })}, "2 flights, 1 pairs", "merged=1"},
		"3 NM abreast":     {[]plane{a, ghost.with(func(p *plane) { p.east = 3 })}, "2 flights, 1 pairs", ""},
		"1,000 ft above":   {[]plane{a, goingNorth("aa0002", "TST1").with(func(p *plane) { p.feet = 36000 })}, "2 flights, 0 pairs", ""},
		"a ghost crossing": {[]plane{a, goingEast("~2b0001", "")}, "2 flights, 1 pairs", ""},
		"slowly overtaken": {[]plane{a, goingNorth("~2b0001", "").with(func(p *plane) { p.knots = 480 })}, "2 flights, 1 pairs", ""},
	})
}

func TestATwinFillsWhatTheOtherMissed(t *testing.T) {
	a := goingNorth("aa0001", "TST1").with(func(p *plane) { p.to = 900 }).unseen(100, 400)
	ghost := goingNorth("~2b0001", "").with(func(p *plane) { p.to = 1800 }).unseen(1200, 1500)
	f := readText(t, input.Options{}, tableOf("icao24", a, ghost)).Flights
	if want := []unit.Interval{{Start: epoch + 1200, End: epoch + 1500}}; len(f) != 1 || f[0].Period().Duration() != 1800 || !reflect.DeepEqual(f[0].Gaps, want) {
		t.Errorf("got %v", f)
	}
}

func TestOneAircraftInTwoFiles(t *testing.T) {
	record := testenv.Source(t, "record", tableOf("icao24", goingNorth("aa0001", "AFR11")))
	plan := goingNorth("900001", "AFR11").with(func(p *plane) { p.every = 300 })
	for name, c := range map[string]struct {
		plan plane
		want string
	}{
		"as planned":        {plan, "1 flights, 0 pairs"},
		"late and higher":   {plan.with(func(p *plane) { p.north, p.east, p.feet = 60, 4, 33000 }), "1 flights, 0 pairs"},
		"as IATA spells it": {plan.with(func(p *plane) { p.callsign = "AF11" }), "1 flights, 0 pairs"},
		"with no callsign":  {plan.with(func(p *plane) { p.callsign = "" }), "1 flights, 0 pairs"},
		"another way":       {plan.with(func(p *plane) { p.course = 90 }), "2 flights, 1 pairs"},
		"another flight":    {plan.with(func(p *plane) { p.callsign, p.north = "AFR12", 3 }), "2 flights, 1 pairs"},
	} {
		t.Run(name, func(t *testing.T) {
			sources := []traffic.Source{record, testenv.Source(t, "plan", tableOf("flight_id", c.plan))}
			day := mustRead(t, input.Options{}, sources...)
			expect(t, day, c.want, "")
			if !reflect.DeepEqual(day.Flights, mustRead(t, input.Options{}, sources[1], sources[0]).Flights) {
				t.Error("the order of the files matters")
			}
		})
	}
}

func TestStatedFlightsOnOnePathStayApart(t *testing.T) {
	expect(t, readText(t, input.Options{Strict: true}, tableOf("flight_id", goingNorth("1", ""), goingNorth("2", ""))), "2 flights, 1 pairs", "")
}

func TestMotionIsBelievedOverFlagsAndAltitudes(t *testing.T) {
	a, b := goingNorth("aa0001", "TST1"), goingEast("aa0002", "TST2")
	during := func(from, to int, change func(*sighting)) plane {
		return a.with(func(p *plane) {
			p.edit = func(second int, row *sighting) bool {
				if second >= from && second <= to {
					change(row)
				}
				return true
			}
		})
	}
	flag := func(row *sighting) { row.flagged = "TRUE" }
	low := func(p *plane) { p.feet, p.knots = 4000, 160 }
	taxi := a.with(func(p *plane) { p.from, p.to, p.knots = 420, 780, 15 })
	tryEachWay(t, "icao24 id", map[string]identityCase{
		"flagged for a while":    {[]plane{during(540, 660, flag), b}, "2 flights, 1 pairs", "false_ground_flag"},
		"flagged and low":        {[]plane{during(0, 1200, flag).with(low), b.with(low)}, "2 flights, 1 pairs", "false_ground_flag"},
		"ground for an altitude": {[]plane{during(420, 780, func(row *sighting) { row.altitude = "ground" }), b}, "2 flights, 1 pairs", "altitude_filled"},
		"no altitude":            {[]plane{during(420, 780, func(row *sighting) { row.altitude = "" }), b}, "2 flights, 1 pairs", "altitude_filled"},
		"altitude 99999":         {[]plane{during(570, 630, func(row *sighting) { row.altitude = "99999" }), b}, "2 flights, 1 pairs", "placeholder"},
		"infinite":               {[]plane{during(570, 630, func(row *sighting) { row.altitude = "Infinity" }), b}, "2 flights, 1 pairs", "infinite_value"},
		"0,0 at first":           {[]plane{during(0, 400, func(row *sighting) { row.lat, row.lon = 0, 0 }), b}, "2 flights, 1 pairs", "placeholder"},
		"0,0 throughout":         {[]plane{during(0, 1200, func(row *sighting) { row.lat, row.lon = 0, 0 }), b}, "1 flights, 0 pairs", "placeholder"},
		"taxiing":                {[]plane{taxi, b}, "1 flights, 0 pairs", "false_altitude"},
		"taxiing briskly":        {[]plane{taxi.with(func(p *plane) { p.knots = 45 }), b}, "1 flights, 0 pairs", "false_altitude"},
		"taxiing, and flagged":   {[]plane{during(0, 1200, flag).with(func(p *plane) { p.knots = 15 }), b}, "1 flights, 0 pairs", "on_ground"},
	})
}

func TestATurnWithoutAnAltitudeIsKept(t *testing.T) {
	// There and back: without the turn, this would be an id that is used again.
	day := readText(t, from1970, header+"a,0,45,0,30000\na,600,46,0,30000\na,2400,50,0,\na,4200,46,0.1,34000\na,4800,45,0,34000\na,5400,44,0,NaN\n")
	if got := outline(day); got != "a:5 | altitude_filled=1 missing_value=1" || day.Flights[0].Points[2].Alt != 32000 {
		t.Errorf("got %s: %v", got, day.Flights)
	}
}

func TestZeroZeroIsKeptWhereAFlightPassesIt(t *testing.T) {
	for rows, want := range map[string]string{
		"a,0,-1,0,30000\na,480,0,0,30000\na,960,1,0,30000\n":         "a:3 |",
		"a,0,-20,0,30000\na,9600,0,0,30000\na,19200,20,0,30000\n":    "a:3 |",
		"a,0,45,-70,30000\na,21600,0,0,30000\na,36000,48,2,30000\n":  "a:2 | placeholder=1",
		"a,0,45,2,30000\na,480,46,2,30000\na,9000,0.0,0.0,30000.0\n": "a:2 | placeholder=1",
	} {
		if got := outline(readText(t, from1970, header+rows)); got != want {
			t.Errorf("%q: got %s, want %s", rows, got, want)
		}
	}
}
