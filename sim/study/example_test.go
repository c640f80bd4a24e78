package study_test

import (
	"context"
	"fmt"
	"log"

	"atmsim/sim/study"
)

// Ask what a smaller minimum does to a fifth of the built-in day.
// Result.Write would store the tables.
func Example() {
	ctx := context.Background()
	s, err := study.Parse(ctx, "minima.yaml", []byte(`
seeds: 3
baseline: {growth: 0.2, no-resolve: true}
variants:
  3 NM: {separation: 3}
`))
	if err != nil {
		log.Fatal(err)
	}
	result, err := s.Run(ctx, study.Options{})
	if err != nil {
		log.Fatal(err)
	}
	change := result.Cases[1].Figures["planned_pairs"].Difference
	fmt.Println("fewer conflicts:", change.Mean < 0, "beyond chance:", change.Clear)
	// Output: fewer conflicts: true beyond chance: true
}
