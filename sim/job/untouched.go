package job

import (
	"context"
	"fmt"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"

	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// whyUntouched returns "" if some flight enters some of the areas. Otherwise it
// returns the likely cause, in words that can follow a colon. option is the one
// that named the areas, such as "sectors".
func whyUntouched(ctx context.Context, flights []traffic.Flight, areas []airspace.Area, option string) string {
	if len(flights) == 0 || len(areas) == 0 || anyEnters(ctx, flights, areas) {
		return ""
	}
	drawn, flown := spanOfAreas(areas), spanOfFlights(flights)
	if anyEnters(ctx, flights, redrawn(areas, func(p orb.Point) orb.Point { return p })) {
		return fmt.Sprintf("flights pass only over or under it, as it reaches %s and they fly %s: if its levels are misread, name them and their unit with --%s-levels",
			drawn.levels(), flown.levels(), option)
	}
	where := fmt.Sprintf("it lies at %s, and the flights at %s", drawn.place(), flown.place())
	if anyEnters(ctx, flights, redrawn(areas, func(p orb.Point) orb.Point { return orb.Point{p[1], min(max(p[0], -90), 90)} })) {
		return "its latitudes and longitudes seem to be swapped (longitude comes first): " + where
	}
	return where + ": check that it is the right airspace for this traffic, in degrees with longitude first"
}

// anyEnters reports whether some flight enters some of the areas. It returns true at once if ctx ends.
func anyEnters(ctx context.Context, flights []traffic.Flight, areas []airspace.Area) bool {
	region := airspace.NewRegion(areas...)
	return slices.ContainsFunc(flights, func(f traffic.Flight) bool { return ctx.Err() != nil || region.Entered(f.Points) })
}

// redrawn returns the areas with their outlines transformed, and with no floor or ceiling.
func redrawn(areas []airspace.Area, move orb.Projection) []airspace.Area {
	all := airspace.Volume{Floor: airspace.NoFloor, Ceiling: airspace.NoCeiling}
	for _, area := range areas {
		for _, v := range area.Volumes {
			if !v.Subtract {
				all.Shape = append(all.Shape, project.MultiPolygon(v.Shape.Clone(), move)...)
			}
		}
	}
	return []airspace.Area{{Volumes: []airspace.Volume{all}}}
}

// span is a box in three dimensions.
type span struct {
	orb.Bound
	low, high unit.Feet
}

func (s span) with(b orb.Bound, low, high unit.Feet) span {
	if s == (span{}) {
		return span{b, low, high}
	}
	return span{s.Union(b), min(s.low, low), max(s.high, high)}
}

func spanOfAreas(areas []airspace.Area) (s span) {
	for _, area := range areas {
		for _, v := range area.Volumes {
			s = s.with(v.Shape.Bound(), v.Floor, v.Ceiling)
		}
	}
	return s
}

func spanOfFlights(flights []traffic.Flight) (s span) {
	for _, f := range flights {
		for _, p := range f.Points {
			s = s.with(p.Pos.Bound(), p.Alt, p.Alt)
		}
	}
	return s
}

func (s span) place() string {
	return fmt.Sprintf("longitude %.1f to %.1f, latitude %.1f to %.1f", s.Left(), s.Right(), s.Bottom(), s.Top())
}

func (s span) levels() string {
	if s.high >= airspace.NoCeiling {
		return fmt.Sprintf("from %.0f ft up", max(s.low, 0))
	}
	return fmt.Sprintf("from %.0f to %.0f ft", max(s.low, 0), s.high)
}
