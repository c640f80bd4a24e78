package capacity_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"atmsim/internal/testenv"
	"atmsim/sim/capacity"
	"atmsim/sim/sectors"
	"atmsim/traffic/unit"
)

func TestReadGroups(t *testing.T) {
	book := excelize.NewFile()
	for i, cells := range [][]string{{"group", "sector"}, {"AB", "A"}, {"AB", "B"}, {"ABC", "AB"}, {"ABC", "C"}} {
		testenv.Check(t, book.SetSheetRow("Sheet1", "A"+string(rune('1'+i)), &cells))
	}
	workbook, err := book.WriteToBuffer()
	testenv.Check(t, err)
	centre := row(3, 0, "AB", "ABC")
	for name, content := range map[string]string{
		"plain.csv":  "group,sector\nAB,A\nABC,A\nAB,B\nABC,B\nABC,C\nA,A\n",
		"french.csv": "Secteurs;Groupe\r\nA B;AB\r\nAB+C;ABC\r\n",
		"book.xlsx":  workbook.String(),
		"nest.spc":   "3\nA;AB;West;CS;2;_\nS;A;ES\nS;B;ES\nA;ABC;All;CS;2;_\nS;AB;CS\nS;C;ES\nA;FAR;Elsewhere;CS;1;_\nS;X;ES\n",
	} {
		groups, warnings, err := capacity.ReadGroups(t.Context(), testenv.Source(t, name, content), centre.Sectors)
		for i := range groups {
			slices.Sort(groups[i].Sectors)
		}
		if err != nil || warnings != nil || !reflect.DeepEqual(groups, centre.Groups) {
			t.Errorf("%s: got %v, %q, %v", name, groups, warnings, err)
		}
	}
	for content, want := range map[string]string{
		"group,sector\nAB,A\nAB,b\n":  `g:3: group "AB" names an unknown sector, "b": is it B?`,
		"group,sector\nAB,A\nab,B\n":  `g:3: group "ab" is "AB" on an earlier row`,
		"group,sector\nX,Y\nY,X\n":    "holds itself",
		"group,sector\nA,B\n":         "has the code of a sector",
		"group,sector\nAB,A\n,B\n":    "g:3: the group is missing",
		"group,sector\n":              "lists no group",
		"a,b\n1,2\n":                  "want the columns group and sector",
		"A;AB;;CS\nS;A;ES\nS;Z;ES\n":  "unknown sector: AB (with Z)",
		"A;FAR;;CS\nS;X;ES\nS;Z;ES\n": "none of its 1 groups",
	} {
		if _, _, err := capacity.ReadGroups(t.Context(), testenv.Source(t, "g", content), centre.Sectors); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

const configurations = "#NEST;2;3\nCTA;1A;AB\nCTA;2A;A\nCTA;2A;B\nFAR;1A;X\n"

func TestReadScheme(t *testing.T) {
	dated := capacity.Scheme{{"AB", during(-720, -330)}, {"A", during(-330, 720)}, {"B", during(-330, 720)}}
	night, morning, day := unit.Interval{Start: 79200, End: 86400}, unit.Interval{End: 23400}, unit.Interval{Start: 23400, End: 79200}
	daily := capacity.Scheme{{"AB", morning}, {"A", day}, {"B", day}, {"AB", night}}
	for content, want := range map[string]capacity.Scheme{
		"start,end,sector\n2026-07-17T00:00:00Z,2026-07-17T06:30:00Z,AB\n2026-07-17 06:30,2026-07-18,A\n2026-07-17T08:30:00+02:00,2026-07-18 00:00:00,B\n": dated,
		"17/07/2026;CTA;00:00;06:29;1A;E\n17/07/2026;FAR;00:00;23:59;1A;E\n17/07/2026;CTA;06:30;11:59;2A;E\n17/07/2026;CTA;12:00;23:59;2A;E\n":             dated,
		"Secteur;Début;Fin\nAB;22:00;6:30\nA;06h30;22:00\nB;06:30:00;22:00\n":                                                                              daily,
	} {
		got, isDaily, err := capacity.ReadScheme(t.Context(), row(2, 0, "AB"), testenv.Source(t, "s", content), testenv.Source(t, "c.cfg", configurations))
		if err != nil || !reflect.DeepEqual(got, want) || isDaily != (len(want) == len(daily)) {
			t.Errorf("%q: got %v, %v, %v", content, got, isDaily, err)
		}
	}
	for content, want := range map[string]string{
		"start,end,sector\n00:00,24:00,A\n00:00,23:00,B\n":                   "s: from 23:00 to 24:00, the scheme leaves B uncovered",
		"start,end,sector\n00:00,24:00,Z\n":                                  `s:2: "Z" is neither`,
		"start,end,sector\n00:00,2026-07-17,AB\n":                            "every time a date, or none",
		"start,end,sector\n01/02/2026 00:00,02/02/2026 00:00,AB\n":           "want a time such as",
		"start,end,sector\n2026-07-18,2026-07-17,AB\n":                       "not after the start",
		"start,end,sector\n":                                                 "opens no sector",
		"17/07/2026;CTA;00:00;23:59;9Z;E\n":                                  `s:1: the .cfg file has no configuration "9Z"`,
		"17/07/2026;CTA;00:00;25:59;1A;E\n":                                  "s:1: want DD/MM/YYYY",
		"17/07/2026;FAR;00:00;23:59;1A;E\n":                                  "none of its centres",
		"17/07/2026;CTA;00:00;05:59;1A;E\n17/07/2026;CTA;07:00;23:59;1A;E\n": "leaves A, B uncovered",
		"a,b\n1,2\n": "is no opening scheme",
	} {
		if _, _, err := capacity.ReadScheme(t.Context(), row(2, 0, "AB"), testenv.Source(t, "s", content), testenv.Source(t, "c.cfg", configurations)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
	if _, _, err := capacity.ReadScheme(t.Context(), row(2, 0), testenv.Source(t, "s.cos", "17/07/2026;CTA;00:00;23:59;1A;E\n")); err == nil || !strings.Contains(err.Error(), "no .cfg") {
		t.Errorf("a .cos alone: got %v", err)
	}
}

// What a reader takes, Check must take too.
func FuzzReadGroups(f *testing.F) {
	f.Add("group,sector\nAB,A B\nALL,AB\nALL,C\n")
	f.Add("A;AB;West;CS;2;_\nS;A;ES\nS;B;ES\n")
	f.Fuzz(func(t *testing.T, content string) {
		centre := row(3, 5)
		var err error
		if centre.Groups, _, err = capacity.ReadGroups(t.Context(), testenv.Source(t, "g", content), centre.Sectors); err == nil {
			testenv.Check(t, capacity.Check(centre, capacity.Options{Auto: true}))
		}
	})
}

func FuzzReadScheme(f *testing.F) {
	f.Add("start,end,sector\n22:00,06:00,AB\n06:00,22:00,A\n06:00,22:00,B\n", "")
	f.Add("start,end,sector\n2026-07-17,2026-07-18T00:00:00Z,AB\n", "")
	f.Add("17/07/2026;CTA;00:00;23:59;1A;E\n", configurations)
	f.Fuzz(func(t *testing.T, content, cfg string) {
		centre := row(2, 5, "AB")
		if scheme, daily, err := capacity.ReadScheme(t.Context(), centre, testenv.Source(t, "s", content), testenv.Source(t, "c", cfg)); err == nil {
			opts := capacity.Options{Scheme: scheme, Daily: daily, Regulate: capacity.FirstPlannedFirstServed}
			testenv.Check(t, capacity.Check(centre, opts))
			if flights := burst(8, 0, 0); daily {
				checkFits(t, flights, plan(t, flights, centre, opts), 5)
			}
		}
	})
}

func TestAnAdministrativeGroupNeverOpens(t *testing.T) {
	spc := "2\nA;CTA;Centre;AUA;2\nS;AB;CS\nS;C;ES\nA;AB;West;CS;2\nS;A;ES\nS;B;ES\nA;LF;France;nas;1\nS;CTA;AUA\n"
	groups, warnings, err := capacity.ReadGroups(t.Context(), testenv.Source(t, "a.spc", spc), row(3, 0).Sectors)
	if err != nil || len(groups) != 1 || groups[0].Code != "AB" || len(warnings) != 1 || !strings.HasSuffix(warnings[0], "never open: CTA (AUA), LF (nas)") {
		t.Errorf("got %v, %q, %v", groups, warnings, err)
	}
}

func TestACapacityOf999IsNone(t *testing.T) {
	centre := row(3, 10, "AB")
	centre.Capacities["AB"], centre.Capacities["C"] = sectors.Capacity{Entries: 999}, sectors.Capacity{Entries: 1000}
	r := plan(t, burst(1, 0, 0), centre, capacity.Options{Scheme: capacity.Scheme{{"AB", during(0, 20)}, {"C", during(0, 20)}}})
	if r.Loads[0].Capacity != 10 || r.Loads[1].Limited() {
		t.Errorf("got %+v", r.Loads)
	}
}

func TestReadRoster(t *testing.T) {
	got, err := capacity.ReadRoster(t.Context(), testenv.Source(t, "r.csv", "Début;Fin;Positions\n22h00;06h00;3\n2026-07-17 12:00;2026-07-17 13:00;1\n"))
	night := capacity.Shift{Period: sectors.Period{Interval: unit.Interval{Start: 22 * 3600, End: 6 * 3600}, Daily: true}, Positions: 3}
	if err != nil || !slices.Equal(got, capacity.Roster{night, shift(0, 60, 1)}) {
		t.Errorf("got %v, %v", got, err)
	}
	const header = "start,end,positions\n"
	for content, want := range map[string]string{
		"start,end\n06:00,07:00\n":                "want the columns start, end and positions",
		header:                                    "lists no shift",
		header + "06:00,07:00,0\n":                `r.csv:2: positions is "0"`,
		header + "06:00,07:00,2.5\n":              "want a whole number",
		header + "06:00,07:00,\n":                 "want a whole number",
		header + "06:00,noon,2\n":                 `r.csv:2: end is "noon"`,
		header + "22:00,07:00,2\n06:00,09:00,3\n": "r.csv:3: line 2 already gives",
	} {
		if _, err := capacity.ReadRoster(t.Context(), testenv.Source(t, "r.csv", content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}
