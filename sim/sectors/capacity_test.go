package sectors_test

import (
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

func capacitiesOf(t *testing.T, content string) (sectors.Capacities, []string, error) {
	t.Helper()
	path := testenv.File(t, "c", content)
	return sectors.ReadCapacities(t.Context(), traffic.Source{Name: "c", Path: path}, func(string) bool { return true })
}

func TestCapacityChangesThroughTheDay(t *testing.T) {
	day := testflight.Noon.UTC().Format("2006-01-02")
	c, warnings, err := capacitiesOf(t, "sector,entries,occupancy,start,end\n*,40,,,\nA,20,,10:00,14:00\nA,30,12,,\nA,0,,"+day+" 11:00,"+day+" 12:00\n"+
		"B,5,,22h,02:00\nC,999,,,\nD,15,,,\n*,25,,16:00,17:00\n")
	if err != nil || warnings != nil {
		t.Fatal(warnings, err)
	}
	for _, want := range []struct {
		sector string
		hour   float64
		sectors.Capacity
	}{
		{"A", 9.99, sectors.Capacity{Entries: 30, Occupancy: 12}},
		{"A", 10, sectors.Capacity{Entries: 20, Occupancy: 12}},
		{"A", 11, sectors.Capacity{Closed: true, Occupancy: 12}},
		{"A", 14, sectors.Capacity{Entries: 30, Occupancy: 12}},
		{"A", 16, sectors.Capacity{Entries: 25, Occupancy: 12}},
		{"A", 24 + 11, sectors.Capacity{Entries: 20, Occupancy: 12}},
		{"B", 1, sectors.Capacity{Entries: 5}},
		{"B", 2, sectors.Capacity{Entries: 40}},
		{"B", 23, sectors.Capacity{Entries: 5}},
		{"C", 12, sectors.Capacity{Entries: 40}},
		{"D", 16, sectors.Capacity{Entries: 15}},
		{"E", 16, sectors.Capacity{Entries: 25}},
	} {
		if got := c.At(want.sector, testflight.Noon.Add(unit.Seconds(want.hour-12)*unit.Hour)); got != want.Capacity {
			t.Errorf("%s at %v h: got %+v", want.sector, want.hour, got)
		}
	}
	for rows, want := range map[string]string{
		"A,0,,":                            "c:2: column entries is 0",
		"A,5,22:00,02:00\nA,6,01:00,03:00": "c:3: sector \"A\" has a capacity for some of this time on line 2",
		"A,5,10:00,":                       `c:2: end is ""`,
		"A,5,10:00,10:00":                  "not after the start",
		"A,5,10:00,2026-07-17":             "every time a date, or none",
		"A,999,,":                          "declares no capacity",
	} {
		if _, _, err := capacitiesOf(t, "sector,entries,start,end\n"+rows+"\n"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", rows, err, want)
		}
	}
}
