// Command paper reruns the experiments of Peyronne, Conn, Mongeau and Delahaye
// (2015), and prints our results beside theirs as Markdown tables.
package main

import (
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"

	"atmsim/cmd/atmsim/internal/solve"
	"atmsim/scenarios/problems"
)

// experiment holds the sizes of a rerun.
type experiment struct {
	seed                  uint64
	operational, attempts int
	roundabouts           []int
}

func main() {
	e := experiment{operational: 100, attempts: 20, roundabouts: []int{2, 4, 6, 8, 16}}
	flag.Uint64Var(&e.seed, "seed", 1, "seed of the problems and of the solvers")
	flag.Parse()
	if err := e.run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

// contenders lists our solvers, the genetic algorithm first, each with what the
// paper reports for its counterpart: its column of Table 1, and its roundabouts.
var contenders = []struct {
	name, published, roundabouts string
}{
	{"ga", "GA | 98% | 0.044 | 10,000 | 10,000 | 10,000 | ", "always"},
	{"interior", "fmincon | 95% | 0.049 | 1,135 | 820 | 6,825 | 48%", "always only for N = 2"},
	{"interior-exact", "", ""},
	{"bobyqa", "BOBYQA | 100% | 0.091 | 400 | 393 | 1,033 | 23%", "always"},
	{"auto", "", ""},
}

func (e experiment) run(w io.Writer) error {
	if err := e.printOperational(w); err != nil {
		return err
	}
	return e.printRoundabouts(w)
}

func (e experiment) printOperational(w io.Writer) error {
	set := make([]solve.Problem, e.operational)
	for k := range set {
		set[k] = solve.Problem{Name: fmt.Sprintf("operational-%d", k+1), Aircraft: problems.Operational(6, e.seed, k+1)}
	}
	fmt.Fprintf(w, "| %d operational problems | Feasible | Mean objective | Evaluations: mean | median | worst | Beats the GA |\n", len(set))
	fmt.Fprintln(w, "|---"+strings.Repeat("|--:", 6)+"|")
	var genetic []solve.Solution
	for _, c := range contenders {
		solutions, err := e.solveAll(set, c.name)
		if err != nil {
			return err
		}
		if c.published != "" {
			fmt.Fprintf(w, "| Paper: %s |\n", c.published)
		}
		fmt.Fprintf(w, "| `%s` | %s |\n", c.name, summarise(solutions, genetic))
		if genetic == nil {
			genetic = solutions
		}
	}
	return nil
}

// summarise gives the cells of Table 1. The objective is that of the feasible
// solutions, and genetic is nil for the genetic algorithm itself.
func summarise(solutions, genetic []solve.Solution) string {
	var objectives, evaluations []float64
	wins := 0
	for k, s := range solutions {
		evaluations = append(evaluations, s.Evaluations)
		if !s.Feasible {
			continue
		}
		objectives = append(objectives, *s.Objective)
		if genetic != nil && (!genetic[k].Feasible || *s.Objective < *genetic[k].Objective) {
			wins++
		}
	}
	slices.Sort(evaluations)
	percent := func(n int) string { return fmt.Sprintf("%.0f%%", 100*float64(n)/float64(len(solutions))) }
	beats := ""
	if genetic != nil {
		beats = percent(wins)
	}
	return fmt.Sprintf("%s | %.4f | %.0f | %.0f | %.0f | %s", percent(len(objectives)), stat.Mean(objectives, nil),
		stat.Mean(evaluations, nil), stat.Quantile(0.5, stat.Empirical, evaluations, nil), slices.Max(evaluations), beats)
}

func (e experiment) printRoundabouts(w io.Writer) error {
	fmt.Fprintf(w, "\n| Roundabouts: runs of %d that end feasible, all turning one way ", e.attempts)
	for _, n := range e.roundabouts {
		fmt.Fprintf(w, "| N = %d ", n)
	}
	fmt.Fprintln(w, "| Paper |\n|---"+strings.Repeat("|--:", len(e.roundabouts))+"|---|")
	for _, c := range contenders {
		fmt.Fprintf(w, "| `%s` ", c.name)
		for _, n := range e.roundabouts {
			set := make([]solve.Problem, e.attempts)
			for k := range set {
				set[k] = solve.Problem{Name: fmt.Sprintf("roundabout-%d-%d", n, k+1), Aircraft: problems.Roundabout(n)}
			}
			solutions, err := e.solveAll(set, c.name)
			if err != nil {
				return err
			}
			fmt.Fprintf(w, "| %d ", len(slices.DeleteFunc(solutions, func(s solve.Solution) bool {
				return !s.Feasible || slices.Min(s.U)*slices.Max(s.U) <= 0
			})))
		}
		fmt.Fprintf(w, "| %s |\n", c.roundabouts)
	}
	return nil
}

func (e experiment) solveAll(set []solve.Problem, solver string) ([]solve.Solution, error) {
	solutions := make([]solve.Solution, len(set))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for k, problem := range set {
		group.Go(func() (err error) {
			solutions[k], err = problem.Solve(solver, e.seed)
			return err
		})
	}
	return solutions, group.Wait()
}
