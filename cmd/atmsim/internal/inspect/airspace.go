package inspect

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/paulmach/orb"

	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/airspace/areafile"
	"atmsim/traffic/unit"
)

// Airspace describes the airspace files, read as one set.
type Airspace struct {
	Files    []string `json:"files"`
	Formats  []string `json:"formats"`
	Areas    []Area   `json:"areas"`
	Groups   []Group  `json:"groups,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
}

// Area describes one code. Levels run from 0 to 999, which means unlimited.
type Area struct {
	Code    string  `json:"code"`
	Name    string  `json:"name"`
	Floor   float64 `json:"min_fl"`
	Ceiling float64 `json:"max_fl"`
	Volumes int     `json:"volumes"`
	Extent  Extent  `json:"extent"`
}

// Group is a code for several others.
type Group struct {
	Code    string   `json:"code"`
	Name    string   `json:"name"`
	Members []string `json:"members"`
}

// withCompanions adds the NEST files and parts of a shapefile that lie beside the sources, as --region does.
func withCompanions(sources []traffic.Source) []traffic.Source {
	for _, source := range sources {
		for _, beside := range areafile.Sources(source.Path) {
			if !slices.ContainsFunc(sources, func(s traffic.Source) bool { return filepath.Clean(s.Path) == filepath.Clean(beside.Path) }) {
				// The parts of a shapefile find each other by name, so all carry their folder.
				sources = append(sources, traffic.Source{Name: beside.Path, Path: beside.Path})
			}
		}
	}
	return sources
}

// readAirspace reads the sources as one set.
func readAirspace(ctx context.Context, sources []traffic.Source, levels areafile.Levels) (*Airspace, error) {
	set, err := areafile.ReadWith(ctx, areafile.Options{Levels: levels, LevelsOption: "--levels"}, sources...)
	if err != nil {
		return nil, err
	}
	return describeAirspace(sources, set), nil
}

func describeAirspace(sources []traffic.Source, set *areafile.Set) *Airspace {
	a := &Airspace{Formats: set.Formats, Warnings: set.Warnings}
	for _, source := range sources {
		a.Files = append(a.Files, source.Name)
	}
	for _, area := range set.Areas {
		a.Areas = append(a.Areas, describeArea(area))
	}
	for _, g := range set.Groups {
		a.Groups = append(a.Groups, Group{g.Code, g.Name, g.Members})
	}
	return a
}

func describeArea(area airspace.Area) Area {
	d := Area{Code: area.Code, Name: area.Name, Floor: 999, Volumes: len(area.Volumes)}
	var outline orb.MultiPolygon
	for _, v := range area.Volumes {
		if !v.Subtract {
			outline = append(outline, v.Shape...)
			d.Floor, d.Ceiling = max(0, min(d.Floor, float64(v.Floor/unit.FL))), min(999, max(d.Ceiling, float64(v.Ceiling/unit.FL)))
		}
	}
	d.Extent = extentOf(outline.Bound())
	return d
}
