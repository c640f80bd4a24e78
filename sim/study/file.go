// Package study runs what-if studies: a baseline, variants and sweeps over
// several days or seeds, and searches for headroom.
//
// Load or Parse reads a study file, Run returns its results as values, and
// Result.Write stores them. Package conclusion tells them in words.
package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"atmsim/internal/textfile"
	"atmsim/internal/words"
	"atmsim/sim/figure"
	"atmsim/sim/job"
	"atmsim/sim/study/results"
	"atmsim/traffic"
)

// fileVersion is the newest version of the study file that this program reads.
const fileVersion = 1

// Study is a study file, checked and laid out as scenarios.
type Study struct {
	title string
	seeds []uint64
	days  []sampledDay
	// invented is the number of sectors to invent, or zero.
	invented int
	// focus holds keys of metrics.
	focus    []string
	fuel     results.Fuel
	output   job.Output
	variants []variant // the baseline first
	sweeps   []sweep
	search   *search

	// cases is in the order of results.Summary.Cases. searched are the
	// scenarios whose headroom is wanted.
	cases, searched []scenario
}

type variant struct {
	name     string
	line     int
	settings []setting
}

type sweep struct {
	results.Sweep
	line   int
	values []setting
}

// Load reads a study file and checks it, with the small files that it names. It
// reads traffic only to learn the date of a wind file. If the file's content is
// to blame, the error is a *FileError.
func Load(ctx context.Context, path string) (*Study, error) {
	file, err := textfile.Open(ctx, traffic.Source{Name: path, Path: path})
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if len(file.Members) > 1 {
		return nil, fmt.Errorf("%s holds %d files: want one study", path, len(file.Members))
	}
	text, err := readText(file.Members[0])
	if errors.Is(err, errTooLarge) {
		return nil, fmt.Errorf("%s: %w", file.Name(), err)
	} else if err != nil {
		return nil, err
	}
	return parse(ctx, file.Name(), path, text)
}

// Parse is Load for a study's text. Its paths start from the folder of path,
// where no file need be.
func Parse(ctx context.Context, path string, text []byte) (*Study, error) {
	return parse(ctx, path, path, text)
}

// parse reads the text of the study file at path, which messages call name.
func parse(ctx context.Context, name, path string, text []byte) (*Study, error) {
	r := reader{document: document{FileError{name: name}}, base: filepath.Dir(path), winds: map[string]func() (job.Wind, error){}, Study: Study{
		title:    strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)),
		fuel:     results.Fuel{Model: true, CO2: figure.CO2PerKg},
		output:   job.Output{FiguresOnly: true},
		variants: []variant{{name: results.Baseline}},
	}}
	if top := r.parse(text); top != nil && r.readVersion(top) {
		r.readTop(entry{"the study", top.Line, top})
		if len(r.seeds) == 0 && len(r.days) > 1 {
			r.seeds = firstSeeds(1)
		} else if len(r.seeds) == 0 {
			r.seeds = firstSeeds(5)
		}
		r.layOut(ctx)
	}
	if err := cmp.Or(ctx.Err(), r.err()); err != nil {
		return nil, err
	}
	return &r.Study, nil
}

// reader builds a Study from a document.
type reader struct {
	document
	Study
	// base is the folder that paths start from.
	base  string
	files job.FileChecker
	// winds holds each day's dated wind, by its traffic and pattern.
	winds     map[string]func() (job.Wind, error)
	focusLine int
}

// readVersion goes first, since a newer file may hold keys unknown here.
func (r *reader) readVersion(top *yaml.Node) (ok bool) {
	for _, e := range r.entries(entry{"the study", top.Line, top}, canonical) {
		if e.key != "format-version" {
			continue
		}
		if version, err := strconv.Atoi(e.value.Value); err != nil || version < 1 {
			r.failf(e.line, "format-version is %q: want %d", e.value.Value, fileVersion)
		} else if version > fileVersion {
			r.failf(e.line, "the file has format version %d, and this program reads up to %d: upgrade atmsim", version, fileVersion)
			return false
		}
	}
	return true
}

func (r *reader) topReaders() map[string]func(entry) {
	return map[string]func(entry){
		"format-version": func(entry) {},
		"title":          func(e entry) { r.title, _ = r.text(e) },
		"seeds":          r.readSeeds,
		"baseline":       func(e entry) { r.variants[0].line, r.variants[0].settings = e.line, r.readSettings(e) },
		"variants":       r.readVariants,
		"sweep":          r.readSweeps,
		"capacity":       r.readSearch,
		"fuel":           r.readFuel,
		"keep":           r.readKeep,
		"days":           r.readDays,
		"invent-sectors": r.readInvented,
		"focus":          r.readFocus,
	}
}

func (r *reader) readTop(top entry) {
	readers := r.topReaders()
	for _, e := range r.entries(top, canonical) {
		switch read := readers[e.key]; {
		case read != nil:
			read(e)
		case slices.Contains(settingKeys(), e.key):
			r.failf(e.line, "%s belongs under baseline, a variant or sweep", e.key)
		case e.key == "headroom":
			r.failf(e.line, "the search for headroom has the key capacity")
		case !r.full():
			r.failf(e.line, "unknown key %.80q%s", e.key, words.Suggest(e.key, sortedKeys(readers)))
		}
	}
}
