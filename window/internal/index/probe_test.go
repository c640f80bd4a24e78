package index

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/sphere"
	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

type rules struct {
	Lateral         unit.NM
	Vertical, Floor unit.Feet
	Region          *airspace.Region
}

func (r rules) minima() separation.Minima {
	return separation.Legal(r.Lateral, r.Vertical, r.Floor, r.Region)
}

var enRoute = rules{Lateral: 5, Vertical: 800, Floor: 19500}

func tracksOf(flights []traffic.Flight) []track.Track {
	tracks := make([]track.Track, len(flights))
	for i, f := range flights {
		tracks[i] = track.New(f.Points)
	}
	return tracks
}

// inTriangle limits the rules to a part of a swarm's sky.
func inTriangle(m testflight.Map) rules {
	lon, lat := m.Centre.Lon()-1e-9, min(max(m.Centre.Lat(), -89), 89)
	width := 2 / math.Cos(lat*math.Pi/180)
	shape := orb.MultiPolygon{{{{lon, lat - 0.99}, {lon, lat + 0.99}, {lon - width, lat}, {lon, lat - 0.99}}}}
	r := enRoute
	r.Region = airspace.NewRegion(airspace.Area{Volumes: []airspace.Volume{{Shape: shape, Floor: airspace.NoFloor, Ceiling: airspace.NoCeiling}}})
	return r
}

func detect(t *testing.T, tracks []track.Track, rules rules, workers int) []separation.Conflict {
	t.Helper()
	found, err := NewProbe(tracks, rules.minima(), separation.Margin{}, false).Find(t.Context(), workers)
	testenv.Check(t, err)
	return found.Conflicts
}

// allPairs is the plain twin of the indexed searches.
func allPairs(tracks []track.Track, m separation.Minima) (found []separation.Conflict) {
	var clip separation.Clipper
	for b := range tracks {
		for a := range b {
			for _, loss := range m.AppendLosses(nil, separation.Pair{A: a, B: b}, tracks[a], tracks[b], 0, unit.Time(math.Inf(1))) {
				found = clip.AppendInside(found, &m, loss, tracks[a], tracks[b])
			}
		}
	}
	separation.Sort(found)
	return found
}

func sameConflicts(t *testing.T, got, want []separation.Conflict) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(c, d separation.Conflict) bool {
		return c.Pair == d.Pair && math.Abs(float64(c.Start-d.Start))+math.Abs(float64(c.End-d.End)) < 0.01 && math.Abs(float64(c.Distance-d.Distance)) < 1e-5
	}) {
		t.Fatalf("got %d conflicts, want %d:\n%v\n%v", len(got), len(want), got, want)
	}
}

func TestDetectAgreesWithAllPairs(t *testing.T) {
	for seed, m := range testflight.Everywhere {
		flights := m.Swarm(uint64(seed), 150, 2*unit.Hour)
		// A box that is too wide for the grid's cells.
		flights = append(flights, m.Flight("rocket", testflight.Fix{3000, -2000, 0, 20000}, testflight.Fix{3200, 2000, 0, 20000}))
		tracks := tracksOf(flights)
		for _, rules := range [...]rules{enRoute, inTriangle(m), {Lateral: 60, Vertical: 100}} {
			want := allPairs(tracks, rules.minima())
			if len(want) < 3 {
				t.Fatalf("%s: only %d conflicts to compare", m.Name, len(want))
			}
			got := detect(t, tracks, rules, 1)
			sameConflicts(t, got, want)
			if !reflect.DeepEqual(got, detect(t, tracks, rules, 3)) {
				t.Errorf("%s: one worker and three disagree", m.Name)
			}
		}
	}
}

// The rule itself, on true great circles, at every half second.
func TestDetectAgreesWithSampling(t *testing.T) {
	for seed, m := range testflight.Everywhere {
		flights := m.Swarm(uint64(seed)+100, 30, 5*unit.Minute)
		for _, rules := range [...]rules{enRoute, inTriangle(m)} {
			found, sampled := detect(t, tracksOf(flights), rules, 1), 0
			for at := m.Zero; at < m.Zero.Add(40*unit.Minute); at += 0.5 {
				sampled += checkInstant(t, flights, rules, found, at)
			}
			if sampled == 0 && rules.Region == nil {
				t.Fatalf("%s: no conflict to compare", m.Name)
			}
		}
	}
}

func checkInstant(t *testing.T, flights []traffic.Flight, rules rules, found []separation.Conflict, at unit.Time) (conflicts int) {
	t.Helper()
	instant := unit.Interval{Start: at, End: at}
	states, places := make([]traffic.Point, len(flights)), make([]sphere.Vec, len(flights))
	for f := range flights {
		states[f] = flights[f].At(at)
		places[f] = sphere.FromLonLat(states[f].Pos)
	}
	holds := func(p separation.Pair, slackNM unit.NM, slackFeet unit.Feet) bool {
		a, b := states[p.A], states[p.B]
		return max(a.Alt-b.Alt, b.Alt-a.Alt) < rules.Vertical+slackFeet && min(a.Alt, b.Alt) >= rules.Floor-slackFeet &&
			places[p.A].Sub(places[p.B]).Norm() < 6 && sphere.Distance(places[p.A], places[p.B]) < rules.Lateral+slackNM &&
			flights[p.A].Period().Overlaps(instant) && flights[p.B].Period().Overlaps(instant) &&
			(rules.Region.Contains(a.Pos, a.Alt) || rules.Region.Contains(b.Pos, b.Alt))
	}
	for b := range flights {
		for a := range b {
			if holds(separation.Pair{A: a, B: b}, 0, -1e-6) {
				conflicts++
				if !slices.ContainsFunc(found, func(c separation.Conflict) bool { return c.Pair == separation.PairOf(a, b) && c.Overlaps(instant) }) {
					t.Fatalf("missed flights %d and %d at %v", a, b, at)
				}
			}
		}
	}
	for _, c := range found {
		if c.Start+0.05 < at && at < c.End-0.05 && !holds(c.Pair, 3e-4, 1e-3) {
			t.Fatalf("invented %+v at %v", c, at)
		}
	}
	return conflicts
}

func TestPackedOverlapAgreesWithPlainComparison(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	edges := []uint64{0, 1, 2, 16383, 16384, laneMax - 1, laneMax}
	for range 20000 {
		var a, b box
		want := true
		for lane := range 4 {
			var v [4]uint64
			for i := range v {
				v[i] = edges[rng.IntN(len(edges))]
			}
			slices.Sort(v[:2])
			slices.Sort(v[2:])
			shift := lane * laneBits
			a.low, a.high, b.low, b.high = a.low|v[0]<<shift, a.high|v[1]<<shift, b.low|v[2]<<shift, b.high|v[3]<<shift
			want = want && v[0] <= v[3] && v[2] <= v[1]
		}
		if a.overlaps(b) != want {
			t.Fatalf("%x and %x: want %v", a, b, want)
		}
	}
}
