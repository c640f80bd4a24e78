package shortlist

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/testenv"
	"atmsim/sim/capacity"
	"atmsim/sim/measures"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// midnight starts 17 July 2026.
const midnight unit.Time = 1784246400

// stream is n flights that enter the sectors evenly in an hour of the day.
type stream struct {
	origin  string
	level   unit.Feet
	hour, n int
}

// dayOf has the sector TOP, from FL365, which takes 12 flights an hour, and LOW under it.
// Least-cost regulation is taken to have capped every flight that it could.
func dayOf(t *testing.T, lowTakes float64, streams ...stream) (day Day, chosen []measures.Alternative) {
	t.Helper()
	shape := orb.MultiPolygon{orb.Bound{Min: orb.Point{1, 46}, Max: orb.Point{2, 47}}.ToPolygon()}
	centre := capacity.Centre{
		Sectors: []airspace.Area{
			{Code: "TOP", Volumes: []airspace.Volume{{Shape: shape, Floor: 36500, Ceiling: 66000}}},
			{Code: "LOW", Volumes: []airspace.Volume{{Shape: shape, Floor: 19500, Ceiling: 36500}}},
		},
		Capacities: sectors.Capacities{"TOP": {Entries: 12}, "LOW": {Entries: lowTakes}},
	}
	day = Day{Sectors: centre.Sectors, Prices: measures.DefaultPrices()}
	var err error
	if day.Planner, err = measures.NewPlanner(centre.Sectors, nil, measures.Options{Prices: day.Prices}); err != nil {
		t.Fatal(err)
	}
	for _, s := range streams {
		for i := range s.n {
			entry := midnight.Add(unit.Hour * unit.Seconds(float64(s.hour)+(float64(i)+0.5)/float64(s.n)))
			f := traffic.Flight{ID: strconv.Itoa(len(day.Flights)), Origin: s.origin, Destination: "EHAM", AircraftType: "A320", Points: []traffic.Point{
				{Time: entry - 2400, Pos: orb.Point{1.5, 41}, Alt: s.level}, {Time: entry + 2880, Pos: orb.Point{1.5, 52}, Alt: s.level},
			}}
			day.Flights, chosen = append(day.Flights, f), append(chosen, day.Planner.Alternatives(f, "TOP", measures.Kinds{measures.Level})...)
		}
	}
	options := capacity.Options{Regulate: capacity.FirstPlannedFirstServed}
	if day.Queued, err = capacity.Plan(t.Context(), day.Flights, centre, options); err != nil {
		t.Fatal(err)
	}
	day.Regulate = func(ctx context.Context, flights []traffic.Flight) (capacity.DelayTotals, error) {
		plan, err := capacity.Plan(ctx, flights, centre, options)
		if err != nil {
			return capacity.DelayTotals{}, err
		}
		return *plan.Regulated, nil
	}
	return day, chosen
}

func made(t *testing.T, day Day, given []measures.Restriction, chosen []measures.Alternative) (list []Ranked, texts []string) {
	t.Helper()
	list, err := Make(t.Context(), day, given, chosen)
	testenv.Check(t, err)
	for _, r := range list {
		texts = append(texts, r.String())
	}
	return list, texts
}

func TestTheListNamesTheFlowsAndHoursThatPayTheBestFirst(t *testing.T) {
	day, chosen := dayOf(t, 60, stream{"LEMD", 37000, 6, 5}, // a quiet hour
		stream{"GCTS", 41000, 10, 10}, stream{"LEMD", 37000, 10, 10}, stream{"GCTS", 41000, 16, 10}, stream{"DAAG", 37000, 16, 20})
	list, texts := made(t, day, nil, chosen)
	if want := []string{"DAAG to EHAM, under TOP (FL360), 16:00–17:00", "LEMD to EHAM, under TOP (FL360), 10:00–11:00"}; !slices.Equal(texts, want) {
		t.Fatalf("got %q", texts)
	}
	if saved := *list[0].Saved + *list[1].Saved; saved != day.Queued.Regulated.Minutes {
		t.Errorf("the list removes all %d min, but claims %d", day.Queued.Regulated.Minutes, saved)
	}
	day.Workers = 1
	if _, again := made(t, day, nil, chosen); !slices.Equal(again, texts) {
		t.Errorf("one core gives %q", again)
	}

	given := []measures.Restriction{{Kind: measures.Level, Sector: "TOP", Origin: "LE*"}}
	list, texts = made(t, day, given, chosen)
	if len(list) != 2 || list[0].Restriction != given[0] || *list[0].Saved <= 0 || list[1].Origin != "DAAG" {
		t.Errorf("after the user's own, got %q", texts)
	}
}

func TestNoRestrictionIsSuggestedThatNobodyWouldPublish(t *testing.T) {
	crowd := stream{"LEMD", 37000, 10, 12}
	for name, build := range map[string]func() (Day, []measures.Alternative){
		"the flow has a flight that would lose 6,000 ft": func() (Day, []measures.Alternative) {
			return dayOf(t, 60, crowd, stream{"LEMD", 41000, 10, 12})
		},
		"the flow has a flight that starts inside": func() (Day, []measures.Alternative) {
			day, chosen := dayOf(t, 60, crowd, crowd)
			f := &day.Flights[5]
			f.Points = []traffic.Point{f.At(f.Points[0].Time + 2500), f.Points[1]}
			return day, chosen
		},
		"the sector below is fuller": func() (Day, []measures.Alternative) {
			return dayOf(t, 12, crowd, stream{"LEMD", 37000, 10, 2}, stream{"LEMD", 33000, 10, 30})
		},
		"the real queue gains nothing": func() (Day, []measures.Alternative) {
			day, chosen := dayOf(t, 60, crowd, crowd)
			day.Regulate = func(context.Context, []traffic.Flight) (capacity.DelayTotals, error) {
				return *day.Queued.Regulated, nil
			}
			return day, chosen
		},
	} {
		day, chosen := build()
		if _, texts := made(t, day, nil, chosen); texts != nil || len(chosen) == 0 || day.Queued.Regulated.Minutes == 0 {
			t.Errorf("%s: got %q from %d measures", name, texts, len(chosen))
		}
	}
}

func TestAMoveSavesWhatLoadingTheQueuesAfreshDoes(t *testing.T) {
	day, _ := dayOf(t, 12, stream{"LEMD", 37000, 10, 40}, stream{"LEMD", 33000, 10, 40})
	q, rng := newQueues(day.Queued, day.Sectors), rand.New(rand.NewPCG(1, 2))
	flights, err := q.trace(t.Context(), day.Flights, 1)
	testenv.Check(t, err)
	for range 100 {
		q.load(flights)
		before, i := q.minutes[0]+q.minutes[1], rng.IntN(len(flights))
		other := []entry{{rng.IntN(2), flights[rng.IntN(len(flights))][0].tick}}
		got := q.saved(q.apply(newMove(flights[i], other), 1, nil))
		flights[i] = other
		if q.load(flights); before < 1000 || math.Abs(before-q.minutes[0]-q.minutes[1]-got) > 1e-6 {
			t.Fatalf("%v min become %v, but the move claims to save %v", before, q.minutes, got)
		}
	}
}
