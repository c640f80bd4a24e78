package grib

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"atmsim/internal/testenv"
	"atmsim/internal/testgrib"
)

var issued = time.Date(2000, 12, 31, 18, 0, 0, 0, time.UTC)

// swirl differs from point to point, but for a calm patch.
func swirl(lon, lat float64) float64 {
	if lat > 52 {
		return 7
	}
	return math.Round(3000*math.Sin(lon*math.Pi/30)+90*lat-5000) / 100
}

// holed lacks a run of points, and some single ones.
func holed(lon, lat float64) float64 {
	if lat == 45 || math.Mod(lon+lat+720, 20) == 0 {
		return math.NaN()
	}
	return swirl(lon, lat)
}

// form is a field, and a file that holds it last.
type form struct {
	name  string
	field testgrib.Field
	file  []byte
}

// forms returns each edition, packing, scanning order, origin and kind of gap.
func forms() (all []form) {
	for _, scanning := range []byte{0, 0x40, 0x80, 0xc0, 0x20, 0xe0, 0x10} {
		for _, west := range []float64{-20, 0, 160, -180} {
			for gaps, value := range []func(lon, lat float64) float64{swirl, holed, holed} {
				f := testgrib.Field{Name: "v", HPa: 250, Issued: issued, StepHours: 9, Grid: testgrib.Europe, Value: value, NoBitmap: gaps == 2}
				f.Grid.Scanning, f.Grid.West = scanning, west
				name := fmt.Sprintf("scanning %#x, from %g°, gaps %d, ", scanning, west, gaps)
				if gaps < 2 && scanning != 0x10 {
					all = append(all, form{name + "edition 1", f, testgrib.Edition1(f)})
				}
				for f.Packing = range testgrib.SecondDifferences + 1 {
					if u := f; gaps < 2 || f.Packing != testgrib.Simple {
						u.Name, u.Value = "u", func(lon, lat float64) float64 { return -value(lon, lat) }
						all = append(all, form{name + fmt.Sprint("packing ", f.Packing), f, testgrib.Edition2(u, f)})
					}
				}
			}
		}
	}
	return all
}

func scan(t *testing.T, file []byte) []Field {
	t.Helper()
	index, err := Scan(t.Context(), bytes.NewReader(file), int64(len(file)))
	if err != nil || len(index.Fields) == 0 {
		t.Fatalf("got %d fields, %v", len(index.Fields), err)
	}
	return index.Fields
}

func unpackAll(t *testing.T, file []byte, f Field) []float32 {
	t.Helper()
	values, err := f.Values(bytes.NewReader(file), f.Grid.Columns*f.Grid.Rows, nil)
	testenv.Check(t, err)
	return values
}

func near(got float32, want, tolerance float64) bool {
	return math.Abs(float64(got)-want) <= tolerance || math.IsNaN(float64(got)) && math.IsNaN(want)
}

// checkValues also checks that unpacking a part gives the start of the whole.
func checkValues(t *testing.T, name string, file []byte, f Field, value func(lon, lat float64) float64, tolerance float64) {
	t.Helper()
	g, values := f.Grid, unpackAll(t, file, f)
	for row := range g.Rows {
		for column := range g.Columns {
			lon, lat := g.West+float64(column)*g.LonStep, g.South+float64(row)*g.LatStep
			if got := values[g.Index(column, row)]; !near(got, value(lon, lat), tolerance) {
				t.Fatalf("%s: at %v°E %v°N got %v, want %v", name, lon, lat, got, value(lon, lat))
			}
		}
	}
	for n := 1; n < len(values); n += 1 + n/2 {
		part, err := f.Values(bytes.NewReader(file), n, nil)
		if err != nil || !slices.EqualFunc(part, values[:n], func(a, b float32) bool { return near(a, float64(b), 0) }) {
			t.Fatalf("%s: the first %d values differ from those of the whole: %v", name, n, err)
		}
	}
}

func TestEveryFormGivesItsValues(t *testing.T) {
	for _, c := range forms() {
		file := slices.Concat([]byte("HUXK25 KWBC\r\r\n"), c.file, make([]byte, 7))
		fields := scan(t, file)
		f := fields[len(fields)-1]
		if f.Quantity != North || f.Pressure != 25000 || !f.Valid.Equal(issued.Add(9*time.Hour)) || f.Grid.West != c.field.Grid.West || f.Grid.South != 30 {
			t.Fatalf("%s: got %+v", c.name, f)
		}
		checkValues(t, c.name, file, f, c.field.Value, 1e-4)
	}
}

// terrain has flat, gentle, rough and random parts, so that CCSDS packing uses
// each of its codes.
func terrain(lon, lat float64) float64 {
	switch noise := math.Mod(math.Abs(math.Sin(lon*12.9+lat*78.2))*43758, 1); {
	case lat > 30 || lat > 22 && lat < 28:
		return 10
	case lat > 18:
		return 10 + 0.01*math.Floor(noise*1.15)
	case lat > 10:
		return math.Round(1000+30*lon*noise) / 100
	default:
		return math.Round(noise*4095) / 100
	}
}

var terrainField = testgrib.Field{Name: "u", HPa: 300, Issued: issued, Grid: testgrib.Grid{Step: 1, Columns: 71, Rows: 70}, Value: terrain}

// ccsdsForms are the settings with which ecCodes packed terrainField into
// testdata, and the error that each allows.
var ccsdsForms = map[string]struct {
	settings  string
	tolerance float64
}{
	"ccsds-12-bits": {"bitsPerValue=12", 0.01},
	"ccsds-24-bits": {"bitsPerValue=24,ccsdsBlockSize=16,ccsdsRsi=20", 1e-4},
	"ccsds-8-bits":  {"bitsPerValue=8,ccsdsBlockSize=8", 0.2},
	"ccsds-raw":     {"bitsPerValue=4,ccsdsFlags=22", 2.6},
}

func TestCCSDS(t *testing.T) {
	for name, c := range ccsdsForms {
		file := testenv.Read(t, "testdata", name+".grib2")
		f := scan(t, file)[0]
		if f.packing.template != 42 {
			t.Fatalf("%s has template 5.%d", name, f.packing.template)
		}
		checkValues(t, name, file, f, terrain, c.tolerance)
	}
}

// ECMWF's way to give the length of a large message of edition 1.
func TestLargeMessageOfEdition1(t *testing.T) {
	f := terrainField
	file := testgrib.Edition1(f)
	units := (len(file) - 4 + 119) / 120
	const dataSection = 8 + 28 + 32
	copy(file[4:], []byte{0x80, byte(units >> 8), byte(units)})
	copy(file[dataSection:], []byte{0, 0, byte(120*units + 4 - len(file))})
	checkValues(t, "large", file, scan(t, file)[0], terrain, 1e-4)
}

// firstFault reads all of a file.
func firstFault(ctx context.Context, file []byte, mostPoints int) error {
	index, err := Scan(ctx, bytes.NewReader(file), int64(len(file)))
	for _, f := range index.Fields {
		if points := f.Grid.Columns * f.Grid.Rows; err == nil && points <= mostPoints {
			_, err = f.Values(bytes.NewReader(file), points, nil)
		}
	}
	return err
}

func TestRefusalsNameTheCauseAndTheCure(t *testing.T) {
	f := testgrib.Field{Name: "u", HPa: 250, Issued: issued, Grid: testgrib.Europe, Value: swirl}
	one, two := testgrib.Edition1(f), testgrib.Edition2(f)
	// The byte before each section's first octet.
	const grid1, data1, origin2, grid2, packing2 = 35, 67, 15, 36, 142
	patched := func(file []byte, at int, octets ...byte) []byte {
		file = slices.Clone(file)
		copy(file[at:], octets)
		return file
	}
	for want, file := range map[string][]byte{
		"JPEG 2000 (template 5.40)|grib_set -r -s packingType=grid_simple": patched(two, packing2+11, 40),
		"Lambert conformal (template 3.30)|cdo remapbil":                   patched(two, grid2+14, 30),
		"reduced|-setgridtype,regular":                                     patched(two, grid2+11, 2),
		"Gaussian (type 4)|cdo remapbil":                                   patched(one, grid1+6, 4),
		"spherical harmonics|sp2gp":                                        patched(one, grid1+6, 50),
		"second-order|grib_set":                                            patched(one, data1+4, 0x40),
		"65534 by 65534 points|sellonlatbox":                               patched(one, grid1+7, 255, 254, 255, 254),
		"impossible in its scanning order":                                 patched(two, grid2+72, 0x40),
		"2000-13-31":                                                       patched(two, origin2+15, 13),
		"values do not fit":                                                patched(two, packing2+20, 30),
		"edition 3":                                                        patched(two, 7, 3),
		"message 2|cut short":                                              slices.Concat(two, two[:len(two)-1]),
		"message 1|cut short":                                              one[:len(one)/2],
		"damaged":                                                          patched(two, len(two)-1, '8'),
		"follows message 1|not GRIB":                                       slices.Concat(two, make([]byte, maxFiller), two),
		"NetCDF|cdo -a -f grb2":                                            []byte("\x89HDF\r\n"),
		"gunzip":                                                           {0x1f, 0x8b, 8},
		"not a GRIB file":                                                  nil,
	} {
		err := firstFault(t.Context(), file, maxPoints)
		for part := range strings.SplitSeq(want, "|") {
			if err == nil || !strings.Contains(err.Error(), part) {
				t.Errorf("got %v, want %q", err, part)
			}
		}
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if err := firstFault(stopped, two, maxPoints); !errors.Is(err, context.Canceled) {
		t.Errorf("after Ctrl-C, got %v", err)
	}
}

func FuzzScanAndUnpack(f *testing.F) {
	for _, c := range forms()[:13] {
		f.Add(c.file)
	}
	if file, err := os.ReadFile("testdata/ccsds-8-bits.grib2"); err == nil {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) { _ = firstFault(t.Context(), file, 1<<16) })
}
