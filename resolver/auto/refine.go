package auto

import "math"

const (
	// maxSteps is ample: each step cuts the model's error about tenfold.
	maxSteps = 12
	// settledGain is the share of the cost under which a further step is not
	// worth its evaluations.
	settledGain = 1e-3
)

// promises reports whether a forecast may beat m, given that a forecast cost
// can be too high by the factor overestimate.
func (m merit) promises(forecast merit, overestimate float64) bool {
	if m.loss == 0 {
		return forecast.loss < sameLoss && forecast.cost < overestimate*m.cost
	}
	return forecast.loss < 0.98*m.loss || forecast.loss < m.loss+sameLoss && forecast.cost < 0.9*m.cost
}

// refine goes from start to the nearest local optimum by sequential quadratic
// programming: every pair keeps its side. It borrows its first sightings from
// origin, and leaves off once the model no longer promises to beat the best.
func (j *joint) refine(origin *sample, start []float64) {
	here := &j.trial
	here.set(origin)
	copy(here.u, start)
	lastLoss, damping := math.Inf(1), 0.0
	for step := range maxSteps {
		j.look(here, step == 0)
		if here.beats(j.best.merit) {
			j.look(here, true)
			if here.beats(j.best.merit) {
				j.best.set(here)
			}
		}
		if lastLoss > 0 && here.loss > 0.5*lastLoss {
			damping = 4*damping + 1 // the model overshoots
		}
		lastLoss = here.loss
		if damping > 100 || j.spent() {
			return
		}
		forecast := j.planStep(here, damping)
		overestimate := 1 - settledGain
		if step == 0 {
			overestimate += 0.02 * min(here.loss, 5)
		}
		if !j.best.promises(forecast, overestimate) {
			return
		}
		copy(here.u, j.target)
	}
}

// planStep sets target to the optimum of the model around s, with every pair on
// its present side, and returns the merit forecast there.
func (j *joint) planStep(s *sample, damping float64) merit {
	j.model.fit(&j.sampler, s, damping)
	for c := range j.model.choices {
		j.model.choices[c].taken = 0
	}
	j.model.program.Start(&j.step)
	// Even an unsettled state is a step to try: the next look judges it.
	j.model.settle(&j.step, math.Inf(1))
	j.model.clamp(j.target, j.step.U)
	return j.forecast(s, j.target)
}
