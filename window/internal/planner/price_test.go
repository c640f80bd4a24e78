package planner

import (
	"math"
	"reflect"
	"testing"

	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/separation"
)

func during(from, to unit.Time) unit.Interval {
	return unit.Interval{Start: noon + from, End: noon + to}
}

// The figures are those of the table of prices in docs/method.md.
func TestAnOptionsPriceIsTheStatedOne(t *testing.T) {
	added := intent.Cost{Distance: 2, Fuel: 12, Delay: 16}
	byCost := ByCost(1, 0.5, 100)
	for name, c := range map[string]struct {
		tariff Tariff
		// had counts the flight's instructions so far, and spent is what they added.
		had    int
		spent  intent.Cost
		move   manoeuvre.Move
		amends bool
		want   Price
	}{
		"by distance":                    {tariff: ByDistance(), move: manoeuvre.Move{Path: intent.Path{Cost: added}}, want: 2.5},
		"by distance, moved before":      {tariff: ByDistance(), had: 1, move: manoeuvre.Move{Path: intent.Path{Cost: added}}, want: 2.1},
		"by cost":                        {tariff: byCost, move: manoeuvre.Move{Path: intent.Path{Cost: added}}, want: 120},
		"by cost, a third instruction":   {tariff: byCost, had: 2, spent: added, move: manoeuvre.Move{Path: intent.Path{Cost: added}}, want: 170},
		"a longer hold":                  {tariff: byCost, had: 2, amends: true, move: manoeuvre.Move{Path: intent.Path{Cost: added}}, want: 20},
		"a saving earns nothing":         {tariff: byCost, move: manoeuvre.Move{Path: intent.Path{Cost: intent.Cost{Fuel: -50, Delay: -9}}}, want: 100},
		"but pays for a later manoeuvre": {tariff: byCost, spent: intent.Cost{Fuel: -10}, move: manoeuvre.Move{Path: intent.Path{Cost: added}}, want: 110},
		"penalty":                        {tariff: byCost, move: manoeuvre.Move{Penalty: 1.5}, want: 115},
		"staying":                        {tariff: byCost, move: manoeuvre.Move{Stays: true}},
	} {
		s := windowAtNoon(separation.Margin{}, headOn...)
		route := s.Predicted(0)
		route.Instructions, route.Spent = c.had, c.spent
		o := option{movers: []mover{{Mover: &manoeuvre.Mover{Route: *route}}}, moves: []manoeuvre.Move{c.move}, outline: manoeuvre.Outline{Amends: c.amends}}
		if got := New(Setup{Window: s, Tariff: c.tariff}).search.cost(&o); math.Abs(float64(got-c.want)) > 1e-9 {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestADeepAndLastingConflictIsWorthMore(t *testing.T) {
	p := Planner{Setup: Setup{Tariff: ByCost(1, 0.5, 100), Lateral: 5}}
	for _, c := range []struct {
		distance unit.NM
		lasts    unit.Time
		want     Price
	}{{5.5, 300, 83}, {1, 0, 83}, {1, 150, 91}, {1, 300, 99}, {1, 900, 99}} {
		if got := p.worth(separation.Conflict{Distance: c.distance, Interval: during(0, c.lasts)}); math.Abs(float64(got-c.want)) > 1e-9 {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestWhatItTakesToSolveAConflict(t *testing.T) {
	p := New(Setup{Window: windowAtNoon(separation.Margin{}, headOn...), Lateral: 5})
	p.begin(0)
	for name, c := range map[string]struct {
		conflict, loss, want unit.Interval
		merging              bool
	}{
		"some time to either side":    {during(500, 560), during(500, 560), during(380, 680), false},
		"but not the past":            {during(100, 160), during(100, 160), during(0, 280), false},
		"nor what is out of region":   {during(500, 560), during(400, 700), during(496, 564), false},
		"whole, if it ends in time":   {during(700, 970), during(700, 970), during(580, 975), false},
		"else a piece of it":          {during(700, 975), during(700, 975), during(580, 862.5), false},
		"unless both flights end too": {during(700, 1100), during(700, 1100), during(580, 1200), true},
	} {
		if got := p.constraintFor(separation.Conflict{Interval: c.conflict, Loss: c.loss, Merging: c.merging}).during; got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}

	var lesser [][2]float64
	for _, l := range p.lesserConstraints(separation.Conflict{Interval: during(0, 350), Loss: during(0, 350), Closest: noon + 100, Distance: 1}) {
		lesser = append(lesser, [2]float64{float64(l.during.Start - noon), float64(l.short)})
	}
	// To be clear 1, 2 or 4 minutes after the lead time; or all the time, but by less.
	if want := [][2]float64{{120, 0}, {180, 0}, {300, 0}, {60, 1}, {60, 2}, {60, 3}}; !reflect.DeepEqual(lesser, want) {
		t.Errorf("got %v, want %v", lesser, want)
	}
}
