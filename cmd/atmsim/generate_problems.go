package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"atmsim/cmd/atmsim/internal/solve"
	"atmsim/resolver/planar"
	"atmsim/scenarios/problems"
	"atmsim/sim"
	"atmsim/traffic/unit"
)

// family is one kind of generated problem.
type family struct {
	name, short string
	// sizes holds the numbers of aircraft, each at most largest.
	sizes   []int
	largest int
	// count is the number of problems of each size, or 0 if there is only one.
	count int
	draw  func(n int, seed uint64, number int) []planar.Aircraft
}

func newGenerateProblemCommands() []*cobra.Command {
	const scatter unit.Degrees = 30
	return []*cobra.Command{
		family{
			name: "roundabout", short: "Write problems whose aircraft all meet at the centre of a circle",
			sizes: []int{2, 4, 6, 8, 16}, largest: planar.MaxAircraft,
			draw: func(n int, _ uint64, _ int) []planar.Aircraft { return problems.Roundabout(n) },
		}.command(),
		family{
			name: "operational", short: "Write roundabouts with shifted ends and unequal speeds",
			sizes: []int{6}, largest: 8, count: 100, draw: problems.Operational,
		}.command(),
		family{
			name: "crowded", short: "Write problems of many aircraft that cross a circle on scattered headings",
			sizes: []int{10, 20, 30}, largest: 60, count: 5,
			draw: func(n int, seed uint64, number int) []planar.Aircraft {
				return problems.Crowded(n, scatter, seed, number)
			},
		}.command(),
	}
}

func (f family) command() *cobra.Command {
	var out string
	var seed uint64
	cmd := &cobra.Command{
		Use: f.name, Short: f.short, Args: cobra.NoArgs,
		Example: "  atmsim generate " + f.name + " | atmsim solve -",
		RunE: func(cmd *cobra.Command, _ []string) error {
			for _, n := range f.sizes {
				if n < 2 || n > f.largest {
					return usageError(fmt.Errorf("--aircraft %d: want 2 to %d", n, f.largest))
				}
			}
			return writeTo(cmd, out, func(w io.Writer) error { return f.write(cmd, w, seed) })
		},
	}
	cmd.Flags().StringVar(&out, "out", "-", "write the problems to `FILE`; - is standard output")
	cmd.Flags().IntSliceVar(&f.sizes, "aircraft", f.sizes, "numbers of aircraft, as `N,...`")
	if f.count > 0 {
		cmd.Flags().Var(count{&f.count, 1}, "count", "write `N` problems for each number of aircraft")
		cmd.Flags().Uint64Var(&seed, "seed", sim.DefaultSettings().Seed, "seed `N` of the draws")
	}
	return cmd
}

// write names a problem by its size where there is one of each, and else by its
// place in the file.
func (f family) write(cmd *cobra.Command, w io.Writer, seed uint64) error {
	for k, n := range f.sizes {
		for number := 1; number <= max(f.count, 1); number++ {
			label := k*f.count + number
			if f.count == 0 {
				label = n
			}
			problem := solve.Problem{Name: fmt.Sprintf("%s-%d", f.name, label), Aircraft: f.draw(n, seed, number)}
			if err := cmp.Or(cmd.Context().Err(), problem.Write(w)); err != nil {
				return err
			}
		}
	}
	return nil
}
