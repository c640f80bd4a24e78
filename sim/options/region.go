package options

import (
	"errors"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"atmsim/sim/job"
	"atmsim/traffic/airspace/areafile"
)

func region(f *pflag.FlagSet, a *job.Airspace, base string) {
	airspaceFlags(f, a, base, "region", "where conflicts count: france (approximate) or an airspace file\n(default: everywhere for a traffic file, france for the built-in day)")
}

// airspaceFlags adds --NAME, which takes a built-in name or a file, and
// --NAME-code, which picks areas of it. A new value replaces the old one.
func airspaceFlags(f *pflag.FlagSet, a *job.Airspace, base, name, usage string) {
	f.Var(airspaceValue{a, base}, name, usage)
	f.Var(&words{target: &a.Codes, kind: "CODES", names: true}, name+"-code", "keep only these areas of --"+name+", by code or name, separated by commas")
	Levels(f, &a.Levels, name+"-levels", "--"+name)
}

// Levels adds the option that names the level properties of some airspace file.
func Levels(f *pflag.FlagSet, levels *areafile.Levels, name, file string) {
	f.Var(levelsValue{levels}, name, "properties of "+file+" that hold its levels, if not the usual ones;\nor just their unit (fl, ft or m); or none")
}

type levelsValue struct{ *areafile.Levels }

func (v levelsValue) Type() string          { return "FLOOR,CEILING[,UNIT]" }
func (v levelsValue) Set(text string) error { return v.UnmarshalText([]byte(text)) }

type airspaceValue struct {
	target *job.Airspace
	base   string
}

func (v airspaceValue) Type() string { return "NAME|FILE" }

func (v airspaceValue) String() string {
	if len(v.target.Files) > 0 {
		return v.target.Files[0].Name
	}
	return v.target.Builtin
}

func (v airspaceValue) Set(text string) error {
	if text == "" {
		return errors.New("want " + job.BuiltinFrance + " or an airspace file")
	}
	if strings.EqualFold(text, job.BuiltinFrance) {
		v.target.Builtin, v.target.Files = job.BuiltinFrance, nil
		return nil
	}
	path := text
	if !filepath.IsAbs(path) && v.base != "" {
		path = filepath.Join(v.base, path)
	}
	v.target.Builtin, v.target.Files = "", areafile.Sources(path)
	return nil
}

// words is a list given with commas, or by repeating the option. Its first
// value replaces what the target held.
type words struct {
	target  *[]string
	kind    string
	changed bool
	// names may hold commas of their own, even two in a row or one at an end.
	names bool
}

func (w *words) Type() string   { return w.kind }
func (w *words) String() string { return strings.Join(*w.target, ",") }

func (w *words) Set(text string) error {
	if !w.changed {
		*w.target, w.changed = nil, true
	}
	for word := range strings.SplitSeq(text, ",") {
		if word = strings.TrimSpace(word); word != "" {
			*w.target = append(*w.target, word)
		} else if !w.names || strings.Trim(text, ", ") == "" {
			return errors.New("want a list with no empty item")
		}
	}
	return nil
}
