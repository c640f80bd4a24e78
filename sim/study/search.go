package study

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"atmsim/sim/figure"
	"atmsim/sim/study/results"
)

// search looks for the growth at which a metric goes over its limit.
//
// All draws climb together from the bottom, a step at a time, until each has
// failed. Each then halves the step in which it first failed. Climbing finds
// the first failure even where a noisy metric dips under its limit again, and
// spares the heavy runs at the top of the range.
type search struct {
	// metric is an index of metrics.
	metric                           int
	limit, from, to, step, precision float64

	line, metricLine, fromLine, toLine int
}

// tidy rounds away the error of sums, so that a growth of the search is the
// same job as that growth in a sweep.
func tidy(growth float64) float64 { return math.Round(growth*1e6) / 1e6 }

func (s *search) rungs() []float64 {
	var rungs []float64
	for growth := s.from; growth < s.to; growth = tidy(growth + s.step) {
		rungs = append(rungs, growth)
	}
	return append(rungs, s.to)
}

// ticks is how many lengths of precision cover a width.
func (s *search) ticks(width float64) int { return int(math.Ceil(width/s.precision - 1e-9)) }

// taskFactors scale the assumed task times. A search that rests on them is made with each.
var taskFactors = [...]float64{1, quickerTasks, slowerTasks}

// halvings bounds the runs that narrow one bracket.
func (s *search) halvings() int { return int(math.Ceil(math.Log2(float64(max(1, s.ticks(s.step)))))) }

// mostBrackets bounds the brackets of one draw.
func (s *search) mostBrackets() int {
	if !metrics[s.metric].OfTasks {
		return 1
	}
	return len(taskFactors)
}

// mostRuns bounds the runs of one draw, that of today's traffic included.
func (s *search) mostRuns() int { return 1 + len(s.rungs()) + s.mostBrackets()*s.halvings() }

// judged is a run as the criterion sees it.
type judged struct {
	// values are by taskFactors.
	values       [len(taskFactors)]float64
	restsOnTasks bool
	// unmet says that the metric is of delay, and that regulation left sectors
	// over capacity. It is then too low, by any amount.
	unmet bool
	// worst are the places that tie for the highest rank. For a peak, over are
	// all those over the limit.
	worst, over []results.Place
}

func (s *search) judge(e *figure.Run) (j judged) {
	m := metrics[s.metric]
	for i, factor := range taskFactors {
		other := *e
		other.Hours = scaled(e.Hours, factor)
		j.values[i] = measure(m, &other)
	}
	j.restsOnTasks, j.unmet = restsOnTasks(m, e), strings.HasPrefix(m.Key, "atfm_") && e.Regulation != nil && e.Regulation.Unmet > 0
	places := worstFirst(m.Where(e))
	j.worst = placesWhile(places, func(value float64) bool { return value == places[0].Value })
	if m.IsPeak() {
		j.over = placesWhile(places, func(value float64) bool { return value > s.limit })
	}
	return j
}

func (s *search) estimate(study *Study, runs []*run, tasks int) results.Estimate {
	values := make([]float64, len(runs))
	for i, r := range runs {
		values[i] = r.judged.values[tasks]
	}
	return estimateOf(metrics[s.metric], study.samples(values))
}

// bracket is the search of one draw. holds and fails are nil until found.
type bracket struct {
	draw
	// tasks is an index of taskFactors.
	tasks        int
	holds, fails *run
	runs         []*run
}

// brackets has one for each draw.
type brackets []*bracket

// note takes a run into account, unless it lies past a failure.
func (b *bracket) note(r *run, limit float64) {
	b.runs = append(b.runs, r)
	switch {
	case b.fails != nil && r.growth > b.fails.growth:
	case r.judged.values[b.tasks] > limit || r.judged.unmet:
		b.fails = r
	default:
		b.holds = r
	}
}

// searched is a scenario's finished search.
type searched struct {
	// today holds the runs at the scenario's own growth.
	today []*run
	curve []results.CurvePoint
	// byTasks is by taskFactors, and has the first alone unless the metric rests on them.
	byTasks []brackets
}

func (s *search) run(ctx context.Context, p *pool, sc scenario) (found searched, err error) {
	if found.today, err = p.allDraws(ctx, sc); err != nil {
		return found, err
	}
	draws := p.study.draws()
	for tasks := range taskFactors {
		if tasks > 0 && !slices.ContainsFunc(found.today, func(r *run) bool { return r.judged.restsOnTasks }) {
			break
		}
		found.byTasks = append(found.byTasks, nil)
		for _, d := range draws {
			found.byTasks[tasks] = append(found.byTasks[tasks], &bracket{draw: d, tasks: tasks})
		}
	}
	all := slices.Concat(found.byTasks...)
	for _, growth := range s.rungs() {
		runs, err := p.allDraws(ctx, sc.at(growth))
		if err != nil {
			return found, err
		}
		found.curve = append(found.curve, results.CurvePoint{Growth: growth, Estimate: s.estimate(p.study, runs, 0)})
		for i, b := range all {
			b.note(runs[i%len(draws)], s.limit)
		}
		if !slices.ContainsFunc(all, func(b *bracket) bool { return b.fails == nil }) {
			break
		}
	}
	p.progress.forgo((len(s.rungs()) - len(found.curve) + (s.mostBrackets()-len(found.byTasks))*s.halvings()) * len(draws))
	_, err = each(mostWaiting, all, func(b *bracket) (*bracket, error) { return b, s.narrow(ctx, p, sc, b) })
	return found, err
}

// narrow halves a bracket until it is as wide as the precision.
func (s *search) narrow(ctx context.Context, p *pool, sc scenario, b *bracket) error {
	spare := s.halvings()
	for ; b.holds != nil && b.fails != nil; spare-- {
		ticks := s.ticks(b.fails.growth - b.holds.growth)
		if ticks <= 1 {
			break
		}
		r, err := p.get(ctx, sc.at(tidy(b.holds.growth+float64(ticks/2)*s.precision)), b.draw)
		if err != nil {
			return err
		}
		b.note(r, s.limit)
	}
	p.progress.forgo(spare)
	slices.SortFunc(b.runs, func(x, y *run) int { return cmp.Compare(x.growth, y.growth) })
	return nil
}
