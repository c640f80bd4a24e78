package job

import (
	"context"
	"fmt"

	"atmsim/internal/words"
	"atmsim/sim"
	"atmsim/sim/runfolder"
)

// withPositions gives a voice controller the given sectors, and their opening scheme. The
// cells of a grid are no sectors that anyone works.
func (r *run) withPositions(opts sim.Options) sim.Options {
	if r.sectors.grid != nil || r.flowPlan == nil {
		return opts
	}
	members := map[string][]string{}
	for _, group := range r.flowPlan.Groups {
		members[group.Code] = group.Sectors
	}
	opts.Sectors = r.sectors.Sectors
	for _, spell := range r.flowPlan.Scheme {
		worked := members[spell.Sector]
		if worked == nil {
			worked = []string{spell.Sector}
		}
		opts.Opening = append(opts.Opening, sim.Spell{Position: spell.Sector, Sectors: worked, Interval: spell.Interval})
	}
	return opts
}

func (r *run) storeVoice(context.Context) error {
	if r.spec.Settings.Controller != sim.Voice {
		return nil
	}
	spoken, work := r.result.Clearances, make([]runfolder.PositionWork, len(r.result.Work))
	for i, w := range r.result.Work {
		work[i] = runfolder.PositionWork{Work: w, Workload: r.spec.Sectors.Tasks.Busy(w)}
	}
	r.summary.VoiceFigures = runfolder.NewVoiceFigures(spoken, work)
	if r.sectors.grid != nil {
		r.warn("with no --sectors, clearances were spoken with no queue: no frequency was ever busy")
	} else if err := put(r, runfolder.Positions, work); err != nil {
		return err
	} else if outside := r.summary.Voice.Unqueued; outside > 0 {
		r.warn(fmt.Sprintf("%s of %s were given outside the sectors, and spoken with no queue", words.Count(outside), words.Plural(len(spoken), "clearance")))
	}
	return put(r, runfolder.Clearances, spoken)
}
