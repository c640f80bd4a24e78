package wind

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"atmsim/internal/isa"
	"atmsim/internal/parallel"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind/internal/grib"
)

// Forecast is the air of a weather model: a forecast, or an analysis of the past.
type Forecast struct {
	grid
	// Warnings tell what the file lacks, and what stands in for it.
	Warnings []string
}

// At interpolates in place, pressure altitude and time. Beyond what was read,
// the nearest wind holds.
func (f *Forecast) At(p traffic.Point) Air { return f.grid.At(p) }

// ReadOptions are the choices of ReadGRIB. The zero value is a good default.
type ReadOptions struct {
	// AnyDate moves a file of other dates, by whole days, onto the day's own.
	AnyDate bool
	// Workers is how many fields are unpacked at once; zero means one.
	Workers int
}

// ReadGRIB reads from a GRIB file the wind and temperature that a day needs. It
// refuses a file that does not cover the day's place, levels or hours.
func ReadGRIB(ctx context.Context, source traffic.Source, day *Day, opts ReadOptions) (*Forecast, error) {
	if day == nil || len(day.samples) == 0 || opts.Workers < 0 {
		return nil, errors.New("wind: ReadGRIB wants a day from NewDay, and zero or more workers")
	}
	var f *Forecast
	err := withGRIB(ctx, source, func(file io.ReaderAt, c *catalogue) (err error) {
		f, err = readForecast(ctx, file, c, day, opts, maxNodes)
		return err
	})
	if err != nil {
		return nil, err
	}
	for i, warning := range f.Warnings {
		f.Warnings[i] = cmp.Or(source.Name, source.Path) + ": " + warning
	}
	return f, nil
}

// CheckGRIB says why a file can give no day its wind, or returns nil. It reads
// only the file's headers.
func CheckGRIB(ctx context.Context, source traffic.Source) error {
	return withGRIB(ctx, source, func(io.ReaderAt, *catalogue) error { return nil })
}

func withGRIB(ctx context.Context, source traffic.Source, use func(io.ReaderAt, *catalogue) error) error {
	name := cmp.Or(source.Name, source.Path)
	info, err := os.Stat(source.Path)
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a plain file: join GRIB files into one with: cat IN... > OUT", name)
	}
	file, err := os.Open(source.Path)
	if err != nil {
		return err
	}
	defer file.Close()
	c, err := readCatalogue(ctx, file, info.Size())
	if err == nil {
		err = use(file, c)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

func readForecast(ctx context.Context, file io.ReaderAt, c *catalogue, day *Day, opts ReadOptions, mostNodes int) (*Forecast, error) {
	f := &Forecast{}
	whole := c.coverage()
	if opts.AnyDate {
		f.Warnings = whole.moveOnto(day)
	}
	warnings, err := whole.judge(day, opts.AnyDate)
	if err != nil {
		return nil, err
	}
	part, err := c.choose(whole.lattice, extentOfSamples(day.samples), mostNodes)
	if err != nil {
		return nil, err
	}
	f.lattice, f.nodes = part.lattice, make([]node, part.size())
	if err := f.unpack(ctx, file, part, max(opts.Workers, 1)); err != nil {
		return nil, err
	}
	gaps, err := f.fillGaps(ctx, day)
	f.Warnings = slices.Concat(f.Warnings, warnings, part.warnings, gaps)
	return f, err
}

// unpack fills the nodes from the chosen fields. A missing value becomes NaN.
func (f *Forecast) unpack(ctx context.Context, file io.ReaderAt, part *selection, workers int) error {
	workers = min(workers, 8) // each holds a whole field
	buffers, errs := make([][]float32, workers), make([]error, len(part.layers))
	places := f.lons.nodes * f.lats.nodes
	parallel.Each(workers, len(part.layers), func(worker, layer int) {
		for _, field := range part.layers[layer] {
			if field == nil || ctx.Err() != nil {
				continue
			}
			var err error
			if buffers[worker], err = part.copyField(f.nodes[layer*places:][:places], file, field, buffers[worker]); err != nil {
				errs[layer] = fieldError(field, err)
				return
			}
		}
	})
	return cmp.Or(ctx.Err(), cmp.Or(errs...))
}

// Values beyond these are not air, but a damaged file or another unit. The
// strongest jet streams blow at some 300 kt.
const (
	strongestWind    = 500      // kt
	coldest, hottest = 120, 360 // K
)

// copyField unpacks a field as far as the last chosen point, and copies those
// points into a layer of nodes. It returns the buffer, for use again.
func (s *selection) copyField(layer []node, file io.ReaderAt, field *grib.Field, buffer []float32) ([]float32, error) {
	last := 0
	for _, row := range s.rows {
		for _, column := range s.columns {
			last = max(last, field.Grid.Index(column, row))
		}
	}
	values, err := field.Values(file, last+1, buffer)
	if err != nil {
		return nil, err
	}
	standard := float32(isa.Temperature(altitudeOf(field.Pressure)))
	for j, row := range s.rows {
		for i, column := range s.columns {
			value := values[field.Grid.Index(column, row)]
			if field.Quantity == grib.Temperature {
				if value < coldest || value > hottest {
					return nil, fmt.Errorf("a temperature of %g K is impossible", value)
				}
				value -= standard
			} else if value /= isa.MetresPerSecondPerKnot; value < -strongestWind || value > strongestWind {
				return nil, fmt.Errorf("a wind of %.0f kt is impossible", value)
			}
			layer[j*len(s.columns)+i][field.Quantity] = value
		}
	}
	return values, nil
}

// altitudeOf is the pressure altitude of a pressure. Above 20 km, where nothing
// is flown, it is only in the right order.
func altitudeOf(pressure unit.Pascals) unit.Feet {
	low, high := unit.Feet(-10_000), unit.Feet(1e6)
	for range 40 {
		if middle := (low + high) / 2; isa.Pressure(middle) > pressure {
			low = middle
		} else {
			high = middle
		}
	}
	return unit.Feet(math.Round(float64(low)*100) / 100)
}
