package slots

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// The settings of negotiate were chosen on French days of 3,000 to 11,000 flights.
// They change how near a plan comes to its bound, never whether it keeps the limits.
const (
	// The slope rises from gentle to steep, in minutes for each flight over a limit.
	gentle, steep = 0.05, 5
	// tollPace is the share of the slope by which a toll follows its window's overload.
	tollPace = 0.7
	// optionMargin is the most minutes by which a choice may be dearer than the
	// flight's cheapest in the relaxation, and still be tried at every sweep.
	optionMargin = 15
	// The slope is steep after this many sweeps, or once this many prices were added.
	risingSweeps, risingWork = 300, 4e9
	// Progress is 1 by then. From searchAll on, a flight in an overloaded window tries
	// all its choices. At giveUp, the plan is taken as it is.
	searchAll, giveUp = 0.7, 2.5
	// A plan that fits, and costs at most this many times the bound, ends the search at once.
	nearEnough = 1.02
)

// negotiate turns the relaxation into a plan, by an augmented Lagrangian. Flights
// may pass the limits, at a price that rises with the load. They take their cheapest
// choices in turn, and the tolls follow the load. As the slope of the price steepens,
// the plan freezes into one that keeps the limits, or nearly, and is then settled.
func negotiate(ctx context.Context, r *relaxation, effort Effort) *plan {
	m, options := planOf(r.Problem, r.chosen), r.options(optionMargin)
	for c, ledgers := range m.ledgers {
		for i := range ledgers {
			ledgers[i].toll = make([]float32, r.Minutes)
			copy(ledgers[i].toll, r.limits[c][i].best)
		}
	}
	var order []int
	for i, f := range r.Flights {
		if !f.Exempt {
			order = append(order, i)
		}
	}
	rng := rand.New(rand.NewPCG(1, 1))
	nearest, fewest := slices.Clone(m.chosen), math.MaxInt
	for sweep := 0; fewest > 0 && ctx.Err() == nil; sweep++ {
		progress := max(float64(sweep)/risingSweeps, float64(m.work)/risingWork) / float64(effort)
		if progress > giveUp {
			break
		}
		m.slope = gentle * math.Pow(steep/gentle, min(1, progress))
		rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		for _, i := range order {
			if own := options[i]; progress >= searchAll && m.isOver(i) {
				m.book(i, -1)
				m.place(i, nil)
				options[i] = widened(own, m.chosen[i])
			} else if (len(own) > 1 || own[0].First < own[0].Last) && !m.paysNothing(i) {
				m.book(i, -1)
				m.place(i, own)
			}
		}
		// A plan that fits at a gentle slope may still get cheaper.
		if over := m.moveTolls(tollPace * m.slope); progress >= searchAll && over <= fewest || over == 0 && m.score().cost <= nearEnough*r.bound {
			nearest, fewest = slices.Clone(m.chosen), over
		}
	}
	settled := planOf(r.Problem, nearest)
	settled.settle(ctx)
	return settled
}

// widened returns options that hold a choice, and a few shorter delays.
func widened(options []option, c Choice) []option {
	if slices.ContainsFunc(options, func(o option) bool { return o.route == c.Route && o.First <= c.Delay && c.Delay <= o.Last }) {
		return options
	}
	return append(options, option{c.Route, Range{max(0, c.Delay-5), c.Delay}})
}

// paysNothing reports whether a booked flight flies as filed, through windows that
// have no price. It then has no better choice.
func (p *plan) paysNothing(i int) bool {
	if p.chosen[i] != (Choice{}) {
		return false
	}
	slope := float32(p.slope)
	for _, s := range p.route(i).Spans {
		for _, l := range p.ledgers[s.Counter] {
			first, end := s.rows(l.window, 0)
			for row := max(first, l.limited.First); row < min(end, l.limited.Last+1); row++ {
				if l.toll[row] > slope*(0.5+float32(l.room[row])) {
					return false
				}
			}
		}
	}
	return true
}

// isOver reports whether a booked flight counts in a window that is over its limit.
func (p *plan) isOver(i int) bool {
	for _, s := range p.route(i).Spans {
		for _, l := range p.ledgers[s.Counter] {
			if first, end := s.rows(l.window, p.chosen[i].Delay); slices.Min(l.room[first:end]) < 0 {
				return true
			}
		}
	}
	return false
}

// moveTolls raises the toll of each window that is overloaded, and lowers that of
// each with room. It returns the flights over the limits.
func (p *plan) moveTolls(pace float64) (over int) {
	for _, ledgers := range p.ledgers {
		for _, l := range ledgers {
			for row, room := range l.room {
				if room < 0 || l.toll[row] > 0 {
					l.toll[row] = max(0, l.toll[row]-float32(pace)*float32(room))
					over -= int(min(0, room))
				}
			}
		}
	}
	return over
}
