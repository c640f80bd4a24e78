package job

import (
	"os"
	"path/filepath"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
)

func TestFinishedOnlyForTheSameWholeJob(t *testing.T) {
	const flight = "flight_id,time,lat,lon,altitude_ft\n7,2026-07-17T09:00:00Z,48,2,35000\n7,2026-07-17T09:08:00Z,47,2,35000\n"
	specFor := func(content string) Spec {
		path := testenv.File(t, "day.csv", content)
		spec := DefaultSpec()
		spec.Traffic, spec.Output.NoReport = []traffic.Source{{Name: "day.csv", Path: path}}, true
		return spec
	}
	spec, dir := specFor(flight), t.TempDir()
	if spec.Finished(dir) {
		t.Error("an empty folder counts as finished")
	}
	testenv.Check(t, NewPool(1).Run(t.Context(), spec, dir))
	if moved := specFor(flight); !spec.Finished(dir) || !moved.Finished(dir) {
		t.Error("the job does not count as finished, wherever its file is")
	}
	if spec.Traffic[0].SHA256 != "" {
		t.Error("the caller's spec was changed")
	}

	edited, reseeded := specFor(flight+"\n"), specFor(flight)
	reseeded.Settings.Seed++
	if edited.Finished(dir) || reseeded.Finished(dir) {
		t.Error("another input or setting counts as finished")
	}
	if err := os.Remove(filepath.Join(dir, runfolder.FlownFile)); err != nil || spec.Finished(dir) {
		t.Errorf("a folder that lacks a file counts as finished (%v)", err)
	}
}

func TestDigestedRefusesWhatCannotBeReadTwice(t *testing.T) {
	for _, path := range []string{"-", t.TempDir(), filepath.Join(t.TempDir(), "absent")} {
		spec := Spec{Traffic: []traffic.Source{{Name: "day", Path: path}}}
		if _, err := spec.Digested(t.Context()); err == nil {
			t.Errorf("%s was accepted", path)
		}
	}
}
