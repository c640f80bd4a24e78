package study

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"atmsim/sim/study/results"
)

// summariseSearch turns finished searches into figures.
func (f finished) summariseSearch(ctx context.Context) (*results.Search, error) {
	s := f.search
	all := &results.Search{Metric: stored(metrics[s.metric]), Limit: s.limit, From: s.from, To: s.to, Precision: s.precision}
	for i, sc := range f.searched {
		found := f.searches[i]
		assumed := found.byTasks[0]
		c := results.Capacity{Scenario: sc.Scenario, Curve: found.curve, Outcome: assumed.outcome(), Today: f.today(found.today)}
		var failing []*run
		var places []results.Place
		for _, b := range assumed {
			c.Seeds = append(c.Seeds, f.summariseBracket(b))
			if b.fails != nil {
				failing, places = append(failing, b.fails), append(places, b.places()...)
				c.Unmet = c.Unmet || b.fails.judged.unmet
			}
		}
		c.FirstToFail = countPlaces(places)
		if growth := f.crossing(assumed); growth != nil {
			c.Growth = &results.Figure{Estimate: *growth}
			if sc.against != nil && f.searches[*sc.against].byTasks[0].outcome() == results.Found {
				own, slack := assumed.crossings()
				base, baseSlack := f.searches[*sc.against].byTasks[0].crossings()
				c.Growth.Difference = difference(f.samples(own), f.samples(base), slack+baseSlack)
			}
		}
		for _, other := range found.byTasks[1:] {
			tasks := other[0].tasks
			c.OtherTasks = append(c.OtherTasks, results.OtherTasks{
				Factor: taskFactors[tasks], Outcome: other.outcome(), Growth: f.crossing(other), Today: s.estimate(f.Study, found.today, tasks).Mean,
			})
		}
		var err error
		if c.DelayCauses, err = f.delayCauses(ctx, failing); err != nil {
			return nil, err
		}
		if c.Today.DelayCauses, err = f.delayCauses(ctx, found.today); err != nil {
			return nil, err
		}
		all.Capacities = append(all.Capacities, c)
	}
	return all, nil
}

func (f finished) today(runs []*run) *results.Today {
	t := &results.Today{Growth: runs[0].growth, Estimate: f.search.estimate(f.Study, runs, 0)}
	var places []results.Place
	for _, r := range runs {
		places, t.Unmet = append(places, r.judged.worst...), t.Unmet || r.judged.unmet
	}
	t.Worst = countPlaces(places)
	return t
}

// crossing is nil unless every draw passes the limit inside the range.
func (f finished) crossing(all brackets) *results.Estimate {
	if all.outcome() != results.Found {
		return nil
	}
	growths, slack := all.crossings()
	return new(nonNegative(estimate(f.samples(growths), slack)))
}

func (f finished) summariseBracket(b *bracket) results.SeedSearch {
	s := results.SeedSearch{Seed: b.seed, Places: b.places()}
	if len(f.days) > 0 {
		s.Day = f.days[b.day].name
	}
	if b.holds != nil {
		s.Holds = &b.holds.growth
	}
	if b.fails != nil {
		s.Fails = &b.fails.growth
	}
	if len(s.Places) > 0 {
		s.Place = &s.Places[0]
	}
	for _, r := range b.runs {
		s.Probes = append(s.Probes, results.Probe{Growth: r.growth, Value: r.judged.values[0]})
	}
	return s
}

// places are where the draw failed first. The search cannot tell apart sectors
// that pass the limit within one step of its precision, so they all are.
func (b *bracket) places() []results.Place {
	switch {
	case b.fails == nil:
		return nil
	case b.holds != nil && len(b.fails.judged.over) > 0:
		return b.fails.judged.over
	}
	return b.fails.judged.worst
}

func (all brackets) outcome() results.Outcome {
	var under, over int
	for _, b := range all {
		if b.holds == nil {
			under++
		} else if b.fails == nil {
			over++
		}
	}
	switch {
	case under == len(all):
		return results.FailsAtStart
	case over == len(all):
		return results.NeverFails
	case under+over > 0:
		return results.PartlyOutside
	}
	return results.Found
}

// crossings returns the middle of each bracket, and how far off their mean can
// be for that reason.
func (all brackets) crossings() (growths []float64, slack float64) {
	for _, b := range all {
		growths = append(growths, (b.holds.growth+b.fails.growth)/2)
		slack += (b.fails.growth - b.holds.growth) / 2
	}
	return growths, slack / float64(len(growths))
}

// countPlaces puts the commonest place first. Among places of equal count, the
// sector that is named most often comes first.
func countPlaces(places []results.Place) []results.Failure {
	failures := []results.Failure{}
	bySector, index := map[string]int{}, map[results.Place]int{}
	for _, place := range places {
		if _, known := index[place]; !known {
			index[place], failures = len(failures), append(failures, results.Failure{Place: place})
		}
		bySector[place.Sector]++
		failures[index[place]].Seeds++
	}
	slices.SortFunc(failures, func(a, b results.Failure) int {
		return cmp.Or(b.Seeds-a.Seeds, bySector[b.Sector]-bySector[a.Sector], strings.Compare(a.Sector, b.Sector), cmp.Compare(a.Hour, b.Hour))
	})
	return failures
}
