package auto

import (
	"math"
	"slices"

	"atmsim/resolver"
)

// sighting is a pair's closest approach, and the u of its two aircraft then.
type sighting struct {
	resolver.Approach
	uI, uJ float64
	// normal is that of the tangent at which the gap leaves the circle of the
	// required distance, mirrored to positive Across. A pair in trail thus keeps
	// the distance that it has along track, and a crossing pair gains nothing
	// from Along, which only shifts the time of its approach.
	normal resolver.Gap
}

func newSighting(a resolver.Approach, uI, uJ float64) sighting {
	along := a.Gap.Along / max(a.Required, a.Gap.Length(), math.SmallestNonzeroFloat64)
	return sighting{a, uI, uJ, resolver.Gap{Across: math.Sqrt(max(1-along*along, 0)), Along: along}}
}

// slack predicts the distance to spare at another placement.
func (s *sighting) slack(uI, uJ float64) float64 {
	gap := s.predict(uI, uJ)
	tangent := s.normal.Dot(resolver.Gap{Across: math.Abs(gap.Across), Along: gap.Along})
	if tangent >= s.Required {
		return tangent - s.Required
	}
	// Inside the circle the tangent understates a gap that lies along track.
	gap.Along = min(math.Abs(gap.Along), math.Abs(s.Gap.Along))
	return max(tangent, gap.Length()) - s.Required
}

// predict extrapolates the gap to another placement.
func (s *sighting) predict(uI, uJ float64) resolver.Gap {
	dI, dJ := uI-s.uI, uJ-s.uJ
	return resolver.Gap{
		Across: s.Gap.Across + dI*s.ByI.Across + dJ*s.ByJ.Across,
		Along:  s.Gap.Along + dI*s.ByI.Along + dJ*s.ByJ.Along,
	}
}

// merit ranks placements: by separation lost, in NM over all pairs, then by cost.
type merit struct{ loss, cost float64 }

// sameLoss, in NM, is a difference of lost separation that is not worth any cost.
const sameLoss = 1e-3

func (m merit) beats(other merit) bool {
	if m.loss > 0 && other.loss > 0 && max(m.loss-other.loss, other.loss-m.loss) < sameLoss {
		return m.cost < other.cost
	}
	return m.loss < other.loss || m.loss == other.loss && m.cost < other.cost
}

// sample is a placement with the latest sighting of each pair.
type sample struct {
	u    []float64
	seen []sighting
	merit
}

func (s *sample) set(other *sample) {
	s.u = append(s.u[:0], other.u...)
	s.seen = append(s.seen[:0], other.seen...)
	s.merit = other.merit
}

// sampler is the joint search's only way to the pairs, and counts its looks.
type sampler struct {
	problem resolver.Problem
	pairs   []resolver.Pair
	placed  []float64
	looks   int
}

// start samples every pair at u = 0.
func (v *sampler) start(p resolver.Problem, s *sample) {
	v.problem, v.pairs, v.looks = p, p.Pairs(), len(p.Pairs())
	v.placed, s.u, s.seen = blank(v.placed, p.Size()), blank(s.u, p.Size()), blank(s.seen, len(v.pairs))
	for i := range v.placed {
		p.Move(i, 0)
	}
	s.merit = merit{}
	for k := range v.pairs {
		s.seen[k] = newSighting(p.Approach(k), 0, 0)
		s.loss += max(-s.seen[k].Slack(), 0)
	}
}

// evaluations counts each look as a share of one pass and of one gradient.
func (v *sampler) evaluations() float64 {
	if len(v.pairs) == 0 {
		return 1
	}
	return 2 * float64(v.looks) / float64(len(v.pairs))
}

// sight looks at pair k with its aircraft placed as given.
func (v *sampler) sight(k int, uI, uJ float64) sighting {
	v.place(v.pairs[k].I, uI)
	v.place(v.pairs[k].J, uJ)
	v.looks++
	return newSighting(v.problem.Approach(k), uI, uJ)
}

func (v *sampler) place(i int, u float64) {
	if i != resolver.Fixed && v.placed[i] != u {
		v.problem.Move(i, u)
		v.placed[i] = u
	}
}

// nearSlack, in NM, is the predicted slack under which a partial pass looks at a
// pair. It only saves work: no placement is kept without a look at every pair.
const nearSlack = 2

// look brings the sightings of s up to date with its u, those of all pairs or
// only of the near ones, and sets its merit.
func (v *sampler) look(s *sample, all bool) {
	s.merit = merit{cost: v.cost(s.u)}
	for k, pair := range v.pairs {
		seen := &s.seen[k]
		if uI, uJ := placeOf(pair, s.u); uI != seen.uI || uJ != seen.uJ {
			if !all && seen.slack(uI, uJ) > nearSlack {
				continue
			}
			*seen = v.sight(k, uI, uJ)
		}
		s.loss += max(-seen.Slack(), 0)
	}
}

// forecast is the merit that the sightings of s predict for u.
func (v *sampler) forecast(s *sample, u []float64) merit {
	m := merit{cost: v.cost(u)}
	for k, pair := range v.pairs {
		m.loss += max(-s.seen[k].slack(placeOf(pair, u)), 0)
	}
	return m
}

func (v *sampler) cost(u []float64) float64 {
	sum := 0.0
	for i, u := range u {
		value, _ := v.problem.Cost(i, u)
		sum += value
	}
	return sum
}

func placeOf(pair resolver.Pair, u []float64) (uI, uJ float64) {
	if pair.J == resolver.Fixed {
		return u[pair.I], 0
	}
	return u[pair.I], u[pair.J]
}

// blank returns n zero values, in buffer if it has the room.
func blank[T any](buffer []T, n int) []T {
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	return buffer
}
