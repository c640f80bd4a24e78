package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"atmsim/internal/sphere"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// Flight is what a flight pays in B beyond what it pays in A.
type Flight struct {
	ID       string `json:"id"`
	Callsign string `json:"-"`
	// Name is the callsign, with the id where flights share it.
	Name     string `json:"name"`
	Rerouted bool   `json:"rerouted,omitempty"`
	// Instructions, Distance, Time and ATFMDelay are B's less A's.
	Instructions int          `json:"instructions"`
	Distance     unit.NM      `json:"distance"`
	Time         unit.Seconds `json:"time"`
	ATFMDelay    unit.Seconds `json:"atfm"`
	// Fuel is nil unless both runs worked it out.
	Fuel *unit.Kilograms `json:"fuel,omitempty"`
}

// Routes sums how the plans of the flights in both runs differ.
type Routes struct {
	Rerouted int
	// Added is the length of B's plans less that of A's.
	Added unit.NM
}

// flight is what one run holds of a flight. Without trajectories, its distance
// and time are only what changes and instructions added.
type flight struct {
	plan            traffic.Flight
	instructions    int
	distance, flown unit.NM
	time, flownTime unit.Seconds
	atfmDelay       unit.Seconds
	fuel            unit.Kilograms
}

func (r *Run) readFlights(ctx context.Context) error {
	r.flights = map[string]flight{}
	change := func(id string, edit func(*flight)) {
		f := r.flights[id]
		edit(&f)
		r.flights[id] = f
	}
	var errs [5]error
	manoeuvres, err := runfolder.Manoeuvres.Read(r.Dir)
	if err != nil {
		return err
	}
	for _, m := range manoeuvres {
		change(m.FlightID, func(f *flight) {
			f.instructions, f.distance, f.time = f.instructions+1, f.distance+m.Extra, f.time+m.Delay
		})
	}
	reroutes, err := runfolder.Reroutes.Read(r.Dir)
	errs[0] = unlessAbsent(err)
	for _, route := range reroutes {
		change(route.FlightID, func(f *flight) { f.distance, f.time = f.distance+route.Added, f.time+route.Delay })
	}
	if r.Fleet != nil {
		costs, err := runfolder.Costs.Read(r.Dir)
		errs[1] = err
		for _, c := range costs {
			change(c.ID, func(f *flight) { f.fuel, f.atfmDelay = c.Fuel, c.ATFMDelay })
		}
	}
	planned, errPlanned := runfolder.ReadFlights(r.Dir, runfolder.PlannedFile)
	if err := ctx.Err(); err != nil {
		return err
	}
	flown, errFlown := runfolder.ReadFlights(r.Dir, runfolder.FlownFile)
	errs[2], errs[3] = unlessAbsent(errPlanned), unlessAbsent(errFlown)
	if r.whole = errPlanned == nil && errFlown == nil; r.whole && (len(planned) != r.Flights || len(flown) != r.Flights) {
		errs[4] = fmt.Errorf("%s was changed after the run: %s or %s does not hold the flights that the summary counts", r.Dir, runfolder.PlannedFile, runfolder.FlownFile)
	}
	for _, plan := range planned {
		change(plan.ID, func(f *flight) { f.plan = plan })
	}
	for _, path := range flown {
		change(path.ID, func(f *flight) { f.flown, f.flownTime = path.Length(), path.Period().Duration() })
	}
	return errors.Join(errs[:]...)
}

func unlessAbsent(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// isLike reports whether two flights with one id have the same labels, and start near each other.
func (f flight) isLike(other flight) bool {
	a, b := f.plan, other.plan
	if len(a.Points) == 0 || len(b.Points) == 0 {
		return false
	}
	const near unit.NM = 50
	return a.Callsign == b.Callsign && a.Origin == b.Origin && a.Destination == b.Destination && apart(a.Points[0].Pos, b.Points[0].Pos) < near
}

func apart(a, b orb.Point) unit.NM {
	return sphere.Distance(sphere.FromLonLat(a), sphere.FromLonLat(b))
}

func (c *Comparison) flights() (changed []Flight, routes *Routes) {
	whole := c.A.whole && c.B.whole
	if whole {
		routes = &Routes{}
	}
	ids := maps.Clone(c.A.flights)
	maps.Copy(ids, c.B.flights)
	for _, id := range slices.Sorted(maps.Keys(ids)) {
		a, inA := c.A.flights[id]
		b, inB := c.B.flights[id]
		// A run that lists only the flights it changed may still have the others.
		if !inA && c.A.listsAll(c) || !inB && c.B.listsAll(c) || whole && !a.isLike(b) {
			continue
		}
		f := Flight{
			ID: id, Callsign: cmp.Or(b.plan.Callsign, a.plan.Callsign), Name: c.B.name(id), Instructions: b.instructions - a.instructions,
			Distance: b.distance - a.distance, Time: b.time - a.time, ATFMDelay: b.atfmDelay - a.atfmDelay,
		}
		if whole {
			f.Distance, f.Time = b.flown-a.flown, b.flownTime-a.flownTime
			if f.Rerouted = rerouted(a.plan, b.plan); f.Rerouted {
				routes.Rerouted, routes.Added = routes.Rerouted+1, routes.Added+b.plan.Length()-a.plan.Length()
			}
		}
		f.Distance, f.Time = hundredths(f.Distance), hundredths(f.Time)
		if c.A.Fleet != nil && c.B.Fleet != nil {
			f.Fuel = new(hundredths(b.fuel - a.fuel))
		}
		if f.Rerouted || f.Instructions != 0 || f.Distance != 0 || f.Time != 0 || f.ATFMDelay != 0 || f.Fuel != nil && *f.Fuel != 0 {
			changed = append(changed, f)
		}
	}
	slices.SortStableFunc(changed, func(a, b Flight) int { return cmp.Compare(b.Time+b.ATFMDelay, a.Time+a.ATFMDelay) })
	return changed, routes
}

// listsAll reports whether a flight that is not in r.flights may be missing from the run.
func (r *Run) listsAll(c *Comparison) bool {
	return r.whole || r.Fleet != nil || c.A.Flights != c.B.Flights
}

// hundredths rounds as the files do. Adding zero turns −0 into 0.
func hundredths[Number ~float64](value Number) Number {
	return Number(math.Round(float64(value)*100)/100) + 0
}

// offRoute is how far a plan must stray to be another route: 37 m, well over
// the rounding of stored positions.
const offRoute unit.NM = 0.02

// rerouted reports whether b leaves a's route, whatever their times. Each point
// of b is compared with where a is after the same distance.
func rerouted(a, b traffic.Flight) bool {
	if slices.EqualFunc(a.Points, b.Points, func(p, q traffic.Point) bool { return p.Pos == q.Pos }) {
		return false
	}
	a, b = byDistance(a), byDistance(b)
	return slices.ContainsFunc(b.Points, func(p traffic.Point) bool { return apart(p.Pos, a.At(p.Time).Pos) > offRoute })
}

// byDistance returns the route flown at one NM a second, from time zero.
func byDistance(f traffic.Flight) traffic.Flight {
	points := []traffic.Point{{Pos: f.Points[0].Pos}}
	for _, p := range f.Points[1:] {
		last := points[len(points)-1]
		points = append(points, traffic.Point{Time: last.Time.Add(unit.Seconds(max(apart(last.Pos, p.Pos), 1e-9))), Pos: p.Pos})
	}
	return traffic.Flight{Points: points}
}
