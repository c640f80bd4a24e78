// Package manoeuvre is the seam between the planner and the kinds of manoeuvre.
//
// The planner decides who moves and in what order, prices the candidates, and
// checks their paths against all traffic. A kind proposes the candidates, fits
// each to the aircraft known to be in its way, and says what path it flies.
package manoeuvre

import (
	"atmsim/resolver"
	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/prediction"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

// Kind is a kind of manoeuvre. One goroutine uses it at a time.
type Kind interface {
	// Propose appends the ways in which one aircraft might get round a conflict.
	Propose(dst []Candidate, m *Mover) []Candidate
	// Resume proposes to end the kind's manoeuvre that the aircraft is flying when
	// m.Room starts, then and there. It would otherwise last to m.Until. The result
	// is nil if nothing is gained.
	Resume(m *Mover) *Ready
	// Recycle ends the life of all candidates so far, so that their buffers serve again.
	Recycle()
}

// Joiner is a kind that can fit the manoeuvres of several aircraft to each other.
type Joiner interface {
	// Join returns a new candidate in which m moves as well as the aircraft of c,
	// which is one of this kind's, or nil. It returns nil if m has no room.
	Join(c Candidate, m *Mover) Candidate
}

// Means are what every kind of manoeuvre needs in order to work.
type Means struct {
	Window *prediction.Window
	Fleet  *Fleet
	// Published says that the method is the published one, which prices distance alone.
	Published bool
	// Solver and Lambda serve the B-spline.
	Solver resolver.Solver
	Lambda float64
}

// Mover is an aircraft that may move. It stays unchanged until the next Recycle.
type Mover struct {
	Flight int
	// Route is what it would fly otherwise.
	Route intent.Route
	// Room is the period in which it may start, and should be back.
	Room unit.Interval
	// Focus is the part of the conflict that must be solved now, and Until is how
	// long the conflict is seen to last.
	Focus unit.Interval
	Until unit.Time
}

// Lowest is the altitude under which no aircraft manoeuvres: below it, flights
// follow the procedures of their airports.
const Lowest = 100 * unit.FL

// Free returns the part of the room, around the conflict, that the aircraft spends above Lowest.
func (m *Mover) Free() (unit.Interval, bool) {
	return m.Route.Track.Above(Lowest, Middle(m.Focus), m.Room)
}

// Middle is the instant half-way through a period.
func Middle(i unit.Interval) unit.Time { return (i.Start + i.End) / 2 }

// Candidate is one way to move some aircraft, with its size yet to be found.
type Candidate interface {
	// Outline describes the candidate, so that it can be priced before it is fitted.
	Outline() Outline
	// Fit finds the cheapest moves that meet the constraints, one for each aircraft,
	// or none. They are valid until the next Fit. It depends on its arguments alone,
	// and counts its work in passes over the constraints.
	Fit(constraints []Constraint, seed uint64) (moves []Move, work Work)
	// Flyable checks the last fit against limits that are too slow to test in every fit.
	Flyable() bool
	// Alternative returns a candidate that leaves out the last fit, for when that has
	// a drawback which no constraint shows. It is nil if there is none.
	Alternative() Candidate
	// Instruction returns the last fit's instruction to one of its aircraft.
	Instruction(mover int) intent.Instruction
}

// Work counts evaluations: those of a search, and those spent on tidying its answer.
type Work struct {
	// Solved is false if the candidate was ruled out before any search.
	Solved          bool
	Search, Tidying float64
}

// Outline describes a candidate before it is fitted.
type Outline struct {
	// Penalty is a lower bound on the sum of Move.Penalty over its moves.
	Penalty unit.NM
	// Amends says that it only moves the return of a manoeuvre, and needs no new instruction.
	Amends bool
	// Timed says that it relies on where the aircraft are along their tracks.
	Timed bool
}

// Constraint is separation that a candidate's aircraft I must keep from its
// aircraft J or, if J is resolver.Fixed, from one that flies Fixed.
type Constraint struct {
	resolver.Pair
	Fixed  track.Track
	During unit.Interval
	Minima separation.Minima
	// Short is how far inside the lateral minimum the pair may still pass.
	Short unit.NM
}

// Move is what one aircraft of a fit does.
type Move struct {
	// Stays says that it need not move at all.
	Stays bool
	// Span is what its instruction is flown over, and Path what that gives.
	Span unit.Interval
	Path intent.Path
	// Penalty is the detour that a controller would accept to be spared this
	// move, apart from its cost.
	Penalty unit.NM
}

// Ready is a move that needs no fit, with its instruction.
type Ready struct {
	Move
	Told intent.Instruction
}

// Single gives the methods of a Candidate that has no alternative and no late check.
type Single struct{}

// Flyable implements Candidate.
func (Single) Flyable() bool { return true }

// Alternative implements Candidate.
func (Single) Alternative() Candidate { return nil }

// LeastArm is the least time in which an aircraft gets out of the way, or back.
// It is a judgement; with less, a turn of 30° gains under 4 NM.
const LeastArm = unit.Minute
