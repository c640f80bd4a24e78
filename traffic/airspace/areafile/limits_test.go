package areafile

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/internal/textfile"
)

func TestEveryReaderCountsItsVertices(t *testing.T) {
	for name, f := range map[string]files{
		"GeoJSON": {"a": sampleGeoJSON}, "sectors": {"a": sampleSectors}, "FIR": {"a": sampleFIR}, "are": {"a": sampleAre},
		"shapefile": sampleShapefile(nil).zipped(t),
	} {
		file, err := textfile.Open(t.Context(), f.save(t)[0])
		testenv.Check(t, err)
		r := newReader(t.Context(), Options{}, []*textfile.File{file})
		r.vertices = mostVertices - 6
		if err := r.readFile(file); err == nil || !strings.Contains(err.Error(), "over the limit of 5000000 vertices") {
			t.Errorf("%s: got %v", name, err)
		}
		file.Close()
	}
}

func TestLimits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var scribble, block strings.Builder
	for i := range 3000 {
		fmt.Fprintf(&scribble, ",[%f,%f]", rng.Float64(), rng.Float64())
		fmt.Fprintf(&block, "%d %d\n", i%2, i)
	}
	for want, f := range map[string]files{
		"a:1: a text, a number or a feature's properties are over the limit": squares(`"name": "` + strings.Repeat("x", 2*mostValueBytes) + `"`),
		"over the limit of 2000 properties":                                  squares(strings.Repeat(`"a": 1,`, 3000) + `"b": 1`),
		"nest over 32 deep":                                                  polygonFile(strings.Repeat("[", 5000)),
		"too tangled":                                                        polygonFile("[[[0,0]" + scribble.String() + "]]"),
		"a:1: over the limit of 5000000 vertices":                            {"a": "2000000000 0 0 0 0 999 0 0 0 0 0 0 0 0 A\n"},
		"a.sls: over the limit of 5000000 vertices": {
			"a.are": "3002 0 0 0 0 0 0 0 0 0 0 0 0 0 B\n" + block.String() + "60 3000\n60 0\n", "a.sls": strings.Repeat("A + B 0 100\n", 2000)},
	} {
		if _, err := f.read(t); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %.200v, want %s", err, want)
		}
	}
}

func TestReadingStops(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	if _, err := ReadWith(ctx, Options{}, files{"a": sampleGeoJSON}.save(t)...); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if _, err := Read(); err == nil {
		t.Error("no file is read as airspace")
	}
}
