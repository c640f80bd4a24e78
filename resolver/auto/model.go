package auto

import (
	"math"

	"atmsim/resolver"
	"atmsim/resolver/internal/qp"
)

// extraSlack, in NM, is how far past the required distance the model aims, so
// that the last step lands on the safe side. It costs 0.04% of the objective.
const extraSlack = 1e-3

// choice is a pair that the model can bring into conflict, with one row for
// each side on which it may pass.
type choice struct {
	// sides[0] is the side on which the pair was last seen.
	sides [2]qp.Row
	// taken indexes sides, or is undecided.
	taken int
}

const undecided = -1

// model is the problem made linear around a sample.
type model struct {
	lo, hi  []float64
	costs   []qp.Cost
	choices []choice
	program qp.Program
	// fullCost is that of moving every aircraft as far as it may go.
	fullCost float64
}

func (m *model) start(p resolver.Problem) {
	n := p.Size()
	m.lo, m.hi, m.costs = blank(m.lo, n), blank(m.hi, n), blank(m.costs, n)
	m.fullCost = 0
	for i := range n {
		m.lo[i], m.hi[i] = p.Bounds(i)
		left, _ := p.Cost(i, m.hi[i])
		right, _ := p.Cost(i, m.lo[i])
		m.fullCost += max(left, right)
	}
	m.fullCost = max(m.fullCost, 1e-9)
}

// fit centres the model on s, with every side undecided. damping holds u near s,
// in multiples of the cost's own stiffness.
func (m *model) fit(v *sampler, s *sample, damping float64) {
	for i, u := range s.u {
		m.costs[i] = qp.Cost{Below: fitArm(v.problem, i, u, m.lo[i]), Above: fitArm(v.problem, i, u, m.hi[i])}
		m.costs[i].Anchor(u, damping*2*m.fullCost/float64(len(s.u)))
	}
	m.program.Reset(m.costs)
	m.choices = m.choices[:0]
	for k, pair := range v.pairs {
		seen := &s.seen[k]
		if seen.ByI == (resolver.Gap{}) && seen.ByJ == (resolver.Gap{}) {
			continue
		}
		side := math.Copysign(1, seen.Gap.Across)
		if near := m.row(pair, seen, side); m.canFail(&near) {
			m.choices = append(m.choices, choice{[2]qp.Row{near, m.row(pair, seen, -side)}, undecided})
			c := &m.choices[len(m.choices)-1]
			c.sides[0].ID, c.sides[1].ID = k, k
		}
	}
}

// fitArm models aircraft i's cost from zero to bound. The slope is exact at u
// if that lies on this side, and else at a typical manoeuvre.
func fitArm(p resolver.Problem, i int, u, bound float64) qp.Arm {
	if bound == 0 {
		return qp.Arm{Curvature: 1}
	}
	if u/bound < 1e-3 {
		u = bound / 4
	}
	_, kink := p.Cost(i, bound*1e-12)
	_, slope := p.Cost(i, u)
	x, kink, slope := math.Abs(u), math.Abs(kink), math.Abs(slope)
	if kink < 1e-9*slope {
		kink = 0
	}
	// The program needs some curvature, even where the cost has none.
	kink = min(kink, 0.98*slope)
	return qp.Arm{Kink: kink, Curvature: max((slope-kink)/x, 1e-9), Reach: math.Abs(bound)}
}

// row keeps the gap beyond the sighting's tangent on the given side.
func (m *model) row(pair resolver.Pair, seen *sighting, side float64) qp.Row {
	normal := resolver.Gap{Across: side * seen.normal.Across, Along: seen.normal.Along}
	row := qp.Row{I: pair.I, J: pair.I, A: normal.Dot(seen.ByI)}
	if pair.J != resolver.Fixed {
		row.J, row.B = pair.J, normal.Dot(seen.ByJ)
	}
	row.Need = seen.Required + extraSlack - normal.Dot(seen.predict(0, 0))
	// A shortfall costs far more than any manoeuvre. Softness in proportion to
	// the present loss makes repeated fits minimise the sum of the losses, not
	// of their squares, which would spread a hopeless conflict to other pairs.
	row.Softness = 1e-3 * max(-seen.Slack(), 0.02) / m.fullCost
	return row
}

// canFail reports whether some u within the bounds violates the row.
func (m *model) canFail(r *qp.Row) bool {
	return min(r.A*m.lo[r.I], r.A*m.hi[r.I])+min(r.B*m.lo[r.J], r.B*m.hi[r.J]) < r.Need
}

// metShortfall, in NM, is a shortfall that counts as none; see extraSlack.
const metShortfall = extraSlack / 10

// settle moves s to the optimum under the sides taken. It gives up, and returns
// false, once the value reaches limit.
func (m *model) settle(s *qp.State, limit float64) bool {
	for range 4*len(m.choices) + 4 {
		var worst *qp.Row
		most := metShortfall
		for c := range m.choices {
			if choice := &m.choices[c]; choice.taken != undecided {
				row := &choice.sides[choice.taken]
				if lack := row.Shortfall(s.U); lack > most && !s.Holds(row.ID) {
					worst, most = row, lack
				}
			}
		}
		if worst == nil {
			return true
		}
		if !m.program.Add(s, worst) || !(m.program.Value(s) < limit) {
			return false
		}
	}
	return false
}

// clamp copies from into u, within the bounds and with rounding noise at zero
// removed, so that an aircraft which need not move does not.
func (m *model) clamp(u, from []float64) {
	for i, x := range from {
		if !(math.Abs(x) > 1e-9) {
			x = 0
		}
		u[i] = max(m.lo[i], min(x, m.hi[i]))
	}
}
