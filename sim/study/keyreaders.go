package study

import (
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"atmsim/internal/words"
	"atmsim/sim/capacity/invent"
	"atmsim/sim/job"
	"atmsim/sim/study/conclusion"
	"atmsim/sim/study/results"
	"atmsim/traffic/unit"
)

func firstSeeds(n int) []uint64 {
	seeds := make([]uint64, n)
	for i := range seeds {
		seeds[i] = uint64(i + 1)
	}
	return seeds
}

func (r *reader) readSeeds(e entry) {
	const wish = "want a count from 1 to %d, or a list of seeds such as [7, 42]"
	if e.value.Kind != yaml.SequenceNode {
		if n, err := strconv.Atoi(e.value.Value); err == nil && n >= 1 && n <= maxSeeds {
			r.seeds = firstSeeds(n)
		} else {
			r.failf(e.line, "seeds is %q: "+wish, e.value.Value, maxSeeds)
		}
		return
	}
	if n := len(e.value.Content); n == 0 || n > maxSeeds {
		r.failf(e.line, "seeds lists %d: "+wish, n, maxSeeds)
		return
	}
	r.seeds = nil
	for _, item := range items(e) {
		seed, err := strconv.ParseUint(item.value.Value, 10, 64)
		if err != nil {
			r.failf(item.line, "seed %q: want a whole number, 0 or more", item.value.Value)
		} else if slices.Contains(r.seeds, seed) {
			r.failf(item.line, "seed %d is listed twice, which would narrow the intervals falsely", seed)
		}
		r.seeds = append(r.seeds, seed)
	}
}

func (r *reader) readVariants(e entry) {
	for _, named := range r.entries(e, strings.TrimSpace) {
		switch {
		case len(r.variants) == maxCases:
			r.failf(named.line, "the variants make over %d cases: want fewer", maxCases)
			r.variants = r.variants[:1]
			return
		case strings.EqualFold(named.key, results.Baseline):
			r.failf(named.line, "the name %s is taken: write baseline beside variants, not under it", named.key)
		case named.value.Kind != yaml.MappingNode || len(named.value.Content) == 0:
			r.failf(named.line, "variant %q changes nothing: indent its \"key: value\" lines under its name", named.key)
		default:
			r.variants = append(r.variants, variant{named.key, named.line, r.readSettings(named)})
		}
	}
}

func (r *reader) readSweeps(e entry) {
	for _, swept := range r.entries(e, canonical) {
		if !r.knows(swept) {
			continue
		}
		if swept.value.Kind != yaml.SequenceNode || len(swept.value.Content) == 0 {
			r.failf(swept.line, "the sweep of %s: want a list of values in brackets, such as [1, 2]", swept.key)
			continue
		}
		s := sweep{Sweep: results.Sweep{Key: swept.key}, line: swept.line}
		if len(swept.value.Content) > maxCases {
			r.failf(swept.line, "the sweep of %s makes over %d cases: want fewer", swept.key, maxCases)
			continue
		}
		for _, item := range items(swept) {
			value, ok := r.readSetting(item)
			if !ok {
				continue
			}
			if slices.Contains(s.Values, value.text()) {
				r.failf(item.line, "the sweep of %s lists %s twice", s.Key, value.text())
			}
			s.values, s.Values = append(s.values, value), append(s.Values, value.text())
		}
		if len(s.values) > 0 {
			s.Numbers, s.Unit = axis(s.values)
			r.sweeps = append(r.sweeps, s)
		}
	}
}

func (r *reader) readFuel(e entry) {
	r.fields(e, map[string]func(entry){
		"kg-per-nm":  func(e entry) { r.fuel.Model, r.fuel.PerNM = false, unit.Kilograms(r.number(e, 0, 100)) },
		"co2-per-kg": func(e entry) { r.fuel.CO2 = unit.Kilograms(r.number(e, 0, 100)) },
	})
}

func (r *reader) readKeep(e entry) {
	outputs := map[string]job.Output{
		"figures": {FiguresOnly: true},
		"tables":  {NoReport: true, NoTrajectories: true},
		"all":     {},
	}
	if text, ok := r.text(e); ok {
		if r.output, ok = outputs[text]; !ok {
			r.failf(e.line, "keep is %q: want figures, tables or all", text)
		}
	}
}

// readSearch reads the key capacity.
func (r *reader) readSearch(e entry) {
	s := &search{line: e.line, limit: -1, from: 0.5, to: 4, step: 0.5, precision: 0.05}
	faults := len(r.faults)
	r.fields(e, map[string]func(entry){
		"metric":    func(e entry) { s.metric, s.metricLine = r.readMetric(e), e.line },
		"limit":     func(e entry) { s.limit = r.number(e, 0, 1e12) },
		"from":      func(e entry) { s.from, s.fromLine = r.number(e, 0.01, 100), e.line },
		"to":        func(e entry) { s.to, s.toLine = r.number(e, 0.01, 100), e.line },
		"step":      func(e entry) { s.step = r.number(e, 0.01, 100) },
		"precision": func(e entry) { s.precision = r.number(e, 0.001, 100) },
	})
	switch {
	case len(r.faults) > faults || r.full():
	case s.metricLine == 0 || s.limit < 0:
		r.failf(e.line, "capacity needs a metric and its limit, such as \"metric: peak_workload_percent\" and \"limit: 70\"")
	case s.from >= s.to:
		r.failf(max(s.fromLine, s.toLine), "capacity is searched from %v to %v: want from under to", s.from, s.to)
	default:
		r.search = s
	}
}

// readMetric returns an index of metrics, or -1 after a fault.
func (r *reader) readMetric(e entry) int {
	key, ok := r.text(e)
	i := metricIndex(key)
	if ok && i < 0 {
		r.failf(e.line, "unknown metric %.80q%s", key, words.Suggest(key, metricKeys()))
	}
	return i
}

func (r *reader) readFocus(e entry) {
	r.focusLine = e.line
	listed := items(e)
	if len(listed) > conclusion.MostFocus {
		r.failf(e.line, "focus lists %d metrics: want at most %d", len(listed), conclusion.MostFocus)
		return
	}
	for _, item := range listed {
		if i := r.readMetric(item); i >= 0 {
			r.focus = appendNew(r.focus, metrics[i].Key)
		}
	}
}

func (r *reader) readInvented(e entry) {
	n, err := strconv.Atoi(e.value.Value)
	if err != nil || n < 2 || n > invent.MostSectors {
		r.failf(e.line, "invent-sectors is %q: want a number of sectors from 2 to %d, such as 30", e.value.Value, invent.MostSectors)
		n = 2
	}
	r.invented = n
}
