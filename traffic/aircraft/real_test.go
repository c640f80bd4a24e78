package aircraft

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/isa"
	"atmsim/internal/sphere"
	"atmsim/internal/testenv"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

func pycontrails(t *testing.T) *Table {
	t.Helper()
	source := func(name string) traffic.Source {
		return traffic.Source{Name: name, Path: testenv.Shared(t, "samples/aircraft/"+name)}
	}
	table, warnings, err := ReadTable(t.Context(), source("ps-aircraft-params-20250328.csv"))
	if err != nil || warnings != nil {
		t.Fatal(warnings, err)
	}
	if table, warnings, err = table.WithSynonyms(t.Context(), source("ps-synonym-list-20250328.csv")); err != nil || warnings != nil {
		t.Fatal(warnings, err)
	}
	return table
}

// The first two groups of values are those of pycontrails' own tests.
func TestCheckValues(t *testing.T) {
	table := pycontrails(t)
	a320, _ := table.Lookup("A320")
	const newEngines = fuelHeat / 43e6 / (1 + engineWear)
	for _, c := range []struct {
		State
		plainPoint
	}{
		{State{34000, 0.753, 58800, 220.79, 0}, plainPoint{reynolds: 6.777e7, lift: 0.475, drag: 0.0285, efficiency: 0.3046, flow: 0.593}},
		{State{41450, 0.753, 58800, 216.65, 0}, plainPoint{reynolds: 4.863e7, lift: 0.679, drag: 0.0402, efficiency: 0.3053, flow: 0.578}},
	} {
		got := plainAt(&a320.parameters, c.State, 1)
		near(t, "Re", got.reynolds, c.reynolds, 0.002e7)
		near(t, "lift", got.lift, c.lift, 0.0006)
		near(t, "drag", got.drag, c.drag, 0.00006)
		near(t, "efficiency", got.efficiency*(1+engineWear), c.efficiency, 0.00006)
		near(t, "flow", a320.FuelFlow(c.State)*newEngines, c.flow, 0.0006)
	}
	for i, want := range []float64{0.316, 0.353, 0.397, 0.454, 0.530, 0.611, 0.695} {
		least, _ := a320.MachRange(State{Alt: unit.Feet(10000 + 5000*i), Mass: 60000})
		near(t, "least Mach", least, want, 0.0015)
	}

	for s, want := range map[State]float64{
		{36000, 0.78, 64000, 0, 0}:                           0.6540,
		{36000, 0.78, 64000, isa.Temperature(36000) + 10, 0}: 0.6725,
		{33000, 0.78, 64000, 0, 1000}:                        0.9318,
		{33000, 0.78, 64000, 0, -2500}:                       0.1522,
		{5000, 0.35, 64000, 0, 0}:                            0.5767,
	} {
		near(t, fmt.Sprint("flow in ", s), a320.FuelFlow(s), want, 0.00015)
	}
	for alt, row := range map[unit.Feet][4]float64{
		31000: {5.477, 5.541, 5.617, 5.749},
		33000: {5.335, 5.374, 5.433, 5.558},
		35000: {5.247, 5.260, 5.302, 5.432},
		37000: {5.232, 5.216, 5.245, 5.400},
		39000: {5.315, 5.265, 5.291, 5.508},
	} {
		for i, mach := range []unit.Mach{0.733, 0.76, 0.78, 0.803} {
			near(t, "kg a NM", perMile(a320, State{Alt: alt, Mach: mach, Mass: 64000}), row[i], 0.003)
		}
	}
	for designator, want := range map[string]float64{"E190": 3.9, "A320": 5.2, "B738": 5.8, "B788": 10.6, "A333": 12, "B77W": 18.4, "A388": 28.3} {
		kind, _ := table.Lookup(designator)
		mach := unit.Mach(math.Round(float64(kind.CruiseMach())*100) / 100)
		near(t, designator, perMile(kind, State{Alt: 35000, Mach: mach, Mass: 0.85 * kind.MaxMass()}), want, 0.06)
	}
	for mass, want := range map[unit.Kilograms]float64{60000: 41000, 65000: 39800, 70000: 38300, 73500: 37400} {
		near(t, "ceiling", a320.Ceiling(State{Mach: 0.78, Mass: mass}), want, 100)
	}
}

func perMile(t *Type, s State) float64 {
	return float64(t.FuelFlow(s)) * 3600 / (float64(s.Mach) * float64(isa.SpeedOfSound(isa.Temperature(s.Alt))))
}

func TestTheBuiltinTableIsNearThatOfPycontrails(t *testing.T) {
	theirs := pycontrails(t)
	var sum, n float64
	for _, ours := range jets() {
		their, match := theirs.Lookup(ours.Designator())
		if match != Exact {
			continue
		}
		s := State{Alt: 35000, Mach: their.CruiseMach(), Mass: 0.8 * their.MaxMass()}
		off, higher := perMile(ours, s)/perMile(their, s)-1, ours.Ceiling(s)-their.Ceiling(s)
		t.Logf("%s: fuel %+.0f%%, ceiling %+.0f ft, climb %.0f for %.0f ft/min", ours.Designator(), 100*off, higher, ours.ClimbRate(s), their.ClimbRate(s))
		near(t, ours.Designator()+" fuel over theirs", off, 0, 0.25)
		near(t, ours.Designator()+" ceiling over theirs", higher, 0, 3500)
		sum, n = sum+math.Abs(off), n+1
	}
	t.Logf("mean difference over %.0f types: %.1f%%", n, 100*sum/n)
	near(t, "mean difference", sum/n, 0, 0.1)
}

// recordedA320 lays the recorder's flight along the equator, a point a second,
// at its ground speed or at its true airspeed in standard air.
func recordedA320(t *testing.T, airspeed bool) (f traffic.Flight, fuel float64) {
	t.Helper()
	file, err := os.Open(testenv.Shared(t, "samples/aircraft/a320-recorder-traffic.json.gz"))
	testenv.Check(t, err)
	defer file.Close()
	unpacked, err := gzip.NewReader(file)
	testenv.Check(t, err)
	var columns map[string]map[string]float64
	testenv.Check(t, json.NewDecoder(unpacked).Decode(&columns))
	var nm float64
	for row, seen := 0, 0; seen < len(columns["timestamp"]); row++ {
		key := strconv.Itoa(row)
		ms, ok := columns["timestamp"][key]
		if !ok {
			continue
		}
		seen++
		alt, knots := unit.Feet(columns["altitude"][key]), columns["groundspeed"][key]
		if airspeed {
			impact := 101325 * (math.Pow(1+0.2*square(columns["CAS"][key]/661.47), 3.5) - 1)
			knots = math.Sqrt(5*(math.Pow(impact/float64(isa.Pressure(alt))+1, 1/3.5)-1)) * float64(isa.SpeedOfSound(isa.Temperature(alt)))
		}
		nm, fuel = nm+knots/3600, fuel+columns["fuelflow"][key]/3600
		f.Points = append(f.Points, traffic.Point{Time: unit.Time(ms / 1000), Pos: orb.Point{nm / sphere.Radius / radiansPerDegree, 0}, Alt: alt})
	}
	return f, fuel
}

func TestTheRecordedA320(t *testing.T) {
	theirs, _ := pycontrails(t).Lookup("A320")
	for _, airspeed := range []bool{false, true} {
		f, recorded := recordedA320(t, airspeed)
		a320, b77w := builtinType("A320").Burn(f, nil), builtinType("B77W").Burn(f, nil)
		t.Logf("airspeed %v: recorded %.0f kg; built-in %.0f kg (%+.1f%%) from %.0f kg; pycontrails' table %+.1f%%; B77W %.2f times", airspeed,
			recorded, a320.Fuel, 100*(float64(a320.Fuel)/recorded-1), a320.StartMass, 100*(float64(theirs.Burn(f, nil).Fuel)/recorded-1), b77w.Fuel/a320.Fuel)
		near(t, "fuel", a320.Fuel, recorded, 0.15*recorded)
		near(t, "B77W over A320", b77w.Fuel/a320.Fuel, (2.3+4)/2, (4-2.3)/2)
	}
}
