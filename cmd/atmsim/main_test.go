package main

import (
	"testing"

	"atmsim/cmd/atmsim/internal/local"
)

// A batch or a study starts this test program again for each job.
func TestMain(m *testing.M) {
	local.ServeIfChild()
	m.Run()
}
