package index

import (
	"reflect"
	"slices"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/traffic/unit"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

func find(t *testing.T, s *Probe) Findings {
	t.Helper()
	found, err := s.Find(t.Context(), 2)
	testenv.Check(t, err)
	return found
}

func TestARecountFindsWhatANewProbeDoes(t *testing.T) {
	for seed, m := range testflight.Everywhere[:3] {
		for _, margin := range []separation.Margin{{}, {Lateral: 1, Time: 20}} {
			flights := m.Swarm(uint64(seed), 150, 2*unit.Hour)
			tracks, changed, legal := tracksOf(flights), make([]bool, len(flights)), inTriangle(m).minima()
			first := NewProbe(tracks, legal, margin, true)
			before := find(t, first)
			tracks = slices.Clone(tracks)
			for f := 0; f < len(flights); f += 3 {
				tracks[f], changed[f] = track.New(flights[f].Shifted(unit.Seconds(f*f%5000)).Points), true
			}
			got, want := find(t, first.Recount(tracks, changed)), find(t, NewProbe(tracks, legal, margin, false))
			if !reflect.DeepEqual(got, want) || reflect.DeepEqual(got, before) {
				t.Errorf("%s: %d conflicts, want %d, and other ones than the %d before", m.Name, len(got.Conflicts), len(want.Conflicts), len(before.Conflicts))
			}
		}
	}
}

func TestAProbeWithAMarginAgreesWithAllPairs(t *testing.T) {
	pairs := func(conflicts []separation.Conflict) map[separation.Pair]bool {
		set := map[separation.Pair]bool{}
		for _, c := range conflicts {
			set[c.Pair] = true
		}
		return set
	}
	for seed, m := range testflight.Everywhere {
		tracks := tracksOf(m.Swarm(uint64(seed), 120, unit.Hour))
		for _, margin := range []separation.Margin{{Lateral: 3}, {Lateral: 1, Time: 10}, {Time: 90}} {
			got, want := find(t, NewProbe(tracks, enRoute.minima(), margin, false)), allPairs(tracks, enRoute.minima().With(margin))
			sameConflicts(t, got.Conflicts, allPairs(tracks, enRoute.minima()))
			if !reflect.DeepEqual(pairs(got.Close), pairs(want)) || len(want) <= len(got.Conflicts) {
				t.Errorf("%s, %v: %d pairs are close, want %d", m.Name, margin, len(pairs(got.Close)), len(pairs(want)))
			}
		}
	}
}

func TestTracksInConflictHaveEnvelopesThatMeet(t *testing.T) {
	m, tracks := enRoute.minima(), tracksOf(testflight.France.Swarm(3, 60, unit.Hour))
	all := func(t track.Track) []Envelope { return AppendEnvelopes(nil, &m, t, 0, t.End()+1) }
	apart := 0
	for j, b := range tracks {
		for _, a := range tracks[:j] {
			if meet := Meet(all(a), all(b)); !meet && m.Lost(a, b, 0, a.End()) {
				t.Fatal("a conflict is missed")
			} else if !meet {
				apart++
			}
		}
	}
	if apart < 60*59/2*9/10 {
		t.Errorf("only %d pairs are ruled out", apart)
	}
}
