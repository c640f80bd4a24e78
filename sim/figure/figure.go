// Package figure declares each figure of a run once: its names, unit, label and
// meaning, and how it is read from a finished run. The metrics of a study, the
// index and gauges of a batch, comparisons and the reference all come from this
// table, so a new figure is one entry in table.go.
package figure

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"sync"

	"atmsim/internal/words"
)

// Figure is one number that sums up a run.
type Figure struct {
	Name
	// Label names it for a reader, without its unit. That of a figure with no unit
	// is a plural, unless Singular is set.
	Label    string
	Singular bool
	Meaning  string
	// Topic heads a finding on it, where Label is over 15 characters.
	Topic string
	// Headline marks the figures that pages show first.
	Headline bool
	// Lead ranks the figures that a study's answer may open with, 1 first. With
	// OfRoutes, it does so only where the routes themselves change.
	Lead     int
	OfRoutes bool
	// Signed says that it can be negative, and Fine that it needs two decimals.
	Signed, Fine bool
	// Notable is the least change that can make a batch's day unusual. A figure
	// with none is in the batch's files, but is not watched.
	Notable float64
	Needs   Need
	// OfTasks says that it moves with the assumed task times.
	OfTasks bool

	// of is NaN for a run that lacks the figure. If it is nil, the figure is the
	// highest value of where.
	of      func(*Run) float64
	where   func(*Run) []Spot
	aliases []Name
}

// Name is a key that files and study files know a figure by.
type Name struct {
	Key string
	// Unit is empty for a count.
	Unit string
	// Alias marks a name that files keep for the programs that read them, and
	// that pages leave out, as another name shows the same figure.
	Alias bool
	// per is this unit, in that of Figure.of. Zero means the same unit.
	per float64
}

// Need is what a job must have for a figure to mean anything.
type Need int

// The needs. A figure that needs regulation still has a value without it, such
// as no delay, to set beside that of a regulated run.
const (
	Nothing Need = iota
	Sectors
	Capacities
	Regulation
	// Money is regulation, an opening scheme or a what-if change.
	Money
	// Measures is least-cost regulation, or restrictions.
	Measures
)

var all = sync.OnceValue(func() []Figure {
	figures := slices.Clone(table)
	for _, f := range table {
		for _, f.Name = range f.aliases {
			figures = append(figures, f)
		}
	}
	return figures
})

// All returns every figure under each of its names, in the order of the columns of files.
func All() []Figure { return slices.Clone(all()) }

// Find takes a key with underscores or dashes.
func Find(key string) (Figure, bool) {
	key = strings.ReplaceAll(key, "-", "_")
	for _, f := range all() {
		if f.Key == key {
			return f, true
		}
	}
	return Figure{Name: Name{Key: key}, Label: key}, false
}

// Title is the label with its unit: "ATFM delay (min)".
func (f Figure) Title() string {
	if f.Unit == "" {
		return f.Label
	}
	return f.Label + " (" + f.Unit + ")"
}

// With gives a number its unit.
func (n Name) With(number string) string { return words.WithUnit(number, n.Unit) }

// Of returns the figure's value in a run, or NaN if the run lacks it.
func (f Figure) Of(r *Run) float64 {
	if f.of != nil {
		return f.of(r) / cmp.Or(f.per, 1)
	}
	if r.Hours == nil || f.Needs == Capacities && !r.declaresLimits() {
		return math.NaN()
	}
	var peak float64
	for _, spot := range f.Where(r) {
		peak = max(peak, spot.Value)
	}
	return peak
}

// Applies reports whether the figure is worth telling of a run on its own.
func (f Figure) Applies(r *Run) bool {
	lacks := f.Needs == Regulation && r.Regulation == nil || f.Needs == Money && !r.ShowsCost() ||
		f.Needs == Measures && r.Advice == nil && r.CappedFlights+r.ReroutedFlights == 0
	return !lacks && !math.IsNaN(f.Of(r))
}

// IsPeak reports whether the figure is the highest value that Where gives.
func (f Figure) IsPeak() bool { return f.of == nil }

// Where scores the sectors' hours by their part in the figure. It is empty for
// a figure of the whole airspace.
func (f Figure) Where(r *Run) []Spot {
	if f.where == nil {
		return nil
	}
	return f.where(r)
}
