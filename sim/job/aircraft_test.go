package job

import (
	"errors"
	"io/fs"
	"math"
	"path/filepath"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/unit"
)

func TestARunIsCostedWithTheUsersTableAndTheListBesideIt(t *testing.T) {
	folder := t.TempDir()
	save := func(name, text string) traffic.Source {
		path := filepath.Join(folder, name)
		testenv.Write(t, path, text)
		return traffic.Source{Name: name, Path: path}
	}
	spec := DefaultSpec()
	spec.Output.NoReport = true
	spec.Traffic = []traffic.Source{save("day.csv", `flight_id,time,lat,lon,altitude_ft,aircraft_type
=a,2026-07-17T09:00:00Z,49,2,35000,YY01
=a,2026-07-17T09:40:00Z,44,2,35000,YY01
b,2026-07-17T09:00:00Z,44,2,35000,B738
b,2026-07-17T09:40:00Z,49,2,35000,B738
`)}
	spec.Aircraft.Table = save("ps-aircraft-params-1.csv", "type,max_mass_kg,max_payload_kg,empty_mass_kg,wing_area_m2,span_m,sweep_deg,length_m,width_m,"+
		"cruise_mach,max_mach,max_speed_kt,ceiling_ft,engines,thrust_kn,bypass_ratio,takeoff_flow_kg_s,idle_flow_kg_s\n"+
		"ZZ01,70000,18000,40000,120,34,25,37,4,0.78,0.82,350,37000,2,115,6,1.1,0.1\n")
	save("ps-synonym-list-1.csv", "ICAO Aircraft Code,PS ATYP\nYY01,ZZ01\n")
	spec.Aircraft.lookBeside()

	dir := filepath.Join(folder, "run")
	summary, err := Run(t.Context(), spec, dir, Options{})
	testenv.Check(t, err)
	flights, err := runfolder.Costs.Read(dir)
	if err != nil || len(flights) != 2 {
		t.Fatal(flights, err)
	}
	a, b := flights[0], flights[1]
	if a.ID != "=a" || a.FlownAs != "ZZ01" || a.Match != aircraft.Synonym || b.Match != aircraft.Fallback || summary.Fleet.Fallback != 1 {
		t.Errorf("%+v, %+v", flights, summary.Fleet)
	}
	same := func(x, y unit.Kilograms) bool { return x > 0 && math.Abs(float64(x-y)) < 1e-6 }
	if !same(summary.Fuel, a.Fuel+b.Fuel) || !same(summary.NetFuel, a.AddedFuel+b.AddedFuel) || !same(summary.AddedFuel, summary.NetFuel) {
		t.Errorf("%+v does not sum %+v", summary.CostFigures, flights)
	}
	if inputs := summary.AirspaceInputs; len(inputs) != 2 || inputs[1].Name != "ps-synonym-list-1.csv" || inputs[1].SHA256 == "" {
		t.Errorf("the inputs are %+v", inputs)
	}

	spec.Output.FiguresOnly, spec.Settings.NoResolve = true, true
	summary, err = Run(t.Context(), spec, dir, Options{})
	if _, gone := runfolder.Costs.Read(dir); err != nil || summary.Fuel < 2000 || summary.NetFuel != 0 || !errors.Is(gone, fs.ErrNotExist) {
		t.Errorf("figures only: %+v, %v, %v", summary.CostFigures, err, gone)
	}

	// A list that is named wins over the one beside the table.
	spec.Aircraft.Synonyms = save("mine.csv", "nothing\n")
	var wrong *sim.SettingError
	if err := spec.Aircraft.checkFiles(); !errors.As(err, &wrong) || wrong.Setting != "aircraft-synonyms" {
		t.Errorf("got %v", err)
	}
}
