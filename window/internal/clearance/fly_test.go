package clearance

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"atmsim/internal/flyable"
	"atmsim/internal/sphere"
	"atmsim/internal/testflight"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/track"
)

const noon = testflight.Noon

type fix = testflight.Fix

// northbound flies 450 kt at FL350 for 40 minutes, with a point half-way.
var northbound = testflight.France.Flight("N", fix{0, 0, -150, 35000}, fix{1200, 0, 0, 35000}, fix{2400, 0, 150, 35000})

func flightOf(plan traffic.Flight, air wind.Field) *Flight {
	return NewFlight(track.New(plan.Points), manoeuvre.NewFleet([]traffic.Flight{plan}, nil, air).Of(0), air)
}

func (f *Flight) flyAll(script ...Timed) *Path {
	planned, p := f.AsPlanned(), new(Path)
	f.Fly(p, planned.At(f.Plan.Start()), script, unit.Time(math.Inf(1)))
	return p
}

func at(seconds unit.Seconds, kind Kind, value float64) Timed {
	return Timed{Clearance: Clearance{Kind: kind, Value: value, Resumes: AllAxes}, At: noon.Add(seconds)}
}

func courseAt(p *Path, seconds unit.Seconds) float64 {
	leg := p.Track.Leg(noon.Add(seconds))
	return float64(Bearing(p.Track[leg].Pos, p.Track.Velocity(leg)))
}

func wantNear(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %.3f, want %v ± %v", what, got, want, within)
	}
}

func TestATurnTakesTimeAndTheHeadingIsHeld(t *testing.T) {
	p := flightOf(northbound, nil).flyAll(at(60, Heading, 30))
	wantNear(t, "the course after 23 s", courseAt(p, 60+23), 15, 3.1)
	wantNear(t, "the course after 50 s", courseAt(p, 60+50), 30, 0.01)
	wantNear(t, "the course after 35 min", courseAt(p, 2100), 30, 0.01)
	if !math.IsInf(float64(p.Back), 1) {
		t.Errorf("it is back on its route at %v, though it was never told", p.Back)
	}
}

type westerly struct{}

func (westerly) At(traffic.Point) wind.Air { return wind.Air{East: 80, Temperature: 219} }

func TestAHeldHeadingDriftsInTheWind(t *testing.T) {
	f := flightOf(northbound, westerly{})
	wantNear(t, "the course on heading 360 in 80 kt from the west", courseAt(f.flyAll(at(60, Heading, 360)), 300), 9.9, 0.2)
}

func TestDirectLeadsBackToThePlan(t *testing.T) {
	p := flightOf(northbound, nil).flyAll(at(60, Heading, 20), at(300, Direct, 2))
	if at := p.At(p.Back); sphere.Distance(at.Pos, sphere.FromLonLat(northbound.Points[1].Pos)) > 1e-3 || at.Cleared() {
		t.Errorf("it is back at %v, want the second point", at.Pos.LonLat())
	}
	wantNear(t, "the offset", float64(p.Offset), 10.3, 0.7)
	wantNear(t, "the delay over the time that the extra distance takes", float64(p.Delay)/(8*float64(p.Extra)), 1, 0.01)
	wantNear(t, "the end", float64(p.Track.End()-noon), 2400+float64(p.Delay), 1e-3)
}

func TestALevelIsHeldUntilResume(t *testing.T) {
	climbing := testflight.France.Flight("C", fix{0, 0, 0, 20000}, fix{600, 0, 70, 32000}, fix{2400, 0, 290, 32000})
	p := flightOf(climbing, nil).flyAll(at(60, Level, 25000), at(400, Resume, 0))
	for seconds, want := range map[unit.Seconds]float64{200: 24000, 260: 25000, 399: 25000, 1200: 32000} {
		wantNear(t, "the altitude", float64(p.Track.AltAt(noon.Add(seconds))), want, 1)
	}
	wantNear(t, "the height off the plan", float64(p.Under), 3000, 250)
}

func TestAnAircraftThatIsAheadInItsClimbWaitsAtTheTop(t *testing.T) {
	f := flightOf(testflight.France.Flight("C", fix{0, 0, 0, 20000}, fix{600, 0, 70, 32000}, fix{2400, 0, 290, 32000}), nil)
	planned, p := f.AsPlanned(), new(Path)
	s := planned.At(noon + 60)
	s.Alt += 300
	f.Fly(p, s, nil, noon+9999)
	wantNear(t, "the altitude 10 s before the plan's top", float64(p.Track.AltAt(noon+590)), 32000, 1)
	for leg := range len(p.Track) - 1 {
		wantNear(t, "a rate of climb", float64(p.Track.Climb(leg)), 600, 601)
	}
}

func TestASpeedIsHeld(t *testing.T) {
	p := flightOf(northbound, nil).flyAll(at(0, Speed, 0.75))
	wantNear(t, "the ground speed at Mach 0.75", p.Track.Velocity(3).Norm()/track.Knot, 432.3, 0.5)
}

func TestPhrases(t *testing.T) {
	profile := testflight.France.Flight("P", fix{0, 0, 0, 20000}, fix{600, 0, 70, 32000}, fix{1200, 0, 145, 32000}, fix{1800, 0, 215, 12000})
	f := flightOf(profile, nil)
	planned, held := f.AsPlanned(), f.flyAll(at(0, Heading, 10), at(0, Level, 25000))
	for _, c := range []struct {
		on   *Path
		said Timed
		want string
	}{
		{&planned, at(60, Heading, 345), "turn left heading 345"},
		{&planned, at(60, Heading, 5), "turn right heading 005"},
		{&planned, at(60, Heading, 360), "fly heading 360"},
		{&planned, at(60, Direct, 3), "proceed direct point 3"},
		{held, at(300, Direct, 3), "resume own navigation direct point 3"},
		{&planned, at(60, Level, 25000), "stop climb at FL250"},
		{&planned, at(700, Level, 31000), "descend FL310"},
		{&planned, at(700, Level, 32000), "maintain FL320"},
		{&planned, at(700, Level, 33000), "climb FL330"},
		{&planned, at(1300, Level, 24000), "stop descent at FL240"},
		{&planned, at(700, Speed, 0.76), "maintain Mach 0.76"},
		{&planned, at(60, Speed, 280), "maintain 280 knots"},
		{held, Timed{Clearance: Clearance{Kind: Resume, Resumes: Vertical}, At: noon + 400}, "resume planned level, climb FL320"},
	} {
		if got := f.Phrase(c.said.Clearance, c.on.At(c.said.At)); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestCheckRefusesWithAReason(t *testing.T) {
	f := flightOf(northbound, nil)
	planned := f.AsPlanned()
	for c, want := range map[Timed]string{
		at(0, Heading, 95): "", at(0, Heading, 93): "multiple of 5", at(0, Heading, 365): "up to 360", at(0, Heading, math.Inf(1)): "not a number",
		at(0, Level, 34000): "", at(0, Level, 34500): "whole thousands", at(0, Level, 42000): "odd", at(0, Level, 51000): "ceiling", at(0, Level, 340): "feet",
		at(0, Speed, 0.76): "", at(0, Speed, 0.765): "hundredths", at(0, Speed, 0.95): "flies from", at(0, Speed, 100): "flies from",
		at(0, Direct, 2): "", at(1300, Direct, 2): "behind", at(0, Direct, 4): "no point 4", at(0, "hold", 0): "want heading",
	} {
		if err := f.Check(c.Clearance, planned.At(c.At)); want == "" && err != nil || want != "" && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%v: got %v, want %q", c.Clearance, err, want)
		}
	}
}

// Whatever is said, and anywhere on the globe, the path is a track that ends; and after
// a last "resume" it is one that the type can fly, to the plan's last point.
func TestAnyClearancesCanBeFlown(t *testing.T) {
	jet, _ := aircraft.Builtin().Lookup("")
	for _, place := range testflight.Everywhere {
		rng := rand.New(rand.NewPCG(1, 2))
		for _, plan := range place.Swarm(3, 60, 0) {
			f, start, wild := flightOf(plan, nil), plan.Points[0].Time, rng.IntN(2) == 0
			planned := f.AsPlanned()
			var script []Timed
			for when := start.Add(10); when < start.Add(plan.Period().Duration()/3); when += unit.Time(rng.Float64() * 200) {
				s, turn := planned.At(when), 20.0
				if wild {
					turn = 180
				}
				c := []Clearance{
					HeadingNear(f.HeadingOf(s) + unit.Degrees(turn*(2*rng.Float64()-1))), f.WayBack(Lateral, s), f.SpeedNear(s, -0.02),
					{Kind: Level, Value: 1000 * float64(18+rng.IntN(6))}, {Kind: Resume, Resumes: Axis(rng.IntN(4))},
				}[rng.IntN(5)]
				script = append(script, Timed{Clearance: c, At: when})
			}
			if !wild {
				script = append(script, Timed{Clearance: Clearance{Kind: Resume, Resumes: AllAxes}, At: start.Add(plan.Period().Duration() / 3)})
			}
			flown := plan
			flown.Points = f.flyAll(script...).Track.Stored(plan.Points)
			if err := flown.Validate(); err != nil {
				t.Fatalf("%s: %v after %v", place.Name, err, script)
			}
			if wild || strings.Contains(place.Name, "Pole") { // where a held heading is a spiral
				continue
			}
			if got, want := flown.Points[len(flown.Points)-1], plan.Points[len(plan.Points)-1]; got.Pos != want.Pos || got.Alt != want.Alt {
				t.Errorf("%s, %s: it ends at %v, want %v", place.Name, plan.ID, got, want)
			}
			if err := flyable.Check(plan, flown, jet, flyable.Limits{Turn: 45, Slower: 0.15, Faster: 0.15, Steeper: 0.2}); err != nil {
				t.Errorf("%s: %v after %v", place.Name, err, script)
			}
		}
	}
}
