package control

import (
	"reflect"
	"testing"

	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/planner"
	"atmsim/window/internal/separation"
)

var kinds = []string{"turn", "level"}

func orderTo(f, other int) planner.Order {
	return planner.Order{Order: intent.Order{Flight: f}, For: []separation.Pair{separation.PairOf(f, other)}}
}

// flown is a turn, or a level change if level is not zero.
func flown(from, to unit.Time, level unit.Feet) intent.Manoeuvre {
	done := intent.Manoeuvre{Interval: unit.Interval{Start: from, End: to}, Cost: intent.Cost{Delay: 1}, Words: intent.Words{Kind: "turn", Level: level}}
	if level != 0 {
		done.Words.Kind = "level"
	}
	return done
}

func spans(r *record) (all [][3]int) {
	for _, in := range r.Instructions() {
		all = append(all, [3]int{in.Flight, int(in.Start), int(in.End)})
	}
	return all
}

func TestTheRecordHoldsWhatStands(t *testing.T) {
	for name, c := range map[string]struct {
		then func(r *record)
		// want has each instruction's flight, start and end.
		want [][3]int
	}{
		"as given":  {func(*record) {}, [][3]int{{0, 100, 500}, {1, 100, 400}, {0, 300, 600}}},
		"withdrawn": {func(r *record) { r.withdraw(0) }, [][3]int{{0, 100, 500}, {1, 100, 400}}},
		"withdrawn, and the one before it too": {
			func(r *record) { r.withdraw(0); r.withdraw(0) }, [][3]int{{1, 100, 400}},
		},
		"a longer hold, whatever was told since": {
			func(r *record) { r.amend(orderTo(0, 1), flown(450, 900, 33000), 0, false) }, [][3]int{{0, 100, 900}, {1, 100, 400}, {0, 300, 600}},
		},
		"a longer hold of the level that is held then": {
			func(r *record) {
				r.add(orderTo(0, 1), flown(700, 800, 31000), 0, false)
				r.add(orderTo(0, 1), flown(1000, 1100, 33000), 0, false)
				r.amend(orderTo(0, 1), flown(700, 900, 31000), 0, false)
			}, [][3]int{{0, 100, 500}, {1, 100, 400}, {0, 300, 600}, {0, 700, 900}, {0, 1000, 1100}},
		},
		"an amendment with nothing to amend": {
			func(r *record) { r.amend(orderTo(1, 0), flown(200, 300, 33000), 0, false) }, [][3]int{{0, 100, 500}, {1, 100, 400}, {0, 300, 600}, {1, 200, 300}},
		},
		"another level takes over": {
			func(r *record) { r.add(orderTo(0, 1), flown(400, 800, 31000), 0, false) }, [][3]int{{0, 100, 400}, {1, 100, 400}, {0, 300, 600}, {0, 400, 800}},
		},
		"unless it is withdrawn": {
			func(r *record) { r.add(orderTo(0, 1), flown(400, 800, 31000), 0, false); r.withdraw(0) }, [][3]int{{0, 100, 500}, {1, 100, 400}, {0, 300, 600}},
		},
	} {
		r := newRecord(2, kinds)
		r.add(orderTo(0, 1), flown(100, 500, 33000), 0, false)
		r.add(orderTo(1, 0), flown(100, 400, 0), 0, false)
		r.add(orderTo(0, 1), flown(300, 600, 0), 0, false)
		if c.then(&r); !reflect.DeepEqual(spans(&r), c.want) {
			t.Errorf("%s: got %v, want %v", name, spans(&r), c.want)
		}
	}
}

func TestAnAmendmentAddsItsCostAndItsReasons(t *testing.T) {
	r := newRecord(3, kinds)
	r.add(orderTo(0, 1), flown(100, 500, 33000), 0, true)
	r.amend(orderTo(0, 2), flown(450, 900, 33000), 0, false)
	if in := r.Instructions()[0]; in.Cost.Delay != 2 || in.Needless || len(in.For) != 2 {
		t.Errorf("got %+v", in)
	}
}

func TestAFlightIsBusyWithItsLatestInstructionFromTheNextWindowToItsEnd(t *testing.T) {
	r := newRecord(3, kinds)
	r.add(orderTo(1, 2), flown(60, 300, 0), 0, false)
	r.add(orderTo(0, 1), flown(60, 2000, 0), 0, false)
	r.add(orderTo(0, 2), flown(400, 900, 33000), 0, false)
	both := []planner.Busy{{Flight: 1, Until: 300, For: orderTo(1, 2).For}, {Flight: 0, Kind: 1, Until: 900, For: orderTo(0, 2).For}}
	for _, c := range []struct {
		now  unit.Time
		want []planner.Busy
	}{{0, nil}, {200, both}, {300, both[1:]}, {600, both[1:]}, {900, nil}} {
		if got := r.busy(c.now); !reflect.DeepEqual(got, c.want) {
			t.Errorf("after %v s: got %+v, want %+v", float64(c.now), got, c.want)
		}
	}
}
