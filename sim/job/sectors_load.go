package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	flow "atmsim/sim/capacity"
	"atmsim/sim/measures"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
)

// sectorFiles holds the sector files' content, read before the simulation so
// that a bad file fails early. It has either sectors or a grid.
type sectorFiles struct {
	flow.Centre
	grid         *sectors.Grid
	options      flow.Options
	warnings     []string
	restrictions []measures.Restriction
}

// load names the option to blame for an error, unless the sectors' own file is.
func (s *Sectors) load(ctx context.Context) (f *sectorFiles, setting string, err error) {
	f = &sectorFiles{options: s.planOptions()}
	if f.Sectors, f.warnings, err = s.Areas.readAs(ctx, "sectors"); err != nil {
		return nil, "sectors", err
	}
	if s.Areas.empty() {
		if f.grid, err = sectors.NewGrid(s.Grid); err != nil {
			return nil, "grid", fmt.Errorf("grid %w", err)
		}
	}
	var warnings []string
	if s.Groups.Name != "" {
		if f.Groups, warnings, err = flow.ReadGroups(ctx, s.Groups, f.Sectors); err != nil {
			return nil, "groups", err
		}
		f.warnings = append(f.warnings, warnings...)
	}
	f.Capacities = sectors.Capacities{}
	if s.Capacities.Name != "" {
		if f.Capacities, warnings, err = sectors.ReadCapacities(ctx, s.Capacities, f.has); err != nil {
			return nil, "capacities", err
		}
		f.warnings = append(f.warnings, warnings...)
	}
	f.giveAll(s.Entries)
	if s.Opening.Roster.Name != "" {
		if f.options.Roster, err = flow.ReadRoster(ctx, s.Opening.Roster); err != nil {
			return nil, "positions", err
		}
	}
	if s.Restrictions.Name != "" {
		if f.restrictions, warnings, err = measures.ReadRestrictions(ctx, s.Restrictions, f.has); err != nil {
			return nil, "restrictions", err
		}
		f.warnings = append(f.warnings, warnings...)
	}
	if files := s.Opening.Files; len(files) > 0 {
		if s.Opening.Configurations.Name != "" {
			files = []traffic.Source{files[0], s.Opening.Configurations}
		}
		if f.options.Scheme, f.options.Daily, err = flow.ReadScheme(ctx, f.Centre, files...); err != nil {
			return nil, "opening", err
		}
	} else if len(f.Groups) > 0 && !s.Opening.Auto && s.Restrictions.Name == "" {
		f.warnings = append(f.warnings, "with no --opening, every sector is open alone, and the groups are not used")
	}
	if len(s.Regulation.Exempt) > 0 && s.Regulation.Method == "" {
		f.warnings = append(f.warnings, "with no --regulate, no flight is delayed, and --exempt is not used")
	}
	if f.grid == nil {
		if err := flow.Check(f.Centre, f.options); errors.Is(err, flow.ErrNoCapacity) {
			return nil, "capacities", fmt.Errorf("%s: %w", s.Capacities.Name, err)
		} else if err != nil {
			return nil, "positions", err
		}
	}
	return f, "", nil
}

func (s *Sectors) planOptions() flow.Options {
	o := flow.Options{Auto: s.Opening.Auto, Positions: s.Opening.Positions, MinOpen: max(s.Opening.MinOpen, flow.Step)}
	if r := s.Regulation; r.Method != "" {
		o.Regulate, o.MaxDelay = r.Method, r.MaxDelay
		if len(r.Exempt) > 0 {
			o.Exempt = func(f traffic.Flight) bool {
				return f.Origin != "" && slices.ContainsFunc(r.Exempt, func(code string) bool {
					return strings.HasPrefix(strings.ToUpper(f.Origin), strings.ToUpper(strings.TrimRight(code, "*")))
				})
			}
		}
	}
	return o
}

// giveAll sets the entries of "*", and of each sector whose row leaves them empty.
func (f *sectorFiles) giveAll(entries float64) {
	if entries == 0 {
		return
	}
	f.Capacities["*"] = f.Capacities.Of("*")
	for code, c := range f.Capacities {
		if code == "*" || c.Entries == 0 && !f.hasGroup(code) {
			c.Entries = entries
			f.Capacities[code] = c
		}
	}
}

func (f *sectorFiles) has(code string) bool {
	if f.grid != nil {
		return f.grid.Has(code)
	}
	return f.hasGroup(code) || slices.ContainsFunc(f.Sectors, func(a airspace.Area) bool { return a.Code == code })
}

func (f *sectorFiles) hasGroup(code string) bool {
	return slices.ContainsFunc(f.Groups, func(g flow.Group) bool { return g.Code == code })
}

// checkFiles blames the option whose file cannot be used.
func (s *Sectors) checkFiles() error {
	if err := s.Areas.check("sectors"); err != nil {
		return err
	}
	_, setting, err := s.load(context.Background())
	return unusable(setting, err)
}
