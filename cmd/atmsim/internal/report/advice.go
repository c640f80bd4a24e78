package report

import (
	"math"

	"github.com/paulmach/orb"

	"atmsim/internal/words"
	"atmsim/sim/measures"
	"atmsim/sim/runfolder"
	"atmsim/traffic/unit"
)

// moveData is a flight that is capped or rerouted, as in runfolder.FlowMeasure.
type moveData struct {
	// Restriction is zero for what the run flew. Otherwise the move is what that restriction would do.
	Restriction int            `json:"restriction"`
	Flight      int            `json:"flight"`
	Kind        measures.Kind  `json:"kind"`
	Sector      string         `json:"sector"`
	Cap         unit.Feet      `json:"cap"`
	Added       unit.NM        `json:"added"`
	Time        unit.Seconds   `json:"time"`
	Fuel        unit.Kilograms `json:"fuel"`
	Leaves      bool           `json:"leaves"`
	// Routes and Profiles are before, then after. A profile counts its NM from the
	// entry into Sector, which the plan leaves after Inside.
	Routes   [2][]orb.Point `json:"routes"`
	Profiles [2][]orb.Point `json:"profiles"`
	Inside   unit.NM        `json:"inside"`
}

func (x *flightIndex) move(m runfolder.FlowMeasure) moveData {
	fromEntry := func(p orb.Point) orb.Point { return orb.Point{round(p[0]-float64(m.SectorFrom), 1), math.Round(p[1])} }
	return moveData{
		m.Restriction, x.of(m.FlightID), m.Kind, m.Sector, m.MaxLevel, m.Added, m.Longer, m.AddedFuel, m.Leaves,
		[2][]orb.Point{mapSlice(m.Before, sketchPoint), mapSlice(m.After, sketchPoint)},
		[2][]orb.Point{mapSlice(m.ProfileBefore, fromEntry), mapSlice(m.ProfileAfter, fromEntry)}, round(m.SectorTo-m.SectorFrom, 1),
	}
}

// option is a way to make the day fit: a row of the table that heads the advice.
type option struct {
	Name string
	*runfolder.Outcome
}

// Euros is the option's cost, written out.
func (o option) Euros() string { return words.Fixed(float64(o.Cost), 0) }

func optionsOf(a *runfolder.Advice) (options []option) {
	if a == nil {
		return nil
	}
	for _, o := range []option{{"Ground delay alone, first planned first served", a.Nothing}, {"The same, after the restrictions below", a.Listed}, {"This run's plan", a.Chosen}} {
		// Under fpfs, the run's plan is that of its list.
		if o.Outcome != nil && (len(options) < 2 || *o.Outcome != *options[1].Outcome) {
			options = append(options, o)
		}
	}
	return options
}
