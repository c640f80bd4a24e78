package window

import (
	"testing"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/traffic"
)

// Two pairs meet head-on, side by side. Each has its way out on the inner side, where
// there is room for one.
func TestAClusterIsResolvedAgainOnceAnotherIsInItsWay(t *testing.T) {
	type fix = testflight.Fix
	m := testflight.France
	flights := []traffic.Flight{
		m.Flight("a", fix{0, -80, 0, 35000}, fix{1800, 160, 0, 35000}),
		m.Flight("a's", fix{580, 2.7, -1, 35000}, fix{620, -2.7, -1, 35000}),
		m.Flight("b", fix{0, 80, 11, 35000}, fix{1800, -160, 11, 35000}),
		m.Flight("b's", fix{580, -2.7, 12, 35000}, fix{620, 2.7, 12, 35000}),
	}
	s := settings()
	s.Kinds = s.Kinds[:1]
	for name, clusters := range map[string]func(due []Conflict) [][]Conflict{
		"in its way":        func(due []Conflict) [][]Conflict { return [][]Conflict{due[:1], due[1:]} },
		"with its aircraft": func(due []Conflict) [][]Conflict { return [][]Conflict{due[:1], due[:1], due[1:]} },
	} {
		day, err := Open(flights, s)
		testenv.Check(t, err)
		var due []Conflict
		for len(due) == 0 && day.Advance() {
			due, _ = day.Due()
		}
		if len(due) != 2 {
			t.Fatalf("due: %v", due)
		}
		day.Resolve(t.Context(), clusters(due))
		flown, err := day.Flown(t.Context())
		if err != nil || len(flown.Conflicts) > 0 || len(flown.Instructions) != 2 {
			t.Errorf("%s: %v, left %v after %+v", name, err, flown.Conflicts, flown.Instructions)
		}
		if _, err := day.Flown(t.Context()); err == nil || day.Advance() {
			t.Errorf("%s: the day goes on after its end", name)
		}
	}
}

// The first flight must dodge one that cannot move, and so passes clear of the third as
// well. Left to itself, the second cluster would move the third, which has more to gain.
func TestAClusterThatAnotherHasSolvedGetsNoManoeuvre(t *testing.T) {
	type fix = testflight.Fix
	m := testflight.France
	flights := []traffic.Flight{
		m.Flight("a", fix{0, -80, 0, 35000}, fix{1800, 160, 0, 35000}),
		m.Flight("a's", fix{580, 2.7, -1, 35000}, fix{620, -2.7, -1, 35000}),
		m.Flight("b", fix{0, 92, -2, 35000}, fix{1800, -148, -2, 35000}),
		m.Flight("b's", fix{440, 28, 0, 35000}, fix{480, 33.3, 0, 35000}),
		m.Flight("b's too", fix{500, 20, 0, 35000}, fix{540, 25.3, 0, 35000}),
	}
	s := settings()
	s.Kinds = s.Kinds[:1]
	day, err := Open(flights, s)
	testenv.Check(t, err)
	var clusters [][]Conflict
	for len(clusters) < 2 && day.Advance() {
		due, _ := day.Due()
		clusters = nil
		for _, c := range due {
			if c.A == 0 {
				clusters = append(clusters, []Conflict{c})
			}
		}
	}
	if decisions := day.Resolve(t.Context(), clusters); len(decisions) != 2 || len(decisions[0].Moved) != 1 || len(decisions[1].Moved)+len(decisions[1].Left) > 0 {
		t.Errorf("decided %+v", decisions)
	}
}
