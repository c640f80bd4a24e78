package job

import (
	"context"
	"fmt"

	flow "atmsim/sim/capacity"
	"atmsim/sim/capacity/invent"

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

// identify records the digests of the job's files, and its fingerprint.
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

// InventSectors reads a job's traffic and region as a run does, and cuts the
// region into n sectors. It also returns the warnings of the reading.
func InventSectors(ctx context.Context, spec Spec, n int) (flow.Centre, []string, error) {
	r := &run{spec: spec}
	r.summary.Synthetic = len(spec.Traffic) == 0
	if err := inOrder(ctx, r.loadRegion, r.loadTraffic, r.checkCoverage); err != nil {
		return flow.Centre{}, nil, err
	}
	if len(r.areas) == 0 {
		r.warn("with no --region, the sectors fill a box around the middle of the traffic")
	}
	centre, err := invent.Centre(ctx, r.flights, r.areas, spec.Settings.Floor, n)
	return centre, r.summary.Warnings, err
}
