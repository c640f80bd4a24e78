package solve

import (
	"fmt"
	"hash/fnv"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"atmsim/resolver"
	"atmsim/resolver/planar"
	"atmsim/resolver/solvers"
	"atmsim/traffic/unit"
)

// Solution answers one line of a problems file. Aircraft count from 1.
type Solution struct {
	Name string    `json:"name"`
	U    []float64 `json:"u"`
	// Objective is the mean of u², and null with an Error.
	Objective   *float64      `json:"objective"`
	Feasible    bool          `json:"feasible"`
	Evaluations float64       `json:"evaluations"`
	Solver      string        `json:"solver,omitempty"`
	Stop        resolver.Stop `json:"stop,omitempty"`
	// MinDistance is absent for a lone aircraft.
	MinDistance *unit.NM   `json:"min_distance_nm,omitempty"`
	Conflicts   []Conflict `json:"conflicts,omitempty"`
	// Reason says why the solution is not feasible.
	Reason string `json:"reason,omitempty"`
	// Error says why the line is not a problem.
	Error string `json:"error,omitempty"`
	Line  int    `json:"line"`

	// flown is the problem, placed at U.
	flown *planar.Problem
}

// Conflict is a pair that a solution leaves too close.
type Conflict struct {
	Aircraft    [2]int       `json:"aircraft"`
	MinDistance unit.NM      `json:"min_distance_nm"`
	At          unit.Seconds `json:"at_s"`
}

// Solve runs the named solver, and then checks its answer in continuous time.
// Random draws come from the seed and the problem's name.
func (p Problem) Solve(solverName string, seed uint64) (Solution, error) {
	solver, err := solvers.New(solverName)
	if err != nil {
		return Solution{}, err
	}
	problem, err := planar.New(p.Aircraft)
	if err != nil {
		return Solution{}, err
	}
	name := fnv.New64a()
	name.Write([]byte(p.Name))
	result := solver.Solve(problem, seed^name.Sum64())
	s := Solution{
		Name: p.Name, U: slices.Clone(result.U), Objective: &result.Objective,
		Evaluations: math.Ceil(result.Evaluations*100) / 100, Solver: solverName, Stop: result.Stop, flown: problem,
	}
	s.check()
	if !s.Feasible {
		s.Reason = p.reason(s.Conflicts)
	}
	return s, nil
}

// check works out the distances again from U alone, so that a solver's own claim is never trusted.
func (s *Solution) check() {
	for i, u := range s.U {
		s.flown.Move(i, u)
	}
	for k, pair := range s.flown.Pairs() {
		distance := unit.NM(s.flown.Approach(k).Gap.Length())
		if s.MinDistance == nil || distance < *s.MinDistance {
			s.MinDistance = &distance
		}
		if !(distance >= planar.Separation) {
			s.Conflicts = append(s.Conflicts, Conflict{[2]int{pair.I + 1, pair.J + 1}, distance, s.flown.ClosestTime(k)})
		}
	}
	s.Feasible = len(s.Conflicts) == 0
}

func (p Problem) reason(conflicts []Conflict) string {
	for _, c := range conflicts {
		i, j := c.Aircraft[0], c.Aircraft[1]
		if apart := r2.Norm(r2.Sub(p.Aircraft[i-1].Start, p.Aircraft[j-1].Start)); apart < planar.Separation {
			return fmt.Sprintf("no solution exists: aircraft %d and %d start %.4g NM apart, under %v NM", i, j, apart, planar.Separation)
		}
	}
	return "no solution was found; u is the placement that lost least separation"
}
