package report

import (
	"path/filepath"

	"atmsim/internal/words"
	"atmsim/sim/answer"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
	"atmsim/traffic/unit"
)

func runHeader(s runfolder.Summary) header {
	title := "The built-in day"
	if len(s.Inputs) > 0 && !s.Synthetic {
		title = filepath.Base(s.Inputs[0].Name)
		if more := len(s.Inputs) - 1; more > 0 {
			title += " and " + words.Plural(more, "more file")
		}
	}
	return header{Kind: "Run", Title: title, Subtitle: words.Period(s.Period), Version: s.Version, Synthetic: s.Synthetic}
}

// runFigures are those of resolution, which head the day's charts.
func runFigures(s runfolder.Summary) []figure {
	left := figure{Key: "residual_pairs", Label: "Conflicts left", Value: words.Count(s.ResidualPairs), Note: "pairs, as flown", Tone: answer.GoodIfZero(s.ResidualPairs)}
	if s.Settings.NoResolve {
		left.Label, left.Note, left.Tone = "Conflicts flown", "pairs, with no resolution", ""
	}
	if s.InducedPairs > 0 {
		left.Note += "; " + words.Count(s.InducedPairs) + " new"
	}
	moved := figure{Key: "moved_flights", Label: "Flights moved", Value: words.Count(s.MovedFlights), Note: "by " + words.Plural(s.Manoeuvres, "instruction")}
	added := figure{Key: "added_nm", Label: "Distance added", Value: words.Amount(s.Added), Unit: "NM", Note: "by instructions"}
	time := figure{Key: "delay_min", Label: "Flight time added", Value: words.Amount(s.Delay / unit.Minute), Unit: "min", Note: "by instructions"}
	figures := []figure{
		{Key: "flights", Label: "Flights", Value: words.Count(s.Flights), Note: words.Percent(s.MovedFlights, s.Flights) + " were moved"},
		{Key: "planned_pairs", Label: "Conflicts planned", Value: words.Count(s.PlannedPairs), Note: "pairs, as planned"},
		left, moved, added, time,
	}
	if s.Settings.NoResolve {
		return figures[:3]
	}
	if s.Fleet == nil {
		return figures
	}
	return append(figures, figure{Key: "added_fuel_kg", Label: "Fuel added", Value: words.Fixed(float64(s.AddedFuel), 0), Unit: "kg", Note: "by instructions"})
}

// settingFacts lists the settings that bear on the run.
func settingFacts(s runfolder.Summary) ([]fact, error) {
	spec, err := job.SpecOf(s)
	var facts []fact
	for _, setting := range spec.InForce() {
		if setting.Name != "traffic" {
			facts = append(facts, fact{setting.Label, spec.Text(setting.Name)})
		}
	}
	return facts, err
}
