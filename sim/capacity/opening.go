package capacity

import (
	"context"
	"fmt"
	"math"
	"slices"

	"atmsim/sim/capacity/internal/partition"
	"atmsim/traffic/unit"
)

// open returns the scheme for the traffic as filed, and for one that was searched
// for, how good it is.
func (p *planner) open(ctx context.Context) (Scheme, *OpeningProof, error) {
	switch {
	case len(p.Scheme) > 0:
		scheme, err := p.follow()
		return scheme, nil, err
	case p.Auto:
		return p.leastExcess(ctx)
	}
	return p.allOpen(), nil, nil
}

func (p *planner) allOpen() (scheme Scheme) {
	period := p.period(p.filed)
	for _, v := range p.volumes[:p.sectors] {
		scheme = append(scheme, Spell{v.code, period})
	}
	return scheme.tidy()
}

func (p *planner) prepareSearch() error {
	sets := make([][]int, len(p.volumes))
	for i, v := range p.volumes {
		sets[i] = v.sectors
	}
	p.solver = partition.New(p.sectors, sets)
	fewest := p.solver.Solve(slices.Repeat([]float64{1}, len(sets)), p.sectors)
	if p.fewest = fewest.Sets; len(p.fewest) > p.fewestPositions() {
		return fmt.Errorf("%d positions are too few: the smallest configuration found among the groups has %d", p.fewestPositions(), len(p.fewest))
	}
	return nil
}

// penalty tells how bad it is to have a position open during a step, and how much
// worse if it opens then.
type penalty func(position, step int) (open, opening float64)

// anyPrice is the worth of a penalty that outweighs all the positions of the day.
const anyPrice = math.MaxFloat64

// searched is a scheme, with its penalty and its open positions summed over the steps.
type searched struct {
	Scheme
	penalty, positions float64
	// No scheme's positions, plus worth times its penalty, are under bound.
	worth, bound float64
	// whole says that every penalty is a whole number.
	whole bool
}

// search returns the scheme with the least cost over a period. A position costs 1 for
// each step, and a unit of penalty costs worth.
func (p *planner) search(ctx context.Context, period unit.Interval, penaltyOf penalty, worth float64) (searched, error) {
	first, end := Spell{Interval: period}.steps()
	worth = min(worth, float64(p.sectors*(end-first)+1))
	steps, whole := make([]partition.Step, end-first), true
	for i := 0; i < len(steps) && ctx.Err() == nil; i++ {
		steps[i] = partition.Step{Costs: make([]float64, len(p.volumes)), Starting: make([]float64, len(p.volumes)), Most: p.positionsIn(first + i)}
		for v := range p.volumes {
			open, opening := penaltyOf(v, first+i)
			steps[i].Costs[v], steps[i].Starting[v] = 1+worth*open, worth*opening
			whole = whole && open == math.Round(open) && opening == math.Round(opening)
		}
	}
	best, err := p.solver.Schedule(ctx, steps, int(math.Ceil(float64(p.MinOpen/Step))), p.fewest, p.Workers)
	if err != nil {
		return searched{}, err
	}
	var scheme Scheme
	for i, open := range best.Sets {
		for _, v := range open {
			scheme = append(scheme, Spell{p.volumes[v].code, unit.Interval{Start: startOf(first + i), End: startOf(first + i + 1)}})
		}
	}
	positions := float64(len(scheme))
	return searched{scheme.tidy(), (best.Cost - positions) / worth, positions, worth, best.Bound, whole}, nil
}

// leastExcess returns the scheme with the least excess, then the fewest sector-hours.
func (p *planner) leastExcess(ctx context.Context) (Scheme, *OpeningProof, error) {
	const slack = 1e-3 // over the rounding of the sums; it only lowers a bound
	period, excess := p.period(p.filed), p.excess(p.filed)
	s, err := p.search(ctx, period, excess, anyPrice)
	if err != nil {
		return nil, nil, err
	}
	gap := s.positions + s.worth*s.penalty - s.bound
	proof := &OpeningProof{Exact: gap < slack || s.whole && gap < 1-slack, ExcessBound: s.penalty, SectorHoursBound: s.positions}
	if !proof.Exact {
		if proof.ExcessBound = max(0, (s.bound-slack-s.worth+1)/s.worth); s.whole {
			proof.ExcessBound = math.Ceil(proof.ExcessBound)
		}
		// Where the excess is in doubt, a search that makes it cheap bounds the positions better.
		cheap, err := p.search(ctx, period, excess, 2)
		if err != nil {
			return nil, nil, err
		}
		proof.SectorHoursBound = math.Ceil(max(float64(period.Duration()/Step), s.positions-gap, cheap.bound-cheap.worth*s.penalty) - slack)
	}
	proof.ExcessBound, proof.SectorHoursBound = proof.ExcessBound/stepsPerHour, proof.SectorHoursBound/stepsPerHour
	return s.Scheme, proof, nil
}

// excess is the penalty of the entries over capacity in a stepped hour. A minute over
// an occupancy limit counts as one more. A day that is to be regulated is judged on
// the rolling limits instead.
func (p *planner) excess(l *loading) penalty {
	return func(position, step int) (open, opening float64) {
		for _, w := range p.watches(position) {
			if !w.whole() && p.Regulate == "" && !p.isCutIn(w.counted, step) {
				continue
			}
			t, capacity := &l.tallies[w.counted], p.hourlyRate(w, step)
			over := max(0, float64(t.hour(step))-capacity)
			if w.whole() {
				opening = max(0, float64(t.hour(step)+t.inherited(step))-capacity) - over
			}
			if p.Regulate != "" {
				over = p.rollingExcess(w, t, step)
			}
			open += over
			if v := &p.volumes[w.counted]; v.varies || w.whole() && v.allDay.Occupancy+v.allDay.Sustained > 0 {
				_, peak, sustained := t.occupancyIn(step, p.capacityOf(w))
				open += float64(peak + sustained)
			}
		}
		return open, opening
	}
}

// rollingExcess sums, over the limits on entries, the excess of the worst window that
// starts after the step before and no later than this one.
func (p *planner) rollingExcess(w watch, t *tally, step int) (excess float64) {
	from := (step-1)*stepMinutes + 1
	rates := p.ratesOf(w, from, from+stepMinutes+hourMinutes)
	for _, limit := range entryLimits {
		worst := 0
		if float64(t.entries.within(from, stepMinutes+limit.window)) <= limit.share*slices.Min(rates) {
			continue
		}
		for i := range stepMinutes {
			worst = max(worst, t.entries.within(from+i, limit.window)-int(wholeLimit(limit.share*rates[i:i+limit.window].mean())))
		}
		excess += float64(worst)
	}
	return excess
}

// crowded is the share of its capacity past which no centre would leave a group whole.
const crowded = 1.25

// warnOfCrowdedGroup names the fullest group that the search kept whole while a
// position was free. The least excess can lie there, and is then no advice.
func (p *planner) warnOfCrowdedGroup(loads []Load) {
	open := map[unit.Time]int{}
	for _, l := range loads {
		open[l.Start]++
	}
	var worst Load
	fullest := crowded
	for _, l := range loads {
		joined := len(p.volumes[p.byCode[l.Sector]].sectors) > 1
		if use := float64(l.Entries) / l.Capacity; joined && l.Capacity > 0 && open[l.Start] < p.positionsAt(l.Start) && use > fullest {
			worst, fullest = l, use
		}
	}
	if worst.Entries > 0 {
		p.warnf("the scheme keeps %s on one position with %d of %v entries from %v, while others are free: its parts would have no less excess in all, "+
			"as a flight counts once in each. No centre would work it so: regulate the day, for a scheme in which every position fits",
			worst.Sector, worst.Entries, worst.Capacity, worst.Start)
	}
}
