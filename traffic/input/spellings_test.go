package input_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"atmsim/internal/testenv"
	"atmsim/traffic"
	"atmsim/traffic/input"
	"atmsim/traffic/unit"
)

// respelled writes the flights as a table, one row a point.
func respelled(head string, flights []traffic.Flight, row func(id string, p traffic.Point) string) string {
	out := head + "\n"
	for _, f := range flights {
		for _, p := range f.Points {
			out += row(f.ID, p) + "\n"
		}
	}
	return out
}

// unlabelled returns the clean case's flights with only their ids and points.
func unlabelled(tb testing.TB) []traffic.Flight {
	flights := mustRead(tb, input.Options{}, caseFiles("clean.csv")...).Flights
	for i, f := range flights {
		flights[i] = traffic.Flight{ID: f.ID, Points: f.Points}
	}
	return flights
}

func mustLocation(tb testing.TB, name string) *time.Location {
	location, err := time.LoadLocation(name)
	testenv.Check(tb, err)
	return location
}

func TestTimesAsPeopleSaveThem(t *testing.T) {
	want, paris := unlabelled(t), mustLocation(t, "Europe/Paris")
	utc := func(layout string) func(unit.Time) string {
		return func(t unit.Time) string { return t.UTC().Format(layout) }
	}
	local := func(layout string) func(unit.Time) string {
		return func(t unit.Time) string { return t.UTC().In(paris).Format(layout) }
	}
	number := func(format string, value func(t float64) float64) func(unit.Time) string {
		return func(t unit.Time) string { return fmt.Sprintf(format, value(float64(t))) }
	}
	ofDay := func(t float64) float64 { return math.Mod(t, 86400) }
	dated := input.Options{Date: "2026-07-17"}
	for _, c := range []struct {
		head  string
		spell func(unit.Time) string
		opts  input.Options
	}{
		{"time", utc("150405"), dated},
		{"time", utc("150405Z"), dated},
		{"time", func(t unit.Time) string { return strings.TrimPrefix(utc("150405")(t), "0") }, dated},
		{"time", utc("150405.000"), input.Options{Date: "2026-07-17", TimeUnit: "hhmmss"}},
		{"time", number("%.0f", ofDay), dated},
		{"Heure (s)", number("%.1f", ofDay), dated},
		{"time", number("%.0f000", ofDay), input.Options{Date: "2026-07-17", TimeUnit: "ms"}},
		{"time", number("%.10f", func(t float64) float64 { return ofDay(t) / 86400 }), dated},
		{"time", number("%.10f", func(t float64) float64 { return t/86400 + 25569 }), dated},
		{"date;time", number("46220;%.10f", func(t float64) float64 { return ofDay(t) / 86400 }), input.Options{}},
		{"date;time", number("17/07/2026;%.0f", ofDay), input.Options{}},
		{"date;time", utc("20060102;150405"), input.Options{}},
		{"date;time", utc("060102;150405"), input.Options{DateOrder: "ymd"}},
		{"date;time", utc("2006-01-02 00:00:00;15:04:05"), input.Options{}},
		{"Jour;Heure", utc("02/01/2006;15h04m05s"), input.Options{}},
		{"Date", utc("02/01/2006 15:04:05"), input.Options{}},
		{"Date et heure", func(t unit.Time) string { return "vendredi 17 juillet 2026 à " + utc("15h04'05")(t) }, input.Options{}},
		{"Horodatage", func(t unit.Time) string { return "17-juil.-26 " + utc("15:04:05")(t) }, input.Options{}},
		{"time", utc("2006-01-02 150405"), input.Options{}},
		{"time", utc("02.01.2006 15.04.05"), input.Options{}},
		{"time", utc("02Jan06 15:04:05"), input.Options{}},
		{"time", utc("02Jan2006:15:04:05"), input.Options{}},
		{"date;time", utc("02Jan06;150405"), input.Options{}},
		{"time", utc("2006-01-02-15.04.05.000"), input.Options{}},
		{"heure_paris", local(time.DateTime), input.Options{}},
		{"time", utc("15:04:05 02/01/2006"), input.Options{}},
		{"time", local(time.DateTime), input.Options{TimeZone: "Europe/Paris"}},
		{"time", local(time.DateTime), input.Options{TimeZone: "utc+2"}},
		{"time", local("150405"), input.Options{TimeZone: "europe/paris", Date: "2026-07-17"}},
		{"time", local("20060102150405"), input.Options{TimeZone: "CET"}},
		{"Heure locale", local(time.DateTime), input.Options{TimeZone: "Europe/Paris"}},
		{"time", number("%.10f", func(t float64) float64 { return (t+7200)/86400 + 25569 }), input.Options{TimeZone: "Europe/Paris"}},
		// What the file states wins, and Unix time has no zone.
		{"time", number("%.0f", func(t float64) float64 { return t }), input.Options{TimeZone: "Asia/Tokyo"}},
		{"time", utc(time.RFC3339), input.Options{TimeZone: "Asia/Tokyo"}},
		{"Heure (TU)", utc(time.DateTime), input.Options{TimeZone: "Asia/Tokyo"}},
		{"time_utc", utc(time.DateTime), input.Options{TimeZone: "Asia/Tokyo"}},
		{"time", local(time.DateTime + " MST"), input.Options{TimeZone: "Asia/Tokyo"}},
		{"time", local(time.UnixDate), input.Options{}},
		{"time", local(time.DateTime + " -0700 MST"), input.Options{}},
		{"time", local(time.RFC3339 + "[Europe/Paris]"), input.Options{}},
		{"time", local(time.DateTime + " Europe/Paris"), input.Options{}},
		{"time (Europe/Paris)", local(time.DateTime), input.Options{}},
		{"Heure (heure de Paris)", local(time.DateTime), input.Options{}},
		{"time UTC+2", local(time.DateTime), input.Options{}},
		{"time_cest", local(time.DateTime), input.Options{}},
		{"time;timezone", local(time.DateTime + ";Europe/Paris"), input.Options{}},
		{"time;utc_offset", local(time.DateTime + ";-07:00"), input.Options{}},
		{"# Time zone: Europe/Paris\ntime", local(time.DateTime), input.Options{}},
		{"Exported at 23:00 CEST\ntime", utc(time.DateTime), input.Options{}},
	} {
		content := respelled(c.head+";id;lat;lon;alt_ft", want, func(id string, p traffic.Point) string {
			return fmt.Sprintf("%s;%s;%.4f;%.4f;%.0f", c.spell(p.Time), id, p.Pos.Lat(), p.Pos.Lon(), p.Alt)
		})
		if day, err := input.Read(t.Context(), []traffic.Source{testenv.Source(t, "day", content)}, c.opts); err != nil {
			t.Errorf("%.90q: %v", content, err)
		} else if !reflect.DeepEqual(day.Flights, want) || len(day.Warnings) > 0 {
			t.Errorf("%.90q: got %v, warnings %q", content, day.Flights[0], day.Warnings)
		}
	}
}

func TestPlacesAndLevelsAsPeopleSaveThem(t *testing.T) {
	want := readText(t, input.Options{}, header+"7,1784278800,-8.5125,-1.25,35000\n7,1784279280,-7.5125,-1.25,35000\n").Flights
	for _, c := range [][2]string{
		{"lat;lon;fl", "0%d3045S;0011500W;FL350"},
		{"lat;lon;altitude", "S0%d3045;W0011500;fl 350"},
		{"Latitude (DMS);Longitude (DMS);Niveau", `%d°30'45"S;1°15'00"O;F350`},
		{"lat;lon;Altitude (pieds)", "%d° 30′ 45″ S;001° 15′ W;35 000"},
		{"lat;lon;Altitude en m", "%d 30 45 s;1 15 0 w;10668"},
		{"lat;lon;altitude", "-%d:30:45;-1:15:00;35000 ft"},
		{"lat;lon;altitude_ft", "%d°30,75'S;-1°15';10668 m"},
		{"lat;lon;Niveau de vol", "0%d30.75S;00115.00W;350"},
		{"lat_deg;lon_deg;alt [FL]", "%d.5125S;1,25° W;350"},
		{"lat;lon;fl", "%dd30m45sS;1d15m00sW;350"},
		{"lat;N/S;lon;E/W;level", "%d.5125;S;1.25;W;350"},
		{"lat;lat_dir;lon;lon_dir;Altitude (x100 ft)", "%d.5125;sud;-1.25;ouest;350"},
		{"position;fl", "0%d3045S0011500W;350"},
		{"Coordonnées;fl", "S%d.5125 W1.25;350"},
		{"position;fl", "-%d,5125 -1,25;350"},
		{"position;fl", "POINT (-1.25 -%d.5125);350"},
	} {
		content := fmt.Sprintf("N° vol;time;%s\n7;1784278800;"+c[1]+"\n7;1784279280;"+c[1]+"\n", c[0], 8, 7)
		if day, err := input.Read(t.Context(), []traffic.Source{testenv.Source(t, "day", content)}, input.Options{Strict: true}); err != nil {
			t.Errorf("%q: %v", c, err)
		} else if !reflect.DeepEqual(day.Flights, want) {
			t.Errorf("%q: got %v", c, day.Flights)
		}
	}
}

func TestAWorkbookIsTraffic(t *testing.T) {
	want := mustRead(t, input.Options{}, caseFiles("clean.csv")...).Flights
	book := excelize.NewFile()
	_ = book.SetCellValue("Sheet1", "A1", "Notes")
	_, _ = book.NewSheet("Vols")
	_ = book.SetSheetRow("Vols", "B2", &[]string{"Vol", "Heure", "Latitude", "Longitude", "Niveau", "Indicatif", "Départ", "Arrivée", "Type d'avion"})
	row := 3
	for _, f := range want {
		for _, p := range f.Points {
			_ = book.SetSheetRow("Vols", fmt.Sprint("B", row), &[]any{
				f.ID, p.Time.UTC().Add(2 * time.Hour), p.Pos.Lat(), p.Pos.Lon(), float64(p.Alt / 100), f.Callsign, f.Origin, f.Destination, f.AircraftType,
			})
			row++
		}
	}
	saved, err := book.WriteToBuffer()
	testenv.Check(t, err)
	if got := readText(t, input.Options{Strict: true, TimeZone: "Europe/Paris"}, saved.String()); !reflect.DeepEqual(got.Flights, want) {
		t.Errorf("got %v", got.Flights)
	}
}

// TestClocksThatStepBack writes three flights that pass an instant, one that
// starts after it and one that ends before it, in each order of the rows.
func TestClocksThatStepBack(t *testing.T) {
	paris := mustLocation(t, "Europe/Paris")
	planes := []plane{
		goingNorth("a", ""), goingEast("b", ""),
		goingNorth("c", "").with(func(p *plane) { p.from, p.to, p.east = -4200, 4800, 50 }),
		goingNorth("after", "").with(func(p *plane) { p.from, p.east = 720, 100 }),
		goingNorth("before", "").with(func(p *plane) { p.to, p.east = 480, 150 }),
	}
	for _, c := range []struct {
		instant, head, layout string
		opts                  input.Options
	}{
		{"2026-07-18T00:00:00Z", "date,time", "DAY,15:04:05", input.Options{}},
		{"2026-07-18T00:00:00Z", "time", "DAY 15:04:05", input.Options{}},
		{"2026-07-18T00:00:00Z", "time", "150405", input.Options{Date: "2026-07-17"}},
		{"2026-07-17T22:00:00Z", "time", "15:04:05", input.Options{Date: "2026-07-17", TimeZone: "Europe/Paris"}},
		{"2026-10-25T01:00:00Z", "time", time.DateTime, input.Options{TimeZone: "Europe/Paris"}},
		{"2026-03-29T01:00:00Z", "time", time.DateTime, input.Options{TimeZone: "Europe/Paris"}},
	} {
		for _, order := range []string{"time", "flight", "reverse", "none"} {
			instant, _ := time.Parse(time.RFC3339, c.instant)
			if c.opts.TimeZone != "" {
				instant = instant.In(paris)
			}
			flown := slices.Clone(planes)
			if order != "time" { // only a log shows when a flight on one side of the step is
				flown = flown[:3]
			}
			if order == "none" && instant.Month() == time.October { // nor can both passes of an hour be told apart
				flown = flown[:2]
			}
			for i := range flown {
				flown[i].every = 60
			}
			rows := sightings(flown...)
			if order != "time" {
				slices.SortStableFunc(rows, func(a, b sighting) int { return strings.Compare(a.id, b.id) })
			}
			if order == "reverse" {
				slices.Reverse(rows)
			}
			content, plain := c.head+",id,lat,lon,alt_ft\n", "time,id,lat,lon,alt_ft\n"
			for _, r := range rows {
				when, rest := instant.Add(time.Duration(r.second-600)*time.Second), fmt.Sprintf(",%s,%.6f,%.6f,%s\n", r.id, r.lat, r.lon, r.altitude)
				content += strings.Replace(when.Format(c.layout), "DAY", "2026-07-17", 1) + rest
				plain += fmt.Sprint(when.Unix()) + rest
			}
			if order == "none" {
				content = shuffled(content, 1)
			}
			if got, want := readText(t, c.opts, content), readText(t, input.Options{}, plain); !reflect.DeepEqual(got.Flights, want.Flights) || len(got.Warnings) > 0 {
				t.Errorf("%s as %q, in order of %s: got %s, warnings %q", c.instant, c.layout, order, outline(got), got.Warnings)
			}
			if c.opts.TimeZone != "" && c.opts.Date == "" && order == "flight" && !warns(readText(t, input.Options{}, content), "--time-zone") {
				t.Errorf("%s: no warning without a zone", c.instant)
			}
		}
	}
}

func TestRightDatesAreNotAdvanced(t *testing.T) {
	// One day of a daily flight: yesterday's is still in the air, and today's is at its end.
	rows := []string{"00:01,45.2", "00:03,45.4", "00:05,45.6", "23:55,44.6", "23:57,44.8", "23:59,45.0"}
	for range 2 {
		content := "date,time,lat,lon,alt_ft,id\n"
		for _, row := range rows {
			content += "2026-07-17," + row + ",2,35000,a\n"
		}
		if day := readText(t, input.Options{}, content); len(day.Flights) != 2 || strings.Contains(outline(day), "midnight") {
			t.Errorf("got %s", outline(day))
		}
		slices.Reverse(rows)
	}
}

func TestAFlightWithinTheRepeatedHourGetsAWarning(t *testing.T) {
	day := readText(t, input.Options{TimeZone: "Europe/Paris"}, header+"a,2026-10-25 02:10,45,2,35000\na,2026-10-25 02:18,46,2,35000\n")
	if day.Flights[0].Period().Start.String() != "2026-10-25T00:10:00Z" || !warns(day, "one hour later") {
		t.Errorf("got %v, warnings %q", day.Flights, day.Warnings)
	}
}

func TestOneFlightWithNoID(t *testing.T) {
	const rows = "1784278800,45,2,35000,OKRIX\n1784279280,46,2,35000,MOU\n1784279760,47,2,35000,LERGA\n"
	if day := mustRead(t, input.Options{Strict: true}, testenv.Source(t, "logs/F-GKXA.v2.CSV.gz", "time,lat,lon,alt_ft,waypoint\n"+rows)); outline(day) != "F-GKXA.v2:3 |" {
		t.Errorf("got %s", outline(day))
	}
	if day := readText(t, input.Options{}, strings.Replace(tableOf("x", goingNorth("", ""), goingEast("", "")), "callsign", "y", 1)); tally(day) != "2 flights, 1 pairs" {
		t.Errorf("two aircraft and nothing to name them: got %s", outline(day))
	}
}
