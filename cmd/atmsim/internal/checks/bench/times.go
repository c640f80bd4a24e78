//go:build unix

package main

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"slices"

	"atmsim/sim/runfolder"
)

// contender is a command that is timed.
type contender struct {
	name, program string
	args          []string
}

// race times commands in turn, so that all meet the same machine, and holds each against the first.
func (b *bench) race(title string, contenders ...contender) error {
	costs := make([][]cost, len(contenders))
	for range b.rounds {
		for i, c := range contenders {
			took, err := b.fresh(c.program, c.args...)
			if err != nil {
				return err
			}
			costs[i] = append(costs[i], took)
		}
	}
	fmt.Printf("| %s | Wall | CPU | Memory | Times the first row's wall |\n|---|---|---|---|---|\n", title)
	for i, c := range contenders {
		fmt.Printf("| %s | %v | %.3f |\n", c.name, median(costs[i]), median(costs[i]).wall/median(costs[0]).wall)
	}
	return nil
}

func (b *bench) runFiled(name string, flags ...string) contender {
	return contender{name, b.atmsim, append([]string{"run", b.filed(), "--region", b.region(), "--out", b.out()}, flags...)}
}

func (b *bench) speed() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	return b.race("Filed day",
		contender{"Referee, counting the planned conflicts", b.referee, []string{"-region", b.region(), b.filed()}},
		b.runFiled("Default settings", "--no-report"),
		b.runFiled("The same with `--workers 1`", "--no-report", "--workers", "1"),
		b.runFiled("The same with the page"),
		b.runFiled("`--preset operational`", "--no-report", "--preset", "operational"),
		b.runFiled("`--preset realistic`, with Bordeaux's sectors", b.realisticFlags("--no-report")...),
		contender{"Only reading the day and writing it twice", self, []string{"-data", b.data, "-floor", b.out()}})
}

func (b *bench) density() error {
	grown := func(name, growth string) contender {
		return b.runFiled(name, "--no-report", allKinds, "--growth", growth)
	}
	return b.race("Filed day, all kinds", grown("As it is", "1"), grown("`--growth 3`", "3"), grown("`--growth 5`", "5"))
}

func (b *bench) reading() error {
	sevenZip, err := exec.LookPath("7z")
	if err != nil {
		return fmt.Errorf("the table of reading needs 7z, which Debian has in p7zip-full: %w", err)
	}
	return b.race("European day",
		contender{"`7z e -so`, which only unpacks it", sevenZip, []string{"e", "-so", b.europe()}},
		contender{"`atmsim inspect`, which also reads and cleans it", b.atmsim, []string{"inspect", b.europe()}})
}

func (b *bench) scale() error {
	scenarios, err := b.scaled()
	if err != nil {
		return err
	}
	fmt.Println("| Traffic | Flights | Planned pairs | Left | Largest cluster | Wall | CPU | Memory | Times the first row's wall |\n|---|---|---|---|---|---|---|---|---|")
	costs, summaries := make([][]cost, len(scenarios)), make([]runfolder.Summary, len(scenarios))
	for range max(b.rounds/3, 1) {
		for i, s := range scenarios {
			c, err := b.run(s.args...)
			if err != nil {
				return err
			}
			costs[i] = append(costs[i], c)
			if summaries[i], err = runfolder.ReadSummary(b.out()); err != nil {
				return err
			}
		}
	}
	for i, s := range scenarios {
		c, t := median(costs[i]), summaries[i]
		largest := slices.Max(append(slices.Collect(maps.Keys(t.ClusterSizes)), 0))
		fmt.Printf("| %s | %d | %d | %d | %d | %v | %.1f |\n", s.name, t.Flights, t.PlannedPairs, t.ResidualPairs, largest, c, c.wall/median(costs[0]).wall)
	}
	return nil
}
