// Package inspect describes traffic and airspace files.
package inspect

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/paulmach/orb"

	"atmsim/internal/textfile"
	"atmsim/traffic"
	"atmsim/traffic/airspace/areafile"
	"atmsim/traffic/input"
	"atmsim/traffic/recording"
	"atmsim/traffic/unit"
)

const formatVersion = 1

// Description is what some files hold. Either part may be absent.
type Description struct {
	FormatVersion int       `json:"format_version"`
	Traffic       *Traffic  `json:"traffic,omitempty"`
	Airspace      *Airspace `json:"airspace,omitempty"`
}

// Traffic describes the traffic files, read as one day.
type Traffic struct {
	Files    []input.File      `json:"files"`
	Flights  int               `json:"flights"`
	Points   int               `json:"points"`
	Period   unit.Interval     `json:"period"`
	Extent   Extent            `json:"extent"`
	Lowest   unit.Feet         `json:"lowest_ft"`
	Highest  unit.Feet         `json:"highest_ft"`
	Quality  recording.Quality `json:"quality"`
	Repairs  []input.Repair    `json:"repairs"`
	Warnings []string          `json:"warnings,omitempty"`
}

// Extent is a box in degrees. West is greater than East if it spans longitude 180.
type Extent struct {
	West  float64 `json:"west"`
	South float64 `json:"south"`
	East  float64 `json:"east"`
	North float64 `json:"north"`
}

// Files reads the traffic among the files as one day, and the rest as one airspace.
func Files(ctx context.Context, sources []traffic.Source, opts input.Options, levels areafile.Levels) (*Description, error) {
	var flights, areas []traffic.Source
	var refusals []error
	for _, source := range sources {
		if info, err := os.Stat(source.Path); source.Path == "-" || err == nil && info.Mode()&os.ModeNamedPipe != 0 {
			if source.Path, err = copyOfPipe(ctx, source); err != nil {
				return nil, err
			}
			defer os.Remove(source.Path)
		}
		if err := input.Recognise(ctx, source, opts); errors.Is(err, input.ErrNotTraffic) {
			areas, refusals = append(areas, source), append(refusals, err)
		} else if err != nil {
			return nil, err
		} else {
			flights = append(flights, source)
		}
	}
	d := &Description{FormatVersion: formatVersion}
	if len(areas) > 0 {
		var err error
		if d.Airspace, err = readAirspace(ctx, withCompanions(areas), levels); errors.Is(err, areafile.ErrNotAirspace) {
			return nil, fmt.Errorf("%w\nnor can it be read as airspace: %w", errors.Join(refusals...), err)
		} else if err != nil {
			return nil, err
		}
	}
	if len(flights) > 0 {
		day, err := input.Read(ctx, flights, opts)
		if err != nil {
			return nil, err
		}
		d.Traffic = describeTraffic(day)
		// An archive's other files may be airspace. If they are not, its repairs list them as unread.
		if len(areas) == 0 && slices.ContainsFunc(day.Repairs, func(r input.Repair) bool { return r.Kind == "unread_file" }) {
			if described, err := readAirspace(ctx, flights, levels); err == nil {
				d.Airspace = described
			}
		}
	}
	return d, nil
}

// copyOfPipe stores what can be read only once, and returns the copy's path.
func copyOfPipe(ctx context.Context, source traffic.Source) (string, error) {
	file, err := textfile.Open(ctx, source)
	if err != nil {
		return "", err
	}
	defer file.Close()
	temp, err := os.CreateTemp("", "atmsim-")
	if err != nil {
		return "", err
	}
	_, err = io.Copy(temp, file.Stored())
	if err = errors.Join(err, temp.Close()); err != nil {
		return "", errors.Join(err, os.Remove(temp.Name()))
	}
	return temp.Name(), nil
}

func describeTraffic(day *input.Day) *Traffic {
	first := day.Flights[0].Points[0]
	t := &Traffic{
		Files: day.Files, Flights: len(day.Flights), Repairs: day.Repairs, Warnings: day.Warnings,
		Period: day.Flights[0].Period(), Lowest: first.Alt, Highest: first.Alt, Quality: recording.Assess(day.Flights),
	}
	// Boxes with longitudes from −180 to 180, and from 0 to 360: the narrower is the extent.
	eastward := func(p orb.Point) orb.Point {
		if p[0] < 0 {
			p[0] += 360
		}
		return p
	}
	usual, pacific := first.Pos.Bound(), eastward(first.Pos).Bound()
	for _, f := range day.Flights {
		t.Points += len(f.Points)
		t.Period = unit.Interval{Start: min(t.Period.Start, f.Period().Start), End: max(t.Period.End, f.Period().End)}
		for _, p := range f.Points {
			usual, pacific = usual.Extend(p.Pos), pacific.Extend(eastward(p.Pos))
			t.Lowest, t.Highest = min(t.Lowest, p.Alt), max(t.Highest, p.Alt)
		}
	}
	t.Extent = extentOf(usual)
	if usual.Right()-usual.Left() > 180 && pacific.Right()-pacific.Left() < 180 {
		t.Extent.West, t.Extent.East = pacific.Left(), pacific.Right()-360
	}
	return t
}

func extentOf(b orb.Bound) Extent { return Extent{b.Left(), b.Bottom(), b.Right(), b.Top()} }
