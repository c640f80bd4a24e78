//go:build unix

package main

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"

	"atmsim/internal/safefile"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/airspace/areafile"
	"atmsim/traffic/output"
	"atmsim/traffic/unit"
)

// scaled writes the larger inputs, and returns them after the filed day itself.
func (b *bench) scaled() ([]scenario, error) {
	filed, err := b.readFiled()
	if err != nil {
		return nil, err
	}
	france, err := areafile.Read(traffic.Source{Name: b.region(), Path: b.region()})
	if err != nil {
		return nil, err
	}
	busiest := slices.MaxFunc(filed, func(f, g traffic.Flight) int { return len(f.Points) - len(g.Points) })
	path := func(name string) string { return filepath.Join(b.scratch, name) }
	err = errors.Join(
		// The filed day lasts nearly 26 hours.
		writeCopies(path("days.csv.gz"), filed, 10, func(p *traffic.Point, k int) { p.Time = p.Time.Add(unit.Seconds(k) * 26 * unit.Hour) }),
		writeCopies(path("regions.csv.gz"), filed, 10, func(p *traffic.Point, k int) { p.Pos = eastward(k)(p.Pos) }),
		writeCopies(path("identical.csv.gz"), []traffic.Flight{busiest}, 300, func(*traffic.Point, int) {}),
		safefile.Write(path("regions.geojson"), func(w io.Writer) error { return areafile.WriteGeoJSON(w, sideBySide(france.Areas[0], 10)) }),
	)
	return []scenario{
		b.overFrance("Filed day", b.filed()),
		b.overFrance("Ten filed days in one file", path("days.csv.gz")),
		{"Ten regions side by side", []string{path("regions.csv.gz"), "--region", path("regions.geojson")}},
		b.overFrance("Filed day × 5", b.filed(), "--growth", "5"),
		{"300 identical flights", []string{path("identical.csv.gz")}},
	}, err
}

// eastward moves France to the k-th of ten places round the globe, none of
// which lies across longitude 180.
func eastward(k int) orb.Projection {
	return func(p orb.Point) orb.Point { return orb.Point{math.Remainder(p[0]+float64(k)*36-162, 360), p[1]} }
}

func sideBySide(area airspace.Area, n int) (areas []airspace.Area) {
	for k := range n {
		volume := area.Volumes[0]
		volume.Shape = project.MultiPolygon(volume.Shape.Clone(), eastward(k))
		areas = append(areas, airspace.Area{Code: fmt.Sprint(area.Code, k), Volumes: []airspace.Volume{volume}})
	}
	return areas
}

func writeCopies(path string, flights []traffic.Flight, n int, move func(p *traffic.Point, k int)) error {
	var all []traffic.Flight
	for k := range n {
		for _, f := range flights {
			f.ID, f.Points = fmt.Sprint(k, "-", f.ID), slices.Clone(f.Points)
			for i := range f.Points {
				move(&f.Points[i], k)
			}
			all = append(all, f)
		}
	}
	return safefile.Write(path, func(w io.Writer) error {
		packed := gzip.NewWriter(w)
		return errors.Join(output.CSV(packed, all), packed.Close())
	})
}
