package truth

import (
	"math"
	"math/rand/v2"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/track"
)

// realAir is the known air with the unknown wind on top.
type realAir struct {
	known   wind.Field
	unknown *waves
}

func (r realAir) At(p traffic.Point) wind.Air {
	air, pos := wind.At(r.known, p), sphere.FromLonLat(p.Pos)
	blows, east := r.unknown.at(pos, p.Alt, p.Time).Scale(1/track.Knot), sphere.Vec{X: -pos.Y, Y: pos.X}.Unit()
	air.East += unit.Knots(blows.Dot(east))
	air.North += unit.Knots(blows.Dot(pos.Unit().Cross(east)))
	return air
}

// waves is a smooth random wind: a sum of plane waves in place, altitude and time.
// Each blows along one of three perpendicular axes, as many along each, so the mean
// square of the level wind is the same everywhere on the globe.
type waves [24]struct {
	blows                     sphere.Vec
	perNM                     sphere.Vec
	perFoot, perSecond, phase float64
}

// The correlation of the unknown wind falls to 0.61 over each of these. They are
// assumptions, of the order of the weather systems that a forecast misplaces. With
// shorter ones, neighbours share less of their error.
const (
	windLength unit.NM      = 150
	windHeight unit.Feet    = 10_000
	windLife   unit.Seconds = 3 * unit.Hour
)

func newWaves(rms unit.Knots, seed uint64) *waves {
	const stream = 0x77696e64 // keeps these draws apart from any flight's
	rng, w := rand.New(rand.NewPCG(seed, stream)), new(waves)
	// Two of the three axes lie level, and a cosine's mean square is a half.
	amplitude := float64(rms) * track.Knot * math.Sqrt(3/float64(len(w)))
	for i := range w {
		wave := &w[i]
		wave.blows = [3]sphere.Vec{{X: amplitude}, {Y: amplitude}, {Z: amplitude}}[i%3]
		wave.perNM = sphere.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()}.Scale(1 / float64(windLength))
		wave.perFoot, wave.perSecond = rng.NormFloat64()/float64(windHeight), rng.NormFloat64()/float64(windLife)
		wave.phase = 2 * math.Pi * rng.Float64()
	}
	return w
}

func (w *waves) at(pos sphere.Vec, alt unit.Feet, at unit.Time) (wind sphere.Vec) {
	for i := range w {
		wave := &w[i]
		wind = wind.Step(wave.blows, math.Cos(wave.perNM.Dot(pos)+wave.perFoot*float64(alt)+wave.perSecond*float64(at)+wave.phase))
	}
	return wind.Step(pos, -wind.Dot(pos)/pos.Dot(pos))
}
