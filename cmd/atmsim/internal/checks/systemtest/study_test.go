//go:build unix

package systemtest

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
	"time"

	"atmsim/cmd/atmsim/internal/queue/natstest"
	"atmsim/internal/testenv"
	"atmsim/sim/study/results"
)

func TestAStudysInputsTravel(t *testing.T) {
	t.Parallel()
	server, dir := natstest.Start(t, ""), t.TempDir()
	startWorker(t, server)
	at := func(name string) string { return filepath.Join(dir, name) }
	for i := range 2 {
		date := time.Date(2026, 7, 17+i, 0, 0, 0, 0, time.UTC)
		writeParts(t, dir, date, 3+i)
		writeWind(t, dir, date, float64(10+20*i))
	}
	testenv.Write(t, at("aircraft.csv"), testenv.Read(t, testenv.Root(), "traffic", "aircraft", "builtin.csv"))
	testenv.Check(t, os.WriteFile(at("s.yaml"), []byte(`days: "*.tar.*"
invent-sectors: 2
baseline: {region: france, crossing: true, aircraft: aircraft.csv, opening: auto, regulate: least-delay, preset: operational}
variants:
  windy: {refly-wind: "{date}.grib2"}
`), 0o666))

	wantStatus(t, 0, start(t, "study", at("s.yaml"), "--no-report", "--out", at("here")))
	wantStatus(t, 0, start(t, "study", at("s.yaml"), "--no-report", "--out", at("there"), "--nats", server.URL()), "The sample is 2 days")
	if here, there := testenv.Read(t, dir, "here", results.RunsFile), testenv.Read(t, dir, "there", results.RunsFile); !bytes.Equal(here, there) {
		t.Errorf("through NATS:\n%s\nwant:\n%s", there, here)
	}
	s := must(results.Read(at("there")))
	if longer := s.Cases[1].Figures["flight_time_h"].Difference; longer.Mean <= 0 || !longer.Spread() {
		t.Errorf("each day's own head wind adds %+v hours", longer)
	}
	wantClean(t, server)
}
