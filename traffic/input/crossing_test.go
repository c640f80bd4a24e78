package input_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"runtime/debug"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/input"
	"atmsim/traffic/output"
)

func TestCrossingKeepsWhatFilteringAfterwardsWould(t *testing.T) {
	world := readText(t, input.Options{}, string(smallWorld()))
	for name, text := range map[string]string{
		"traces": string(smallWorld()),
		"table":  shuffled(written(t, output.CSV, world.Flights), 1),
		"SO6":    written(t, output.SO6, world.Flights),
	} {
		sources := []traffic.Source{testenv.Source(t, "day", text)}
		want := mustRead(t, input.Options{}, sources...)
		all := len(want.Flights)
		if err := want.KeepCrossing(t.Context(), france); err != nil || len(want.Flights) < 5 || len(want.Flights)+countOf(want, "not_crossing") != all {
			t.Fatalf("%s: %d of %d flights cross, %v", name, len(want.Flights), all, err)
		}
		for _, held := range []int{1 << 30, 100} {
			got, err := input.ReadCrossingHolding(t.Context(), sources, france, held)
			testenv.Check(t, err)
			if !reflect.DeepEqual(got.Flights, want.Flights) {
				t.Errorf("%s, holding %d: got %d flights, want %d", name, held, len(got.Flights), len(want.Flights))
			}
			far, near := countOf(got, "far_from_region"), countOf(got, "not_crossing")
			if streamed := name == "traces" || held == 100; streamed != (far > smallWorldAircraft/2) || name != "traces" && far+near+len(got.Flights) != all {
				t.Errorf("%s, holding %d: of %d flights, %d far and %d near are counted as left out", name, held, all, far, near)
			}
		}
	}
}

func TestCrossingFitsWhereTheWholeDayWouldNot(t *testing.T) {
	var joined []byte
	for i := range smallWorldAircraft {
		joined = inventTrace(joined, i, smallWorldPositions)
	}
	sources := []traffic.Source{testenv.Source(t, "day", string(joined))}
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(2 << 20)) // some 20,000 points of the 30,000
	if _, err := input.Read(t.Context(), sources, input.Options{}); err == nil || !strings.Contains(err.Error(), "--crossing") {
		t.Errorf("the whole day: %v", err)
	}
	if _, err := input.ReadCrossing(t.Context(), sources, input.Options{}, france); err != nil {
		t.Error(err)
	}
}

const overAndPast = header +
	"over,2026-07-17T09:00:00Z,52,2,35000\nover,2026-07-17T10:30:00Z,41,2,35000\n" +
	"past,2026-07-17T09:00:00Z,52,12,35000\npast,2026-07-17T10:30:00Z,41,12,35000\n"

func TestCrossingNeedsARegionThatIsCrossed(t *testing.T) {
	sources := []traffic.Source{testenv.Source(t, "day", strings.ReplaceAll(overAndPast, ",2,", ",22,"))}
	if _, err := input.ReadCrossing(t.Context(), sources, input.Options{}, nil); err == nil || !strings.Contains(err.Error(), "no region") {
		t.Errorf("with no region: %v", err)
	}
	if _, err := input.ReadCrossing(t.Context(), sources, input.Options{}, france); err == nil || !strings.Contains(err.Error(), "no flight crosses") {
		t.Errorf("with no flight in it: %v", err)
	}
	sources = []traffic.Source{testenv.Source(t, "day", string(smallWorld()))}
	if _, err := input.ReadCrossing(t.Context(), sources, input.Options{Date: "2026-08-17"}, france); err == nil || !strings.Contains(err.Error(), "no flight on 2026-08-17") {
		t.Errorf("on another day: %v", err)
	}
}

func TestCrossingHeedsTheRegionsLevels(t *testing.T) {
	upper := airspace.France()
	for i := range upper.Volumes {
		upper.Volumes[i].Floor = 19_500
	}
	day := readText(t, input.Options{}, overAndPast+"under,2026-07-17T09:00:00Z,48,2,5000\nunder,2026-07-17T09:20:00Z,47,2,5000\n")
	if err := day.KeepCrossing(t.Context(), airspace.NewRegion(upper)); err != nil || outline(day) != "over:2 | not_crossing=2" {
		t.Errorf("got %s, %v", outline(day), err)
	}
}

func ExampleReadCrossing() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	source := traffic.Source{Path: filepath.Join(dir, "day.csv")}
	if err := os.WriteFile(source.Path, []byte(overAndPast), 0o600); err != nil {
		panic(err)
	}

	day, err := input.ReadCrossing(context.Background(), []traffic.Source{source}, input.Options{}, airspace.NewRegion(airspace.France()))
	if err != nil {
		panic(err)
	}
	fmt.Println("kept:", day.Flights[0].ID)
	fmt.Println(day.Repairs[0].Count, day.Repairs[0].Description)
	// Output:
	// kept: over
	// 1 flights left out: they do not cross the region
}
