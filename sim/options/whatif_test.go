package options

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/spf13/pflag"

	"atmsim/sim/job"
	"atmsim/traffic"
)

func flagsOf(spec *job.Spec, base string) *pflag.FlagSet {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	for _, group := range For(spec, base) {
		flags.AddFlagSet(group.Flags)
	}
	return flags
}

func parseScenario(t *testing.T, spec *job.Spec, base string, args ...string) {
	t.Helper()
	if err := flagsOf(spec, base).Parse(args); err != nil {
		t.Fatal(err)
	}
}

func TestListsAddUpThenGiveWayToAVariant(t *testing.T) {
	baseline := job.DefaultSpec()
	parseScenario(t, &baseline, "", "--growth-airport=LFPG, LFPO", "--growth-airport=EG*", "--growth-hours=6-9", "--growth-hours=16-19")
	variant := baseline
	parseScenario(t, &variant, "", "--growth-airport=LFMN", "--growth-hours=12-13")
	if flow := baseline.WhatIf.GrowthFlow; !slices.Equal(flow.Airports, []string{"LFPG", "LFPO", "EG*"}) || flow.Hours.String() != "06:00-09:00,16:00-19:00" {
		t.Errorf("the baseline's flow is %v", flow)
	}
	if flow := variant.WhatIf.GrowthFlow; !slices.Equal(flow.Airports, []string{"LFMN"}) || flow.Hours.String() != "12:00-13:00" {
		t.Errorf("the variant's flow is %v", flow)
	}
}

func TestAirspaceOptionsFindCompanionFiles(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"s.are", "S.SLS", "other.spc", "other.are"} {
		if err := os.WriteFile(filepath.Join(dir, name), nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	spec := job.DefaultSpec()
	parseScenario(t, &spec, dir, "--region=s.are", "--region=France", "--close=s.are")
	want := []traffic.Source{{Name: "s.are", Path: filepath.Join(dir, "s.are")}, {Name: "S.SLS", Path: filepath.Join(dir, "S.SLS")}}
	if !reflect.DeepEqual(spec.Region, job.Airspace{Builtin: job.BuiltinFrance}) || !slices.Equal(spec.WhatIf.Close.Files, want) {
		t.Errorf("region %+v, closed %+v", spec.Region, spec.WhatIf.Close)
	}
}
