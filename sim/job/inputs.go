package job

import (
	"context"
	"fmt"

	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/airspace"
	"atmsim/traffic/input"
)

// inputs is what a job's files hold, with its what-if changes made.
type inputs struct {
	watched []watchedFile
	flights []traffic.Flight
	// areas make up region, which is nil for everywhere.
	areas    []airspace.Area
	region   *airspace.Region
	aircraft *aircraft.Table
	changed
	capacity
	weather
}

// load reads every file, the small ones first so that a fault in them shows at
// once, and makes the plan that the window will fly.
func (r *run) load(ctx context.Context) error {
	s := &r.summary
	s.Synthetic = len(r.spec.Traffic) == 0
	s.Inputs, s.AirspaceInputs, s.Repairs, s.Warnings = []input.File{}, []traffic.Source{}, []input.Repair{}, []string{}
	return inOrder(ctx, r.loadRegion, r.loadSectors, r.loadAircraft, r.loadTraffic, r.loadWind, r.keepUnchanged, r.applyWhatIf, r.identify, r.checkCoverage, r.regulate)
}

// identify records what the run was made from.
func (r *run) identify(ctx context.Context) error {
	digested, err := r.spec.Digested(ctx)
	if err != nil {
		return fmt.Errorf("recording the inputs: %w", err)
	}
	r.spec = digested
	for _, source := range r.spec.Sources()[len(r.spec.Traffic):] {
		r.summary.AirspaceInputs = append(r.summary.AirspaceInputs, *source)
	}
	r.summary.Fingerprint, err = r.spec.Fingerprint()
	return err
}
