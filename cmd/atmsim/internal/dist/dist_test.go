package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/internal/version"
)

func TestArchivesHoldNothingOfTheMachine(t *testing.T) {
	r := release{time: undated.AddDate(46, 0, 0)}
	files := []file{{"docs/a.md", []byte("text"), false}, {"atmsim", []byte("program"), true}}
	packed := map[string][]byte{}
	for _, system := range []string{"linux", "windows"} {
		first, err := r.archive(platform{system, "arm64"}, files)
		testenv.Check(t, err)
		second, err := r.archive(platform{system, "arm64"}, []file{files[1], files[0]})
		testenv.Check(t, err)
		if !bytes.Equal(first.data, second.data) {
			t.Errorf("%s depends on the order of its files", first.path)
		}
		packed[system] = first.data
	}
	unzipped, err := gzip.NewReader(bytes.NewReader(packed["linux"]))
	testenv.Check(t, err)
	h, err := tar.NewReader(unzipped).Next()
	testenv.Check(t, err)
	if !strings.HasSuffix(h.Name, "_linux_arm64/atmsim") || h.Mode != 0o755 || !h.ModTime.Equal(r.time) || h.Uname != "" || !unzipped.ModTime.IsZero() {
		t.Errorf("the tar starts with %+v", h)
	}
	z, err := zip.NewReader(bytes.NewReader(packed["windows"]), int64(len(packed["windows"])))
	testenv.Check(t, err)
	if f := z.File[1]; !strings.HasSuffix(f.Name, "_windows_arm64/docs/a.md") || f.Mode() != 0o644 || !f.Modified.Equal(r.time) {
		t.Errorf("the zip ends with %+v", f.FileHeader)
	}
}

func TestPublishingReplacesOnlyAnEarlierBuild(t *testing.T) {
	dir := t.TempDir()
	testenv.Check(t, file{path: "atmsim-notes.txt"}.writeUnder(dir))
	testenv.Check(t, publish(dir, []file{{path: "atmsim_old.zip"}}))
	testenv.Check(t, publish(dir, []file{{path: "atmsim_new.zip", data: []byte("abc")}}))
	left, err := gather("", dir, "*")
	testenv.Check(t, err)
	const sums = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad  atmsim_new.zip\n"
	if len(left) != 3 || string(left[0].data) != sums || left[1].path != "atmsim-notes.txt" || left[2].path != "atmsim_new.zip" {
		t.Errorf("the folder holds %v", left)
	}
}

func TestAPackageTakesTheLicencesAboveIt(t *testing.T) {
	root := t.TempDir()
	for _, name := range []string{"a/b/license.go", "a/NOTICE", "other/LICENSE", "LICENSE.md", "THIRD_PARTY_LICENSES/Cephes"} {
		testenv.Check(t, file{path: name}.writeUnder(root))
	}
	found := notices{}
	testenv.Check(t, found.add("m", root, filepath.Join(root, "a", "b")))
	want := []string{"m: LICENSE.md", "m: THIRD_PARTY_LICENSES/Cephes", "m: a/NOTICE"}
	if got := slices.Sorted(maps.Keys(found)); !slices.Equal(got, want) {
		t.Errorf("found %q, want %q", got, want)
	}
	bare := filepath.Join(root, "bare")
	testenv.Check(t, os.Mkdir(bare, 0o777))
	if found.add("bare", bare, bare) == nil {
		t.Error("a module with no licence passes")
	}
}

func TestEachPlatformsWheelHoldsItsProgram(t *testing.T) {
	platforms, err := parsePlatforms("")
	testenv.Check(t, err)
	names := map[string]bool{}
	for _, p := range platforms {
		wheel, err := release{time: undated}.wheel(filepath.Join(testenv.Root(), "python"), p, []file{{p.program(), []byte("abc"), true}})
		testenv.Check(t, err)
		names[wheel.path] = true
		z, err := zip.NewReader(bytes.NewReader(wheel.data), int64(len(wheel.data)))
		testenv.Check(t, err)
		program, err := fs.Stat(z, "atmsim/bin/"+p.program())
		testenv.Check(t, err)
		record, err := fs.ReadFile(z, "atmsim-"+version.Release+".dist-info/RECORD")
		testenv.Check(t, err)
		listed := bytes.Contains(record, []byte(p.program()+",sha256=ungWv48Bz-pBQUDeXa4iI7ADYaOWF3qctBD_YfIAFa0,3\n"))
		if program.Mode() != 0o755 || !listed || bytes.Count(record, []byte("\n")) != len(z.File) || len(wheelTags[p]) == 0 {
			t.Errorf("%s has a program of mode %v, and the record\n%s", wheel.path, program.Mode(), record)
		}
	}
	if len(names) != len(platforms) {
		t.Errorf("the wheels are %v", names)
	}
}
