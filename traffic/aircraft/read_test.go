package aircraft

import (
	"maps"
	"math"
	"strings"
	"testing"

	"atmsim/internal/testenv"
)

// Both tables are invented.
const (
	ownTable = `type,max_mass_kg,landing_mass_kg,empty_mass_kg,wing_area_m2,span_m,sweep_deg,length_m,width_m,cruise_mach,max_mach,max_speed_kt,ceiling_ft,engines,thrust_kn,bypass_ratio,takeoff_flow_kg_s,idle_flow_kg_s
A320,70000,64000,40000,120,34,25,37,4,0.78,0.82,350,37000,2,115,6,1.1,0.1
B737,66000,58000,37000,120,34,25,33,3.7,0.78,0.82,340,41000,2,100,5,1.0,0.1
`
	parameterTable = `ICAO,Year_of_first_flight,winglets,MTOM_kg,OEM_i_kg,MPM_i_kg,Sref_m2,delta_2,cos_sweep,AR,psi_0,Xo,wing_constant,j_2,j_1,CL_do,mf_max_T_O_SLS_kg_s,mf_idle_SLS_kg_s,M_des,CT_des,eta_1,eta_2,Mec,Tec,FL_max,MMO,pi_max_pa,pinf_co_pa
ZZ01,2000,yes,70000,40000,20000,120,0.02,0.9,10,8,1.01,0.77,0.85,0.08,0.6,2.2,0.2,0.76,0.033,0.35,0.5,0.7,6,400.0004,0.83,21000,37000
`
)

func mustRead(t *testing.T, text string) *Table {
	t.Helper()
	table, warnings, err := ReadTable(t.Context(), testenv.Source(t, "types.csv", text))
	if err != nil || warnings != nil {
		t.Fatal(warnings, err)
	}
	return table
}

func TestLookup(t *testing.T) {
	own, warnings, err := mustRead(t, ownTable).WithSynonyms(t.Context(), testenv.Source(t, "types.csv", "type,same_as\nb738,B737\nA320,B737\nXXXX,NONE\n"))
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], `"NONE" (line 4)`) {
		t.Fatal(warnings, err)
	}
	for _, c := range []struct {
		table      *Table
		designator string
		want       *Type
		match      Match
	}{
		{Builtin(), "B77W", builtinType("B77W"), Exact},
		{nil, " b77w ", builtinType("B77W"), Exact},
		{&Table{}, "E195", builtinType("E190"), Synonym},
		{Builtin(), "SF34", builtinType("AT76"), StandIn},
		{Builtin(), "", builtinType("A320"), StandIn},
		{own, "A320", own.types["A320"], Exact},
		{own, "B738", own.types["B737"], Synonym},
		{own, "B736", own.types["B737"], Synonym},
		{own, "B77W", builtinType("B77W"), Fallback},
		{own, "E195", builtinType("E190"), Fallback},
		{own, "XXXX", own.types["A320"], StandIn},
	} {
		if got, match := c.table.Lookup(c.designator); got != c.want || match != c.match {
			t.Errorf("%q is %s (%s), want %s (%s)", c.designator, got.Designator(), match, c.want.Designator(), c.match)
		}
	}
}

func TestEachDesignatorHasOnePlace(t *testing.T) {
	all := maps.Clone(variants)
	maps.Copy(all, classes)
	if len(all) != len(variants)+len(classes) {
		t.Error("a designator is both a variant and in a class")
	}
	for designator, to := range all {
		if types := Builtin().types; types[designator] != nil || types[to] == nil {
			t.Errorf("%s leads to %s", designator, to)
		}
	}
}

func TestTheBuiltinTableReadsAsAUsersOwn(t *testing.T) {
	for _, text := range []string{builtinCSV, strings.NewReplacer(",", ";", ".", ",", ";", " ", "\n", "\r\n").Replace(builtinCSV)} {
		table := mustRead(t, text)
		for designator, want := range Builtin().types {
			if got, match := table.Lookup(designator); match != Exact || got.parameters != want.parameters {
				t.Errorf("%s is %+v (%s), want %+v", designator, got.parameters, match, want.parameters)
			}
		}
	}
}

func TestParametersAreReadByName(t *testing.T) {
	got, _ := mustRead(t, parameterTable).Lookup("ZZ01")
	near(t, "T_c / T_e", got.climbHeat, 1840*(1-math.Exp(-2.2))/6, 1e-9)
	want := parameters{
		maxMass: 70000, emptyMass: 40000, maxPayload: 20000, wingArea: 120, aspectRatio: 10, cosSweep: 0.9, zeroLiftDrag: 8, fuselageLoss: 0.02,
		wingletGain: 1.075, wingConstant: 0.77, creep: 0.08, creepOnset: 0.85, shockOnset: 1.01, designMach: 0.76, designLift: 0.6, designThrust: 0.033,
		efficiency: 0.35, efficiencyPower: 0.5, engineMach: 0.7, climbHeat: got.climbHeat, idleFlow: 0.2, takeOffFlow: 2.2,
		maxMach: 0.83, maxImpact: 21000, crossover: 37000, maxAlt: 40000,
	}
	if got.parameters != want {
		t.Errorf("got %+v, want %+v", got.parameters, want)
	}
}

func TestBadTablesAreRefusedByName(t *testing.T) {
	header, _, _ := strings.Cut(ownTable, "\n")
	edit := func(old, with string) string { return strings.Replace(ownTable, old, with, 1) }
	for text, want := range map[string]string{
		"flight_id,time\n7,8\n":                            "want the columns type, max_mass_kg",
		header + "\n":                                      "types.csv lists no type",
		edit("70000", "70"):                                "types.csv:2: A320: max_mass_kg is 70: want 300 to 700000",
		edit("70000", "heavy"):                             `max_mass_kg is "heavy": want a number`,
		edit("70000", "NaN"):                               "max_mass_kg has no value",
		edit("37000,2", "370,2"):                           "ceiling_ft is 370",
		edit("span_m", "span_ft"):                          "the table has no column span_m",
		edit("sweep_deg", "span_m"):                        `two columns "span_m"`,
		edit("B737", "a320"):                               `types.csv:3: type "A320" is already on line 2`,
		edit("B737", "B7\t37"):                             "holds a control character",
		edit("B737", ""):                                   "types.csv:3: the type is missing",
		edit("0.78,0.82", "0.84,0.82"):                     "want at most max_mach",
		edit("1.1,0.1", "0.1,1.1"):                         "at idle is not under",
		edit("115,6,1.1", "11.5,6,1.1"):                    "efficient",
		strings.Replace(parameterTable, "0.35", "35", 1):   "types.csv:2: ZZ01: eta_1 is 35",
		strings.Replace(parameterTable, "yes", "maybe", 1): `winglets is "maybe"`,
	} {
		if _, _, err := ReadTable(t.Context(), testenv.Source(t, "types.csv", text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, _, err := Builtin().WithSynonyms(t.Context(), testenv.Source(t, "types.csv", "type,same_as\nXXXX,NONE\n")); err == nil {
		t.Error("a list that leads nowhere was taken")
	}
}

func TestAMisspeltOptionalColumnIsNamed(t *testing.T) {
	_, warnings, err := ReadTable(t.Context(), testenv.Source(t, "types.csv", strings.Replace(builtinCSV, "winglets", "winglet", 1)))
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], `"winglet" is not used`) {
		t.Error(warnings, err)
	}
}

// Whatever is accepted must give finite figures.
func FuzzReadTable(f *testing.F) {
	for _, seed := range []string{ownTable, parameterTable, "type,same_as\nXXXX,A320\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		source := testenv.Source(t, "types.csv", text)
		if table, _, err := Builtin().WithSynonyms(t.Context(), source); err == nil {
			for designator := range table.synonyms {
				if _, match := table.Lookup(designator); match != Exact && match != Synonym {
					t.Errorf("%q is %s", designator, match)
				}
			}
		}
		table, _, err := ReadTable(t.Context(), source)
		if err != nil {
			return
		}
		for designator, kind := range table.types {
			b := kind.Burn(cruise(200), nil)
			s := State{Alt: 30000, Mach: kind.CruiseMach(), Mass: b.StartMass}
			least, most := kind.MachRange(s)
			if sum := float64(b.Fuel) + float64(least+most) + float64(kind.ClimbRate(s)) + float64(kind.Ceiling(s)); !(b.Fuel > 0) || !(math.Abs(sum) < math.MaxFloat64) {
				t.Errorf("%s burns %v kg, and its envelope sums to %v", designator, b.Fuel, sum)
			}
		}
	})
}
