package study

import (
	"errors"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim"
	"atmsim/sim/job"
)

func writeFile(tb testing.TB, dir, name, text string) string {
	tb.Helper()
	path := filepath.Join(dir, name)
	testenv.Write(tb, path, text)
	return path
}

func load(tb testing.TB, dir, text string) *Study {
	tb.Helper()
	s, err := Load(tb.Context(), writeFile(tb, dir, "s.yaml", text))
	testenv.Check(tb, err)
	return s
}

func TestLoadRefusesFaultsWithTheirLine(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "bad.geojson", "{")
	writeFile(t, dir, "capacities.csv", "sector,entries\nNOWHERE,40\n")
	for text, want := range map[string]string{
		"# nothing yet":                                            "s.yaml: the file is empty",
		"```yaml\nseeds: 2\n```":                                   ":1: not valid YAML: remove the",
		"title: a\nseeds:\u00a02\nkeep: all":                       ":2: not valid YAML: there is a no-break space",
		"- a":                                                      `:1: the study: want lines`,
		"title: a\n---\ntitle: b":                                  ":2: a second document",
		"title: a\nbaseline:\n\tgrowth: 2":                         ":3: not valid YAML: indent with spaces",
		"title: a\nseeds: 2: 3":                                    ":2: not valid YAML",
		"format_version: 2\nnovelty: 1":                            ":1: the file has format version 2",
		"title: a\nvarients: {}":                                   `:2: unknown key "varients": did you mean "variants"?`,
		"title: a\ngrowth: 2":                                      ":2: growth belongs under baseline",
		"baseline:\n  seperation: 3":                               `:2: unknown key "seperation": did you mean "separation"?`,
		"baseline:\n  separation_nm: 3":                            `did you mean "separation"?`,
		"baseline:\n  floor: 3\n  zzzzzz: 1":                       `:3: unknown key "zzzzzz": want one of`,
		"baseline:\n  seed: 3":                                     ":2: all runs share the seeds",
		"baseline:\n  window: 20":                                  `:2: window is "20": want a duration`,
		"baseline:\n  separation:":                                 ":2: separation has no value",
		"baseline:\n  separation: [3, 5]":                          ":2: separation takes one value",
		"baseline:\n  separation: {a: 1}":                          ":2: separation: want a single value",
		"baseline:\n  no-resolve: maybe":                           ":2: no-resolve is \"maybe\": want true or false",
		"baseline:\n  lead: 1m\n  step: 30m\n  floor: 200":         ":3: window is 1200 s",
		"baseline:\n  speed-error: 1\n  speed_error: 2":            ":3: speed-error is already given on line 2",
		"baseline:\n  traffic: gone.csv":                           ":2: traffic: there is no file",
		"baseline:\n  traffic: .":                                  "is not a file",
		"baseline:\n  floor: 200\n  sectors: bad.geojson":          ":3: sectors cannot be used",
		"baseline:\n  region: france\n  region-code: XX":           ":3: region-code cannot be used",
		"baseline:\n  capacities: capacities.csv":                  `:2: capacities cannot be used: capacities.csv: no such sector: "NOWHERE" (line 2)`,
		"baseline:\n  grid: 7":                                     ":2: grid is 7°",
		"variants:\n  a:\n    separation: -3":                      ":3: separation is -3",
		"variants:\n  a:\n  separation: 3":                         `:2: variant "a" changes nothing`,
		"variants:\n  baseline: {separation: 3}":                   ":2: the name baseline is taken",
		"variants:\n  a: {floor: 200}\nsweep: {floor: [1]}":        `:2: variant "a" sets floor, which the sweep on line 3`,
		"sweep:\n  separation: 3":                                  ":2: the sweep of separation: want a list",
		"sweep:\n  separation:\n  - 3\n  - 300":                    ":4: separation is 300",
		"sweep:\n  separation: [3, 3]":                             ":2: the sweep of separation lists 3 twice",
		"seeds: 0":                                                 ":1: seeds is \"0\"",
		"seeds: [1, 1]":                                            ":1: seed 1 is listed twice",
		"days: [gone.csv]":                                         ":1: days: there is no file",
		"days: '*.so6'":                                            ":1: days: *.so6 gives no file",
		"days: []":                                                 ":1: days is empty",
		"days: [bad.geojson, bad.*]":                               ":1: day bad.geojson is listed twice",
		"days: [2026-07-17]":                                       ":1: days lists a date",
		"days: [bad.geojson]\nbaseline: {traffic: bad.geojson}":    ":2: traffic would be overridden by the days on line 1",
		"baseline: {days: a}":                                      ":1: all cases share days",
		"invent-sectors: 1":                                        ":1: invent-sectors is \"1\"",
		"invent-sectors: 9\nbaseline: {sectors: bad.geojson}":      ":2: the baseline has sectors of its own",
		"focus: [flihgts]":                                         `:1: unknown metric "flihgts": did you mean "flights"?`,
		"focus: atfm_delay_min":                                    ":1: atfm_delay_min needs a regulated day",
		"capacity:\n  metric: atfm_delay_min\n  limit: 0":          ":2: atfm_delay_min needs a regulated day",
		"capacity:\n  metric: sector_hours\n  limit: 0":            ":2: sector_hours needs sectors",
		"keep: some":                                               ":1: keep is \"some\"",
		"fuel:\n  kg_per_nm: .nan":                                 ":2: kg-per-nm is \".nan\"",
		"capacity:\n  metric: flights":                             ":1: capacity needs a metric and its limit",
		"capacity:\n  metric: workload\n  limit: 1":                `:2: unknown metric "workload": did you mean "peak_workload_percent"?`,
		"capacity:\n  metric: flights\n  limt: 1":                  `:3: unknown key "limt" in capacity: did you mean "limit"?`,
		"capacity:\n  metric: flights\n  limit: 1\n  from: 5":      ":4: capacity is searched from 5 to 4",
		"capacity:\n  metric: overloaded_sector_hours\n  limit: 0": ":2: overloaded_sector_hours needs declared capacities",
		"seeds: 1000\nsweep:\n  lambda: [.1,.2,.3,.4,.5,.6]\n  floor: [1,2,3,4,5]\n  separation: [1,2,3,4]": ":5: the variants, sweeps and seeds make over",
	} {
		_, err := Load(t.Context(), writeFile(t, dir, "s.yaml", text))
		if _, ok := errors.AsType[*FileError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestLoadLaysOutCases(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "a.csv", "")
	writeFile(t, dir, "b.csv", "")
	s := load(t, dir, `
baseline: {traffic: [a.csv, b.csv], speed_error: 2%, no-resolve: yes}
variants:
  Other_day: {traffic: b.csv, speed-error: null}
sweep:
  separation: [3NM, 5]
  step: [90s, 5m]
`)
	var labels []string
	for _, c := range s.cases {
		label := c.Label()
		if c.against != nil {
			label += " vs " + s.cases[*c.against].Label()
		}
		labels = append(labels, label)
	}
	if len(labels) != 9 || labels[0] != "baseline" || labels[2] != "baseline, separation 3NM, step 5m vs baseline" ||
		labels[7] != "Other_day, separation 5, step 90s vs baseline, separation 5, step 90s" {
		t.Errorf("cases %q", labels)
	}
	base, other := s.cases[0].spec, s.cases[5].spec
	if len(base.Traffic) != 2 || base.Traffic[1].Path != filepath.Join(dir, "b.csv") || base.Settings.SpeedError != 2 || !base.Settings.NoResolve {
		t.Errorf("baseline %+v", base)
	}
	if len(other.Traffic) != 1 || other.Settings.SpeedError != 0 || other.Settings.Separation != 3 || other.Settings.Step != 90 || !other.Settings.NoResolve {
		t.Errorf("variant %+v", other)
	}
	if got := s.sweeps[1]; !reflect.DeepEqual(got.Numbers, []float64{1.5, 5}) || got.Unit != "min" {
		t.Errorf("axis %v %s", got.Numbers, got.Unit)
	}
}

func TestEmptyBaselineIsThePlainRun(t *testing.T) {
	want := job.DefaultSpec()
	want.Sectors.RouteExtension = true
	if got := load(t, t.TempDir(), "keep: all").cases[0].spec; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestAnyOtherKeyWinsOverAPreset(t *testing.T) {
	for _, text := range []string{
		"baseline: {preset: operational, speed-error: 0}",
		"baseline: {speed-error: 0, preset: operational}",
		"baseline: {speed-error: 0}\nvariants: {a: {preset: operational}}",
		"baseline: {preset: operational}\nvariants: {a: {speed-error: 0}}",
		"baseline: {speed-error: 0}\nsweep: {preset: [operational]}",
		"baseline: {preset: operational}\nsweep: {speed-error: [0]}",
	} {
		want := sim.OperationalSettings()
		want.SpeedError = 0
		cases := load(t, t.TempDir(), text).cases
		if got := cases[len(cases)-1].spec.Settings; got != want {
			t.Errorf("%q gives %+v", text, got)
		}
	}
}

func TestKeysDescribeWhatIsRead(t *testing.T) {
	var top []string
	for _, key := range Keys() {
		if group, field, under := strings.Cut(key.Key, "."); !under {
			top = append(top, key.Key)
		} else if _, err := parse(t.Context(), "s", "s", []byte(group+": {"+field+": 1}")); err != nil && strings.Contains(err.Error(), "unknown key") {
			t.Error(err)
		}
	}
	if slices.Sort(top); !slices.Equal(top, sortedKeys(new(reader).topReaders())) {
		t.Errorf("Keys lists %v", top)
	}
}

func FuzzLoad(f *testing.F) {
	f.Add("seeds: [1]\nbaseline: &b {step: 1m}\nvariants: {a: *b}\nsweep: {growth: [1, ~]}\ncapacity: {metric: flights, limit: 1}")
	f.Add("days: [2026-07-17, [a, b], '*']\ninvent-sectors: 4\nfocus: [flights]\nbaseline: {traffic: s.yaml, opening: auto}")
	f.Fuzz(func(t *testing.T, text string) {
		if s, err := Load(t.Context(), writeFile(t, t.TempDir(), "s.yaml", text)); err == nil {
			for _, c := range s.cases {
				if err := c.spec.Validate(); err != nil {
					t.Errorf("accepted an impossible job: %v", err)
				}
			}
		}
	})
}

func TestAGivenCapacityWinsOverTheInventedOnes(t *testing.T) {
	s := load(t, t.TempDir(), "invent-sectors: 4\nvariants: {low: {sector-capacity: 40}}")
	if invented, given := s.cases[0].spec.Sectors, s.cases[1].spec.Sectors; invented.Capacities.Name == "" || given.Capacities.Name != "" {
		t.Errorf("the baseline reads capacities from %q, and the variant from %q", invented.Capacities.Name, given.Capacities.Name)
	}
}

func TestAPriceInOneCaseSelectsTheMethodOfAll(t *testing.T) {
	for text, want := range map[string][]sim.Method{
		"sweep: {cost-instruction: [99, 100]}":                   {sim.Priced, sim.Priced, sim.Priced},
		"variants: {a: {cost-delay: 5}, b: {method: published}}": {sim.Priced, sim.Priced, sim.Published},
		"variants: {a: {method: priced}}":                        {"", sim.Priced},
	} {
		var got []sim.Method
		for _, c := range load(t, t.TempDir(), text).cases {
			got = append(got, c.spec.Settings.Method)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: the methods are %q, want %q", text, got, want)
		}
	}
}
