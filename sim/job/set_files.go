package job

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"atmsim/traffic"
	"atmsim/traffic/airspace/areafile"
)

// setSpecial reads the settings that take a word or a file, and so fill several
// fields. It reports whether name is one of them.
func (s *Spec) setSpecial(name, base, text string) (special bool, err error) {
	switch name {
	case "region":
		err = s.Region.set(base, text)
	case "close":
		err = s.WhatIf.Close.set(base, text)
	case "sectors":
		err = s.Sectors.Areas.set(base, text)
	case "opening":
		err = s.Sectors.Opening.set(base, text)
	case "positions":
		err = s.Sectors.Opening.setPositions(base, text)
	case "aircraft":
		s.Aircraft.Table, err = parseFile(base, text)
		s.Aircraft.lookBeside()
	case "wind":
		s.Wind.Planned, err = parseAir(base, text)
	case "refly-wind":
		s.Wind.Refly, err = parseAir(base, text)
	default:
		return false, nil
	}
	return true, err
}

// under takes a relative path from the folder base, unless that is empty.
func under(base, path string) string {
	if base == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(base, path)
}

func parseFile(base, path string) (traffic.Source, error) {
	if path == "" || path == "-" {
		return traffic.Source{}, errors.New("want a file")
	}
	return traffic.Source{Name: filepath.Base(path), Path: under(base, path)}, nil
}

func (a *Airspace) set(base, text string) error {
	switch {
	case text == "":
		return errors.New("want " + builtinFrance + " or an airspace file")
	case strings.EqualFold(text, builtinFrance):
		a.Builtin, a.Files = builtinFrance, nil
	default:
		a.Builtin, a.Files = "", areafile.Sources(under(base, text))
	}
	return nil
}

func parseAir(base, text string) (Air, error) {
	switch strings.ToLower(text) {
	case "", "-":
		return Air{}, errors.New("want none, or a GRIB file")
	case "none":
		return Air{}, nil
	case "auto":
		return Air{Auto: true}, nil
	}
	return airFile(under(base, text)), nil
}

func (o *Opening) set(base, text string) error {
	o.Auto, o.Files = strings.EqualFold(text, "auto"), nil
	if o.Auto || strings.EqualFold(text, "none") {
		return nil
	}
	scheme, err := parseFile(base, text)
	if err != nil {
		return errors.New("want auto, none or a file")
	}
	o.Files = append([]traffic.Source{scheme}, configurationsBeside(scheme.Path)...)
	return nil
}

// setPositions takes a number, or else the name of a roster.
func (o *Opening) setPositions(base, text string) (err error) {
	n, notNumber := strconv.ParseFloat(strings.TrimSpace(text), 64)
	switch o.Positions, o.Roster = 0, (traffic.Source{}); {
	case notNumber != nil:
		if o.Roster, err = parseFile(base, text); err != nil {
			return errors.New("want a number or a file")
		}
	case !(n >= 1):
		return errors.New("want 1 or more")
	case n != math.Trunc(n) || n > math.MaxInt32:
		return errors.New("want a whole number")
	default:
		o.Positions = int(n)
	}
	return nil
}

// configurationsBeside finds the .cfg file of a .cos file: the one of the same
// name, or with the same ending after an underscore, such as its AIRAC cycle, or
// else the only one in its folder.
func configurationsBeside(path string) []traffic.Source {
	cut := func(name, extension string) (string, bool) {
		return strings.CutSuffix(strings.TrimSuffix(strings.ToLower(name), ".gz"), extension)
	}
	ending := func(stem string) string { return stem[strings.LastIndex(stem, "_")+1:] }
	stem, isCos := cut(filepath.Base(path), ".cos")
	if !isCos {
		return nil
	}
	entries, _ := os.ReadDir(filepath.Dir(path)) // reading the file itself reports the fault
	for _, matches := range []func(string) bool{
		func(other string) bool { return other == stem },
		func(other string) bool { return ending(other) == ending(stem) },
		func(string) bool { return true },
	} {
		found := slices.DeleteFunc(slices.Clone(entries), func(e os.DirEntry) bool {
			other, isCfg := cut(e.Name(), ".cfg")
			return !isCfg || !matches(other)
		})
		if len(found) == 1 {
			return []traffic.Source{{Name: found[0].Name(), Path: filepath.Join(filepath.Dir(path), found[0].Name())}}
		}
	}
	return nil
}
