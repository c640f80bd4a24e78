package answer

import (
	"strings"
	"testing"

	"atmsim/sim/capacity"
	"atmsim/sim/measures"
	"atmsim/sim/runfolder"
)

func advisedRun() runfolder.Summary {
	s := runfolder.Summary{Job: []byte("{}")}
	s.Regulation = &runfolder.RegulationFigures{DelayTotals: capacity.DelayTotals{Method: capacity.LeastCost, Minutes: 30}}
	s.MeasureFigures = runfolder.MeasureFigures{
		CappedFlights: 20, ReroutedFlights: 7, LeavingFlights: 3,
		Cost:   &measures.Cost{Delay: 3600, Fuel: 400, Total: 4000},
		Priced: &runfolder.Priced{Prices: measures.DefaultPrices(), Measures: measures.Use{Delay: 360, Fuel: 400}},
		Advice: &runfolder.Advice{
			Restrictions: []runfolder.AdvisedRestriction{{Text: "the user's", Flights: 9, Saved: new(-50)}, {Text: "ours", Flights: 4, Leaving: 2, Saved: new(800)}},
			Nothing:      &runfolder.Outcome{Minutes: 1000, Cost: 100_000},
			Listed:       &runfolder.Outcome{Minutes: 250, Cost: 26_000, Moved: 13, Leaving: 2},
			Chosen:       &runfolder.Outcome{Minutes: 30, Cost: 4000, Moved: 27, Leaving: 3},
		},
	}
	return s
}

func TestTheAdviceLeadsAndDoesNotFlatter(t *testing.T) {
	for _, c := range []struct {
		name   string
		change func(*runfolder.Summary)
		figure string
		want   []string
	}{
		{"least-cost", func(*runfolder.Summary) {}, "€96,000", []string{
			"costs €100,000: 1,000 min", "caps 20 flights and reroutes 7", "3 leave the given sectors", "2 restrictions move 13 flights and remove 75", "leaves 250 min",
			"ours: 4 flights (2 leave), saves 800 min the user's: 9 flights, adds 50 min", "€1,000 from caps and reroutes", "€100 a minute", "a best case",
		}},
		{"a list that does harm", func(s *runfolder.Summary) {
			s.Regulation.Method, s.Advice.Listed = capacity.FirstPlannedFirstServed, &runfolder.Outcome{Minutes: 1200, Cost: 120_000}
			s.Advice.Chosen = s.Advice.Listed
		}, "€20,000", []string{"add 200 min of delay"}},
		{"a plan that does not fit", func(s *runfolder.Summary) { s.Advice.Chosen.Unmet = 1 }, "27", []string{"at least 30 min", "too low to compare"}},
		{"no regulation", func(s *runfolder.Summary) {
			s.Regulation, s.Advice.Nothing, s.Advice.Listed, s.Advice.Chosen = nil, nil, nil, nil
		}, "27", []string{"add --regulate fpfs", "3 leave the given sectors"}},
	} {
		s := advisedRun()
		c.change(&s)
		a, err := OfRun(t.TempDir(), s)
		if err != nil || a.Findings[0].Key != "advice" || a.Findings[0].Figure != c.figure {
			t.Fatalf("%s: %+v, %v", c.name, a.Findings, err)
		}
		text := strings.Join(strings.Fields(a.Text()), " ")
		for _, want := range c.want {
			if !strings.Contains(text, want) {
				t.Errorf("%s: no %q in: %s", c.name, want, text)
			}
		}
	}
}
