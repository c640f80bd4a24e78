package scenarios

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/sphere"
	"atmsim/internal/testenv"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

func mustGrow(t *testing.T, flights []traffic.Flight, flow Flow, factor float64) []traffic.Flight {
	t.Helper()
	grown, _, err := Grow(flights, flow, factor, 7)
	testenv.Check(t, err)
	checkValid(t, grown)
	return grown
}

func byID(flights []traffic.Flight) map[string]traffic.Flight {
	index := map[string]traffic.Flight{}
	for _, f := range flights {
		index[f.ID] = f
	}
	return index
}

func mustHours(t testing.TB, text string) Hours {
	t.Helper()
	var h Hours
	testenv.Check(t, h.UnmarshalText([]byte(text)))
	return h
}

// popUps are flights that start and end in the air, in a small space and near
// longitude 180, five minutes apart.
func popUps(n int) []traffic.Flight {
	rng := rand.New(rand.NewPCG(5, 6))
	flights := make([]traffic.Flight, n)
	for i := range flights {
		flights[i].ID = strconv.Itoa(i)
		for j := range 3 {
			pos := orb.Point{math.Remainder(179+2*rng.Float64(), 360), 50 + rng.Float64()}
			flights[i].Points = append(flights[i].Points, traffic.Point{Time: unit.Time(1e9 + 300*i + 500*j), Pos: pos, Alt: unit.Feet(30000 + 1000*rng.IntN(2))})
		}
	}
	return flights
}

// onTop is the plain twin of a schedule: does b start on top of a?
func onTop(a, b traffic.Flight) bool {
	start := b.Points[0]
	p := a.At(start.Time)
	return a.ID != b.ID && p.Time == start.Time && math.Abs(float64(p.Alt-start.Alt)) < 1000 &&
		sphere.Distance(sphere.FromLonLat(p.Pos), sphere.FromLonLat(start.Pos)) < 5.8
}

func TestGrowthIsExactAndNested(t *testing.T) {
	flights := popUps(200)
	var smaller []traffic.Flight
	for _, factor := range []float64{0.1, 0.75, 1, 1.2, 1.4, 2, 3.5} {
		grown := mustGrow(t, flights, Flow{}, factor)
		if want := int(math.Round(200 * factor)); len(grown) != want {
			t.Fatalf("growth %v gives %d flights, want %d", factor, len(grown), want)
		}
		if factor == 1 && !reflect.DeepEqual(grown, flights) {
			t.Error("growth 1 changes the flights")
		}
		index := byID(grown)
		for _, f := range smaller {
			if !reflect.DeepEqual(index[f.ID], f) {
				t.Fatalf("growth %v loses or changes %s", factor, f.ID)
			}
		}
		smaller = grown
	}
	mustGrow(t, smaller, Flow{}, 2) // ids stay distinct when copies are copied
}

func TestChangesIgnoreTheOrderOfFlights(t *testing.T) {
	flights, reversed := popUps(200), popUps(200)
	slices.Reverse(reversed)
	for name, change := range map[string]func([]traffic.Flight) []traffic.Flight{
		"shrink":  func(f []traffic.Flight) []traffic.Flight { return mustGrow(t, f, Flow{}, 0.5) },
		"grow":    func(f []traffic.Flight) []traffic.Flight { return mustGrow(t, f, Flow{}, 2.5) },
		"scatter": func(f []traffic.Flight) []traffic.Flight { f, _ = Scatter(f, 600, 1); return f },
	} {
		if !reflect.DeepEqual(byID(change(flights)), byID(change(reversed))) {
			t.Errorf("%s depends on the order", name)
		}
	}
	if !reflect.DeepEqual(flights, popUps(200)) {
		t.Error("the input was changed")
	}
}

func TestNoFlightAppearsOnTopOfAnother(t *testing.T) {
	grown, crowded, err := Grow(popUps(150), Flow{}, 6, 1)
	if err != nil || crowded > 0 {
		t.Fatal(crowded, err)
	}
	for _, c := range grown[150:] {
		id, _, _ := strings.Cut(c.ID, "~")
		original, _ := strconv.Atoi(id)
		if shift := math.Abs(float64(c.Period().Start - grown[original].Period().Start)); shift < 300 || shift > 3600 {
			t.Fatalf("%s is shifted by %v s", c.ID, shift)
		}
		for _, f := range grown {
			if onTop(c, f) || onTop(f, c) {
				t.Fatalf("%s and %s start on top of each other", c.ID, f.ID)
			}
		}
	}
	scattered, crowded := Scatter(grown[:450], 20*unit.Minute, 1)
	for _, a := range scattered {
		if crowded > 0 || slices.ContainsFunc(scattered, func(b traffic.Flight) bool { return onTop(a, b) }) {
			t.Fatalf("after scatter, with %d crowded, a flight starts on top of %s", crowded, a.ID)
		}
	}
}

func leastTakeOffGap(flights []traffic.Flight) unit.Seconds {
	times, least := map[string][]unit.Time{}, unit.Day
	for _, f := range flights {
		if f.Points[0].Alt == 0 {
			times[f.Origin] = append(times[f.Origin], f.Period().Start)
		}
	}
	for _, list := range times {
		slices.Sort(list)
		for i := 1; i < len(list); i++ {
			least = min(least, list[i].Sub(list[i-1]))
		}
	}
	return least
}

func TestGrowthKeepsTheProfileAndSpacesTakeOffs(t *testing.T) {
	day := mustGrow(t, builtInDay(), Flow{}, 0.4)
	grown, crowded, err := Grow(day, Flow{}, 2, 1)
	if gap := leastTakeOffGap(grown); err != nil || crowded > 0 || gap < runwayGap {
		t.Errorf("take-offs %v s apart, %d crowded, error %v", gap, crowded, err)
	}
	before, after := byHour(day), byHour(grown)
	for hour, n := range before {
		if math.Abs(float64(after[hour]-2*n)) > 0.1*float64(n)+35 {
			t.Errorf("hour %d grows from %d to %d", hour, n, after[hour])
		}
	}
	grown, crowded, err = Grow(day, Flow{Origins: []string{"LFPG"}}, 12, 1)
	if gap := leastTakeOffGap(grown); err != nil || crowded == 0 || gap < 5 {
		t.Errorf("at a full airport: take-offs %v s apart, %d crowded, error %v", gap, crowded, err)
	}
}

func TestGrowthOfAFlow(t *testing.T) {
	day := builtInDay()[:3000]
	flow := Flow{Airports: []string{"lfp*", "EGLL"}, Types: []string{"A320"}, Hours: mustHours(t, "22-05:30")}
	var want []string
	for _, f := range day {
		ends, start := f.Origin+" "+f.Destination, f.Period().Start.UTC()
		if (strings.Contains(ends, "LFP") || strings.Contains(ends, "EGLL")) && f.AircraftType == "A320" && start.Hour()*60+start.Minute() < 330 {
			want = append(want, f.ID+"~1")
		}
	}
	var got []string
	for _, f := range mustGrow(t, day, flow, 2)[len(day):] {
		got = append(got, f.ID)
	}
	if slices.Sort(got); len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("copies are %v, want %v", got, want)
	}
	if left := mustGrow(t, day, flow, 0); len(left) != len(day)-len(want) {
		t.Errorf("removing %d of %d flights leaves %d", len(want), len(day), len(left))
	}
}

func TestGrowthRefusals(t *testing.T) {
	for want, c := range map[string]struct {
		flow   Flow
		factor float64
	}{
		`airport "LFXX"`:     {Flow{Airports: []string{"LFPG", "LFXX"}}, 2},
		"all the conditions": {Flow{Origins: []string{"LFPG"}, Destinations: []string{"LFPG"}}, 2},
		"no flight is left":  {Flow{}, 1e-9},
		"want 0 to":          {Flow{}, math.NaN()},
	} {
		if _, _, err := Grow(builtInDay(), c.flow, c.factor, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestScatter(t *testing.T) {
	day := mustGrow(t, builtInDay(), Flow{}, 0.3)
	scattered, crowded := Scatter(day, 10*unit.Minute, 1)
	var sum, size float64
	for i, f := range scattered {
		shift := float64(f.Period().Start - day[i].Period().Start)
		if math.Abs(shift) > 600 || math.Abs(float64(f.Period().Duration()-day[i].Period().Duration())) > 1e-3 {
			t.Fatalf("%s moves from %v to %v", f.ID, day[i].Period(), f.Period())
		}
		sum, size = sum+shift/float64(len(day)), size+math.Abs(shift)/float64(len(day))
	}
	if gap := leastTakeOffGap(scattered); math.Abs(sum) > 25 || math.Abs(size-300) > 15 || crowded > 0 || gap < runwayGap {
		t.Errorf("mean shift %v s, mean size %v s, %d crowded, take-offs %v s apart", sum, size, crowded, gap)
	}
}

func TestHours(t *testing.T) {
	for text, want := range map[string]string{"": "", "6-9": "06:00-09:00", "0630 – 24, 22:15-2": "06:30-24:00,22:15-02:00", "0-24": "00:00-24:00"} {
		if h := mustHours(t, text); h.String() != want || !reflect.DeepEqual(mustHours(t, want), h) {
			t.Errorf("%q reads as %q, want %q", text, h, want)
		}
	}
	for _, text := range []string{"6", "6-6", "6-25", "6:60-7", "24-2", "morning", "-3-4"} {
		if err := new(Hours).UnmarshalText([]byte(text)); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
	got := mustHours(t, "23-1").during(unit.Interval{Start: 86400, End: 86400 + 7200})
	if want := []unit.Interval{{Start: 86400 - 3600, End: 86400 + 3600}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func BenchmarkGrow(b *testing.B) {
	day := builtInDay()
	for _, factor := range []float64{1.4, 5} {
		b.Run(strconv.FormatFloat(factor, 'g', -1, 64), func(b *testing.B) {
			for b.Loop() {
				if _, _, err := Grow(day, Flow{}, factor, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
