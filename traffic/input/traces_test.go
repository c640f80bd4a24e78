package input_test

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/input"
)

const smallWorldAircraft, smallWorldPositions = 60, 500

var smallWorld = sync.OnceValue(func() []byte {
	var out bytes.Buffer
	if err := writeWorld(&out, smallWorldAircraft, smallWorldPositions); err != nil {
		panic(err)
	}
	return out.Bytes()
})

var france = airspace.NewRegion(airspace.France())

// parts stores the contents as day.tar.aa, day.tar.ab and so on, in one folder. It leaves out a nil one.
func parts(t *testing.T, contents ...[]byte) (sources []traffic.Source) {
	t.Helper()
	dir := t.TempDir()
	for i, content := range contents {
		name := "day.tar.a" + string(rune('a'+i))
		if content == nil {
			continue
		}
		testenv.Write(t, filepath.Join(dir, name), content)
		sources = append(sources, traffic.Source{Name: name, Path: filepath.Join(dir, name)})
	}
	return sources
}

func countOf(day *input.Day, kind string) int {
	for _, r := range day.Repairs {
		if r.Kind == kind {
			return r.Count
		}
	}
	return 0
}

func TestAnArchiveGivesTheFlightsOfItsTraces(t *testing.T) {
	var joined []byte
	for i := range smallWorldAircraft {
		joined = inventTrace(joined, i, smallWorldPositions)
	}
	want := readText(t, input.Options{}, string(joined))
	got := readText(t, input.Options{}, string(smallWorld()))
	if len(got.Flights) <= smallWorldAircraft || !reflect.DeepEqual(got.Flights, want.Flights) {
		t.Errorf("the archive gives %d flights, and its traces %d, or other ones", len(got.Flights), len(want.Flights))
	}
	if f := got.Flights[0]; f.ID != "T00000-100000" || f.AircraftType != "A320" || countOf(got, "unread_file") != 3 || got.Files[0].Format != "readsb traces" {
		t.Errorf("first flight %s, %s; files %v; %.80s", f.ID, f.AircraftType, got.Files, outline(&input.Day{Repairs: got.Repairs}))
	}
}

func TestAnArchiveGivesTheSameOnAnyNumberOfCores(t *testing.T) {
	source := testenv.Source(t, "day", string(smallWorld()))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := mustRead(t, input.Options{}, source)
	runtime.GOMAXPROCS(7)
	if got := mustRead(t, input.Options{}, source); !reflect.DeepEqual(got, want) {
		t.Error("seven cores give another day than one")
	}
}

func TestPartsAreFoundAndOrdered(t *testing.T) {
	whole := smallWorld()
	contents := [][]byte{whole[:100_001], whole[100_001:200_002], whole[200_002:]}
	p := parts(t, contents...)
	want := readText(t, input.Options{}, string(whole))
	for name, sources := range map[string][]traffic.Source{
		"out of order": {p[2], p[0], p[1]}, "the first": p[:1], "the last": p[2:],
		"copies elsewhere": {testenv.Source(t, p[1].Name, string(contents[1])), testenv.Source(t, p[2].Name, string(contents[2])), testenv.Source(t, p[0].Name, string(contents[0]))},
	} {
		got := mustRead(t, input.Options{}, sources...)
		if !reflect.DeepEqual(got.Flights, want.Flights) || len(got.Files) != len(p) {
			t.Fatalf("%s: %d flights from %v, want %d", name, len(got.Flights), got.Files, len(want.Flights))
		}
		for i, f := range got.Files {
			if f.Name != p[i].Name || f.SHA256 != fmt.Sprintf("%x", sha256.Sum256(contents[i])) {
				t.Errorf("%s: part %d is %v", name, i, f)
			}
		}
	}
}

func TestAMissingOrShortPartIsAnError(t *testing.T) {
	whole := smallWorld()
	size := len(whole)/3/512*512 + 1024
	a, b, c := whole[:size], whole[size:2*size], whole[2*size:]
	seam := bytes.Index(whole, []byte("./"+traceName(30))) // between two entries, where the tar seems whole
	holed := slices.Concat(whole[:seam], make([]byte, 2048), whole[seam+2048:])
	for name, c := range map[string]struct {
		sources []traffic.Source
		want    string
	}{
		"no first":       {parts(t, nil, b, c), "the part day.tar.aa is missing"},
		"no second":      {parts(t, a, nil, c), "the part day.tar.ab is missing"},
		"no last":        {parts(t, a, b), "the part day.tar.ac is missing"},
		"cut at a seam":  {parts(t, whole[:seam]), "the part day.tar.ab is missing"},
		"short second":   {parts(t, a, b[:size-512], c), fmt.Sprintf("day.tar.ab has %d bytes", size-512)},
		"short last":     {parts(t, a, b, c[:len(c)-2000]), "day.tar.ac is cut short"},
		"empty last":     {parts(t, a, b, []byte{}), "day.tar.ac: the file is empty"},
		"named twice":    {slices.Repeat(parts(t, whole), 2), "day.tar.aa is named twice"},
		"whole, but cut": {[]traffic.Source{testenv.Source(t, "day.tar", string(whole[:seam]))}, "truncated"},
		"a hole":         {[]traffic.Source{testenv.Source(t, "day.tar", string(holed))}, "damaged"},
	} {
		if _, err := input.Read(t.Context(), c.sources, input.Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

func TestGroupParts(t *testing.T) {
	got := input.GroupParts([]string{"a/d.tar.ab", "x.tar.gz", "b/d.tar.aa", "a/d.tar.aa", "x.tar.bz", "notes.aa", "a/d.tar"})
	if want := "[[a/d.tar.aa a/d.tar.ab] [x.tar.gz] [b/d.tar.aa] [x.tar.bz] [notes.aa] [a/d.tar]]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAFewDamagedTracesAreCounted(t *testing.T) {
	read := func(damaged int, opts input.Options) (*input.Day, error) {
		var out bytes.Buffer
		w := newArchiveWriter(&out)
		for i := range 100 {
			packed := w.pack(inventTrace(nil, i, 40))
			if i < damaged {
				packed = packed[:len(packed)/2]
			}
			w.add(traceName(i), packed)
		}
		w.tar.Close()
		return input.Read(t.Context(), []traffic.Source{testenv.Source(t, "day", out.String())}, opts)
	}
	if day, err := read(1, input.Options{}); err != nil || len(day.Flights) != 99 || countOf(day, "damaged_trace") != 1 {
		t.Errorf("one in a hundred: %v", err)
	}
	if _, err := read(1, input.Options{Strict: true}); err == nil || !strings.Contains(err.Error(), "1 traces not read") {
		t.Errorf("strictly: %v", err)
	}
	if _, err := read(2, input.Options{}); err == nil || !strings.Contains(err.Error(), traceName(1)+": the file is truncated") {
		t.Errorf("two in a hundred: %v", err)
	}
}

// northbound returns positions of a trace, 30 s apart at 450 kt, each with the given altitude and flags.
func northbound(from, to int, altitude string, flags int) string {
	var positions []string
	for i := from; i < to; i++ {
		positions = append(positions, fmt.Sprintf("[%d,%g,2,%s,450,0,%d,0,null]", 30*i, 44+float64(i)/16, altitude, flags))
	}
	return strings.Join(positions, ",")
}

func traceOf(start int, positions ...string) string {
	return fmt.Sprintf(`{"icao":"AA0001","timestamp":%d,"trace":[%s]}`, start, strings.Join(positions, ","))
}

func TestTheArchivesOfTwoDaysJoinAtMidnight(t *testing.T) {
	const name = "trace_full_aa0001.json"
	day := mustRead(t, input.Options{Date: "2026-07-17"},
		testenv.Source(t, "17/"+name, traceOf(worldDay-600, northbound(20, 40, "35000", 0))),
		testenv.Source(t, "16/"+name, traceOf(worldDay-600, northbound(0, 20, "35000", 0))))
	if got := outline(day); got != "aa0001:2 | thinned=38 unsorted=1" && got != "aa0001:2 | thinned=38" {
		t.Errorf("got %s, want one flight", got)
	}
}

func TestAGeometricAltitudeIsNoLevel(t *testing.T) {
	day := readText(t, input.Options{}, traceOf(worldDay, northbound(0, 10, "35000", 0), northbound(10, 18, "36000", 8), northbound(18, 30, "35000", 1)))
	f := day.Flights[0]
	if len(day.Flights) != 1 || f.At(worldDay+420).Alt != 35000 || f.Period().Duration() != 29*30 || countOf(day, "geometric_altitude") != 8 {
		t.Errorf("got %s, %v", outline(day), f.Points)
	}
}

func TestARealTraceGivesItsFourFlights(t *testing.T) {
	day := mustRead(t, input.Options{}, traffic.Source{Path: testenv.Shared(t, "samples/readsb-trace.json.gz")})
	if len(day.Flights) != 4 {
		t.Errorf("got %s", outline(day))
	}
}

func TestANewLegStartsAnotherFlight(t *testing.T) {
	for flags, want := range map[int]int{0: 1, 2: 2} {
		day := readText(t, input.Options{}, traceOf(worldDay, northbound(0, 10, "3000", 0), northbound(20, 21, "3000", flags), northbound(21, 30, "3000", 0)))
		if len(day.Flights) != want {
			t.Errorf("with flags %d: got %s, want %d flights", flags, outline(day), want)
		}
	}
}

// countdown is a context that is cancelled once it has been asked so many times.
type countdown struct {
	context.Context
	cancel func()
	mutex  sync.Mutex
	left   int
}

func (c *countdown) Err() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.left--; c.left == 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestReadingAnArchiveStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	source := testenv.Source(t, "day", string(smallWorld()))
	if _, err := input.Read(&countdown{Context: ctx, cancel: cancel, left: smallWorldAircraft / 2}, []traffic.Source{source}, input.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
