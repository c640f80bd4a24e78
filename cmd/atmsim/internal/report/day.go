package report

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/sync/errgroup"

	"atmsim/internal/words"
	"atmsim/sim"
	"atmsim/sim/costs"
	"atmsim/sim/flows"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/airspace/areafile"
)

// runFiles is the content of a run's folder.
type runFiles struct {
	// planned and flown hold the same flights, ordered by id.
	planned, flown []traffic.Flight
	conflicts      []sim.Conflict
	residuals      []sim.Residual
	manoeuvres     []sim.Manoeuvre
	clearances     []sim.Clearance
	clusters       []sim.Cluster
	// inMargin are the encounters flown inside the margin by pairs that kept the minima.
	inMargin []sim.Conflict
	reroutes []runfolder.Reroute
	wind     []runfolder.WindSample
	costs    []costs.Flight
	flows    []flows.Pair
	// moves were flown. restricted is what the list of restrictions does, or would do.
	moves, restricted []runfolder.FlowMeasure
	sectorTables
	region, sectors, closed []airspace.Area
}

func readTrajectories(dir string) (planned, flown []traffic.Flight, err error) {
	for _, name := range []string{runfolder.PlannedFile, runfolder.FlownFile} {
		if _, err := os.Stat(filepath.Join(dir, name)); errors.Is(err, fs.ErrNotExist) {
			return nil, nil, fmt.Errorf("%s has no %s, which the page is built from: run the day again and keep its trajectories", dir, name)
		}
	}
	var reading errgroup.Group
	reading.Go(func() (err error) {
		planned, err = runfolder.ReadFlights(dir, runfolder.PlannedFile)
		return err
	})
	flown, err = runfolder.ReadFlights(dir, runfolder.FlownFile)
	err = errors.Join(reading.Wait(), err)
	return planned, flown, err
}

// readRest reads all but the trajectories, and checks the whole.
func (d *runFiles) readRest(dir string, summary runfolder.Summary) error {
	if err := d.readTables(dir); err != nil {
		return err
	}
	if err := d.check(summary); err != nil {
		return fmt.Errorf("%s was changed after the run: %w", dir, err)
	}
	return nil
}

func (d *runFiles) readTables(dir string) error {
	var errs [16]error
	d.conflicts, errs[0] = runfolder.Conflicts.Read(dir)
	d.residuals, errs[1] = runfolder.Residuals.Read(dir)
	d.manoeuvres, errs[2] = runfolder.Manoeuvres.Read(dir)
	d.clusters, errs[3] = runfolder.Clusters.Read(dir)
	errs[4] = d.read(dir)
	d.region, errs[5] = readAreas(filepath.Join(dir, runfolder.RegionFile))
	d.sectors, errs[6] = readAreas(filepath.Join(dir, runfolder.SectorShapesFile))
	d.closed, errs[7] = readAreas(filepath.Join(dir, runfolder.ClosedFile))
	d.wind, errs[8] = runfolder.Wind.ReadIfThere(dir)
	d.reroutes, errs[9] = runfolder.Reroutes.ReadIfThere(dir)
	d.costs, errs[10] = runfolder.Costs.ReadIfThere(dir)
	d.inMargin, errs[11] = runfolder.ClosePairs.ReadIfThere(dir)
	d.flows, errs[12] = runfolder.Flows.ReadIfThere(dir)
	d.moves, errs[13] = runfolder.FlowMeasures.ReadIfThere(dir)
	d.restricted, errs[14] = runfolder.RestrictedFlights.ReadIfThere(dir)
	d.clearances, errs[15] = runfolder.Clearances.ReadIfThere(dir)
	left := map[[2]string]bool{}
	for _, r := range d.residuals {
		left[[2]string{r.A, r.B}] = true
	}
	d.inMargin = slices.DeleteFunc(d.inMargin, func(c sim.Conflict) bool { return left[[2]string{c.A, c.B}] })
	return errors.Join(errs[:]...)
}

// check compares the files with the summary, so that a table cut short cannot
// pass for a quieter day.
func (d *runFiles) check(s runfolder.Summary) error {
	flown := make([]sim.Conflict, len(d.residuals))
	for i, r := range d.residuals {
		flown[i] = r.Conflict
	}
	for _, c := range []struct {
		file, noun string
		got, want  int
	}{
		{runfolder.PlannedFile, "flight", len(d.planned), s.Flights},
		{runfolder.FlownFile, "flight", len(d.flown), s.Flights},
		{runfolder.Conflicts.Name, "pair", countPairs(d.conflicts), s.PlannedPairs},
		{runfolder.Residuals.Name, "pair", countPairs(flown), s.ResidualPairs},
		{runfolder.Manoeuvres.Name, "manoeuvre", len(d.manoeuvres), s.Manoeuvres},
		{runfolder.FlowMeasures.Name, "flight", len(d.moves), s.CappedFlights + s.ReroutedFlights},
		{runfolder.Clearances.Name, "clearance", len(d.clearances), s.Clearances},
		{runfolder.Clusters.Name, "cluster", len(d.clusters), s.Clusters},
	} {
		if c.got != c.want {
			return fmt.Errorf("%s holds %s, and the summary counts %s", c.file, words.Plural(c.got, c.noun), words.Count(c.want))
		}
	}
	if len(d.loads) > 0 && len(d.sectors) == 0 {
		return fmt.Errorf("%s is missing", runfolder.SectorShapesFile)
	}
	if len(d.region) == 0 && hasRegion(s) {
		return fmt.Errorf("%s is missing", runfolder.RegionFile)
	}
	if !slices.EqualFunc(d.planned, d.flown, func(a, b traffic.Flight) bool { return a.ID == b.ID }) {
		return fmt.Errorf("%s and %s hold different flights", runfolder.PlannedFile, runfolder.FlownFile)
	}
	if c, direct := s.WhatIf.Closure, s.WhatIf.Direct; len(d.reroutes) == 0 && (c != nil && c.Rerouted > 0 || direct != nil && direct.Rerouted > 0) {
		return fmt.Errorf("%s is missing", runfolder.Reroutes.Name)
	}
	if s.Fleet != nil && len(d.costs) != s.Flights {
		return fmt.Errorf("%s holds %s, and the summary counts %s", runfolder.Costs.Name, words.Plural(len(d.costs), "flight"), words.Count(s.Flights))
	}
	return d.sectorTables.check(s)
}

// hasRegion reports whether the run's job names a region.
func hasRegion(s runfolder.Summary) bool {
	var spec struct{ Region map[string]json.RawMessage }
	return json.Unmarshal(s.Job, &spec) == nil && len(spec.Region) > 0
}

func countPairs(conflicts []sim.Conflict) int {
	pairs := map[[2]string]bool{}
	for _, c := range conflicts {
		pairs[[2]string{c.A, c.B}] = true
	}
	return len(pairs)
}

// readAreas returns no area for a file that the run had no reason to write.
func readAreas(path string) ([]airspace.Area, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	set, err := areafile.Read(traffic.Source{Name: path, Path: path})
	if err != nil {
		return nil, err
	}
	return set.Areas, nil
}
