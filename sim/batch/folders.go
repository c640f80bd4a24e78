package batch

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"atmsim/sim/batch/index"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
	"atmsim/traffic/input"
)

// assignFolders gives each input a folder under out. An input keeps the folder
// that an earlier batch gave it. A new one is named after its file, with a
// digest of its path where that name is not its alone. Shards that list the
// same inputs come to the same names.
func assignFolders(out string, inputs []string) ([]dayFolder, error) {
	records, err := index.Records(out)
	if err != nil {
		return nil, err
	}
	f := folders{out: out, records: records, taken: map[string]bool{}}
	for _, name := range []string{index.JSONFile, index.CSVFile, index.MetricsFile, index.StrictMetricsFile, index.PageFile} {
		f.take(name)
	}
	owned := map[string]string{}
	for name, record := range records {
		owned[record.Input] = name
		if record.Input != "" {
			f.take(name)
		}
	}
	namesakes := map[string]int{}
	for _, path := range inputs {
		namesakes[strings.ToLower(stem(path))]++
	}

	days := make([]dayFolder, len(inputs))
	for i, path := range inputs {
		name, ok := owned[identity(path)]
		if !ok {
			name, ok = f.adopt(path)
		}
		if !ok {
			name = f.fresh(path, namesakes[strings.ToLower(stem(path))] == 1)
		}
		days[i] = dayFolder{path: path, name: name, folder: filepath.Join(out, name), record: records[name]}
		delete(f.records, name)
		f.take(name)
	}
	// A replacement that came while the failed file was still there has a folder of its own.
	for name, record := range f.records {
		folder := filepath.Join(out, name)
		if slices.ContainsFunc(inputs, func(path string) bool { return replaces(path, record) }) && !exists(filepath.Join(folder, runfolder.SummaryFile)) {
			_, _ = os.Remove(filepath.Join(folder, index.RecordFile)), os.Remove(folder) // if they stay, the day just stays failed
		}
	}
	return days, nil
}

type folders struct {
	out string
	// records are those of the folders that no input has been given yet.
	records map[string]index.Record
	// taken holds names in lower case, as some file systems ignore case.
	taken map[string]bool
}

func (f folders) take(name string) { f.taken[strings.ToLower(name)] = true }

// adopt finds the folder of an input that is gone, and whose place the one at
// path takes: it was moved, or it failed and was replaced.
func (f folders) adopt(path string) (name string, ok bool) {
	base := filepath.Base(identity(path))
	for _, name := range slices.Sorted(maps.Keys(f.records)) {
		owner := f.records[name].Input
		if strings.EqualFold(owner, path) && sameFile(owner, path) { // typed otherwise, on a system that ignores case
			return name, true
		}
		if replaces(path, f.records[name]) {
			return name, true
		}
		if filepath.Base(owner) != base || exists(owner) {
			continue
		}
		summary, err := runfolder.ReadSummary(filepath.Join(f.out, name))
		if errors.Is(err, fs.ErrNotExist) {
			return name, true
		}
		if spec, err := withTraffic(job.Spec{}, path); err == nil && len(summary.Inputs) > 0 && summary.Inputs[0].SHA256 == spec.Traffic[0].SHA256 {
			return name, true
		}
	}
	return "", false
}

// replaces reports whether the file at path stands where the input of a day
// that is not done stood, with another format or compression.
func replaces(path string, r index.Record) bool {
	path = identity(path)
	return r.Status != index.Done && filepath.Dir(r.Input) == filepath.Dir(path) && stem(r.Input) == stem(path) && !exists(r.Input)
}

func (f folders) fresh(path string, alone bool) string {
	if name := stem(path); alone && f.free(name) {
		return name
	}
	for digest := sha256.Sum256([]byte(path)); ; digest = sha256.Sum256(digest[:]) {
		if name := fmt.Sprintf("%s-%x", stem(path), digest[:4]); f.free(name) {
			return name
		}
	}
}

// free is false for a name that is a file, or the folder of a run that no batch made.
func (f folders) free(name string) bool {
	if f.taken[strings.ToLower(name)] {
		return false
	}
	folder := filepath.Join(f.out, name)
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return err != nil
	}
	return !exists(filepath.Join(folder, runfolder.SummaryFile)) || exists(filepath.Join(folder, index.RecordFile))
}

// identity is a path as a record holds it. JSON would lose bytes that are not UTF-8.
func identity(path string) string {
	if utf8.ValidString(path) {
		return path
	}
	return strings.Trim(strconv.Quote(path), `"`)
}

var extensions = regexp.MustCompile(`(?i)(\.[a-z][a-z0-9]{1,6})?(\.(gz|zst|zstd|bz2|xz|zip|7z))?$`)

// devices matches the names that Windows keeps for itself, in any folder.
var devices = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com[0-9]|lpt[0-9]) *(\.|$)`)

// stem is a file's name less its format and compression, made safe for a folder.
func stem(path string) string {
	const longest = 200 // bytes; file systems allow 255
	archive, _, _ := input.PartOf(filepath.Base(path))
	name := strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) || r == utf8.RuneError || strings.ContainsRune(`\/:*?"<>|`, r) {
			return '_'
		}
		return r
	}, extensions.ReplaceAllString(archive, ""))
	if name = strings.Trim(strings.ToValidUTF8(name[:min(len(name), longest)], ""), ". "); name == "" {
		return "day"
	}
	if devices.MatchString(name) {
		return "_" + name
	}
	return name
}
