package planner

import (
	"math"

	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/separation"
)

// Price ranks options. Its unit is the tariff's own.
type Price float64

var unaffordable = Price(math.Inf(1))

// Tariff sets the prices.
type Tariff struct {
	// What a flight's manoeuvres add, for each NM, kilogram and second.
	Distance, Fuel, Delay Price
	// Instruction is the price of each. First is the further price of moving a flight
	// that has kept to its plan so far, and Repeat that of moving one again, times the
	// square of the instructions that it has had.
	Instruction, First, Repeat Price
	// Mile is what one more NM costs a typical flight, all in all.
	Mile Price
	// Penalty is the price of each NM of manoeuvre.Move.Penalty, which stands for a controller's dislike of a move.
	Penalty Price
	// Conflict is the least that a conflict will cost to solve.
	Conflict Price
	// Timing is the further price, when flights err, of a manoeuvre that relies on
	// where the aircraft are along their tracks, for each second that they may be off.
	Timing Price
}

// ByDistance is the tariff of the published method, in NM. Halving or doubling any
// of its prices changes a day's distance, or its flights moved, by less than a tenth.
func ByDistance() Tariff {
	return Tariff{Distance: 1, Instruction: 0.1, First: 0.4, Mile: 1, Penalty: 1, Conflict: 0.3}
}

// ByCost is the tariff with given prices for a kilogram, a second and an instruction,
// which are not all zero.
func ByCost(fuel, delay, instruction Price) Tariff {
	// A mile takes a narrow-body jet about 6 kg and 8 s.
	mile := max(6*fuel+8*delay, instruction/100)
	// The shares are judgements. A conflict that is left for later takes a little less
	// than an instruction, as some are ended in passing.
	return Tariff{
		Fuel: fuel, Delay: delay, Instruction: instruction, Repeat: instruction / 8,
		Mile: mile, Penalty: max(instruction/10, mile/1000), Conflict: 0.8*instruction + 0.3*mile, Timing: instruction / 40,
	}
}

// of prices what a flight's manoeuvres add. A saving earns nothing, so that no flight
// is moved further than its conflicts need.
func (t *Tariff) of(c intent.Cost) Price {
	return t.Distance*Price(max(c.Distance, 0)) + t.Fuel*Price(max(c.Fuel, 0)) + t.Delay*Price(max(c.Delay, 0))
}

// fee is what it costs to move an aircraft, whatever the manoeuvre's size.
func (s *search) fee(o *option, m *mover) Price {
	had := Price(s.route(m.Flight).Instructions)
	switch {
	case m.withdraw || o.outline.Amends:
		return 0
	case had > 0:
		return s.Tariff.Instruction + s.Tariff.Repeat*had*had
	}
	return s.Tariff.Instruction + s.Tariff.First
}

// cost is the price of an option's moves, as they are fitted.
func (s *search) cost(o *option) (sum Price) {
	for i := range o.movers {
		m, move := &o.movers[i], &o.moves[i]
		if !move.Stays {
			sum += s.fee(o, m)
		}
		before, after := s.route(m.Flight).Spent, m.Route.Spent.Plus(move.Path.Cost)
		sum += s.Tariff.of(after) - s.Tariff.of(before) + s.Tariff.Penalty*Price(move.Penalty)
	}
	return sum + s.timingOf(o)
}

// timingOf is what an option pays for relying on where the aircraft are along their tracks.
func (s *search) timingOf(o *option) Price {
	if o.outline.Timed {
		return s.timing
	}
	return 0
}

const (
	// A conflict that lasts this long, or longer, is worth depthWorth NM more for each
	// NM² that it goes inside the minimum: about the detour of a bend that deep.
	lasting    = 5 * unit.Minute
	depthWorth = 0.1
)

// worth is what an option gains by ending a conflict, and pays for causing one.
func (p *Planner) worth(c separation.Conflict) Price {
	depth := Price(p.depth(c))
	return p.Tariff.Conflict + p.Tariff.Mile*depthWorth*depth*depth*Price(min(c.Duration()/lasting, 1))
}

// depth is how far inside the minimum a conflict goes.
func (p *Planner) depth(c separation.Conflict) unit.NM { return max(p.Lateral-c.Distance, 0) }

// severity is the separation that a conflict loses, in NM·s.
func (p *Planner) severity(c separation.Conflict) float64 {
	return float64(p.depth(c)) * float64(c.Duration())
}

// relief is the worth of the conflicts that an option is meant to end.
func (o *option) relief() (sum Price) {
	for _, goal := range o.goals {
		sum += goal.worth
	}
	return sum
}
