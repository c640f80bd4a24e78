package wind

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"atmsim/internal/isa"
	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/internal/testgrib"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// These tests run each command that a message advises, and read what it makes.

// advisedAir follows the advice that a file draws, and returns the air at FL340
// over a place in the file that results.
func advisedAir(t *testing.T, path string, at time.Time, place orb.Point) Air {
	t.Helper()
	flight := testflight.Map{Centre: place, Zero: unit.At(at)}.Flight("A", testflight.Fix{0, 0, 0, 34000}, testflight.Fix{60, 7, 0, 34000})
	f, err := ReadGRIB(t.Context(), traffic.Source{Path: path}, dayOf(t, flight), ReadOptions{})
	if err == nil && len(f.Warnings) == 0 {
		t.Fatal("the file is read as it is")
	}
	message := fmt.Sprint(err)
	if err == nil {
		message = strings.Replace(f.Warnings[0], "=N ", "=0 ", 1)
	}
	f, err = ReadGRIB(t.Context(), traffic.Source{Path: testenv.FollowAdvice(t, message, path, "wind.grib")}, dayOf(t, flight), ReadOptions{})
	// A regional grid that is remapped to the globe has no wind round it.
	if err != nil || len(f.Warnings) > 1 || len(f.Warnings) == 1 && !strings.Contains(f.Warnings[0], "missing at some points") {
		t.Fatalf("after %s\ngot %v, %q", message, err, cmp.Or(f, &Forecast{}).Warnings)
	}
	return f.At(flight.Points[0])
}

func expectWind(t *testing.T, got Air, u, v float64) {
	t.Helper()
	if east, north := float64(got.East)*isa.MetresPerSecondPerKnot, float64(got.North)*isa.MetresPerSecondPerKnot; math.Hypot(east-u, north-v) > 0.3 {
		t.Errorf("got u %.2f and v %.2f m/s, want %.2f and %.2f", east, north, u, v)
	}
}

// fromSample makes u = 40, v = 0 and t = 220 at 250 hPa and noon, on the grid of
// one of the samples of ecCodes with some keys set.
func fromSample(t *testing.T, dir, sample, keys string) string {
	t.Helper()
	samples := strings.TrimSpace(testenv.Shell(t, dir, "codes_info -s"))
	for name, value := range map[string]int{"u": 40, "v": 0, "t": 220} {
		testenv.Shell(t, dir, fmt.Sprintf("grib_set -s %sdataDate=20260717,dataTime=1200,typeOfLevel=isobaricInhPa,level=250,shortName=%s %s/%s.tmpl one && grib_set -d %d one %[2]s",
			keys, name, samples, sample, value))
	}
	testenv.Shell(t, dir, "cat u v t > made")
	return filepath.Join(dir, "made")
}

func TestAdviceOnPackingsAndArchivesWorks(t *testing.T) {
	plain := testgrib.Save(t, testgrib.Encode(testgrib.Weather(func(lon, lat float64, _ int, _ time.Time) (u, v, t float64) {
		return 30 + lon, lat - 55, 220 + lon
	}).Fields(testgrib.Europe, testgrib.Levels, noon)...)).Path
	for _, command := range []string{
		"grib_set -r -s packingType=grid_jpeg %s made", "grib_set -r -s packingType=grid_ieee %s made",
		"gzip < %s > made", "bzip2 < %s > made", "zstd < %s > made", "7z a made.zip %s && mv made.zip made",
		"grib_set -s productDefinitionTemplateNumber=1,number=0 %[1]s a && grib_set -s number=1 a b && cat a b > made",
	} {
		t.Run(command, func(t *testing.T) {
			dir := t.TempDir()
			testenv.Shell(t, dir, fmt.Sprintf(command, plain))
			expectWind(t, advisedAir(t, filepath.Join(dir, "made"), noon, orb.Point{5, 45}), 35, -10)
		})
	}
}

func TestAdviceOnGridsWorks(t *testing.T) {
	for _, sample := range []string{"regular_gg_pl_grib2", "reduced_gg_pl_32_grib2", "reduced_gg_pl_32_grib1"} {
		t.Run(sample, func(t *testing.T) {
			expectWind(t, advisedAir(t, fromSample(t, t.TempDir(), sample, ""), noon, orb.Point{5, 45}), 40, 0)
		})
	}
	t.Run("spherical harmonics", func(t *testing.T) {
		dir := t.TempDir()
		testenv.Shell(t, dir, "cdo gp2sp "+fromSample(t, dir, "regular_gg_pl_grib2", "")+" spectral")
		expectWind(t, advisedAir(t, filepath.Join(dir, "spectral"), noon, orb.Point{5, 45}), 40, 0)
	})
}

// A wind along a grid's x axis must blow from each point of a row to the next.
func TestAdviceTurnsAWindAlongAGridsAxes(t *testing.T) {
	const plane = "Nx=16,Ny=31,latitudeOfFirstGridPointInDegrees=40,longitudeOfFirstGridPointInDegrees=350,DxInMetres=50000,DyInMetres=50000,jScansPositively=1,resolutionAndComponentFlags=8,"
	const rotated = "latitudeOfSouthernPoleInDegrees=-35,longitudeOfSouthernPoleInDegrees=10,uvRelativeToGrid=1,"
	const cone = "gridType=lambert," + plane + "LoVInDegrees=20,Latin1InDegrees=35,Latin2InDegrees=55,"
	for _, c := range [][2]string{
		{"polar_stereographic_pl_grib2", cone + "LaDInDegrees=35,"},
		{"polar_stereographic_pl_grib1", cone},
		{"polar_stereographic_pl_grib2", plane + "orientationOfTheGridInDegrees=20,LaDInDegrees=60,"},
		{"polar_stereographic_pl_grib1", plane + "orientationOfTheGridInDegrees=20,"},
		{"rotated_ll_pl_grib2", rotated + "latitudeOfFirstGridPointInDegrees=20,latitudeOfLastGridPointInDegrees=5,longitudeOfLastGridPointInDegrees=27.5,longitudeOfFirstGridPointInDegrees=20,iDirectionIncrementInDegrees=0.5,jDirectionIncrementInDegrees=0.5,"},
	} {
		t.Run(c[0], func(t *testing.T) {
			dir := t.TempDir()
			path := fromSample(t, dir, c[0], c[1])
			lines := strings.Split(testenv.Shell(t, dir, "grib_get_data -L '%.6f %.6f' u"), "\n")
			var row [3]orb.Point // round the middle of the grid
			for i := range row {
				if _, err := fmt.Sscan(lines[1+15*16+7+i], &row[i][1], &row[i][0]); err != nil {
					t.Fatal(err)
				}
				row[i][0] = math.Remainder(row[i][0], 360)
			}
			sin, cos := math.Sincos((geo.Bearing(row[0], row[1]) + geo.Bearing(row[1], row[2])) / 2 * radiansPerDegree)
			if math.Abs(cos) < 0.2 {
				t.Fatal("the grid's rows run too nearly east to tell")
			}
			expectWind(t, advisedAir(t, path, noon, row[1]), 40*sin, 40*cos)
		})
	}
}

func TestAdviceOnNetCDFWorks(t *testing.T) {
	t.Run("as the Climate Data Store writes it", func(t *testing.T) {
		text := `netcdf era5 {
dimensions: valid_time = 1; pressure_level = 1; latitude = 2; longitude = 2;
variables:
	int64 number; string expver(valid_time);
	int64 valid_time(valid_time); valid_time:standard_name = "time"; valid_time:units = "seconds since 1970-01-01";
	double pressure_level(pressure_level); pressure_level:units = "hPa"; pressure_level:positive = "down";
	double latitude(latitude); latitude:units = "degrees_north";
	double longitude(longitude); longitude:units = "degrees_east";`
		for name, standard := range map[string]string{"u": "eastward_wind", "v": "northward_wind", "t": "air_temperature"} {
			text += fmt.Sprintf(`float %s(valid_time, pressure_level, latitude, longitude); %[1]s:standard_name = %q; %[1]s:coordinates = "number expver";`, name, standard)
		}
		text += fmt.Sprintf(`data: number = 0; expver = "0001"; valid_time = %d; pressure_level = 250; latitude = 50, 40; longitude = -10, 10;
	u = 10, 20, 30, 40; v = -5, -5, -5, -5; t = 220, 220, 220, 220; }`, noon.Unix())
		dir := t.TempDir()
		testenv.Write(t, filepath.Join(dir, "era5.cdl"), text)
		testenv.Shell(t, dir, "ncgen -4 -o era5.nc era5.cdl")
		expectWind(t, advisedAir(t, filepath.Join(dir, "era5.nc"), noon, orb.Point{0, 42.5}), 30, -5)
	})
	t.Run("with time as the last dimension", func(t *testing.T) {
		path := testenv.Shared(t, "samples/wind/era5-pycontrails.nc")
		var want [2]float64
		for i, name := range []string{"eastward_wind", "northward_wind"} {
			text := testenv.Shell(t, t.TempDir(), "ncpdq -U "+path+" plain.nc && ncks -H -C -s %f -d longitude,-33.5 -d latitude,54. -d level,250. -d time,3 -v "+name+" plain.nc")
			if _, err := fmt.Sscan(text, &want[i]); err != nil {
				t.Fatal(err)
			}
		}
		expectWind(t, advisedAir(t, path, time.Date(2019, 1, 1, 3, 0, 0, 0, time.UTC), orb.Point{-33.5, 54}), want[0], want[1])
	})
}
