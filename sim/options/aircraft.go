package options

import (
	"github.com/spf13/pflag"

	"atmsim/sim/job"
)

func aircraft(f *pflag.FlagSet, a *job.Aircraft, base string) {
	f.Var(aircraftTable{file{&a.Table, base}, a}, "aircraft", "table of aircraft types, yours or pycontrails' (default: the built-in one)")
	f.Var(file{&a.Synonyms, base}, "aircraft-synonyms", "list of types that fly as others (default: pycontrails' list, if it lies beside its table)")
}

// aircraftTable is the option that names a table, and with it the list beside it.
type aircraftTable struct {
	file
	of *job.Aircraft
}

func (t aircraftTable) Set(path string) error {
	if err := t.file.Set(path); err != nil {
		return err
	}
	t.of.LookBeside()
	return nil
}
