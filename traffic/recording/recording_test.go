package recording

import (
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// northbound flies at 450 kt. Its legs last, and its points lie, as the two lists say in turn.
func northbound(legs []unit.Seconds, altitudes ...unit.Feet) traffic.Flight {
	var f traffic.Flight
	var t unit.Time
	for i := range 12 {
		f.Points = append(f.Points, traffic.Point{Time: t, Pos: orb.Point{2, 40 + float64(t)/480}, Alt: altitudes[i%len(altitudes)]})
		t = t.Add(legs[i%len(legs)])
	}
	return f
}

var waypoints = []unit.Seconds{280, 130, 900, 410, 60}

func thinned(f traffic.Flight) traffic.Flight {
	f.ReportInterval = 4
	return f
}

func TestAssessTellsARecordingFromAPlan(t *testing.T) {
	plan := northbound(waypoints, 35000)
	for name, c := range map[string]struct {
		flights          []traffic.Flight
		recorded, coarse bool
		says             string
	}{
		"a plan":              {[]traffic.Flight{plan}, false, false, "a plan, and is taken as exact: its points are 280 s apart at the median, and its level flight lies on"},
		"metric levels":       {[]traffic.Flight{northbound(waypoints, 35100)}, false, false, "a plan"},
		"only a climb":        {[]traffic.Flight{{Points: []traffic.Point{{Alt: 20000}, {Time: 20, Alt: 21000}}}}, false, false, "no level flight"},
		"satellite heights":   {[]traffic.Flight{northbound(waypoints, 34600)}, true, true, "100% of its level flight lies off the flight levels, by up to 400 ft"},
		"wandering altitudes": {[]traffic.Flight{northbound(waypoints, 34900, 35100)}, true, true, "a recording"},
		"a steady interval":   {[]traffic.Flight{northbound([]unit.Seconds{120}, 35000)}, true, true, "120 s apart"},
		"dense points":        {[]traffic.Flight{northbound([]unit.Seconds{5, 10, 20}, 35000)}, true, false, "10 s apart"},
		"thinned reports":     {[]traffic.Flight{thinned(plan)}, true, false, "a recording: its points are 4 s apart"},
		"both":                {[]traffic.Flight{thinned(plan), plan}, true, false, "mixed with plans"},
	} {
		q := Assess(c.flights)
		if q.Recorded != c.recorded || q.Coarse() != c.coarse || !strings.Contains(q.String(), c.says) {
			t.Errorf("%s: got %#v: %v", name, q, q)
		}
	}
}

func TestDoubtGrowsWithTheTimeFromAReport(t *testing.T) {
	level, climb := northbound([]unit.Seconds{120}, 35000), northbound([]unit.Seconds{120}, 30000, 36000)
	gap := thinned(level)
	gap.Gaps = []unit.Interval{{Start: 0, End: 120}}
	recorded, mixed := Quality{Recorded: true}, Quality{Recorded: true, Mixed: true}
	for name, c := range map[string]struct {
		quality  Quality
		flight   traffic.Flight
		at       unit.Time
		lateral  unit.NM
		vertical unit.Feet
	}{
		"a plan":                  {Quality{}, level, 60, 0, 0},
		"a plan among recordings": {mixed, level, 60, 0, 0},
		"at a report":             {recorded, level, 120, 0, 0},
		"at the last report":      {recorded, level, level.Period().End, 0, 0},
		"between two":             {recorded, level, 60, 1.31, 1000},
		"nearer the next":         {recorded, level, 210, 0.65, 500},
		"in a fast climb":         {recorded, climb, 60, 1.31, 3000},
		"thinned":                 {mixed, thinned(level), 60, 0.14, 73},
		"thinned, in a gap":       {mixed, gap, 60, 1.31, 1000},
	} {
		lateral, vertical := c.quality.Doubt(&c.flight, c.at)
		if math.Abs(float64(lateral-c.lateral)) > 0.01 || math.Abs(float64(vertical-c.vertical)) > 1 {
			t.Errorf("%s: got %.2f NM and %.0f ft, want %v and %v", name, lateral, vertical, c.lateral, c.vertical)
		}
	}
}
