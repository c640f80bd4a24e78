package capacity

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strings"
)

// judgedStep is a step whose hour a volume is judged on.
type judgedStep struct {
	watch
	// opens marks the first step of a spell.
	opens bool
}

// judgedSteps returns, by volume and step, the busy steps that a scheme has judged.
// A sector within a group is judged only while its own capacity is cut.
func (p *planner) judgedSteps(scheme Scheme, busy sorted) []map[int]judgedStep {
	judged := make([]map[int]judgedStep, len(p.volumes))
	for i := range judged {
		judged[i] = map[int]judgedStep{}
	}
	for _, spell := range scheme {
		first, end := spell.steps()
		for _, w := range p.watches(p.byCode[spell.Sector]) {
			for _, step := range busy[busy.under(first):busy.under(end)] {
				if _, known := judged[w.counted][step]; !known && (w.whole() || p.isCutIn(w.counted, step)) {
					judged[w.counted][step] = judgedStep{w, w.whole() && step == first}
				}
			}
		}
	}
	return judged
}

// count fills in the result's loads, entries and groups for its scheme.
func (p *planner) count(ctx context.Context, r *Result, flown *loading) error {
	judged := p.judgedSteps(r.Scheme, p.busySteps(flown))
	var inheriting, halved []string
	for _, code := range slices.Sorted(maps.Keys(p.byCode)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		i := p.byCode[code]
		v, steps := &p.volumes[i], sorted(slices.Sorted(maps.Keys(judged[i])))
		for _, step := range steps {
			r.Loads = append(r.Loads, p.loadOf(judged[i][step], step, flown))
		}
		r.Entries = append(r.Entries, p.entriesOf(&flown.tallies[i], steps, judged[i])...)
		if p.Regulate == "" { // regulation reports it as a limit that it cannot meet
			p.warnOfEntriesWhileClosed(i, flown)
		}
		if i < p.sectors || !slices.ContainsFunc(r.Scheme, func(s Spell) bool { return s.Sector == code }) {
			continue
		}
		g := Group{Code: code}
		for _, sector := range v.sectors {
			g.Sectors = append(g.Sectors, p.volumes[sector].code)
		}
		if r.Groups = append(r.Groups, g); v.assumedEntries {
			inheriting = append(inheriting, code)
		}
		if v.assumedPeak && v.allDay.Occupancy > 0 {
			halved = append(halved, code)
		}
	}
	if len(inheriting) > 0 {
		p.warnf("with no capacity of their own, these groups take the lowest of their sectors': %s", some(inheriting))
	}
	if len(halved) > 0 {
		p.warnf("with no declared occupancy limit, these groups are assumed to hold half their hourly capacity at once: %s", some(halved))
	}
	return nil
}

func (p *planner) loadOf(j judgedStep, step int, flown *loading) Load {
	v, demand, t := &p.volumes[j.counted], &p.filed.tallies[j.counted], &flown.tallies[j.counted]
	l := Load{Sector: v.code, Start: startOf(step), Demand: demand.hour(step), Entries: t.hour(step), OccupancyMinutes: v.duration()}
	if j.opens {
		l.Inherited = t.inherited(step)
		l.Demand, l.Entries = l.Demand+demand.inherited(step), l.Entries+l.Inherited
	}
	if rate := p.hourlyRate(j.watch, step); !math.IsInf(rate, 1) {
		l.Capacity, l.Closed = rate, rate == 0
	}
	capacityAt := p.capacityOf(j.watch)
	for minute := step * stepMinutes; minute < (step+1)*stepMinutes; minute++ {
		c := capacityAt(minute)
		l.PeakLimit, l.SustainedLimit = lower(l.PeakLimit, c.Occupancy), lower(l.SustainedLimit, c.Sustained)
	}
	l.AssumedPeak = v.assumedPeak && l.PeakLimit > 0
	l.Occupancy, l.OverPeak, l.OverSustained = t.occupancyIn(step, capacityAt)
	return l
}

// entriesOf lists, by time, the entries that count in some judged hour.
func (p *planner) entriesOf(t *tally, steps sorted, judged map[int]judgedStep) (entries []Entry) {
	for _, pass := range t.passages {
		counts := steps.within(stepOf(pass.first)-stepsPerHour+1, stepsPerHour) > 0
		for step := stepOf(pass.first) + 1; !counts && step <= stepOf(pass.last); step++ {
			counts = judged[step].opens
		}
		if counts {
			entries = append(entries, Entry{p.volumes[pass.volume].code, p.flights[pass.flight].ID, pass.entry(), pass.exit()})
		}
	}
	slices.SortFunc(entries, func(a, b Entry) int {
		return cmp.Or(cmp.Compare(a.Time, b.Time), strings.Compare(a.FlightID, b.FlightID))
	})
	return entries
}

// warnOfEntriesWhileClosed tells what stepped hours can hide: an hour that is
// closed for only some minutes may be within its mean capacity.
func (p *planner) warnOfEntriesWhileClosed(volume int, flown *loading) {
	if volume >= p.sectors || !p.volumes[volume].varies {
		return
	}
	closed := slices.DeleteFunc(slices.Clone(flown.tallies[volume].entries), func(minute int) bool { return !p.capacityAt(volume, minute).Closed })
	if len(closed) > 0 {
		p.warnf("%s is entered %d times while its capacity is zero, first at %v", p.volumes[volume].code, len(closed), timeOf(closed[0]))
	}
}
