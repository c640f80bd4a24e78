// Package costs tells what each flight of a simulated day burnt, and what its
// manoeuvres cost it in distance, time and fuel.
package costs

import (
	"context"
	"errors"
	"fmt"

	"atmsim/internal/parallel"
	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
)

// Options are what costing needs besides the day. The zero value is the
// built-in table in calm, standard air.
type Options struct {
	Aircraft *aircraft.Table
	// Air is what the day was flown in.
	Air wind.Field
	// ATFMDelays holds the delay on the ground of each regulated flight, by id.
	ATFMDelays map[string]unit.Seconds
	// Deprecated: Prepared has no effect.
	Prepared *Prepared
	// Workers changes the speed, never the result.
	Workers int
}

// Flight is the account of one flight.
type Flight struct {
	ID         string
	Manoeuvres int
	// Added, Delay and AddedFuel are the effect of the manoeuvres alone: they
	// compare the flight with itself, under the same errors but left alone. Each
	// is negative for a saving.
	Added     unit.NM
	Delay     unit.Seconds
	AddedFuel unit.Kilograms
	// Fuel is burnt from the first point to the last, as flown.
	Fuel unit.Kilograms
	// ATFMDelay is waited on the ground, and burns nothing.
	ATFMDelay unit.Seconds
	// AircraftType is the flight's own designator, and FlownAs the type whose
	// figures were used for it.
	AircraftType, FlownAs string
	Match                 aircraft.Match
}

// Day is the account of a day.
type Day struct {
	// Flights are in the order of the result's.
	Flights []Flight
	Fuel    unit.Kilograms
	// AddedFuel sums the extra fuel of the flights that burnt more, as
	// sim.Totals does for distance. NetFuel also counts those that burnt less.
	AddedFuel, NetFuel unit.Kilograms
	Fleet              Fleet
}

// Count works out the account of a day that sim.Run returned. It stops soon
// after ctx is done.
func Count(ctx context.Context, result *sim.Result, opts Options) (*Day, error) {
	if result == nil {
		return nil, errors.New("costs: the result is nil")
	}
	alone := result.Undisturbed
	if alone == nil {
		alone = result.Planned
	}
	flights, err := open(result, alone, opts.ATFMDelays)
	if err != nil {
		return nil, err
	}

	tooFast, faults := make([]unit.Seconds, len(flights)), make([]error, len(flights))
	parallel.Each(opts.Workers, len(flights), func(_, i int) {
		if ctx.Err() == nil {
			tooFast[i], faults[i] = flights[i].burn(alone[i], result.Flown[i], &opts)
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	day := &Day{Flights: flights, Fleet: newFleet(flights, opts.Aircraft)}
	var fast, airborne unit.Seconds
	for i, f := range flights {
		if faults[i] != nil {
			return nil, fmt.Errorf("costs: %w", faults[i])
		}
		day.Fuel, day.AddedFuel, day.NetFuel = day.Fuel+f.Fuel, day.AddedFuel+max(f.AddedFuel, 0), day.NetFuel+f.AddedFuel
		fast, airborne = fast+tooFast[i], airborne+result.Flown[i].Period().Duration()
	}
	if airborne > 0 {
		day.Fleet.TooFast = unit.Percent(100 * fast / airborne)
	}
	return day, nil
}

// Prepared holds nothing.
//
// Deprecated: Count needs no preparation.
type Prepared struct{}

// Prepare does nothing.
//
// Deprecated: Count needs no preparation.
func Prepare(context.Context, []traffic.Flight, Options) *Prepared { return &Prepared{} }

// open makes each flight's row, with its manoeuvres and delays but no fuel yet.
func open(result *sim.Result, alone []traffic.Flight, atfmDelays map[string]unit.Seconds) ([]Flight, error) {
	if len(alone) != len(result.Flown) {
		return nil, fmt.Errorf("costs: %d flights were planned, and %d flown", len(alone), len(result.Flown))
	}
	moved := map[string]Flight{}
	for _, m := range result.Manoeuvres {
		f := moved[m.FlightID]
		f.Manoeuvres, f.Delay = f.Manoeuvres+1, f.Delay+m.Delay
		moved[m.FlightID] = f
	}
	flights, manoeuvres := make([]Flight, len(alone)), 0
	for i, flown := range result.Flown {
		f := moved[flown.ID]
		f.ID, f.AircraftType, f.ATFMDelay = flown.ID, flown.AircraftType, atfmDelays[flown.ID]
		switch {
		case alone[i].ID != f.ID:
			return nil, fmt.Errorf("costs: flight %d is %q as planned, and %q as flown", i+1, alone[i].ID, f.ID)
		case !(f.ATFMDelay >= 0):
			return nil, fmt.Errorf("costs: flight %q has an ATFM delay of %v s: want zero or more", f.ID, f.ATFMDelay)
		}
		flights[i], manoeuvres = f, manoeuvres+f.Manoeuvres
	}
	if manoeuvres != len(result.Manoeuvres) {
		return nil, errors.New("costs: the manoeuvres do not each belong to one flight")
	}
	return flights, nil
}

// burn fills in the fuel and distance, and returns the time over top speed.
func (f *Flight) burn(alone, flown traffic.Flight, opts *Options) (unit.Seconds, error) {
	if err := flown.Validate(); err != nil {
		return 0, err
	}
	kind, match := opts.Aircraft.Lookup(f.AircraftType)
	f.FlownAs, f.Match = kind.Designator(), match
	if f.Manoeuvres == 0 {
		burn := kind.Burn(flown, opts.Air)
		f.Fuel = burn.Fuel
		return burn.TooFast, nil
	}
	if err := alone.Validate(); err != nil {
		return 0, err
	}
	burn := kind.Burn(alone, opts.Air)
	change := burn.Change(flown)
	f.Added, f.AddedFuel = change.Distance, change.Fuel
	f.Fuel = burn.Fuel + f.AddedFuel
	return burn.TooFast, nil
}
