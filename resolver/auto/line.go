package auto

import (
	"math"

	"atmsim/resolver"
)

const (
	// lineSlack is the slack, in NM, that each step aims at. Steps approach the
	// edge of a conflict from inside, so aiming at zero would never arrive.
	lineSlack = 0.002
	// lineAmple is the slack, in NM, over which a step back is worth a pass.
	lineAmple = 0.02
	// lineSteps and lineRetreats bound the passes on each side.
	lineSteps    = 24
	lineRetreats = 5
)

// line solves a problem of one aircraft. Each conflict rules out an interval
// of u, so two fronts sweep outwards from zero, jumping over what the
// closed-form derivatives show to be ruled out. The cheaper front always moves
// first, and so the first clear point is the best on either side.
type line struct {
	p      resolver.Problem
	u      [1]float64
	passes float64
	// least is the smallest loss of separation seen, at u[0].
	least float64
}

// front is the sweep on one side of zero. Its distances are along that side.
type front struct {
	side       float64 // +1 or −1
	behind, at float64 // the last point in conflict, and the next to try
	limit      float64
	cost       float64 // at the next point; infinite once the front is dead
	steps      int
	clear      bool
}

// probe is what one pass shows.
type probe struct {
	loss float64 // summed over the pairs, NM
	// exit is how far u must go, to the right and to the left, to end each
	// conflict at the instant of its closest approach.
	exit [2]float64
	// tightest is the pair with the least slack.
	tightest resolver.Approach
}

func (l *line) solve(p resolver.Problem) resolver.Result {
	l.p, l.passes, l.least = p, 0, math.Inf(1)
	start := l.probe(0)
	if start.loss == 0 {
		return l.result(resolver.Converged)
	}
	lo, hi := p.Bounds(0)
	fronts := [2]front{{side: -1, limit: -lo}, {side: 1, limit: hi}}
	for k := range fronts {
		l.advance(&fronts[k], start.exit[k])
	}
	for {
		k := 0
		if fronts[1].cost < fronts[0].cost {
			k = 1
		}
		f := &fronts[k]
		switch {
		case f.clear:
			l.u[0] = f.side * f.at
			return l.result(resolver.Converged)
		case math.IsInf(f.cost, 1) && max(fronts[0].steps, fronts[1].steps) > lineSteps:
			return l.result(resolver.BudgetSpent)
		case math.IsInf(f.cost, 1):
			return l.result(resolver.Exhausted)
		}
		if here := l.probe(f.side * f.at); here.loss > 0 {
			l.advance(f, here.exit[k])
		} else {
			l.retreat(f, here.tightest)
		}
	}
}

// advance moves a front on from a point in conflict.
func (l *line) advance(f *front, by float64) {
	f.steps++
	if f.at >= f.limit || f.steps > lineSteps {
		f.cost = math.Inf(1)
		return
	}
	f.behind, f.at = f.at, min(f.at+by, f.limit)
	f.cost, _ = l.p.Cost(0, f.side*f.at)
}

// retreat gives back what a front overshot on reaching a clear point, by
// Newton steps kept inside the bracket.
func (l *line) retreat(f *front, tightest resolver.Approach) {
	for range lineRetreats {
		if tightest.Slack() <= lineAmple {
			break
		}
		slope := f.side * tightest.Gap.Dot(tightest.ByI) / tightest.Gap.Length()
		try := f.at - (tightest.Slack()-lineAmple/2)/slope
		if !(try > f.behind && try < f.at) {
			try = (f.behind + f.at) / 2
		}
		if here := l.probe(f.side * try); here.loss > 0 {
			f.behind = try
		} else {
			f.at, tightest = try, here.tightest
		}
	}
	f.cost, _ = l.p.Cost(0, f.side*f.at)
	f.clear = true
}

func (l *line) probe(u float64) probe {
	l.p.Move(0, u)
	l.passes += 2 // the pass and its gradient
	var found probe
	tightest := math.Inf(1)
	for k := range l.p.Pairs() {
		a := l.p.Approach(k)
		slack := a.Slack()
		if slack < tightest {
			tightest, found.tightest = slack, a
		}
		if slack < 0 {
			right, left := exits(a)
			found.loss -= slack
			found.exit = [2]float64{max(found.exit[0], right), max(found.exit[1], left)}
		} else if math.IsNaN(slack) { // a faulty problem is never a clear one
			found.loss, found.exit = math.Inf(1), [2]float64{1, 1}
		}
	}
	if found.loss < l.least {
		l.least, l.u[0] = found.loss, u
	}
	return found
}

// exits solves |Gap + δ·ByI| = Required + lineSlack for a gap that is too short,
// and returns the size of the negative root and of the positive one.
func exits(a resolver.Approach) (right, left float64) {
	rate := a.ByI.Dot(a.ByI)
	if rate < 1e-12 { // only the lag of a large bend could help
		return 1, 1
	}
	wanted, outward := a.Required+lineSlack, a.Gap.Dot(a.ByI)
	root := math.Sqrt(outward*outward + rate*(wanted*wanted-a.Gap.Dot(a.Gap)))
	return (root + outward) / rate, (root - outward) / rate
}

func (l *line) result(stop resolver.Stop) resolver.Result {
	cost, _ := l.p.Cost(0, l.u[0])
	return resolver.Result{U: l.u[:], Objective: cost, Feasible: l.least == 0, Evaluations: l.passes, Stop: stop}
}
