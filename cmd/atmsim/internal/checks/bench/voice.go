//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"atmsim/sim"
	"atmsim/sim/runfolder"
)

func (b *bench) bordeaux() string { return filepath.Join(b.data, "bordeaux-sectors.csv") }

func (b *bench) realisticFlags(more ...string) []string {
	return append([]string{"--preset", "realistic", "--sectors", b.bordeaux()}, more...)
}

// realistic has the referee count what the voice controllers leave, seed by seed.
func (b *bench) realistic() error {
	fmt.Println("| Filed day, Bordeaux's sectors | Left, by seed | Clearances, by seed | Missed, by seed |\n|---|---|---|---|")
	return b.bySeed(func(s runfolder.Summary) (int, int) { return s.Clearances, s.Voice.Missed },
		b.overFrance("`--preset realistic --missed 0`", b.filed(), b.realisticFlags("--missed", "0")...),
		b.overFrance("`--preset realistic`", b.filed(), b.realisticFlags()...))
}

// saturation grows the traffic of Bordeaux's airspace, with each sector open alone and with each stack of four merged.
func (b *bench) saturation() error {
	scheme, opening := "start,end,sector\n00:00,24:00,LOW\n", filepath.Join(b.scratch, "opening.csv")
	for _, stack := range "HLNPRTXZ" {
		scheme += "00:00,24:00," + string(stack) + "1234\n"
	}
	if err := os.WriteFile(opening, []byte(scheme), 0o600); err != nil {
		return err
	}
	merged := []string{"--groups", filepath.Join(b.data, "..", "samples", "bordeaux-groups.csv"), "--opening", opening}
	fmt.Println("| Positions | Growth | Busiest frequency | Longest wait | Losses from late calls | Pairs left |\n|---|---|---|---|---|---|")
	for _, opening := range []scenario{{"36", nil}, {"9", merged}} {
		for _, growth := range []string{"1", "1.5", "2"} {
			s, err := b.simulate(scenario{args: slices.Concat(b.realisticFlags(b.filed(), "--region", b.bordeaux(), "--crossing", "--growth", growth), opening.args)})
			if err != nil {
				return err
			}
			fmt.Printf("| %s | %s | %.0f%% | %.0f s | %d | %d |\n", opening.name, growth, s.Voice.Busiest.Radio, s.Voice.Slowest.LongestWait, s.Causes[sim.LateCall], s.ResidualPairs)
		}
	}
	return nil
}
