//go:build unix

package main

import (
	"fmt"
	"path/filepath"
	"strconv"

	"atmsim/sim"
	"atmsim/sim/runfolder"
)

const allKinds = "--manoeuvres=" + string(sim.AllKinds)

// scenario is a run's arguments.
type scenario struct {
	name string
	args []string
}

func (b *bench) overFrance(name, file string, flags ...string) scenario {
	return scenario{name, append([]string{file, "--region", b.region()}, flags...)}
}

func (b *bench) simulate(s scenario) (runfolder.Summary, error) {
	if _, err := b.run(s.args...); err != nil {
		return runfolder.Summary{}, err
	}
	return runfolder.ReadSummary(b.out())
}

// quality has the referee judge days with no error.
func (b *bench) quality() error {
	fmt.Println("| Traffic | Flights | Planned pairs | Left | Flights moved | Instructions | Added NM | Missing or unflyable |\n|---|---|---|---|---|---|---|---|")
	for _, s := range []scenario{
		{"Built-in day", nil},
		b.overFrance("Real day", filepath.Join(b.data, "france-day.csv.gz")),
		b.overFrance("Peak day", b.peak()),
		b.overFrance("Filed day", b.filed()),
		b.overFrance("Filed day, all kinds", b.filed(), allKinds),
		b.overFrance("Filed day × 3, all kinds", b.filed(), allKinds, "--growth", "3"),
		b.overFrance("Filed day × 5, all kinds", b.filed(), allKinds, "--growth", "5"),
		{"European day", []string{b.europe()}},
		{"European day × 3.3, all kinds", []string{b.europe(), allKinds, "--growth", "3.3006"}},
	} {
		summary, err := b.simulate(s)
		if err != nil {
			return err
		}
		var allowed []string
		if summary.Settings.Manoeuvres == sim.AllKinds {
			allowed = []string{"-levels", "4000", "-slower", "6", "-faster", "3"}
		}
		v, err := b.judge(allowed...)
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %d | %d | %d | %d | %d | %.0f | %d |\n", s.name, v.Flights, v.Planned, v.Left, v.Moved, summary.Manoeuvres, v.Added, v.Missing+v.Unflyable)
	}
	return nil
}

// margins has the referee shake what was flown.
func (b *bench) margins() error {
	fmt.Println("| Filed day | Left | With each flight up to 10 s off | Within 5.99 NM | Instructions | Most to one flight | Added NM |\n|---|---|---|---|---|---|---|")
	for _, s := range []scenario{
		b.overFrance("No margin", b.filed()),
		b.overFrance("`--margin 1 --time-margin 10s`", b.filed(), "--margin", "1", "--time-margin", "10s"),
		b.overFrance("The same with all kinds", b.filed(), "--margin", "1", "--time-margin", "10s", allKinds),
	} {
		summary, err := b.simulate(s)
		if err != nil {
			return err
		}
		shaken, err := b.recount("-shift", "10")
		if err != nil {
			return err
		}
		near, err := b.recount("-nm", "5.99")
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %d | %d | %d | %d | %d | %.0f |\n", s.name, shaken.Planned, shaken.Shifted, near.Planned, summary.Manoeuvres, summary.MostManoeuvres, summary.Added)
	}
	return nil
}

// errors has the referee count what is left under errors, seed by seed.
func (b *bench) errors() error {
	fmt.Println("| Filed day | Left, by seed | Instructions, by seed | Needless, by seed |\n|---|---|---|---|")
	return b.bySeed(func(s runfolder.Summary) (int, int) { return s.Manoeuvres, s.NeedlessManoeuvres },
		b.overFrance("`--preset operational`", b.filed(), "--preset", "operational"),
		b.overFrance("`--speed-error 3`, all kinds", b.filed(), "--speed-error", "3", allKinds))
}

// bySeed prints a row for each scenario. For each of five seeds, it gives the pairs
// that the referee finds left, and two counts from the run's summary.
func (b *bench) bySeed(counts func(runfolder.Summary) (first, second int), scenarios ...scenario) error {
	const seeds = 5
	for _, s := range scenarios {
		var left, first, second [seeds]int
		for i := range seeds {
			summary, err := b.simulate(scenario{args: append([]string{"--seed", strconv.Itoa(i + 1)}, s.args...)})
			if err != nil {
				return err
			}
			v, err := b.recount()
			if err != nil {
				return err
			}
			left[i] = v.Planned
			first[i], second[i] = counts(summary)
		}
		fmt.Printf("| %s | %v | %v | %v |\n", s.name, left, first, second)
	}
	return nil
}
