package job

import (
	"context"

	flow "atmsim/sim/capacity"
	"atmsim/sim/capacity/invent"
)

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
