package complexity

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestPackedComparisonEqualsAPlainOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	type plain struct {
		flight, layer      int32
		track, knots, rate float64
	}
	draw := func() plain {
		return plain{[]int32{0, 1, 200_000}[rng.IntN(3)], rng.Int32N(layers), 360*rng.Float64() - 180, []float64{100, 600, 2400}[rng.IntN(3)] * rng.Float64(), 600 * float64(rng.IntN(3)-1)}
	}
	pack := func(p plain) motion {
		return newMotion(p.flight, p.track*math.Pi/180, p.knots, p.rate) | motion(p.layer)
	}
	for range 100_000 {
		a, b := draw(), draw()
		turn, faster := math.Abs(math.Remainder(a.track-b.track, 360)), math.Abs(a.knots-b.knots)
		if b.layer < a.layer || math.Abs(turn-20) < 0.02 || math.Abs(faster-35) < 0.05 {
			continue
		}
		want := kind(bit(a.rate != b.rate))*vertical | kind(bit(turn > 20))*horizontal | kind(bit(faster > 35))*speed | kind(bit(a.flight != b.flight))*otherFlight
		if got, higher := pack(a).yardstick().compare(pack(b)); got != want || higher != int64(b.layer-a.layer) {
			t.Fatalf("%+v and %+v: got %04b and %d layers, want %04b", a, b, got, higher, want)
		}
	}
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}
