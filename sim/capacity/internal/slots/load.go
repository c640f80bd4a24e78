package slots

// load holds, by counter and minute, the spans that cover the minute. It is
// quicker to change than a plan, and slower to read.
type load [][]int32

func newLoad(p *Problem) load {
	l := make(load, len(p.Counters))
	for c := range l {
		l[c] = make([]int32, p.Minutes+longestWindow)
	}
	return l
}

const longestWindow = 60

func (l load) add(route *Route, delay int, sign int32) {
	for _, s := range route.Spans {
		minutes := l[s.Counter][int(s.From)+delay : int(s.To)+delay]
		for m := range minutes {
			minutes[m] += sign
		}
	}
}

// count fills counts with the load of the windows that start from the minute first on.
func (l load) count(counts []int32, counter, window, first int) {
	var sum int32
	minutes := l[counter][first:]
	for _, n := range minutes[:window-1] {
		sum += n
	}
	for row := range counts {
		sum += minutes[row+window-1]
		counts[row] = sum
		sum -= minutes[row]
	}
}

// unmet counts the unbroken periods in which some choices pass a limit, and sums the
// flights too many in each window.
func unmet(p *Problem, choices []Choice) (periods, over int) {
	load := newLoad(p)
	for i, c := range choices {
		load.add(&p.Flights[i].Routes[c.Route], c.Delay, 1)
	}
	counts := make([]int32, p.Minutes)
	for c, counter := range p.Counters {
		for _, limit := range counter.Limits {
			load.count(counts, c, limit.Window, 0)
			for row, count := range counts {
				if count <= limit.Most[row] || limit.Smoothing {
					continue
				}
				if over += int(count - limit.Most[row]); row == 0 || counts[row-1] <= limit.Most[row-1] {
					periods++
				}
			}
		}
	}
	return periods, over
}
