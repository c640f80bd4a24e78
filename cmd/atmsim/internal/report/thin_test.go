package report

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/sphere"
	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

func TestThinStaysNearAndKeepsSpellsExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(16, 0))
	for range 50 {
		points := []traffic.Point{{Pos: orb.Point{rng.Float64() * 90, rng.Float64() * 70}, Alt: 30000}}
		east, north := 2e-3, 0.0 // degrees a second
		for range 600 {
			p, leg := points[len(points)-1], 1+30*rng.Float64()
			east, north = east+rng.NormFloat64()*5e-6, north+rng.NormFloat64()*5e-6
			p.Time, p.Pos, p.Alt = p.Time.Add(unit.Seconds(leg)), orb.Point{p.Pos[0] + east*leg, p.Pos[1] + north*leg}, p.Alt+unit.Feet(4*rng.NormFloat64())
			points = append(points, p)
		}
		spell := unit.Interval{Start: 2000, End: 2100}
		kept := thin(points, []unit.Interval{spell})
		if len(kept) > len(points)/2 {
			t.Fatalf("%d of %d points are kept", len(kept), len(points))
		}
		track := traffic.Flight{Points: mapSlice(kept, func(k keptPoint) traffic.Point { return k.Point })}
		for i, p := range points {
			at := track.At(p.Time)
			if side := sphere.Distance(sphere.FromLonLat(at.Pos), sphere.FromLonLat(p.Pos)); side > 0.0501 || max(at.Alt-p.Alt, p.Alt-at.Alt) > 20.01 {
				t.Fatalf("point %d is %v NM and %v ft off", i, side, at.Alt-p.Alt)
			}
			around := unit.Interval{Start: points[max(0, i-1)].Time, End: points[min(len(points)-1, i+1)].Time}
			if around.Overlaps(spell) && !slices.Contains(kept, keptPoint{p, true}) {
				t.Fatalf("point %d bounds a leg of the spell, and is not exact", i)
			}
		}
	}
}

func TestRoughlyAlongIsWithinAMetre(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		a, b := sphere.FromLonLat(orb.Point{0, 45}), sphere.FromLonLat(orb.Point{4 * rng.Float64(), 45 + 2*rng.Float64()})
		if share := rng.Float64(); roughlyAlong(a, b, share).Sub(sphere.Along(a, b, share)).Norm() > 1.0/1852 {
			t.Fatalf("%v of the way to %v", share, b.LonLat())
		}
	}
}

func TestEveryLegOnWhichAPairIsCloseLiesInASpell(t *testing.T) {
	rng, settings, checked := rand.New(rand.NewPCG(2, 2)), sim.DefaultSettings(), 0
	for range 50 {
		d := runFiles{conflicts: []sim.Conflict{{A: "A", B: "B", Interval: unit.Interval{Start: 1000, End: 3000}}}}
		for _, id := range []string{"A", "B"} { // both weave east, for a part of that time
			f := traffic.Flight{ID: id}
			for at := 700 + 600*rng.Float64(); len(f.Points) < 12; at += 60 + 200*rng.Float64() {
				f.Points = append(f.Points, traffic.Point{Time: unit.Time(at), Pos: orb.Point{at / 500, 0.4 * rng.Float64()}})
			}
			d.planned = append(d.planned, f)
		}
		d.flown = d.planned
		spells := d.closeSpells(d.planned, settings)
		for n, f := range d.planned {
			for i := range len(f.Points) - 1 {
				leg := unit.Interval{Start: f.Points[i].Time, End: f.Points[i+1].Time}
				for at := max(leg.Start, 1000); at < min(leg.End, 3000); at += 2 {
					if sphere.Distance(sphere.FromLonLat(f.At(at).Pos), sphere.FromLonLat(d.planned[1-n].At(at).Pos)) < settings.Separation+nearby {
						if checked++; !slices.ContainsFunc(spells[f.ID], leg.Overlaps) {
							t.Fatalf("%s is close at %v, and its leg is not kept exact", f.ID, at)
						}
					}
				}
			}
		}
	}
	if checked < 1000 {
		t.Errorf("only %d close instants were tried", checked)
	}
}
