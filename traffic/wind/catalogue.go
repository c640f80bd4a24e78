package wind

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"atmsim/traffic/unit"
	"atmsim/traffic/wind/internal/grib"
)

// catalogue lists the fields of a GRIB file, by time and level.
type catalogue struct {
	fields map[slot]*grib.Field
	// repeated marks the slots for which one model run has several fields.
	repeated map[slot]bool
	grid     grib.Grid
	// pressures are in falling order, and times in rising order.
	pressures []unit.Pascals
	times     []unit.Time
}

// slot identifies a field by its quantity, time and pressure.
type slot struct {
	time     unit.Time
	pressure unit.Pascals
	quantity grib.Quantity
}

func (s slot) String() string {
	return fmt.Sprintf("%v at %g hPa for %s", s.quantity, s.pressure/100, clock(s.time))
}

func clock(t unit.Time) string { return t.UTC().Format("2006-01-02 15:04") }

func slotOf(f *grib.Field) slot { return slot{unit.Time(f.Valid.Unix()), f.Pressure, f.Quantity} }

func fieldError(f *grib.Field, err error) error {
	return fmt.Errorf("message %d, %v: %w", f.Message, slotOf(f), err)
}

// readCatalogue takes, for each slot, the first field of the latest model run.
func readCatalogue(ctx context.Context, file io.ReaderAt, size int64) (*catalogue, error) {
	index, err := grib.Scan(ctx, file, size)
	if err != nil {
		return nil, err
	}
	c := &catalogue{fields: map[slot]*grib.Field{}, repeated: map[slot]bool{}}
	var refusal error
	for i := range index.Fields {
		f := &index.Fields[i]
		s := slotOf(f)
		if earlier := c.fields[s]; earlier == nil || f.Issued.After(earlier.Issued) {
			c.fields[s], c.repeated[s] = f, false
		} else if f.Issued.Equal(earlier.Issued) {
			c.repeated[s] = true
		}
		if f.Refusal != nil && refusal == nil {
			refusal = fieldError(f, f.Refusal)
		}
		if f.Quantity != grib.Temperature {
			c.pressures, c.times = append(c.pressures, s.pressure), append(c.times, s.time)
			if f.Refusal == nil && c.grid.Rows == 0 {
				c.grid = f.Grid
			}
		}
	}
	switch {
	case c.grid.Rows > 0:
	case refusal != nil:
		return nil, refusal
	case index.OtherWinds > 0:
		return nil, errors.New("its wind is at the surface, on model levels or a mean over time: want u and v on pressure levels, at given times")
	default:
		return nil, fmt.Errorf("it holds no wind in its %d messages: want u and v on pressure levels", index.Messages)
	}
	slices.SortFunc(c.pressures, func(a, b unit.Pascals) int { return cmp.Compare(b, a) })
	slices.Sort(c.times)
	c.pressures, c.times = slices.Compact(c.pressures), slices.Compact(c.times)
	return c, nil
}

// period is the number of columns that go round the globe, or zero if the grid
// does not.
func (c *catalogue) period() int {
	turn := 360 / c.grid.LonStep
	if period := math.Round(turn); math.Abs(turn-period) < 0.1 && period <= float64(c.grid.Columns) {
		return int(period)
	}
	return 0
}

// coverage returns the places, levels and times that the file has.
func (c *catalogue) coverage() coverage {
	g := c.grid
	l := lattice{lons: ruler{g.West, g.LonStep, g.Columns}, lats: ruler{g.South, g.LatStep, g.Rows}, times: slices.Clone(c.times)}
	if period := c.period(); period > 0 {
		l.lons = ruler{g.West, 360 / float64(period), period + 1}
	}
	for _, pressure := range c.pressures {
		l.alts = append(l.alts, altitudeOf(pressure))
	}
	return coverage{l}
}

// selection is the part of a file that a day needs.
type selection struct {
	lattice
	// columns and rows are the file's, for each of the lattice's.
	columns, rows []int
	// layers hold each quantity's field, for each time and then each level. A
	// temperature may be nil.
	layers   [][3]*grib.Field
	warnings []string
}

// What is read reaches this far beyond the plan, for manoeuvres, delays and
// what-if changes.
const (
	spareDegrees           = 3
	spareHeight  unit.Feet = 4000
	spareTime              = unit.Time(3 * unit.Hour)
)

// maxNodes is the most nodes that are kept, at 12 bytes each. Europe at 0.25°,
// on 20 levels at every hour, has about as many.
const maxNodes = 1 << 25

// choose picks the times, levels and points round a day's extent, from the
// lattice of the whole file.
func (c *catalogue) choose(whole lattice, e extent, mostNodes int) (*selection, error) {
	firstTime, lastTime := bracket(whole.times.locate(e.Start-spareTime), whole.times.locate(e.End+spareTime))
	firstLevel, lastLevel := bracket(whole.alts.locate(e.low-spareHeight), whole.alts.locate(e.high+spareHeight))
	s := &selection{lattice: lattice{times: whole.times[firstTime : lastTime+1], alts: whole.alts[firstLevel : lastLevel+1]}}
	if err := c.chooseFields(s, c.times[firstTime:lastTime+1], c.pressures[firstLevel:lastLevel+1]); err != nil {
		return nil, err
	}

	lons, lats := whole.lons, whole.lats
	south, north := bracket(lats.locate(e.south-spareDegrees-lats.first), lats.locate(e.north+spareDegrees-lats.first))
	width := min(e.east-e.west+2*spareDegrees, 360)
	from := lons.eastOf((e.west+e.east)/2) - width/2
	west, east, period := 0, lons.nodes-1, c.period()
	if period > 0 {
		west = int(math.Floor(from / lons.step))
		east = min(int(math.Ceil((from+width)/lons.step)), west+period)
	} else if from+360 > lons.length() && from+width < 360 { // the day does not reach round to the grid's other side
		west, east = bracket(lons.locate(from), lons.locate(from+width))
	}
	stride := 1
	for ((east-west)/stride+1)*((north-south)/stride+1) > max(mostNodes/len(s.layers), 1) {
		stride++
	}
	if stride > 1 {
		s.warnings = append(s.warnings, fmt.Sprintf("the day spans over %d of its points, so they are read %g° apart", mostNodes, float64(stride)*lats.step))
	}
	for column := west; column <= east; column += stride {
		if period > 0 {
			s.columns = append(s.columns, (column%period+period)%period)
		} else {
			s.columns = append(s.columns, column)
		}
	}
	for row := south; row <= north; row += stride {
		s.rows = append(s.rows, row)
	}
	s.lons = ruler{lons.at(west), lons.step * float64(stride), len(s.columns)}
	s.lats = ruler{lats.at(south), lats.step * float64(stride), len(s.rows)}
	return s, nil
}

// bracket returns the nodes that enclose two places.
func bracket(from, to between) (first, last int) {
	return from.node, to.node + int(math.Ceil(to.share))
}

func (c *catalogue) chooseFields(s *selection, times []unit.Time, pressures []unit.Pascals) error {
	var standard, repeated []slot
	for _, time := range times {
		for _, pressure := range pressures {
			var layer [3]*grib.Field
			for q := range layer {
				at := slot{time, pressure, grib.Quantity(q)}
				switch f := c.fields[at]; {
				case f == nil && at.quantity == grib.Temperature:
					standard = append(standard, at)
				case f == nil:
					return fmt.Errorf("it has no %v: want u and v on the same levels at each time", at)
				case f.Refusal != nil:
					return fieldError(f, f.Refusal)
				case !f.Grid.Same(c.grid):
					return fieldError(f, errors.New("its grid is not that of the first wind in the file: want one grid for all"))
				default:
					if layer[q] = f; c.repeated[at] {
						repeated = append(repeated, at)
					}
				}
			}
			s.layers = append(s.layers, layer)
		}
	}
	if slices.ContainsFunc(s.layers, func(layer [3]*grib.Field) bool { return layer[grib.East].AlongAxes }) {
		s.warnings = append(s.warnings, "its u and v are marked as running along a grid's axes. If it was remapped from a projection, "+
			"they were not turned to east and north, and the wind's direction may be tens of degrees off: give atmsim the original file, and follow its advice")
	}
	if len(standard) == len(s.layers) {
		s.warnings = append(s.warnings, "it has no temperature, so that of standard air is used")
	} else if len(standard) > 0 {
		s.warnings = append(s.warnings, fmt.Sprintf("it lacks %d fields of temperature, such as %v: standard air is used there", len(standard), standard[0]))
	}
	if len(repeated) > 0 {
		s.warnings = append(s.warnings, fmt.Sprintf("it holds %d fields more than once, such as %v, and the first of each is used: pick another member of an ensemble with: grib_copy -w number=N IN OUT", len(repeated), repeated[0]))
	}
	return nil
}
