package input_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/traffic"
	"atmsim/traffic/input"
)

// TestTheLikelyCauseIsNamed accepts an error or a warning, but never silence.
func TestTheLikelyCauseIsNamed(t *testing.T) {
	flights := unlabelled(t)
	type values struct {
		id, time      string
		lat, lon, alt float64
	}
	row := 0
	for _, c := range []struct {
		head, want string
		opts       input.Options
		change     func(v *values, t float64)
	}{
		{want: "lands in 1970. For a time of day", change: func(v *values, t float64) { v.time = fmt.Sprint(math.Mod(t, 86400)) }},
		{want: "--time-unit excel", change: func(v *values, t float64) { v.time = fmt.Sprintf("%.2f", t/86400+25569) }},
		{want: "lands in 1978", change: func(v *values, t float64) { v.time = fmt.Sprintf("2607170%.0f", math.Mod(t, 86400)) }},
		{want: "--time-unit hhmmss, hhmm, or s", opts: input.Options{Date: "2026-07-17"}, change: func(v *values, _ float64) { v.time = fmt.Sprint(900 + row%5*6) }},
		{want: "was the date lost", change: func(v *values, t float64) { v.time = fmt.Sprintf("1970-01-01 00:00:01.%.0f", t-1e9) }},
		{want: "lost their seconds", change: func(v *values, _ float64) { v.time = "1.78428E+09" }},
		{want: "lost their seconds", change: func(v *values, _ float64) { v.time = "2026-07-17" }},
		{want: "--time-zone", head: "id,local_time,lat,lon,alt_ft", change: func(v *values, _ float64) { v.time = fmt.Sprintf("2026-07-17 09:%02d", row%5*6) }},
		{want: "--angle-unit arcmin", change: func(v *values, _ float64) { v.lat, v.lon = 60*v.lat, 60*v.lon }},
		{want: "--angle-unit rad", change: func(v *values, _ float64) { v.lat, v.lon = v.lat*math.Pi/180, v.lon*math.Pi/180 }},
		{want: "Projected coordinates", change: func(v *values, _ float64) { v.lat, v.lon = 1.4e5*v.lat, 3e5*v.lon }},
		{want: "may be swapped", change: func(v *values, _ float64) { v.lat, v.lon = v.lon+130, v.lat }},
		{want: "mostly 0,0", change: func(v *values, _ float64) { v.lat, v.lon = 0, 0 }},
		{want: "column alt_ft of day is empty", change: func(v *values, _ float64) { v.alt = math.NaN() }},
		{want: "--altitude-unit m or fl", change: func(v *values, _ float64) { v.alt /= 100 }},
		{want: "--altitude-unit m or fl", change: func(v *values, _ float64) { v.alt *= 0.3048 }},
		{want: "--altitude-unit ft or m", head: "id,time,lat,lon,fl", change: func(*values, float64) {}},
		{want: "--altitude-unit ft", head: "id,time,lat,lon,alt_m", change: func(*values, float64) {}},
		{want: "a row's and not a flight's", change: func(v *values, _ float64) { v.id = fmt.Sprint(row) }},
		{want: "id column is mostly empty", change: func(v *values, _ float64) { v.id = strings.Repeat(v.id, 1/(1+row/5)) }},
		{want: "--column id=CIBLE", head: "CIBLE,time,lat,lon,alt_ft", change: func(*values, float64) {}},
	} {
		if row = 0; c.head == "" {
			c.head = "id,time,lat,lon,alt_ft"
		}
		content := respelled(c.head, flights, func(id string, p traffic.Point) string {
			v := values{id, p.Time.String(), p.Pos.Lat(), p.Pos.Lon(), float64(p.Alt)}
			c.change(&v, float64(p.Time))
			row++
			return fmt.Sprintf("%s,%s,%f,%f,%f", v.id, v.time, v.lat, v.lon, v.alt)
		})
		day, err := input.Read(t.Context(), []traffic.Source{testenv.Source(t, "day", content)}, c.opts)
		if err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		} else if err == nil && !warns(day, c.want) {
			t.Errorf("got %s, warnings %q, want %q", outline(day), day.Warnings, c.want)
		}
	}
}

func TestATimeOfZeroAmongRealOnesIsAPlaceholder(t *testing.T) {
	for _, zero := range []string{"0", "1970-01-01T00:00:00Z", "-1"} {
		content := header + "a," + zero + ",45,2,35000\na,1784278800,45,2,35000\na,1784279280,46,2,35000\n"
		if got := outline(readText(t, input.Options{}, content)); got != "a:2 | placeholder=1" {
			t.Errorf("%s: got %s", zero, got)
		}
	}
}

func TestLimitsFollowTheMemoryAtHand(t *testing.T) {
	const rows, memory = 50_000, 4 << 20
	lines := func(head string, line func(i int) string, n int) traffic.Source {
		var out strings.Builder
		out.WriteString(head)
		for i := range n {
			out.WriteString(line(i))
		}
		return testenv.Source(t, "day", out.String())
	}
	long := strings.Repeat("x", 900)
	cases := map[string]traffic.Source{
		"points, which is what fits in the 4.0 MiB": lines(header, func(int) string { return "a,1784278800,1,1,0\n" }, rows),
		"ids, which count as":                       lines(header, func(i int) string { return fmt.Sprint(i, ",1784278800,1,1,0\n") }, rows/8),
		"of memory at hand": lines("icao24,callsign,time,lat,lon,fl\n", func(i int) string {
			return fmt.Sprint("a,", i, long, ",1784278800,1,1,0\n")
		}, rows/20),
		"pick one day":          lines("", func(int) string { return "A_B A B C 0 1 0 0 0 X 260201 260201 1 1 1 1 7 1 0 0\n" }, rows/2),
		"limit of 1024 bytes":   testenv.Source(t, "day", header+long+long+",1784278800,1,1,0\n"),
		"limit of 16384 fields": testenv.Source(t, "day", header+"a"+strings.Repeat(",", 1<<20)+"\n"),
		"limit of 1000 columns": lines("", func(i int) string { return fmt.Sprintf(`{"c%d":1}`, i) }, 2000),
		"limit of 16 MiB":       testenv.Source(t, "day", `{"id":"`+strings.Repeat("x", 17<<20)+`"}`),
	}
	input.SetMemoryAtHand(t, memory)
	for want, source := range cases {
		_, err := input.Read(t.Context(), []traffic.Source{source}, input.Options{})
		// A batch gives a day more memory only if that can help.
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, input.ErrMemory) == strings.HasPrefix(want, "limit of") {
			t.Errorf("got %.200v, want %q", err, want)
		}
	}
}
