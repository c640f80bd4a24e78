package compare_test

import (
	"context"
	"fmt"
	"log"

	"atmsim/sim/compare"
)

// Compare two stored runs, here a run with itself. Comparison.Write would store the tables.
func Example() {
	const run = "../../cmd/atmsim/testdata/format-1/run"
	c, err := compare.Runs(context.Background(), run, run)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(c.Differences), "settings differ, and the conflicts planned change by", c.Figure("planned_pairs").Change())
	// Output: 0 settings differ, and the conflicts planned change by 0
}
