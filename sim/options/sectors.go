package options

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"atmsim/sim/capacity"
	"atmsim/sim/job"
	"atmsim/traffic"
)

func sectorLoad(f *pflag.FlagSet, s *job.Sectors, base string) {
	airspaceFlags(f, &s.Areas, base, "sectors", "airspace file whose areas are the sectors (default: a grid)")
	f.Var(number(&s.Grid, "DEGREES"), "grid", "size of the cells that stand in for sectors")
	f.Var(file{&s.Capacities, base}, "capacities", "table of declared capacities: sector, entries, occupancy, sustained, workload")
	f.Var(hourlyEntries{number(&s.Entries, "NUMBER")}, "sector-capacity", "entries an hour for every sector that has no capacity of its own")
	f.Var(file{&s.Groups, base}, "groups", "the groups that sectors can form: a table of group and sector, or a NEST .spc")
	f.Var(openingValue{&s.Opening, base}, "opening", "search for the best opening scheme, or follow an opening.csv or a NEST .cos\n(default: every sector open alone)")
	f.Var(file{&s.Opening.Configurations, base}, "configurations", "the NEST .cfg of a .cos (default: the one beside it)")
	f.Var(positionsValue{&s.Opening.Positions}, "positions", "the most sectors and groups open at once (default: any number)")
	f.Var(duration{&s.Opening.MinOpen}, "min-open", "the least time for which --opening auto keeps a configuration")
	f.Var(regulationValue{&s.Regulation.Method}, "regulate", "delay departures until every open sector fits: first planned first served,\nor with the least delay (default: none)")
	f.Var(duration{&s.Regulation.MaxDelay}, "max-delay", "the longest delay that regulation may give a flight")
	f.Var(&words{target: &s.Regulation.Exempt, kind: "ORIGINS"}, "exempt", "never delay flights from these airports; first letters will do, as in K,C,EGLL")
	f.BoolVar(&s.RouteExtension, "route-extension", s.RouteExtension, "measure route extension (KEA), as --direct and every study do")
	f.Var(duration{&s.Tasks.Entry}, "task-entry", "assumed work to accept a flight and hand it on")
	f.Var(duration{&s.Tasks.Monitor}, "task-monitor", "assumed work for each minute that a flight is inside")
	f.Var(duration{&s.Tasks.Conflict}, "task-conflict", "assumed work to assess a planned conflict")
	f.Var(duration{&s.Tasks.Manoeuvre}, "task-manoeuvre", "assumed work to order a manoeuvre")
	f.Var(duration{&s.Tasks.Residual}, "task-residual", "assumed work for a conflict that is flown")
}

// hourlyEntries refuses a capacity of zero, which a job would take for none.
type hourlyEntries struct{ pflag.Value }

func (h hourlyEntries) Set(text string) error {
	if value, err := finite(text); err != nil || value < 1 {
		return errors.New("want a capacity of 1 or more entries an hour, such as 40")
	}
	return h.Value.Set(text)
}

type positionsValue struct{ target *int }

func (p positionsValue) Type() string   { return "NUMBER" }
func (p positionsValue) String() string { return strconv.Itoa(*p.target) }

func (p positionsValue) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return errors.New("want a whole number, 1 or more")
	}
	*p.target = n
	return nil
}

type regulationValue struct{ target *capacity.Method }

func (r regulationValue) Type() string   { return "fpfs|least-delay" }
func (r regulationValue) String() string { return string(*r.target) }

func (r regulationValue) Set(text string) error {
	switch method := capacity.Method(strings.ToLower(text)); method {
	case capacity.FirstPlannedFirstServed, capacity.LeastDelay:
		*r.target = method
	case "none":
		*r.target = ""
	default:
		return errors.New("want fpfs, least-delay or none")
	}
	return nil
}

type openingValue struct {
	target *job.Opening
	base   string
}

func (o openingValue) Type() string { return "auto|FILE" }

func (o openingValue) String() string {
	switch {
	case o.target.Auto:
		return "auto"
	case len(o.target.Files) > 0:
		return o.target.Files[0].Name
	}
	return ""
}

func (o openingValue) Set(text string) error {
	o.target.Auto, o.target.Files = strings.EqualFold(text, "auto"), nil
	if o.target.Auto || strings.EqualFold(text, "none") {
		return nil
	}
	var scheme traffic.Source
	if (file{&scheme, o.base}).Set(text) != nil {
		return errors.New("want auto, none or a file")
	}
	o.target.Files = append([]traffic.Source{scheme}, configurationsBeside(scheme.Path)...)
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
