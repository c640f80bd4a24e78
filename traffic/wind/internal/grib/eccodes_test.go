package grib

import (
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"atmsim/internal/testenv"
	"atmsim/internal/testgrib"
)

var update = flag.Bool("update", false, "pack the files of testdata again, with ecCodes")

func ecCodes(t *testing.T, tool string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), testenv.Program(t, tool), args...)
	var errs strings.Builder
	cmd.Stderr = &errs
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", tool, args, err, &errs)
	}
	return string(out)
}

// compareWithEcCodes checks the name, level and time of each field in a file,
// and the place and value of each of its points.
func compareWithEcCodes(t *testing.T, path string) {
	t.Helper()
	const only = "typeOfLevel=isobaricInhPa,shortName=u/v/t"
	file, err := os.ReadFile(path)
	testenv.Check(t, err)
	fields := scan(t, file)
	heads := strings.Split(strings.TrimSpace(ecCodes(t, "grib_get", "-w", only, "-p", "shortName,level,validityDate,validityTime", path)), "\n")
	tables := strings.Split(ecCodes(t, "grib_get_data", "-w", only, "-m", "NaN", "-F", "%.9g", path), "Latitude Longitude Value")[1:]
	if len(heads) != len(fields) || len(tables) != len(fields) {
		t.Fatalf("got %d fields, and ecCodes %d and %d", len(fields), len(heads), len(tables))
	}
	points := 0
	for i, f := range fields {
		if got := fmt.Sprint(f.Quantity, " ", f.Pressure/100, " ", f.Valid.Format("20060102"), " ", 100*f.Valid.Hour()); got != strings.TrimSpace(heads[i]) {
			t.Fatalf("field %d is %q, and to ecCodes %q", i, got, heads[i])
		}
		g, values, words := f.Grid, unpackAll(t, file, f), strings.Fields(tables[i])
		if points += len(values); len(words) != 3*len(values) {
			t.Fatalf("field %d has %d points, and to ecCodes %d", i, len(values), len(words)/3)
		}
		for ; len(words) > 0; words = words[3:] {
			var x [3]float64
			for k := range x {
				if x[k], err = strconv.ParseFloat(words[k], 64); err != nil {
					t.Fatal(err)
				}
			}
			column, row := math.Round(math.Mod(x[1]-g.West+720, 360)/g.LonStep), math.Round((x[0]-g.South)/g.LatStep)
			if got := values[g.Index(int(column), int(row))]; !near(got, x[2], 1e-7*math.Abs(x[2])+1e-9) {
				t.Fatalf("field %d at %v°N %v°E is %v, and to ecCodes %v", i, x[0], x[1], got, x[2])
			}
		}
	}
	t.Logf("%d fields and %d points agree", len(fields), points)
}

func TestSamplesMatchEcCodes(t *testing.T) {
	for _, name := range []string{"ecmwf-global-2024-06.grib1", "gfs-global-2011-01-15.grib2", "ecmwf-aifs-t500-ccsds.grib2"} {
		t.Run(name, func(t *testing.T) { compareWithEcCodes(t, testenv.Shared(t, "samples/wind/"+name)) })
	}
}

func TestInventedFormsMatchEcCodes(t *testing.T) {
	var file []byte
	for _, c := range forms() {
		// ecCodes lists the places of other orders as if they ran along rows.
		if c.field.Grid.Scanning&(byColumns|alternating) == 0 {
			file = append(file, c.file...)
		}
	}
	compareWithEcCodes(t, testgrib.Save(t, file).Path)
}

func TestWhatEcCodesPacks(t *testing.T) {
	plain := testgrib.Save(t, testgrib.Edition2(terrainField)).Path
	var values []string
	for _, p := range terrainField.Grid.Points() {
		values = append(values, fmt.Sprintf("%.2f", terrain(p[0], p[1])))
	}
	for name, c := range ccsdsForms {
		packed := filepath.Join(t.TempDir(), name)
		if *update {
			packed = filepath.Join("testdata", name+".grib2")
		}
		rules := fmt.Sprintf(`set packingType="grid_ccsds"; set %s; set values={%s}; write;`, strings.ReplaceAll(c.settings, ",", "; set "), strings.Join(values, ","))
		ecCodes(t, "grib_filter", "-o", packed, testgrib.Save(t, []byte(rules)).Path, plain)
		compareWithEcCodes(t, packed)
	}
}

// A file that is really too large is slow to make, so the advice is followed on a small one.
func TestAdviceOnLargeFilesWorks(t *testing.T) {
	noon := time.Date(2026, 7, 17, 12, 0, 0, 0, time.UTC)
	path := testgrib.Save(t, testgrib.Encode(testgrib.Steady(30, 0).Fields(testgrib.Europe, []int{250}, noon, noon.AddDate(0, 0, 1))...)).Path
	follow := func(advice error) []Field {
		filled := strings.NewReplacer("YYYYMMDD", "20260717", "WEST,EAST,SOUTH,NORTH", "0,10,40,50").Replace(advice.Error())
		file := testenv.Read(t, testenv.FollowAdvice(t, filled, path, "part.grib"))
		return scan(t, file)
	}
	if day := follow(errTooManyFields); len(day) != 3 || !day[0].Valid.Equal(noon) {
		t.Errorf("one day has the fields %+v", day)
	}
	_, tooWide := newGrid(maxPoints, 2, 0, 0, 1, 1, 0)
	if box := follow(tooWide); len(box) != 6 || box[0].Refusal != nil || box[0].Grid.West != 0 || box[0].Grid.South != 40 {
		t.Errorf("the box has the fields %+v", box)
	}
}
