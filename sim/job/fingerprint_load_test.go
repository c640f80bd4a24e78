package job

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"atmsim/internal/testenv"
	"atmsim/internal/textfile"
	"atmsim/traffic"
)

const boxRegion = `{"type": "Polygon", "coordinates": [[[1,45],[3,45],[3,49],[1,49],[1,45]]]}`

func TestNoResultForAFileThatChanged(t *testing.T) {
	dir := t.TempDir()
	put := func(name, text string) traffic.Source {
		testenv.Write(t, filepath.Join(dir, name), text)
		return traffic.Source{Name: name, Path: filepath.Join(dir, name)}
	}
	const day = "flight_id,time,lat,lon,altitude_ft\n7,2026-07-17T09:00:00Z,48,2,35000\n7,2026-07-17T09:08:00Z,47,2,35000\n"
	for _, edit := range [][2]string{{"day.csv", day + "\n"}, {"day.csv", "half a fi"}, {"region.geojson", boxRegion + " "}} {
		draft := DefaultSpec()
		draft.Traffic, draft.Region.Files = []traffic.Source{put("day.csv", day)}, []traffic.Source{put("region.geojson", boxRegion)}
		spec, err := draft.Digested(t.Context())
		testenv.Check(t, err)
		put(edit[0], edit[1])
		if err := NewPool(1).Run(t.Context(), spec, t.TempDir()); !errors.Is(err, textfile.ErrChanged) {
			t.Errorf("%s holding %q: error %v, want a changed file", edit[0], edit[1], err)
		}
	}
}

// A run of its own has no digest beforehand, and takes the region's after it has read the traffic.
func TestNoResultForAFileEditedBetweenItsReadingAndItsDigest(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs /dev/fd, and ctime")
	}
	region := filepath.Join(t.TempDir(), "region.geojson")
	r, w, err := os.Pipe()
	testenv.Check(t, errors.Join(err, os.WriteFile(region, []byte(boxRegion), 0o666)))
	defer r.Close()
	go func() {
		defer w.Close()
		fmt.Fprint(w, "flight_id,time,lat,lon,altitude_ft\n7,2026-07-17T09:00:00Z,48,2,35000\n7,2026-07-17T09:08:00Z,47,2,35000\n")
		for range 1 << 17 { // more than a pipe holds, so the run is reading its traffic by the end
			fmt.Fprintln(w)
		}
		before, _ := os.Stat(region)
		time.Sleep(20 * time.Millisecond) // a tick of the file system's clock
		_ = errors.Join(os.WriteFile(region, []byte(boxRegion), 0o666), os.Chtimes(region, time.Time{}, before.ModTime()))
	}()
	spec := DefaultSpec()
	spec.Traffic, spec.Region.Files = []traffic.Source{{Name: "day.csv", Path: fmt.Sprint("/dev/fd/", r.Fd())}}, []traffic.Source{{Name: "region", Path: region}}
	if _, err := Run(t.Context(), spec, t.TempDir(), Options{}); !errors.Is(err, textfile.ErrChanged) {
		t.Errorf("error %v, want a changed file", err)
	}
}

func TestAPipeIsRecordedUnderItsBytes(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs /dev/fd")
	}
	r, w, err := os.Pipe()
	testenv.Check(t, err)
	defer r.Close()
	fmt.Fprint(w, boxRegion)
	w.Close()
	pipe, out := traffic.Source{Name: "region", Path: fmt.Sprint("/dev/fd/", r.Fd())}, t.TempDir()
	spec, _ := windyJob(t, "plan.csv")
	spec.Region.Files = []traffic.Source{pipe}
	summary, err := Run(t.Context(), spec, out, Options{})
	testenv.Check(t, err)
	if got, want := summary.AirspaceInputs[0].SHA256, fmt.Sprintf("%x", sha256.Sum256([]byte(boxRegion))); got != want || spec.Region.Files[0] != pipe {
		t.Errorf("the digest is %q, want %q; the caller's source is now %v", got, want, spec.Region.Files[0])
	}
}
