package input_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/traffic"
	"atmsim/traffic/input"
)

func TestUnusualFlightsAreLeftAlone(t *testing.T) {
	day := readText(t, input.Options{TimeUnit: "s", Strict: true}, header+`
zeros,0,0,0,0
zeros,600,0,1,0
hover,0,45,2,35000
hover,7200,45,2,35000
fast,0,45,0,60000
fast,60,46,0,60000
fast,120,47,0,60000
long,0,49,2,0
long,64800,-33,151,41000
pole,0,89.9,0,35000
pole,45,90,77,35000
pole,90,89.9,180,35000
date line,0,0,179.9,35000
date line,45,0,-180,35000
date line,90,0,-179.9,35000
step,0,45,0,35000
step,0.001,45.000001,0,35000
step,1,45.002,0,36000
`)
	if got, want := outline(day), "date line:3 fast:3 hover:2 long:2 pole:3 step:3 zeros:2 |"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestRepairs(t *testing.T) {
	const start, end = "a,0,45,0,30000\na,60,45.1,0,30000\n", "a,180,45.3,0,30000\na,240,45.4,0,30000\n"
	for rows, want := range map[string]string{
		"a,120,10,0,30000\n":                   "a:4 | impossible_speed=1",
		"a,70,45.12,0,3000\n":                  "a:4 | altitude_spike=1",
		"a,120,95,0,30000\n":                   "a:4 | out_of_range=1",
		"a,120,,0,30000\n":                     "a:4 | missing_value=1",
		"a,60,45.1,0,30000\n":                  "a:4 | repeated=1",
		"a,60,45.1,0.2,30000\n":                "a:4 | same_time=1",
		"a,30,45.05,0,30000\n":                 "a:5 | unsorted=1",
		"a,120,45.2,359.99,30000\n":            "a:5 | longitude_wrapped=1",
		",120,45.2,0,30000\n":                  "a:4 | no_id=1",
		"b,120,45.2,0,30000\n":                 "a:4 | too_short=1",
		"\xe9,0,45,0,0\né,9,45,0,0\n":          "a:4 é:2 | not_utf8=1",
		"a,90,9,0,30000\na,100,9.01,0,30000\n": "a:4 | impossible_speed=2",
	} {
		content := header + start + rows + end
		day := readText(t, from1970, content)
		if got := outline(day); got != want {
			t.Errorf("%q: got %s, want %s", rows, got, want)
		} else if example := day.Repairs[0].Examples[0]; !strings.HasPrefix(example, "day:4") {
			t.Errorf("%q: the example %q does not name line 4", rows, example)
		}
		if _, err := input.Read(t.Context(), []traffic.Source{testenv.Source(t, "day", content)}, input.Options{TimeUnit: "s", Strict: true}); err == nil || !strings.Contains(err.Error(), "day:4") {
			t.Errorf("%q: strict reading gave %v", rows, err)
		}
	}
}

func TestSplitFlightsTakeFreeIDs(t *testing.T) {
	day := readText(t, from1970, header+
		"a,0,45,0,0\na,10,45,0,0\na,20,45,0,0\na,30,9,0,0\na,40,9,0,0\na,50,9,0,0\na-2,0,1,0,0\na-2,9,1,0,0\n")
	if got, want := outline(day), "a:3 a-2:2 a-3:3 | split_at_jump=1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSeveralFilesAreOneDay(t *testing.T) {
	first := header + "1,0,45,0,30000\n1,600,46,0,30000\n"
	for second, want := range map[string]string{
		"1,1200,47,0,30000\n1,1800,48,0,30000\n": "1:4 | joined=1",
		"1,0,45,0,30000\n1,600,46,0,30000\n":     "1:2 | repeated=2 joined=1 unsorted=1",
		"1,300,45,0.1,30000\n1,900,46,0,30000\n": "1:2 1-2:2 | renamed=1",
	} {
		a, b := testenv.Source(t, "a", first), testenv.Source(t, "b", header+second)
		day := mustRead(t, from1970, a, b)
		if got := outline(day); got != want {
			t.Errorf("%q: got %s, want %s", second, got, want)
		}
		if !reflect.DeepEqual(day.Flights, mustRead(t, from1970, b, a).Flights) {
			t.Errorf("%q: the order of the files matters", second)
		}
	}
}

// Each of these says the same as the first.
var sameFlight = []struct {
	content string
	opts    input.Options
}{
	{content: header + "7,2026-02-01T09:00:00Z,48.5,-1.5,35000\n7,2026-02-01T09:08:00Z,47.5,-1.5,35000\n"},
	{content: "Export\r\n\r\nAltitude FT;LON;Lat;Time;Flight ID\r\n35.000;-1,5;47,5;01.02.2026 09:08;7\r\n;;;;\r\n35.000;-1,5;48,5;01.02.2026 09:00;7\r\n"},
	{content: "id,date,time,lat,lon,FL\n7,2026-02-01,09:00,48.5,-1.5,350\n7,2026-02-01,09:08,47.5,-1.5,350\n"},
	{content: "id,time,lat,lon,alt\n7,1769936400,48.5,-1.5,35000\n7,1769936880,47.5,-1.5,35000\n"},
	{content: header + "7,02/01/2026 09:00,48.5,-1.5,35000\n7,02/01/2026 09:08,47.5,-1.5,35000\n", opts: input.Options{DateOrder: "mdy"}},
	{content: header + "7,01/02/2026 09:00,48.5,-1.5,35000\n7,01/02/2026 09:08,47.5,-1.5,35000\n8,13/02/2026 09:00,0,0,0\n"},
	{content: header + "7,09:00,48.5,-1.5,35000\n7,09:08,47.5,-1.5,35000\n", opts: input.Options{Date: "2026-02-01"}},
	{content: "N,T,Y,X,H\n7,1769936400000,2910,-90,10668\n7,1769936880000,2850,-90,10668\n", opts: input.Options{
		Columns: map[string]string{"id": "n", "time": "T", "lat": "Y", "lon": "X", "altitude": "H"}, AltitudeUnit: "m", AngleUnit: "arcmin", TimeUnit: "ms",
	}},
	{content: `[{"flight_id":7,"time":1769936400,"lat":48.5,"lon":-1.5,"altitude_ft":35000,"x":"\"NaN"},
		{"flight_id":"7","time":1769936500,"lat":NaN,"lon":null}, {"flight_id":7,"time":1769936880,"lat":47.5,"lon":-1.5,"altitude_ft":35000}]`},
	{content: `{"id":7,"time":1769936400,"lat":48.5,"lon":-1.5,"fl":350}` + "\n" + `{"id":7,"time":1769936880,"lat":47.5,"lon":-1.5,"fl":350}`},
	{content: `{"id":{"0":7,"1":7},"time":{"0":1769936400000,"1":1769936880000},"lat":{"0":48.5,"1":47.5},"lon":{"0":-1.5,"1":-1.5},"fl":{"0":350,"1":350}}`},
	{content: ",timestamp,flight_id,icao24,latitude,longitude,altitude\n0,2026-02-01 09:00:00+00:00,7,abc123,48.5,-1.5,35000\n1,2026-02-01 09:08:00+00:00,7,abc123,47.5,-1.5,35000\n"},
	{content: "time,icao24,flight_id,lat,lon,baroaltitude,lastposupdate\n1769936409,abc123,7,48.5,-1.5,10668,1769936400\n1769936880,abc123,7,47.5,-1.5,10668,NA\n"},
	{content: "Timestamp,UTC,Callsign,Position,Altitude\n1769936000,,7,\"48.6,-1.5\",0\n1769936400,,7,\"48.5,-1.5\",35000\n1769936880,,7,\"47.5,-1.5\",35000\n"},
	{content: "A_B LFPG LEBL A320 090000 090800 350 350 2 X 260201 260201 2910 -90 2850 -90 7 1 60 0 450 180\n"},
	{content: "Title\nA_B;LFPG;LEBL;A320;90000;90800;350;350;2;X;260201;260201;2910,0;-90;2850;-90;7;1;60;0\n"},
	{content: `"ECTRL ID","Sequence Number","Time Over","Flight Level","Latitude","Longitude"` + "\r\n" +
		`7,1,"01-02-2026 09:00:00",350,48.5,-1.5` + "\r\n" + `7,2,"01-02-2026 09:04:00",350,,` + "\r\n" + `"7","3","01-02-2026 09:08:00","350","47.5","-1.5"`},
}

func TestEveryFormGivesTheSameFlight(t *testing.T) {
	want := readText(t, input.Options{}, sameFlight[0].content).Flights[0]
	if p := want.Points[0]; p.Time != 1769936400 || p.Pos.Lat() != 48.5 || p.Pos.Lon() != -1.5 || p.Alt != 35000 {
		t.Fatalf("first point %v", p)
	}
	for _, c := range sameFlight {
		var opts input.Options // as a worker gets them
		if text, err := json.Marshal(c.opts); err != nil || json.Unmarshal(text, &opts) != nil {
			t.Fatalf("%+v does not pass through JSON", c.opts)
		}
		if got := readText(t, opts, c.content).Flights; len(got) != 1 || got[0].ID != "7" || !reflect.DeepEqual(got[0].Points, want.Points) {
			t.Errorf("%s\ngot %v", c.content, got)
		}
	}
}

func TestFlightradarGranular(t *testing.T) {
	day := readText(t, input.Options{}, "network_time,receiver_time,hex,callsign,latitude,longitude,altitude,,\n"+
		"2024-01-02 07:41:03Z.515,,0x0ABC12,TST1,40,141,30000,1,2\n2024-01-02 07:42:03Z.5,,0x0ABC12,TST1,40.1,141,30000,1,2\n")
	if f := day.Flights[0]; f.ID != "TST1-0abc12" || f.Points[0].Time.String() != "2024-01-02T07:41:03.515Z" {
		t.Errorf("got %v", f)
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	for content, want := range map[string]string{
		"":                                     "day: the file is empty",
		" \n":                                  "day: the file is empty",
		header:                                 "no flight",
		"hello\n":                              "not a traffic format",
		"N,time,lat,fl,id\n":                   "--column lon=NAME",
		header + "a,0,4x,0,0\n":                `day:2: column lat: "4x" is not a number`,
		header + "a,01/02/2026 09:00,0,0,0\n":  "--date-order",
		"id,time,lat,lon,alt\na,0,0,0,10668\n": "--altitude-unit",
		"id;time;lat;lon;alt_ft\na;0;0;0;35.000\n":               "--decimal",
		header + "a,0,2910,0,0\na,60,2920,0,0\n":                 "no usable flight",
		header + "a,0,0,0,0\na,400000,1,0,0\n":                   "over the limit of 72 hours",
		`[{"id":1,"time":0,"lat":0,"lon":0,"fl":0},`:             "truncated",
		`[{"id":1,"time":0,"lat":0,"lon":0,"fl":0}`:              "truncated",
		"PAR1 and no more":                                       "truncated or damaged",
		sameFlight[14].content + "A_B LFPG LEBL A320 090800 091": "day:2: 6 fields",
	} {
		_, err := input.Read(t.Context(), []traffic.Source{testenv.Source(t, "day", content)}, from1970)
		if err == nil || !strings.HasPrefix(err.Error(), "day") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestAnEndlessFlightIsRefused(t *testing.T) {
	_, err := input.Read(t.Context(), []traffic.Source{testenv.Source(t, "day", header+strings.Repeat("a,0,0,0,0\n", 1_100_000))}, from1970)
	if err == nil || !strings.HasPrefix(err.Error(), `day:1000002: flight "a" is over the limit`) {
		t.Errorf("got %v", err)
	}
}

func TestTheNumberOfCoresChangesNothing(t *testing.T) {
	rows := header
	for id := range 100 {
		rows += fmt.Sprintf("%d,60,1,0,0\n%[1]d,0,1,0,0\n%[1]d,30,9,9,0\n", id)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := readText(t, from1970, rows)
	runtime.GOMAXPROCS(64)
	if got := readText(t, from1970, rows); len(want.Repairs) == 0 || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got.Repairs, want.Repairs)
	}
}

// Quotes take every row the long way, on which its id and labels are read anew.
func TestRowsThatGoOnWithAFlightAreReadAsAnyOther(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	plain, id, callsign := "flight_id,time,lat,lon,altitude_ft,callsign\n", "a", "TST1"
	for i := range 2000 {
		when := fmt.Sprint(1784278800 + 20*i)
		switch rng.IntN(20) {
		case 0:
			id = []string{"a", "b", "c", ""}[rng.IntN(4)]
		case 1:
			callsign = fmt.Sprint("TST", rng.IntN(3))
		case 2: // a row that is dropped before its id is read
			id, when = []string{"a", "b", "c"}[rng.IntN(3)], "0"
		}
		plain += fmt.Sprintf("%s,%s,%.2f,2,35000,%s\n", id, when, -50+0.04*float64(i), callsign)
	}
	quoted := strings.ReplaceAll(plain, ",2,", `,"2",`)
	if got, want := readText(t, input.Options{}, plain), readText(t, input.Options{}, quoted); !reflect.DeepEqual(got.Flights, want.Flights) || !reflect.DeepEqual(got.Repairs, want.Repairs) {
		t.Errorf("got %s, want %s", outline(got), outline(want))
	}
}
