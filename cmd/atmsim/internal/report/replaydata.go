package report

import (
	"github.com/paulmach/orb"

	"atmsim/sim/complexity"
	"atmsim/sim/flows"
	"atmsim/traffic/unit"
)

// shownFlows is how many pairs of flows the page maps.
const shownFlows = 10

type flowData struct {
	Flows     [2]string       `json:"flows"`
	Tracks    [2]unit.Degrees `json:"tracks"`
	Conflicts int             `json:"conflicts"`
	Certain   int             `json:"certain"`
	Near      int             `json:"near"`
	Pos       orb.Point       `json:"pos"`
	Alt       unit.Feet       `json:"alt"`
	Sector    string          `json:"sector"`
}

func newFlowData(p flows.Pair) flowData {
	return flowData{[2]string{p.A, p.B}, [2]unit.Degrees{p.TrackA, p.TrackB}, p.Conflicts, p.Certain, p.Near, p.Pos, p.Alt, p.Sector}
}

// scoreData is the complexity of the region in an hour, or of a sector over the day.
type scoreData struct {
	Sector      string  `json:"sector"`
	Hour        float64 `json:"hour"`
	FlightHours float64 `json:"flightHours"`
	Score       float64 `json:"score"`
	Density     float64 `json:"density"`
	Vertical    float64 `json:"vertical"`
	Horizontal  float64 `json:"horizontal"`
	Speed       float64 `json:"speed"`
}

func newScoreData(scores []complexity.Score) (data []scoreData) {
	for _, s := range scores {
		if !isSectorHour(s) {
			data = append(data, scoreData{s.Sector, float64(s.Hour), s.FlightHours, s.Score, s.Density, s.Vertical, s.Horizontal, s.Speed})
		}
	}
	return data
}

func isSectorHour(s complexity.Score) bool { return s.Sector != "" && s.Hour != 0 }
