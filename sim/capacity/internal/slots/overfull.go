package slots

import "slices"

// Overfull looks for proof that no plan keeps the limits: a counter of entries
// whose own flights cannot all be through within the longest delay, even with no
// other counter in their way. It returns the counter that strands the most
// flights, and how many. That is zero if there is no such proof.
func Overfull(p *Problem) (counter, stranded int) {
	entries := make([][]Span, len(p.Counters))
	for _, f := range p.Flights {
		if f.Exempt || len(f.Routes) > 1 {
			continue
		}
		for _, s := range f.Routes[0].Spans {
			if p.Counters[s.Counter].Rate != nil {
				entries[s.Counter] = append(entries[s.Counter], s)
			}
		}
	}
	alone := newPlan(&Problem{Minutes: p.Minutes, Counters: p.Counters})
	for c, queue := range entries {
		// No order gets a queue through sooner than that of arrival.
		slices.SortFunc(queue, func(a, b Span) int { return int(a.From - b.From) })
		left, served := 0, 0
		for _, s := range queue {
			delay := max(0, served-int(s.From))
			for delay <= p.MaxDelay {
				next := alone.nextRoom(s, delay)
				if next == delay {
					break
				}
				delay = next
			}
			if delay > p.MaxDelay {
				left++
				continue
			}
			alone.bookSpan(s, delay, 1)
			served = int(s.From) + delay
		}
		if left > stranded {
			counter, stranded = c, left
		}
	}
	return counter, stranded
}
