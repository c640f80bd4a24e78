package compare

import (
	"math"
	"strings"

	"atmsim/internal/words"
	"atmsim/sim/figure"
)

// Figure is a figure of both runs. Its value is NaN for a run that did not work it out.
type Figure struct {
	figure.Figure
	A, B float64
}

// Change is B less A, or NaN if either lacks the figure.
func (f Figure) Change() float64 { return f.B - f.A }

// Shown is a figure as a reader sees it: rounded so that A and Change add up to B.
type Shown struct {
	A, B, Change string
	// Share is the change as a percentage of A, where that has a meaning.
	Share string
	// Both says that both runs have the figure, and Moved that it reads differently in them.
	Both, Moved bool
}

// Shown rounds the figure, to a tenth where it or its change is small.
func (f Figure) Shown() Shown {
	decimals := 0
	if f.Fine {
		decimals = 2
	} else if math.Abs(f.A) < 100 || math.Abs(f.B) < 100 || math.Abs(f.Change()) < 10 && f.A < 1e4 {
		decimals = 1
	}
	text := func(value float64) string {
		if math.IsNaN(value) {
			return "–"
		}
		return strings.TrimSuffix(words.Fixed(value, decimals), ".0")
	}
	scale := math.Pow10(decimals)
	a, b := math.Round(f.A*scale)/scale, math.Round(f.B*scale)/scale
	s := Shown{A: text(a), B: text(b), Change: words.Plus(text(b - a)), Both: !math.IsNaN(b - a)}
	if s.Moved = s.Both && a != b; s.Moved && a > 0 && f.Unit != "%" {
		s.Share = words.Plus(words.Amount(100*(b-a)/a)) + "%"
	}
	return s
}

// figures are those that apply to either run, under each of their names.
func figures(a, b *Run) (all []Figure) {
	for _, f := range figure.All() {
		if f.Applies(a.Run) || f.Applies(b.Run) {
			all = append(all, Figure{f, f.Of(a.Run), f.Of(b.Run)})
		}
	}
	return all
}

// Figure returns the one with a key, such as "planned_pairs". Both its values
// are NaN if neither run has it.
func (c *Comparison) Figure(key string) Figure {
	for _, f := range c.Figures {
		if f.Key == key {
			return f
		}
	}
	return Figure{A: math.NaN(), B: math.NaN()}
}
