package slots

import (
	"context"
	"slices"
)

// Effort is how hard Optimise tries. It is counted in steps, not in time, so the same
// problem always has the same answer.
type Effort float64

// Quick is enough to compare opening schemes. Thorough takes about ten seconds for a
// centre's busy day.
const (
	Quick    Effort = 0.2
	Thorough Effort = 1
)

// Optimise looks for the least cost, and bounds it from below. It is never worse
// than the known choices.
func Optimise(ctx context.Context, p *Problem, known []Choice, effort Effort) (Allotment, error) {
	best := planOf(p, known)
	var bound float64
	if first := best.score(); first != (score{}) {
		r := relax(ctx, p, first.cost+float64(first.over), effort)
		if found := negotiate(ctx, r, effort); found.score().beats(first) {
			best = found
		} else {
			best.settle(ctx)
		}
		bound = r.bound
	}
	a := Allotment{Choices: best.chosen, Charged: make([]int, len(p.Flights)), Cost: best.score().cost, Bound: bound}
	a.Unmet, a.Over = unmet(p, best.chosen)
	for i, c := range best.chosen {
		if c.Delay > 0 {
			a.Charged[i] = best.mostPenalising(i)
		}
	}
	return a, ctx.Err()
}

// Bound quickly returns a cost that no plan within the limits can beat. known is the
// cost of some plan.
func Bound(ctx context.Context, p *Problem, known float64) float64 {
	return relax(ctx, p, known, Quick).bound
}

// mostPenalising returns the counter that is full for the most minutes of a
// flight's delay. Of several, it is the first on its way.
func (p *plan) mostPenalising(i int) int {
	p.book(i, -1)
	defer p.book(i, 1)
	spans, waited := p.route(i).Spans, p.chosen[i].Delay
	full := make([]int, len(spans))
	for n, s := range spans {
		for delay := 0; delay < waited; {
			next := min(p.nextRoom(s, delay), waited)
			full[n] += next - delay
			delay = max(next, delay+1)
		}
	}
	return int(spans[slices.Index(full, slices.Max(full))].Counter)
}
