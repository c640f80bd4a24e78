package measures

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/flyable"
	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// box is a sector that reaches some NM either side of a point east of the map's centre.
func box(code string, east, half float64, floor, ceiling unit.Feet) airspace.Area {
	at := testflight.France.Pos
	ring := orb.Ring{at(east-half, -half), at(east+half, -half), at(east+half, half), at(east-half, half), at(east-half, -half)}
	return airspace.Area{Code: code, Volumes: []airspace.Volume{{Shape: orb.MultiPolygon{{ring}}, Floor: floor, Ceiling: ceiling}}}
}

func stack() []airspace.Area {
	return []airspace.Area{box("TOP", 0, 30, 36500, 60000), box("MID", 0, 30, 34500, 36500), box("LOW", 0, 30, 19500, 34500)}
}

func planner(t *testing.T, closed ...airspace.Closure) *Planner {
	t.Helper()
	p, err := NewPlanner(stack(), map[string][]string{"UPPER": {"TOP", "MID"}}, Options{Prices: DefaultPrices(), Closed: closed})
	testenv.Check(t, err)
	return p
}

// northbound flies at 450 kt past the centre, some NM east of it, through pairs of NM north and feet.
func northbound(id string, east float64, profile ...[2]float64) traffic.Flight {
	var fixes []testflight.Fix
	for _, p := range profile {
		fixes = append(fixes, testflight.Fix{8 * (p[0] - profile[0][0]), east, p[0], p[1]})
	}
	f := testflight.France.Flight(id, fixes...)
	f.AircraftType, f.Origin, f.Destination = "A320", "LEMD", "EHAM"
	return f
}

// trip takes off 300 NM before the centre, cruises at a level, and lands 700 NM after it.
func trip(id string, level float64) traffic.Flight {
	return northbound(id, 20, [2]float64{-300, 0}, [2]float64{-150, level}, [2]float64{560, level}, [2]float64{700, 0})
}

func levels(all []Alternative) (fl []unit.Feet) {
	for _, a := range all {
		fl = append(fl, a.MaxLevel/unit.FL)
	}
	return fl
}

func TestACapIsOnALevelOfTheFlightsDirection(t *testing.T) {
	for _, c := range []struct {
		level  float64
		sector string
		want   []unit.Feet
	}{
		{38000, "TOP", []unit.Feet{360, 340}},
		{37000, "TOP", []unit.Feet{350, 330}}, // the plan shows that this airway is odd northbound
		{37400, "TOP", []unit.Feet{360, 340}}, // no whole level, so even northbound
		{39000, "TOP", []unit.Feet{350}},
		{41000, "TOP", nil},
		{38000, "UPPER", []unit.Feet{340}},
		{38000, "MID", nil},
		{38000, "nowhere", nil},
	} {
		if got := levels(planner(t).Alternatives(trip("a", c.level), c.sector, []Kind{Level})); !slices.Equal(got, c.want) {
			t.Errorf("at %v ft, under %s: got %v, want %v", c.level, c.sector, got, c.want)
		}
	}
	if got := slices.Collect(levelsOf(trip("a", 43000), unit.Interval{}, 48000)); !slices.Equal(got[:4], []unit.Feet{47000, 43000, 40000, 38000}) {
		t.Errorf("over FL410, the levels are %v", got)
	}
}

// reversals counts how often a flight starts to climb after it has descended.
func reversals(f traffic.Flight) (n int) {
	descended := false
	for i, p := range f.Points[1:] {
		if up := p.Alt - f.Points[i].Alt; up > 0 && descended {
			n, descended = n+1, false
		} else if up < 0 {
			descended = true
		}
	}
	return n
}

func TestACapDipsOnlyWhereItMust(t *testing.T) {
	const cruise = 38000
	for _, c := range []struct {
		flight traffic.Flight
		// The altitudes are those 120 NM before the centre, and 120 NM after it.
		before, after unit.Feet
		reversals     int
	}{
		{trip("climbs late", cruise), 36000, cruise, 0},
		{northbound("descends early", 0, [2]float64{-700, 0}, [2]float64{-550, cruise}, [2]float64{200, cruise}, [2]float64{340, 0}), cruise, 36000, 0},
		{northbound("stays low", 0, [2]float64{-280, 0}, [2]float64{-130, cruise}, [2]float64{130, cruise}, [2]float64{270, 0}), 36000, 36000, 0},
		{northbound("overflies", 0, [2]float64{-200, cruise}, [2]float64{200, cruise}), cruise, cruise, 1},
	} {
		f := planner(t).Alternatives(c.flight, "TOP", []Kind{Level})[0].Flight
		over := testflight.Noon.Add(unit.Seconds(8 * 60 * (47 - f.Points[0].Pos.Lat())))
		if before, after := f.At(over.Add(-960)).Alt, f.At(over.Add(960)).Alt; before != c.before || after != c.after || reversals(f) != c.reversals {
			t.Errorf("%s: %v", f.ID, f.Points)
		}
	}
	if got := planner(t).Alternatives(northbound("starts inside", 0, [2]float64{0, cruise}, [2]float64{300, cruise}), "TOP", []Kind{Level, Route}); got != nil {
		t.Errorf("a flight that starts inside has %v", got)
	}
}

func TestEveryAlternativeIsFlyableAndKeepsOut(t *testing.T) {
	rng, p, counts := rand.New(rand.NewPCG(1, 2)), planner(t), map[Kind]int{}
	for i := range 400 {
		profile := [][2]float64{{-100 - 200*rng.Float64(), 22000 + 17000*rng.Float64()}}
		for last := profile[0]; last[0] < 250; last = profile[len(profile)-1] {
			miles := []float64{0.15, 1, 40, 120}[rng.IntN(4)] * (1 + rng.Float64())
			profile = append(profile, [2]float64{last[0] + miles, min(max(last[1]+float64(rng.IntN(3)-1)*miles*100, 20000), 39000)})
		}
		f := northbound(strconv.Itoa(i), 60*rng.Float64()-30, profile...)
		f.AircraftType = []string{"A320", "B77W", "E190"}[i%3]
		kind, _ := aircraft.Builtin().Lookup(f.AircraftType)
		for _, sector := range stack() {
			for _, a := range p.Alternatives(f, sector.Code, []Kind{Level, Route}) {
				counts[a.Kind]++
				got, last := a.Flight, func(f traffic.Flight) traffic.Point { return f.Points[len(f.Points)-1] }
				if err := flyable.Check(f, got, kind, flyable.Limits{Turn: 45, Slower: 0.005}); err != nil || got.Validate() != nil {
					t.Errorf("%s: %v, %v", a.Kind, err, got.Validate())
				}
				if airspace.NewRegion(sector).Entered(got.Points) || got.Points[0] != f.Points[0] || last(got).Pos != last(f).Pos || last(got).Alt != last(f).Alt {
					t.Errorf("%s of %s enters %s, or starts or ends elsewhere", a.Kind, f.ID, sector.Code)
				}
				if a.Added > f.Length()/20 || a.Kind == Level && (depth(f, got) > 4001 || a.Longer != 0) {
					t.Errorf("%s of %s adds %v NM and %v s, %v ft lower", a.Kind, f.ID, a.Added, a.Longer, depth(f, got))
				}
			}
		}
	}
	if counts[Level] < 50 || counts[Route] < 100 {
		t.Errorf("only %v", counts)
	}
}

func TestARerouteIsPricedByItsFuelAndTime(t *testing.T) {
	prices := Prices{Delay: 50, Fuel: 2, CO2: 100, Measure: 30}
	p, _ := NewPlanner(stack(), nil, Options{Prices: prices})
	all := p.Alternatives(trip("a", 38000), "TOP", []Kind{Route})
	if len(all) != 1 {
		t.Fatalf("got %v", all)
	}
	a := all[0]
	near := func(got, want, share float64) bool { return math.Abs(got-want) <= share*want }
	// An A320 burns about 5.3 kg a mile, and this one takes 8 s for it.
	if !near(float64(a.Longer), 8*float64(a.Added), 0.01) || !near(float64(a.AddedFuel), 5.3*float64(a.Added), 0.15) ||
		!near(float64(a.Cost), 30+50*float64(a.Longer)/60+(2+0.315)*float64(a.AddedFuel), 1e-9) {
		t.Errorf("%v NM, %v s and %v kg cost %v", a.Added, a.Longer, a.AddedFuel, a.Cost)
	}
}

func TestNoAlternativeEntersAClosure(t *testing.T) {
	f := trip("a", 38000)
	beside, below := airspace.NewRegion(box("", 45, 14, 0, 60000)), airspace.NewRegion(box("", 20, 5, 35500, 36500))
	kinds := []Kind{Level, Route}
	if got := levels(planner(t, airspace.Closure{Region: beside, During: f.Period()}, airspace.Closure{Region: below, During: f.Period()}).Alternatives(f, "TOP", kinds)); !slices.Equal(got, []unit.Feet{340}) {
		t.Errorf("got the levels %v, where zero is a reroute", got)
	}
	if got := planner(t, airspace.Closure{Region: beside}, airspace.Closure{Region: below}).Alternatives(f, "TOP", kinds); len(got) != 3 {
		t.Errorf("closures at another time leave %v", levels(got))
	}
}

func TestPrices(t *testing.T) {
	var p Prices
	if err := p.UnmarshalText([]byte("CO2=119, fuel=0.8")); err != nil || p.String() != "delay=100,fuel=0.8,co2=119,position=210,measure=200" {
		t.Errorf("got %v, %v", p, err)
	}
	got := p.Of(Use{Delay: 3 * unit.Minute, Fuel: 1000, Positions: 2 * unit.Hour})
	if want := (Cost{300, 800, got.CO2, 420, got.Total}); got != want || math.Abs(float64(got.CO2-374.85))+math.Abs(float64(got.Total-1894.85)) > 1e-6 {
		t.Errorf("got %+v", got)
	}
	for _, text := range []string{"", "delay", "delay=-1", "delay=NaN", "fuel=0,8", "time=3", "delay=1,delay=2", "delay=1e9"} {
		if p.UnmarshalText([]byte(text)) == nil {
			t.Errorf("%q is taken for prices", text)
		}
	}
}

func TestACapIsFlownAsItsTypeCan(t *testing.T) {
	f := northbound("overflies", 0, [2]float64{-200, 39000}, [2]float64{200, 39000})
	a := planner(t).Alternatives(f, "TOP", Kinds{Level})[0]
	// The sector is crossed from 1,360 to 1,840 s, and the level is held a minute more at each end.
	at := func(s unit.Seconds) unit.Feet { return a.Flight.At(testflight.Noon.Add(s)).Alt }
	if at(1305) != 35000 || at(1895) != 35000 || math.Abs(float64(at(1240)-36500)) > 100 || a.Depth != 4000 {
		t.Errorf("the descent or the hold is wrong: %v", a.Flight.Points)
	}
	if at(1900+150) > 38500 || at(1900+600) != 39000 {
		t.Errorf("an A320 does not climb to FL390 like this: %v", a.Flight.Points)
	}
	if got := planner(t).Restrict(f, []Restriction{{Kind: Level, Sector: "TOP", MaxLevel: 12000}}); got.Kind != "" {
		t.Errorf("an A320 keeps its cruising speed at %v ft", got.MaxLevel)
	}
	long := northbound("long", 0, [2]float64{-900, 39000}, [2]float64{900, 39000})
	if got := planner(t).Restrict(long, []Restriction{{Kind: Level, Sector: "TOP", MaxLevel: 12000}}); got.Kind != "" {
		t.Errorf("with room to descend, an A320 keeps its cruising speed at %v ft", got.MaxLevel)
	}
}

func TestACapThatWouldCostMoreHeightElsewhereIsNotOffered(t *testing.T) {
	// It is in MID at FL360, but leaves the sector's outline at FL400.
	f := northbound("climbs", 0, [2]float64{-300, 36000}, [2]float64{-25, 36000}, [2]float64{25, 40000}, [2]float64{300, 40000})
	if got := planner(t).Alternatives(f, "MID", Kinds{Level}); got != nil {
		t.Errorf("got %v", levels(got))
	}
}

func TestARerouteKeepsClearOfTheBoundary(t *testing.T) {
	a := planner(t).Alternatives(trip("a", 38000), "TOP", Kinds{Route})[0]
	if airspace.NewRegion(box("", 0, 31.7, 0, 60000)).Entered(a.Flight.Points) {
		t.Errorf("it skims the sector: %v", a.Flight.Points)
	}
}

func TestAMeasureIsNotCreditedWithASaving(t *testing.T) {
	p, f := planner(t), trip("a", 38000)
	shorter := northbound("a", 20, [2]float64{-300, 0}, [2]float64{-150, 38000}, [2]float64{460, 38000}, [2]float64{600, 0})
	if a := p.price(p.planOf(f), Alternative{Flight: shorter, Kind: Route}); a.AddedFuel >= 0 || a.Longer >= 0 || a.Cost != DefaultPrices().Measure {
		t.Errorf("%v kg and %v s cost %v", a.AddedFuel, a.Longer, a.Cost)
	}
}

func TestAPublishedCapServesBothDirections(t *testing.T) {
	for level, want := range map[unit.Feet]unit.Feet{360: 360, 350: 360, 340: 340, 330: 340} {
		if got := planner(t).ForBothDirections(Alternative{Sector: "TOP", MaxLevel: level * unit.FL}); got != want*unit.FL {
			t.Errorf("FL%v under FL365 is published as %v ft", level, got)
		}
	}
}
