package batch

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"atmsim/sim/batch/index"
	"atmsim/traffic/input"
)

// list returns the sorted absolute paths of the inputs, and a failure for each
// of b.Paths that could not be looked at.
func (b Batch) list() (inputs []string, unlisted []Outcome, err error) {
	for _, path := range b.Paths {
		if sameFile(path, b.Out) {
			return nil, nil, fmt.Errorf("%s cannot hold both the traffic files and the results: choose another --out", path)
		}
		found, err := b.filesAt(path)
		if err != nil {
			failure := Outcome{Name: path, Status: index.Failed, Reason: err.Error()}
			b.logOutcome(failure, path)
			unlisted = append(unlisted, failure)
		}
		for _, file := range found {
			inputs = append(inputs, firstPart(file))
		}
	}
	switch {
	case len(inputs) > 0:
		slices.Sort(inputs)
		return slices.Compact(inputs), unlisted, nil
	case len(unlisted) > 0:
		return nil, nil, fmt.Errorf("no traffic file: %s", unlisted[0].Reason)
	}
	return nil, nil, fmt.Errorf("no traffic file in %s", strings.Join(b.Paths, ", "))
}

// firstPart names an archive in parts, whichever of them is at path and
// whether or not the first has come yet. Any other file stands for itself.
func firstPart(path string) string {
	archive, _, isPart := input.PartOf(path)
	switch {
	case !isPart:
		return path
	case path[len(path)-1] < 'a':
		return archive + ".AA"
	}
	return archive + ".aa"
}

// temporary are the endings that programs give a file while they write it.
var temporary = []string{".part", ".partial", ".filepart", ".crdownload", ".tmp"}

// partArriving names a part of the archive at path that is still being downloaded.
func partArriving(path string) string {
	archive, _, isPart := input.PartOf(filepath.Base(path))
	if !isPart {
		return ""
	}
	entries, _ := os.ReadDir(filepath.Dir(path)) // reading the archive will say what is wrong
	for _, entry := range entries {
		ending := filepath.Ext(entry.Name())
		part := strings.TrimSuffix(entry.Name(), ending)
		if of, _, ok := input.PartOf(part); ok && of == archive && slices.Contains(temporary, ending) && !exists(filepath.Join(filepath.Dir(path), part)) {
			return entry.Name()
		}
	}
	return ""
}

func (b Batch) filesAt(path string) ([]string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.IsDir() {
		dir, name := filepath.Split(path)
		dir, err := resolve(dir)
		if err != nil {
			return nil, err
		}
		return []string{filepath.Join(dir, name)}, nil
	}

	dir, err := resolve(path)
	if err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(dir)
	var files []string
	for _, entry := range entries {
		file := filepath.Join(dir, entry.Name())
		if reason := b.whyNotADay(file); reason != "" {
			b.Log.Info().Str("path", file).Str("reason", reason).Msg("not taken as a day")
		} else {
			files = append(files, file)
		}
	}
	return files, err
}

// resolve gives a folder one name, however it was reached.
func resolve(dir string) (string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(dir)
}

// whyNotADay is empty for the entries of a folder that count as inputs.
func (b Batch) whyNotADay(path string) string {
	name := strings.ToLower(filepath.Base(path))
	if strings.HasPrefix(name, ".") {
		return "hidden"
	}
	if slices.Contains(temporary, filepath.Ext(name)) || strings.HasSuffix(name, "~") {
		return "temporary"
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return "a folder"
	}
	for _, source := range b.Spec.Sources() {
		if sameFile(path, source.Path) {
			return "named by an option"
		}
	}
	if b.Spec.Wind.Matches(path) {
		return "a day's wind"
	}
	return ""
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
