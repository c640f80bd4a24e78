package study

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"atmsim/internal/memory"
	"atmsim/internal/safefile"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/input"
)

// useInvented gives a job the invented sectors' files, as yet with no path. It
// reports false for a job that has sectors of its own. Capacities or groups of
// its own stand.
func useInvented(s *job.Sectors) bool {
	if len(s.Areas.Files) > 0 || s.Areas.Builtin != "" {
		return false
	}
	s.Areas.Files = []traffic.Source{{Name: "sectors.geojson"}}
	if !s.HasCapacities() {
		s.Capacities.Name = "capacities.csv"
	}
	if s.Groups.Name == "" && (s.Opening.Auto || len(s.Opening.Files) > 0) {
		s.Groups.Name = "groups.csv"
	}
	return true
}

// invent makes one set of sectors for all runs, from the baseline's first day.
func (s *Study) invent(ctx context.Context, dir string) ([]string, error) {
	if s.invented == 0 {
		return nil, nil
	}
	spec := s.cases[0].jobs[0]
	spec.Settings.Seed = s.seeds[0]
	memory.Begin(memory.Task{Doing: "inventing the study's sectors", Remedy: "cut the input down, as the key crossing does to a region"})
	centre, warnings, err := job.InventSectors(ctx, spec, s.invented)
	if err != nil {
		return nil, fmt.Errorf("invent-sectors: %w", err)
	}
	files, err := runfolder.CentreFiles(centre)
	err = errors.Join(err, os.MkdirAll(dir, 0o777))
	for name, content := range files {
		err = errors.Join(err, safefile.Write(filepath.Join(dir, name), func(w io.Writer) error { _, err := w.Write(content); return err }))
	}
	if err != nil {
		return nil, fmt.Errorf("invent-sectors: %w", err)
	}
	for i := range warnings {
		warnings[i] += " [in inventing sectors]"
	}
	return warnings, nil
}

// digest reads each file once, so that all jobs are about the same content. A
// job that finds other bytes fails, and stores nothing.
func (s *Study) digest(ctx context.Context, inventedDir string) error {
	known := map[string]string{}
	for _, sc := range slices.Concat(s.cases, s.searched) {
		for i := range sc.jobs {
			spec := &sc.jobs[i]
			if len(spec.Traffic) > 0 {
				spec.Traffic = input.WithParts(spec.Traffic)
			}
			for _, source := range spec.Sources() {
				if source.Path == "" {
					source.Path = filepath.Join(inventedDir, source.Name)
				}
				source.SHA256 = known[source.Path]
			}
			digested, err := spec.Digested(ctx)
			if err != nil {
				return err
			}
			*spec = digested
			for _, source := range spec.Sources() {
				known[source.Path] = source.SHA256
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return s.refuseLikeDays()
}

// refuseLikeDays finds a day that stands in the sample twice, under two names.
func (s *Study) refuseLikeDays() error {
	names := map[string]string{}
	for i, d := range s.days {
		content := []string{d.date}
		for _, source := range s.cases[0].jobs[i].Traffic {
			content = append(content, source.SHA256)
		}
		slices.Sort(content)
		key := fmt.Sprint(content)
		if first, again := names[key]; again {
			return fmt.Errorf("days %s and %s hold the same traffic, which would narrow the intervals falsely: list it once", first, d.name)
		}
		names[key] = d.name
	}
	return nil
}
