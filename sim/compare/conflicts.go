package compare

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"atmsim/sim"
	"atmsim/traffic/unit"
)

// Conflict is a pair of flights that is in conflict in one run only. Its time
// and place are those of its first loss of separation there.
type Conflict struct {
	Stage Stage `json:"stage"`
	// Appeared says that B has it. Otherwise it went.
	Appeared bool      `json:"appeared"`
	IDs      [2]string `json:"-"`
	Names    [2]string `json:"names"`
	Time     unit.Time `json:"time"`
	Pos      orb.Point `json:"pos"`
	Alt      unit.Feet `json:"alt"`
	// Row is its row in that run's conflicts.csv or residuals.csv, from 1.
	Row int `json:"row"`
}

// Stage tells the conflicts of the plan from those that were flown.
type Stage string

// The stages.
const (
	Planned Stage = "planned"
	Left    Stage = "left"
)

// firstOfPairs gives the index of each pair's first loss of separation.
func firstOfPairs(losses []sim.Conflict) map[[2]string]int {
	first := map[[2]string]int{}
	for i, c := range slices.Backward(losses) {
		first[[2]string{c.A, c.B}] = i
	}
	return first
}

// conflicts is ordered by time.
func (c *Comparison) conflicts(stage Stage, a, b []sim.Conflict) (changed []Conflict) {
	pairs := [2]map[[2]string]int{firstOfPairs(a), firstOfPairs(b)}
	for side, losses := range [2][]sim.Conflict{a, b} {
		run := [2]*Run{&c.A, &c.B}[side]
		for i, loss := range losses {
			pair := [2]string{loss.A, loss.B}
			if _, shared := pairs[1-side][pair]; !shared && pairs[side][pair] == i {
				changed = append(changed, Conflict{stage, side == 1, pair, [2]string{run.name(loss.A), run.name(loss.B)}, loss.Closest, loss.Pos, loss.Alt, i + 1})
			}
		}
	}
	slices.SortStableFunc(changed, func(a, b Conflict) int { return cmp.Compare(a.Time, b.Time) })
	return changed
}

// turnover counts the conflicts of a stage that appeared, and those that went.
func (c *Comparison) turnover(stage Stage) (appeared, went int) {
	for _, conflict := range c.Conflicts {
		switch {
		case conflict.Stage != stage:
		case conflict.Appeared:
			appeared++
		default:
			went++
		}
	}
	return appeared, went
}
