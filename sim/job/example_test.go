package job_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"atmsim/sim/job"
)

// This resolves a fifth of the built-in day, and then stores the results.
func Example() {
	spec := job.DefaultSpec()
	spec.WhatIf.Growth = 0.2
	if err := spec.Set("manoeuvres", "turn,level"); err != nil {
		log.Fatal(err)
	}
	result, err := job.Simulate(context.Background(), spec, job.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("conflicts planned:", result.Summary.PlannedPairs > 0)
	fmt.Println("conflicts left:", len(result.Day.Residuals))

	dir, err := os.MkdirTemp("", "run")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	fmt.Println("error in writing:", result.Write(dir, job.Options{}))
	// Output:
	// conflicts planned: true
	// conflicts left: 0
	// error in writing: <nil>
}
