package slots

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomProblem has two counters of entries with windows of 6 and 2 minutes, and one of
// occupancy. Some flights are exempt, barred from some delays, or have a second route.
func randomProblem(rng *rand.Rand, flights, maxDelay int) *Problem {
	p := &Problem{Minutes: 80 + maxDelay, MaxDelay: maxDelay}
	all := func(n int) []int32 { return slices.Repeat([]int32{int32(n)}, p.Minutes) }
	for range 2 {
		most := 2 + rng.IntN(2)
		p.Counters = append(p.Counters, Counter{Rate: all(10 * most), Limits: []Limit{{Window: 6, Most: all(most)}, {Window: 2, Most: all(most - 1)}}})
	}
	p.Counters = append(p.Counters, Counter{Limits: []Limit{{Window: 1, Most: all(2)}}})
	for i := range flights {
		f := Flight{Exempt: i == 0 && rng.IntN(2) == 0}
		for n := range 1 + rng.IntN(2) {
			r, minute := Route{Price: float64(n * (1 + rng.IntN(5)))}, int32(60+rng.IntN(5))
			for _, c := range rng.Perm(3)[:1+rng.IntN(2)] {
				r.Spans = append(r.Spans, Span{int32(c), minute, minute + 1 + int32(c/2*rng.IntN(4)), float32(60 * minute)})
				minute += int32(rng.IntN(3))
			}
			if from := 1 + rng.IntN(3); rng.IntN(4) == 0 {
				r.Barred = []Range{{from, from + rng.IntN(3)}}
			}
			f.Routes = append(f.Routes, r)
		}
		p.Flights = append(p.Flights, f)
	}
	return p
}

// fits counts the first len(choices) flights from scratch.
func fits(p *Problem, choices []Choice) bool {
	var spans []Span
	for i, c := range choices {
		r := p.Flights[i].Routes[c.Route]
		if p.Flights[i].Exempt && c != (Choice{}) || len(r.Barred) > 0 && r.Barred[0].First <= c.Delay && c.Delay <= r.Barred[0].Last {
			return false
		}
		for _, s := range r.Spans {
			spans = append(spans, Span{Counter: s.Counter, From: s.From + int32(c.Delay), To: s.To + int32(c.Delay)})
		}
	}
	for _, first := range spans { // the fullest window starts with some span
		for _, limit := range p.Counters[first.Counter].Limits {
			var n int32
			for _, s := range spans {
				if s.Counter == first.Counter && s.To > first.From && s.From < first.From+int32(limit.Window) {
					n++
				}
			}
			if n > limit.Most[0] {
				return false
			}
		}
	}
	return true
}

// exhaustive tries every choice of every flight, and returns the least cost under
// toBeat, or toBeat.
func exhaustive(p *Problem, choices []Choice, cost, toBeat float64) float64 {
	i := len(choices)
	if i == len(p.Flights) {
		return cost
	}
	for route := range p.Flights[i].Routes {
		for c := (Choice{route, 0}); c.Delay <= p.MaxDelay && cost+p.cost(i, c) < toBeat; c.Delay++ {
			if next := append(slices.Clip(choices), c); fits(p, next) {
				toBeat = exhaustive(p, next, cost+p.cost(i, c), toBeat)
			}
		}
	}
	return toBeat
}

func TestAgainstExhaustiveSearch(t *testing.T) {
	var least, found, bounds float64
	for seed := range uint64(30) {
		p := randomProblem(rand.New(rand.NewPCG(seed, 0)), 7, 30)
		first, _ := FirstServed(t.Context(), p)
		best, _ := Optimise(t.Context(), p, first.Choices, Thorough)
		want := exhaustive(p, nil, 0, best.Cost+0.5)
		if !fits(p, first.Choices) || !fits(p, best.Choices) || first.Unmet+best.Unmet > 0 || best.Cost > first.Cost || best.Cost < want || best.Bound > want+1e-6 {
			t.Errorf("seed %d: first served gives %+v, and the optimiser %+v; the least is %v", seed, first, best, want)
		}
		least, found, bounds = least+want, found+best.Cost, bounds+math.Ceil(best.Bound-1e-6)
	}
	if found > 1.02*least || bounds < 0.95*least || least < 100 {
		t.Errorf("the least costs sum to %v, those found to %v, and the bounds to %v", least, found, bounds)
	}
}

func TestOverfullIsAProof(t *testing.T) {
	proven := 0
	for seed := range uint64(200) {
		p := randomProblem(rand.New(rand.NewPCG(seed, 0)), 9, 2)
		if _, stranded := Overfull(p); stranded == 0 {
			continue
		}
		first, _ := FirstServed(t.Context(), p)
		if proven++; exhaustive(p, nil, 0, 1e6) < 1e6 || first.Unmet == 0 {
			t.Errorf("seed %d: the day fits", seed)
		}
	}
	if proven < 10 {
		t.Errorf("only %d days are proven not to fit", proven)
	}
}

func TestSlotsAreEvenlySpaced(t *testing.T) {
	for _, rate := range []int32{1, 7, 35, 60, 150} {
		m := meter{rate: slices.Repeat([]int32{rate}, 300), regulated: make([]bool, 300), free: make([]int32, 300)}
		mark(m.regulated, 10, 200)
		m.cutSlots()
		var slots int32
		for minute, free := range m.free[10:200] {
			if slots += free; math.Abs(float64(slots)-float64(rate)*float64(minute+1)/60-0.5) > 0.5 {
				t.Fatalf("at %d an hour, %d minutes hold %d slots", rate, minute+1, slots)
			}
		}
	}
}
