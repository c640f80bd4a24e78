package measures

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"atmsim/traffic/unit"
)

// Euros is an amount of money.
type Euros float64

// Prices turn delay, fuel and staff into money. They are written as
// "delay=100,fuel=1,co2=0,position=210,measure=200".
type Prices struct {
	// Delay is for a minute, on the ground or in the air.
	Delay Euros
	// Fuel is for a kilogram, and CO2 for a tonne.
	Fuel, CO2 Euros
	// Position is for an hour of one open sector or group.
	Position Euros
	// Measure is for each flight that is capped or rerouted. Nobody pays it: it
	// only keeps a flight from being moved for a small gain.
	Measure Euros
}

// DefaultPrices returns EUROCONTROL's Standard Inputs for delay and fuel, and the
// price of two controllers that follows from them. That of a measure is a judgement.
func DefaultPrices() Prices { return Prices{Delay: 100, Fuel: 1, Position: 210, Measure: 200} }

// highestPrice is far over any in use, and keeps sums exact to the euro.
const highestPrice = 1e6

type namedPrice struct {
	name  string
	price *Euros
}

func (p *Prices) named() []namedPrice {
	return []namedPrice{{"delay", &p.Delay}, {"fuel", &p.Fuel}, {"co2", &p.CO2}, {"position", &p.Position}, {"measure", &p.Measure}}
}

// Validate says which price is impossible, or returns nil.
func (p Prices) Validate() error {
	for _, n := range p.named() {
		if !(*n.price >= 0 && *n.price <= highestPrice) {
			return fmt.Errorf("the price of %s is %v: want 0 to 1000000 euros", n.name, *n.price)
		}
	}
	return nil
}

func (p Prices) String() string {
	var parts []string
	for _, n := range p.named() {
		parts = append(parts, n.name+"="+strconv.FormatFloat(float64(*n.price), 'f', -1, 64))
	}
	return strings.Join(parts, ",")
}

// MarshalText names every price.
func (p Prices) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// UnmarshalText reads some prices. Those that the text does not name take their defaults.
func (p *Prices) UnmarshalText(text []byte) error {
	read := DefaultPrices()
	left := map[string]*Euros{}
	for _, n := range read.named() {
		left[n.name] = n.price
	}
	for part := range strings.SplitSeq(string(text), ",") {
		name, value, _ := strings.Cut(part, "=")
		name = strings.ToLower(strings.TrimSpace(name))
		price, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
		if left[name] == nil || err != nil {
			return fmt.Errorf("%q is no price: want each of delay, fuel, co2, position and measure at most once, with a decimal point, such as delay=100,fuel=0.8", strings.TrimSpace(part))
		}
		*left[name] = Euros(price)
		delete(left, name)
	}
	if err := read.Validate(); err != nil {
		return err
	}
	*p = read
	return nil
}

// Use is what has a price. A saving is negative.
type Use struct {
	Delay unit.Seconds   `json:"delay_s"`
	Fuel  unit.Kilograms `json:"fuel_kg"`
	// Positions is the time for which positions are open, summed.
	Positions unit.Seconds `json:"positions_s"`
}

// Plus adds two uses.
func (u Use) Plus(v Use) Use {
	return Use{u.Delay + v.Delay, u.Fuel + v.Fuel, u.Positions + v.Positions}
}

// CO2PerFuel is the mass of CO2 that burning a kilogram of jet fuel gives.
const CO2PerFuel = 3.15

// CO2 is what the fuel gives.
func (u Use) CO2() unit.Kilograms { return CO2PerFuel * u.Fuel }

// Cost is a use in euros.
type Cost struct {
	Delay     Euros `json:"delay"`
	Fuel      Euros `json:"fuel"`
	CO2       Euros `json:"co2"`
	Positions Euros `json:"positions"`
	Total     Euros `json:"total"`
}

// Rounded has each part in whole euros, and their sum as its total.
func (c Cost) Rounded() Cost {
	whole := func(e Euros) Euros { return Euros(math.Round(float64(e))) + 0 } // adding zero turns −0 into 0
	c = Cost{Delay: whole(c.Delay), Fuel: whole(c.Fuel), CO2: whole(c.CO2), Positions: whole(c.Positions)}
	c.Total = c.Delay + c.Fuel + c.CO2 + c.Positions
	return c
}

// Of prices a use.
func (p Prices) Of(u Use) Cost {
	c := Cost{
		Delay: p.Delay * Euros(u.Delay/unit.Minute), Fuel: p.Fuel * Euros(u.Fuel),
		CO2: p.CO2 * Euros(u.CO2()/1000), Positions: p.Position * Euros(u.Positions/unit.Hour),
	}
	c.Total = c.Delay + c.Fuel + c.CO2 + c.Positions
	return c
}
