package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/output"
)

// runWithClearances returns the run's folder if the input is its clearances, and otherwise "".
func runWithClearances(in []string, outName string) (string, error) {
	if !slices.ContainsFunc(in, func(path string) bool { return filepath.Base(path) == runfolder.Clearances.Name }) {
		return "", nil
	}
	if len(in) > 1 || !scenarioName.MatchString(outName) {
		return "", fmt.Errorf("a run's %s converts only to a BlueSky scenario (.scn), and as the one input: its flights are read from beside it", runfolder.Clearances.Name)
	}
	return filepath.Dir(in[0]), nil
}

// readCleared reads a run's flights as they were flown, and puts in cleared what each was told.
func readCleared(dir string, cleared map[string]output.Cleared) ([]traffic.Flight, error) {
	spoken, err := runfolder.Clearances.Read(dir)
	if err != nil {
		return nil, err
	}
	plans, errPlanned := runfolder.ReadFlights(dir, runfolder.PlannedFile)
	flown, errFlown := runfolder.ReadFlights(dir, runfolder.FlownFile)
	if err := errors.Join(errPlanned, errFlown); err != nil {
		return nil, fmt.Errorf("clearances need their run's trajectories beside them: %w", err)
	}
	for _, plan := range plans {
		cleared[plan.ID] = output.Cleared{Plan: plan}
	}
	for i, c := range spoken {
		flight, known := cleared[c.FlightID]
		if !known {
			return nil, fmt.Errorf("%s:%d: the run has no flight %q", filepath.Join(dir, runfolder.Clearances.Name), i+2, c.FlightID)
		}
		at := c.FlownAt
		if c.Missed() {
			at = c.Spoken.End
		}
		flight.Clearances = append(flight.Clearances, output.Clearance{At: at, Missed: c.Missed(), Kind: string(c.Kind), Resumes: c.Resumes, Value: c.Value, Text: c.Text})
		cleared[c.FlightID] = flight
	}
	return flown, nil
}
