package promises

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"atmsim/internal/testgrib"
)

// outputs runs each command so that it has something to say in every field, and
// notes the names in what it writes.
func (s probe) outputs() {
	const airspace = " --region sky.geojson --sectors sky.geojson --capacities capacities.csv"
	s.run("run day.csv --out plain")
	s.run("run day.csv --out changed --growth 2 --growth-type A320 --growth-hours 08:00-10:00 --scatter 1m --direct" +
		" --close closed.geojson --close-hours 08:00-12:00 --speed-error 2 --altitude-unit ft" + airspace)
	s.run("run day.csv --out loaded" + airspace)
	for _, folder := range []string{"plain", "changed", "loaded"} {
		s.folder("run", folder)
	}
	s.run("study study.yaml --out study")
	s.folder("study", "study")
	s.run("batch day.csv --out batch --settle 0s" + airspace)
	s.folder("batch", "batch")
	s.folder("batch/DAY", "batch/day")

	s.laterOutputs()

	s.json("inspect-traffic", s.run("inspect --json day.csv"))
	s.json("inspect-airspace", s.run("inspect --json sky.geojson"))
	s.run("generate roundabout --aircraft 2 --out problems.jsonl")
	s.file("generate", "problems.jsonl")
	s.json("solve", s.run("solve problems.jsonl"))
	for _, name := range []string{"out.csv", "out.geojson"} {
		s.run("convert day.csv " + name)
		s.file("convert", name)
	}

	for _, line := range []string{"run missing.csv", "run --no-such-flag", "run day.csv --no-resolve --no-report --max-residual 0"} {
		_, _, status := s.try(strings.Fields(line)...)
		s.note("status", strconv.Itoa(status), "of atmsim", line)
	}
}

// laterOutputs does the same for what release 0.2.0 added.
func (s probe) laterOutputs() {
	air := testgrib.Steady(20, 0).Fields(testgrib.Europe, testgrib.Levels, time.Date(2026, 7, 17, 9, 0, 0, 0, time.UTC))
	s.check(os.WriteFile(filepath.Join(s.dir, "wind.grib2"), testgrib.Encode(air...), 0o666))
	const centre = " --sectors halves.geojson --groups groups.csv --capacities tight.csv --opening auto"
	s.run("run day.csv --out over --preset operational --wind wind.grib2 --refly-wind wind.grib2 --positions 1" + centre)
	s.run("run day.csv --out regulated --regulate least-delay --close closed.geojson --route-extension --exempt K" + centre)
	s.folder("run", "over")
	s.folder("run", "regulated")
	s.run("compare loaded changed --out comparison")
	s.folder("compare", "comparison")
	s.run("study delay.yaml --out delay")
	s.folder("study", "delay")
	s.run("batch day.csv next.csv --out regulated-days --settle 0s --regulate fpfs" + centre)
	s.folder("batch", "regulated-days")
	s.run("generate sectors day.csv --region sky.geojson --count 2 --out invented")
	s.folder("generate-sectors", "invented")
}

func (s probe) folder(kind, dir string) {
	entries, err := os.ReadDir(filepath.Join(s.dir, dir))
	s.check(err)
	for _, entry := range entries {
		if !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			s.note("file", kind+"/"+entry.Name())
			s.file(kind, filepath.Join(dir, entry.Name()))
		}
	}
}

func (s probe) file(kind, path string) {
	name, data := kind+"/"+filepath.Base(path), s.read(filepath.Join(s.dir, path))
	switch filepath.Ext(path) {
	case ".json", ".jsonl", ".geojson":
		s.json(name, data)
	case ".csv":
		s.csv(name, data)
	case ".prom":
		s.metrics(name, data)
	}
}

// csv notes each column with its place, which is how cut and awk find it.
func (s probe) csv(name string, data []byte) {
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	s.check(err)
	for i, column := range rows[0] {
		if name == "study/runs.csv" { // its places depend on the study
			s.note("column", name, column)
		} else {
			s.note("column", name, fmt.Sprintf("%02d", i+1), column)
		}
		if column == "metric" || column == "key" && name == "compare/figures.csv" {
			for _, row := range rows[1:] {
				s.note("metric", name, row[i])
			}
		}
	}
}

var (
	sample     = regexp.MustCompile(`(?m)^\w+(\{.*\})?`)
	batchLabel = regexp.MustCompile(`batch="[^"]*"`)
)

// metrics notes each series of a Prometheus text file.
func (s probe) metrics(name string, data []byte) {
	for _, series := range sample.FindAllString(string(data), -1) {
		s.note("metric", name, batchLabel.ReplaceAllString(series, "batch"))
	}
}

// json notes the path and the type of each value in a stream of JSON documents.
func (s probe) json(name string, data []byte) {
	for documents := json.NewDecoder(bytes.NewReader(data)); ; {
		var document any
		err := documents.Decode(&document)
		if errors.Is(err, io.EOF) {
			return
		}
		s.check(err)
		s.value(name, "", document)
	}
}

func (s probe) value(name, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		if event, ok := value["message"].(string); ok && path == "" {
			path = strconv.Quote(event)
		}
		for key, inner := range value {
			if _, err := strconv.Atoi(key); err == nil {
				key = "N" // a count by size
			}
			if strings.HasSuffix(path, ".figures") { // only a metric that varies has an interval
				s.note("metric", name, key)
				key = "METRIC"
			}
			s.value(name, path+"."+key, inner)
		}
	case []any:
		s.note("key", name, path, "list")
		for _, inner := range value {
			s.value(name, path+"[]", inner)
		}
	case float64:
		s.note("key", name, path, "number")
	case nil:
	default:
		s.note("key", name, path, fmt.Sprintf("%T", value))
	}
}
