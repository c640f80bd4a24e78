package job

import (
	"encoding/json"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim"
	"atmsim/sim/runfolder"
	"atmsim/sim/setting"
	"atmsim/traffic"
)

// specWith sets "name=value" pairs, in order.
func specWith(t *testing.T, base, pairs string) Spec {
	t.Helper()
	spec := DefaultSpec()
	for _, pair := range strings.Fields(pairs) {
		name, value, _ := strings.Cut(pair, "=")
		if err := spec.SetFrom(base, name, value); err != nil {
			t.Fatalf("%s: %v", pair, err)
		}
	}
	return spec
}

func TestEveryFieldOfAJobHasOneEntryInTheTable(t *testing.T) {
	entries := map[string]int{}
	for _, s := range setting.All() {
		if _, known := setting.Find(s.Needs); s.Label == "" || s.Meaning == "" || s.Needs != "" && !known {
			t.Errorf("%s lacks its label or its meaning, or needs a setting that is not there", s.Name)
		}
		for _, key := range s.Keys() {
			entries[key]++
		}
	}
	var walk func(key string, kind reflect.Type)
	walk = func(key string, kind reflect.Type) {
		if entries[key] > 0 || kind.Kind() != reflect.Struct || kind == reflect.TypeFor[traffic.Source]() {
			if entries[key] != 1 {
				t.Errorf("%s has %d entries in sim/setting/table.go, want 1", key, entries[key])
			}
			return
		}
		for f := range kind.Fields() {
			if name, _, _ := strings.Cut(f.Tag.Get("json"), ","); f.IsExported() && name != "-" && name != "output" {
				walk(strings.Trim(key+"."+name, "."), f.Type)
			}
		}
	}
	walk("", reflect.TypeFor[Spec]())
}

// Its entry is all that a setting needs in order to be read, shown, limited,
// stored, sent to a worker and compared.
func TestEverySettingWorksFromItsEntry(t *testing.T) {
	dir := t.TempDir()
	digested := func(spec Spec, content string) (Spec, string) {
		testenv.Write(t, filepath.Join(dir, "file"), content)
		spec, err := spec.Digested(t.Context())
		testenv.Check(t, err)
		fingerprint, err := spec.Fingerprint()
		testenv.Check(t, err)
		return spec, fingerprint
	}
	// A setting takes the first of these that it accepts, and that is not its default.
	samples := strings.Fields(`true 7 7m 06:00-09:00 level 2026-07-17 actual lat=Y m rad ms Europe/Paris dmy comma windows-1251 delay delay=7`)
	plain, plainPrint := digested(DefaultSpec(), "")
	for _, entry := range setting.All() {
		values, isFile := slices.Concat(entry.Choices, samples), strings.Contains(string(entry.Form), "FILE")
		if isFile {
			values = []string{"file"}
		}
		var spec Spec
		if !slices.ContainsFunc(values, func(value string) bool {
			spec = DefaultSpec()
			return spec.SetFrom(dir, entry.Name, value) == nil && spec.Get(entry.Name) != plain.Get(entry.Name)
		}) {
			t.Errorf("%s takes none of the samples: add one", entry.Name)
			continue
		}
		if again := specWith(t, dir, entry.Name+"="+spec.Get(entry.Name)); !reflect.DeepEqual(again, spec) {
			t.Errorf("%s does not read what it writes, %q", entry.Name, spec.Get(entry.Name))
		}
		one, fingerprint := digested(spec, "one") // a copy through JSON, as a worker gets
		if _, edited := digested(spec, "two"); fingerprint == plainPrint || isFile && edited == fingerprint {
			t.Errorf("%s, or an edit of its file, would not run a day again", entry.Name)
		}
		if entry.Key != "" && !slices.ContainsFunc(Differences(&plain, &one), func(d Difference) bool { return d.Name == entry.Label && d.A != d.B }) {
			t.Errorf("a comparison does not show %s", entry.Name)
		}
		if l := entry.Limits; l != (setting.Limits{}) && !l.Optional && spec.field(entry.Key).CanFloat() {
			for _, value := range []float64{l.Least - 0.01, l.Most + 0.01, math.NaN()} {
				if spec.field(entry.Key).SetFloat(value); spec.Validate() == nil || !strings.Contains(spec.Validate().Error(), entry.Name+" is ") {
					t.Errorf("%s at %v: error %v", entry.Name, value, spec.Validate())
				}
			}
		}
	}
}

func TestAnyOtherSettingWinsOverAPreset(t *testing.T) {
	lighter := sim.OperationalSettings()
	lighter.Margin, lighter.Manoeuvres = 0, "turn,speed"
	for line, want := range map[string]sim.Settings{
		"preset=operational": sim.OperationalSettings(),
		"preset=realistic":   sim.RealisticSettings(),
		"margin=0 manoeuvres=Speed,turn preset=operational":   lighter,
		"preset=operational margin=0nm manoeuvres=speed,turn": lighter,
	} {
		if got := specWith(t, "", line).Settings; got != want {
			t.Errorf("%s gives %+v", line, got)
		}
	}
	for _, preset := range setting.Presets() {
		spec, back := specWith(t, "", "preset="+preset.Name), specWith(t, "", "preset="+preset.Name+" preset=paper")
		if err := spec.Validate(); err != nil || Differences(&back, new(DefaultSpec())) != nil {
			t.Errorf("%s is not valid (%v), or paper does not undo it", preset.Name, err)
		}
	}
}

func TestSetChangesNeitherACopyNorAJobThatItRefuses(t *testing.T) {
	baseline := specWith(t, "", "growth-airport=LFPG,EG* column=lat=Y")
	variant := baseline
	if variant.Set("growth-airport", "LFMN", "LFLL") != nil || variant.Set("column", "lon=X") != nil || variant.Set("window", "20") == nil {
		t.Error("a good value was refused, or a bad one taken")
	}
	got := []string{baseline.Get("growth-airport"), baseline.Get("column"), variant.Get("growth-airport"), variant.Get("column"), variant.Get("window")}
	if want := []string{"LFPG,EG*", "lat=Y", "LFMN,LFLL", "lon=X", "20m"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAirspaceSettingsFindCompanionFiles(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"s.are", "S.SLS", "other.spc", "other.are"} {
		testenv.Write(t, filepath.Join(dir, name), "")
	}
	spec := specWith(t, dir, "region=s.are region=France close=s.are")
	want := []traffic.Source{{Name: "s.are", Path: filepath.Join(dir, "s.are")}, {Name: "S.SLS", Path: filepath.Join(dir, "S.SLS")}}
	if !reflect.DeepEqual(spec.Region, Airspace{Builtin: builtinFrance}) || !slices.Equal(spec.WhatIf.Close.Files, want) {
		t.Errorf("region %+v, closed %+v", spec.Region, spec.WhatIf.Close)
	}
}

func TestDifferencesOfStoredJobs(t *testing.T) {
	stored := func(job string) *Spec {
		spec, err := SpecOf(runfolder.Summary{Job: json.RawMessage(job)})
		testenv.Check(t, err)
		return &spec
	}
	// A is as the first release wrote it, with no key for kinds of instruction.
	a := stored(`{"traffic":[{"name":"a/day.csv","sha256":"1"}],"region":{"files":[{"name":"uir.json","sha256":"2"}]},"output":{}}`)
	b := stored(`{"traffic":[{"name":"copy.csv","sha256":"1"}],"region":{"files":[{"name":"uir.json","sha256":"3"}]},"output":{"no_report":true},
		"what_if":{"close":{"files":[{"name":"x/box.geojson"}]},"direct":false},"settings":{"manoeuvres":"turn","step_s":120},"wind":{"planned":{"auto":true}}}`)
	want := []Difference{
		{"region.files", "Region", "uir.json", "uir.json, with other content"},
		{"settings.step_s", "Time between decisions", "5 min", "2 min"},
		{"what_if.close.files", "Closed airspace", "none", "box.geojson"},
		{"wind.planned.auto", "Wind", "none", "estimated from the traffic"},
	}
	if got := Differences(a, b); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
