package capacity

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"atmsim/traffic/unit"
)

// Overload is all that one sector or group is over its capacity in a day.
type Overload struct {
	Sector string `json:"sector"`
	// Start begins its worst stepped hour, which has Entries against Capacity.
	// A capacity of zero is that of a closed sector.
	Start    unit.Time `json:"start"`
	Entries  int       `json:"entries"`
	Capacity float64   `json:"capacity"`
	// Hours and Excess are a third of the sums over its stepped hours, as each
	// entry lies in three of them.
	Hours  float64 `json:"overloaded_hours"`
	Excess float64 `json:"excess_entries"`
}

// Overloads returns the sectors whose Entries pass their capacity, the one
// whose worst hour is furthest over it first, and the sums of their Hours and Excess.
func Overloads(loads []Load) (worstFirst []Overload, hours, excess float64) {
	bySector := map[string]Overload{}
	for _, l := range loads {
		over := l.Excess()
		if over == 0 {
			continue
		}
		o := bySector[l.Sector]
		if over > o.worstExcess() {
			o.Sector, o.Start, o.Entries, o.Capacity = l.Sector, l.Start, l.Entries, l.Capacity
		}
		o.Hours, o.Excess = o.Hours+1, o.Excess+over
		hours, excess = hours+1, excess+over
		bySector[l.Sector] = o
	}
	for _, o := range bySector {
		o.Hours, o.Excess = o.Hours/stepsPerHour, o.Excess/stepsPerHour
		worstFirst = append(worstFirst, o)
	}
	slices.SortFunc(worstFirst, func(a, b Overload) int {
		return cmp.Or(cmp.Compare(b.worstExcess(), a.worstExcess()), strings.Compare(a.Sector, b.Sector))
	})
	return worstFirst, hours / stepsPerHour, excess / stepsPerHour
}

func (o Overload) worstExcess() float64 { return float64(o.Entries) - o.Capacity }

// HourDelay is the delay charged to a sector by the flights that asked to
// enter it in one UTC hour.
type HourDelay struct {
	Sector           string
	Hour             unit.Time
	Flights, Minutes int
}

// DelayByHour sums delays by sector, then hour.
func DelayByHour(delays []Delay) []HourDelay {
	sums := map[HourDelay]HourDelay{}
	for _, d := range delays {
		key := HourDelay{Sector: d.Sector, Hour: unit.Time(math.Floor(float64(d.Entry)/float64(unit.Hour)) * float64(unit.Hour))}
		sums[key] = HourDelay{key.Sector, key.Hour, sums[key].Flights + 1, sums[key].Minutes + d.Minutes}
	}
	return slices.SortedFunc(maps.Values(sums), func(a, b HourDelay) int {
		return cmp.Or(strings.Compare(a.Sector, b.Sector), cmp.Compare(a.Hour, b.Hour))
	})
}

// Cause is a sector's part in a day's delay.
type Cause struct {
	Sector  string `json:"sector"`
	Minutes int    `json:"delay_min"`
	Flights int    `json:"delayed_flights"`
	// Worst is the shortest run of hours that holds over half of Minutes, and
	// WorstMinutes is what it holds.
	Worst        unit.Interval `json:"worst_hours"`
	WorstMinutes int           `json:"worst_hours_delay_min"`
}

// Causes returns the sectors that are charged with delay, the most first. It
// takes what DelayByHour returns, for one day or several runs of it.
func Causes(hours []HourDelay) []Cause {
	bySector := map[string][]HourDelay{}
	for _, h := range hours {
		bySector[h.Sector] = append(bySector[h.Sector], h)
	}
	var causes []Cause
	for sector, own := range bySector {
		slices.SortFunc(own, func(a, b HourDelay) int { return cmp.Compare(a.Hour, b.Hour) })
		c := Cause{Sector: sector}
		for _, h := range own {
			c.Minutes, c.Flights = c.Minutes+h.Minutes, c.Flights+h.Flights
		}
		for first := range own {
			sum := 0
			for _, last := range own[first:] {
				sum += last.Minutes
				run := unit.Interval{Start: own[first].Hour, End: last.Hour.Add(unit.Hour)}
				better := cmp.Or(cmp.Compare(run.Duration(), c.Worst.Duration()), c.WorstMinutes-sum) < 0
				if 2*sum > c.Minutes && (c.WorstMinutes == 0 || better) {
					c.Worst, c.WorstMinutes = run, sum
				}
			}
		}
		causes = append(causes, c)
	}
	slices.SortFunc(causes, func(a, b Cause) int { return cmp.Or(b.Minutes-a.Minutes, strings.Compare(a.Sector, b.Sector)) })
	return causes
}
