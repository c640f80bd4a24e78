package main

import "atmsim/cmd/atmsim/internal/collector"

func init() {
	collector.UseHugePages()
	collector.Pace()
}
