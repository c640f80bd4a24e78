package input_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"atmsim/internal/sphere"
	"atmsim/internal/testenv"
	"atmsim/traffic"
	"atmsim/traffic/input"
	"atmsim/traffic/output"
	"atmsim/traffic/unit"
)

const header = "flight_id,time,lat,lon,altitude_ft\n"

// from1970 reads times such as 0 and 600, which keep a test short.
var from1970 = input.Options{TimeUnit: "s"}

func mustRead(tb testing.TB, opts input.Options, sources ...traffic.Source) *input.Day {
	tb.Helper()
	day, err := input.Read(tb.Context(), sources, opts)
	testenv.Check(tb, err)
	return day
}

func readText(tb testing.TB, opts input.Options, content string) *input.Day {
	tb.Helper()
	return mustRead(tb, opts, testenv.Source(tb, "day", content))
}

func readShared(tb testing.TB, name string, opts input.Options) *input.Day {
	tb.Helper()
	return mustRead(tb, opts, traffic.Source{Name: name, Path: testenv.Shared(tb, "data/"+name)})
}

func written(tb testing.TB, write output.Writer, flights []traffic.Flight) string {
	tb.Helper()
	var out bytes.Buffer
	testenv.Check(tb, write(&out, flights))
	return out.String()
}

// outline gives a day as "id:points id:points | kind=count kind=count".
func outline(day *input.Day) string {
	var words []string
	for _, f := range day.Flights {
		words = append(words, fmt.Sprintf("%s:%d", f.ID, len(f.Points)))
	}
	words = append(words, "|")
	for _, r := range day.Repairs {
		words = append(words, fmt.Sprintf("%s=%d", r.Kind, r.Count))
	}
	return strings.Join(words, " ")
}

// shuffled reorders the lines after the first keep.
func shuffled(content string, keep int) string {
	lines := strings.Split(strings.TrimSuffix(content, "\n"), "\n")
	rows := lines[keep:]
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	return strings.Join(lines, "\n") + "\n"
}

func apart(a, b traffic.Point) (unit.NM, unit.Feet) {
	return sphere.Distance(sphere.FromLonLat(a.Pos), sphere.FromLonLat(b.Pos)), max(a.Alt-b.Alt, b.Alt-a.Alt)
}
