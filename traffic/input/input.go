// Package input reads traffic files. It recognises them by content, and
// reports everything that it mends or drops.
package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"atmsim/internal/textfile"
	"atmsim/traffic"
	"atmsim/traffic/input/internal/clean"
)

// Day is what a set of files holds.
type Day struct {
	// Flights are valid, rounded as traffic.Point.Rounded does, and in the
	// order of their distinct ids. There is at least one.
	Flights []traffic.Flight
	Files   []File
	Repairs []Repair
	// Warnings are doubts about the files that no repair settles.
	Warnings []string
}

// File describes one file that was read.
type File struct {
	Name   string `json:"name"`
	Format string `json:"format"`
	SHA256 string `json:"sha256"`
}

// Repair counts one kind of thing that reading mended or dropped.
type Repair struct {
	Kind string `json:"kind"`
	// Description is a plural phrase that follows Count.
	Description string   `json:"description"`
	Count       int      `json:"count"`
	Examples    []string `json:"examples"`
	// Routine marks a step that sound files need too, such as thinning.
	// Options.Strict allows it.
	Routine bool `json:"routine,omitempty"`
}

// ErrNotTraffic means that a file is in none of the traffic formats.
var ErrNotTraffic = errors.New("not a traffic format that atmsim knows")

// Read reads the sources as one day. The parts of an archive may come in any
// order, and one of them is enough: see WithParts.
func Read(ctx context.Context, sources []traffic.Source, opts Options) (*Day, error) {
	return read(ctx, sources, opts, crossing{})
}

func read(ctx context.Context, sources []traffic.Source, opts Options, c crossing) (*Day, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	if len(sources) == 0 {
		return nil, errors.New("no traffic file to read")
	}
	open, err := openAll(ctx, sources)
	if err != nil {
		return nil, err
	}
	defer open.close()
	r := newReader(opts, open.files, c)
	formats, err := r.readFiles(open.files)
	if err == nil && r.crossing.boxesOnly {
		r = newReader(opts, open.files, r.crossing.again())
		formats, err = r.readFiles(open.files)
	}
	if err != nil {
		return nil, err
	}
	day := &Day{}
	if day.Flights, err = r.flights(ctx); err != nil {
		return nil, err
	}
	if day.Files, err = open.describe(formats); err != nil {
		return nil, err
	}
	r.warnOfFaults(day)
	day.Repairs, day.Warnings = repairs(&r.log), r.warnings
	if err := r.judge(day); err != nil {
		return nil, err
	}
	return day, nil
}

// flights cleans what was read, and keeps what the day and the region want.
func (r *reader) flights(ctx context.Context) ([]traffic.Flight, error) {
	r.dropFar()
	cleaned, err := r.readTraces(ctx)
	if err != nil {
		return nil, err
	}
	flights, err := clean.Flights(ctx, r.tracksOfDay(), &r.log, cleaned...)
	if flights = r.flightsOfDay(flights); err != nil || r.crossing.region == nil {
		return flights, err
	}
	if r.oneDay && r.seen.Start <= r.seen.End && !r.seen.Overlaps(r.day) {
		r.log.Entries = nil // the date is to blame, not the region
	}
	return keepCrossing(ctx, flights, r.crossing.region, &r.log)
}

// Recognise looks only at a file's first lines. It returns nil if they are
// traffic, and an error that is ErrNotTraffic if they are something else. A
// part of an archive shows nothing by itself, and passes for traffic.
func Recognise(ctx context.Context, source traffic.Source, opts Options) error {
	if _, _, isPart := PartOf(nameOf(source)); isPart {
		return nil
	}
	file, err := textfile.Open(ctx, source)
	if err != nil {
		return err
	}
	defer file.Close()
	r := newReader(opts, nil, crossing{})
	r.onlyRecognise = true
	_, err = r.readFile(file)
	return err
}

func repairs(log *clean.Log) []Repair {
	all := make([]Repair, 0, len(log.Entries))
	for _, e := range log.Entries {
		if !e.Unmended {
			all = append(all, Repair{Kind: e.Name, Description: e.Description, Count: e.Count, Examples: e.Examples, Routine: e.Routine})
		}
	}
	slices.SortFunc(all, func(a, b Repair) int { return cmp.Or(b.Count-a.Count, strings.Compare(a.Kind, b.Kind)) })
	return all
}

// judge refuses a day that is empty, or that needed repair against the user's wish.
func (r *reader) judge(day *Day) error {
	names := day.Files[0].Name
	if len(day.Files) > 1 {
		names += " and the other files"
	}
	faults := slices.DeleteFunc(slices.Clone(day.Repairs), func(r Repair) bool { return r.Routine })
	switch {
	case len(day.Flights) > 0 && (!r.opts.Strict || len(faults) == 0):
		return nil
	case len(day.Flights) > 0:
		return fmt.Errorf("%s: reading needs repairs, which --strict forbids:%s", names, list(faults))
	case r.oneDay && r.seen.Start <= r.seen.End && len(day.Repairs) == 0:
		return fmt.Errorf("%s: no flight on %s: the points run from %v to %v", names, r.opts.Date, r.seen.Start, r.seen.End)
	case len(day.Repairs) > 0:
		return fmt.Errorf("%s: no usable flight; %s:%s", names, cmp.Or(r.likelyCause(), "check the columns and their units"), list(day.Repairs))
	case len(r.flightLists) > 0:
		return fmt.Errorf("%s: a list of flights without points: name its Flight_Points file too", names)
	}
	return fmt.Errorf("%s: no flight: there is a header, but no row", names)
}

func list(repairs []Repair) string {
	var text strings.Builder
	for _, r := range repairs {
		fmt.Fprintf(&text, "\n  %d %s, such as %s", r.Count, r.Description, r.Examples[0])
	}
	return text.String()
}
