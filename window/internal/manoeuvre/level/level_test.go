package level

import (
	"math"
	"testing"

	"atmsim/internal/testflight"
	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/track"
)

type fix = testflight.Fix

const noon = testflight.Noon

func trackOf(fixes ...fix) track.Track {
	return track.New(testflight.France.Flight("", fixes...).Points)
}

func to(level unit.Feet) change { return change{level, 1000, 1500, 1000, 2000, false} }

func span(from, to unit.Time) unit.Interval { return unit.Interval{Start: noon + from, End: noon + to} }

func TestAChangeGoesToItsLevelAndComesBack(t *testing.T) {
	cruise := trackOf(fix{0, 0, 0, 35000}, fix{1800, 240, 0, 35000})
	climb := trackOf(fix{0, 0, 0, 25000}, fix{1200, 160, 0, 35000}, fix{1800, 240, 0, 35000})
	descent := trackOf(fix{0, 0, 0, 35000}, fix{900, 120, 0, 35000}, fix{1800, 240, 0, 20000})
	held, _ := to(33000).Fly(cruise, span(100, 500), nil)
	for _, c := range []struct {
		text  string
		route track.Track
		level unit.Feet
		span  unit.Interval
		// alts are at some seconds after noon, and back is when it is on its plan again.
		alts map[unit.Time]unit.Feet
		back unit.Time
	}{
		{"descend FL330", cruise, 33000, span(100, 500), map[unit.Time]unit.Feet{100: 35000, 140: 34000, 300: 33000, 560: 34000, 700: 35000}, 620},
		{"climb FL360", cruise, 36000, span(100, 500), map[unit.Time]unit.Feet{130: 35500, 500: 36000, 515: 35500}, 530},
		{"stop climb at FL300", climb, 30000, span(600, 700), map[unit.Time]unit.Feet{300: 27500, 690: 30000, 760: 31000, 900: 32500}, 800},
		{"stop descent at FL330", descent, 33000, span(1020, 1100), map[unit.Time]unit.Feet{1090: 33000, 1130: 32000, 1500: 25000}, 1180},
		{"descend FL330", descent, 33000, span(600, 1020), map[unit.Time]unit.Feet{900: 33000, 1200: 30000}, 1022},
		{"maintain FL330", held.Track, 33000, span(400, 900), map[unit.Time]unit.Feet{140: 34000, 600: 33000, 960: 34000}, 1020},
		{"maintain FL330", held.Track, 33000, span(250, 250), map[unit.Time]unit.Feet{314: 34000, 480: 35000}, 374},
		{"descend FL310", held.Track, 31000, span(300, 600), map[unit.Time]unit.Feet{340: 32000, 590: 31000, 720: 33000}, 840},
	} {
		path, ok := to(c.level).Fly(c.route, c.span, nil)
		if !ok || path.Words.Text != c.text || math.Abs(float64(path.Span().End-noon-c.back)) > 2 || path.Track.End() != c.route.End() {
			t.Errorf("%s: %v, %q, back after %v s", c.text, ok, path.Words.Text, float64(path.Span().End-noon))
			continue
		}
		for at, want := range c.alts {
			if got := path.Track.AltAt(noon + at); math.Abs(float64(got-want)) > 35 {
				t.Errorf("%s: %v ft after %v s, want %v", c.text, got, float64(at), want)
			}
		}
	}
	for name, span := range map[string]unit.Interval{"that ends after the flight": span(100, 1799), "that runs into another": span(10, 200)} {
		if _, ok := to(34000).Fly(held.Track, span, nil); ok {
			t.Errorf("a change %s is flown", name)
		}
	}
}

func TestTheLevelsOfADirection(t *testing.T) {
	for name, c := range map[string]struct {
		north, alt float64
		odd        bool
	}{"south": {-240, 34700, true}, "north": {240, 34700, false}, "north, filed odd": {240, 35000, true}, "south, filed even": {-240, 34000, false}} {
		if got := prefersOdd(trackOf(fix{0, 0, 0, c.alt}, fix{1800, 0, c.north, c.alt}), noon); got != c.odd {
			t.Errorf("%s: odd is %v", name, got)
		}
	}
}

func TestAPilotLevelsOffAtTheLevelAndNeverTurnsBack(t *testing.T) {
	climb := trackOf(fix{0, 0, 0, 25000}, fix{1200, 160, 0, 35000}, fix{1800, 240, 0, 35000})
	stop := to(30000)
	stop.stops = true
	for _, predicted := range []unit.Time{560, 640} { // it really passes the level after 600 s
		if path, ok := stop.Fly(climb, span(predicted, 750), nil); !ok || math.Abs(float64(path.Span().Start-noon-600)) > 0.01 {
			t.Errorf("predicted after %v s, it levels off after %v s", float64(predicted), float64(path.Span().Start-noon))
		}
	}
	if _, ok := to(30000).Fly(climb, span(640, 750), nil); ok {
		t.Error("a climbing aircraft descends")
	}
	// Its plan comes to the level 100 s later than predicted.
	if path, ok := to(32000).Fly(climb, span(500, 740), nil); !ok || path.Track.AltAt(noon+830) != 32000 {
		t.Errorf("it does not wait for its plan: %v", ok)
	}
}

func TestTheLimitsOfAChange(t *testing.T) {
	cruise := func(alt float64) track.Track { return trackOf(fix{0, 0, 0, alt}, fix{1800, 240, 0, alt}) }
	for _, c := range []struct {
		from   float64
		level  unit.Feet
		within bool
	}{{35000, 31000, true}, {35000, 30000, false}, {11000, 10000, true}, {11000, 9000, false}, {41000, 43000, false}} {
		var p profile
		if ch := to(c.level); !ch.lay(&p, cruise(c.from), span(100, 500), nil) || withinLimits(&p) != c.within {
			t.Errorf("from %v to %v ft: want %v", c.from, c.level, c.within)
		}
	}
	// It may be 300 ft over its prediction, which passes FL300 after 600 s, at 500 ft/min.
	climb := trackOf(fix{0, 0, 0, 25000}, fix{1200, 160, 0, 35000})
	for i := range climb {
		climb[i].Above = 300
	}
	for earliest, want := range map[unit.Time]bool{550: false, 580: true} {
		c := candidate{Mover: &manoeuvre.Mover{Route: intent.Route{Track: climb}, Room: span(earliest, 1200)}, change: change{level: 30000, stops: true}}
		if c.mayHavePassed(1, noon+600) != want {
			t.Errorf("told after %v s, it may have passed the level: want %v", float64(earliest), want)
		}
	}
}
