package control

import (
	"slices"

	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/planner"
	"atmsim/window/internal/separation"
)

// Instruction is an entry of the record: what a flight was told, and how it really flew that.
type Instruction struct {
	Flight    int
	DecidedAt unit.Time
	// Cluster numbers the day's clusters from 1.
	Cluster int
	intent.Manoeuvre
	// Needless says that none of the conflicts that it was for would have happened.
	Needless bool
	// For are the pairs that it was given for. One that replaces another takes over its pairs.
	For []separation.Pair

	withdrawn bool
	// earlier is the flight's instruction before it, as an index plus one.
	earlier int
}

// record holds the day's instructions, in the order of their decisions.
type record struct {
	kinds        []string
	clusters     int
	instructions []Instruction
	// latest is each flight's last instruction, as an index plus one.
	latest []int
	// over counts the first instructions that are known to have ended.
	over int
}

func newRecord(flights int, kinds []string) record {
	return record{kinds: kinds, latest: make([]int, flights)}
}

func (r *record) add(o planner.Order, done intent.Manoeuvre, at unit.Time, needless bool) {
	r.instructions = append(r.instructions, Instruction{
		Flight: o.Flight, DecidedAt: at, Cluster: r.clusters, Manoeuvre: done, Needless: needless, For: o.For, earlier: r.latest[o.Flight],
	})
	r.latest[o.Flight] = len(r.instructions)
}

// withdraw takes back a flight's latest instruction, and returns it.
func (r *record) withdraw(f int) *Instruction {
	last := &r.instructions[r.latest[f]-1]
	last.withdrawn, r.latest[f] = true, last.earlier
	return last
}

// amend moves the return of the flight's instruction of that kind that began last before the
// amendment does. A slow pilot may be about to begin it only.
func (r *record) amend(o planner.Order, done intent.Manoeuvre, at unit.Time, needless bool) {
	var amended *Instruction
	for i := r.latest[o.Flight]; i > 0; i = r.instructions[i-1].earlier {
		in := &r.instructions[i-1]
		if in.Words.Kind == done.Words.Kind && in.Missed == done.Missed && in.Start <= done.Start.Add(unit.Minute) && (amended == nil || in.Start > amended.Start) {
			amended = in
		}
	}
	if amended == nil { // the pilot had missed the instruction, and flies the amendment as a new one
		r.add(o, done, at, needless)
		return
	}
	amended.End, amended.Cost, amended.Needless = max(done.End, amended.Start), amended.Cost.Plus(done.Cost), amended.Needless && needless
	amended.For = append(slices.Clip(amended.For), o.For...)
}

// busy lists the flights whose latest instruction is not over.
func (r *record) busy(now unit.Time) (all []planner.Busy) {
	for r.over < len(r.instructions) && r.instructions[r.over].End < now {
		r.over++
	}
	for i := r.over; i < len(r.instructions); i++ {
		if in := &r.instructions[i]; r.latest[in.Flight] == i+1 && in.End > now && in.DecidedAt < now {
			all = append(all, planner.Busy{Flight: in.Flight, Kind: slices.Index(r.kinds, in.Words.Kind), Until: in.End, For: in.For})
		}
	}
	return all
}

// Instructions returns all that were not withdrawn. A level change ends where a later one takes over.
func (r *record) Instructions() []Instruction {
	all := slices.Clone(r.instructions)
	for i := range all {
		for k := all[i].earlier; k > 0 && !all[i].withdrawn && all[i].Words.Level != 0; k = all[k-1].earlier {
			if earlier := &all[k-1]; earlier.Words.Level != 0 && earlier.Start <= all[i].Start {
				earlier.End = min(earlier.End, all[i].Start)
			}
		}
	}
	return slices.DeleteFunc(all, func(in Instruction) bool { return in.withdrawn })
}
