package capacity

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"atmsim/internal/cell"
	"atmsim/internal/textfile"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/airspace/areafile"
)

// mostRows bounds a file of groups or a scheme, and what it expands to. All of
// Europe's schemes for 28 days take a fraction of it.
const mostRows = 2_000_000

// ReadGroups reads the groups that some sectors can form: a table with the
// columns group and sector, or a NEST .spc file. In a table, a member may be
// another group, and an unknown one is an error. An .spc file lists a whole
// continent, so it gives the groups that lie wholly within the sectors. Its
// administrative groups, such as a whole centre, are left out: nobody works them.
func ReadGroups(ctx context.Context, source traffic.Source, sectors []airspace.Area) (groups []Group, warnings []string, err error) {
	known := map[string]bool{}
	for _, area := range sectors {
		known[area.Code] = true
	}
	file, err := textfile.Open(ctx, source)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	var group, sector int
	table, err := file.Table(textfile.Dialect{}, func(h textfile.Header) bool {
		group, sector = h.Column("group", "groupe", "regroupement", "collapsed_sector"), h.Column("sector", "sectors", "secteur", "secteurs", "member", "members")
		return group >= 0 && sector >= 0
	})
	if errors.Is(err, textfile.ErrNoHeader) {
		listed, spcErr := areafile.ReadGroups(ctx, source)
		if errors.Is(spcErr, areafile.ErrNoGroups) {
			return nil, nil, fmt.Errorf("%w: want the columns group and sector, or a NEST .spc file", err)
		} else if spcErr != nil {
			return nil, nil, spcErr
		}
		return groupsWithin(file.Name(), listed, known)
	} else if err != nil {
		return nil, nil, err
	}
	defer table.Close()

	rows := groupRows{file: file.Name(), sectors: known, members: map[string][]member{}, resolved: map[string][]string{}}
	if err := rows.read(table, group, sector); err != nil {
		return nil, nil, err
	}
	for _, code := range rows.order {
		members, err := rows.resolve(code)
		if err != nil {
			return nil, nil, err
		}
		groups = append(groups, Group{code, members})
	}
	return groups, nil, nil
}

// administrativeTypes are NEST's types of airspace that are no collapsed sector.
var administrativeTypes = []string{"AUA", "AUAG", "CLUS", "NAS", "AREA"}

func groupsWithin(file string, listed []areafile.Membership, known map[string]bool) (groups []Group, warnings []string, err error) {
	var straddling, administrative []string
	for _, g := range listed {
		stranger := slices.IndexFunc(g.Sectors, func(code string) bool { return !known[code] })
		switch {
		case known[g.Code]: // it is a sector here
		case slices.Contains(administrativeTypes, strings.ToUpper(g.Type)):
			if stranger < 0 {
				administrative = append(administrative, fmt.Sprintf("%s (%s)", g.Code, g.Type))
			}
		case stranger < 0:
			groups = append(groups, Group{g.Code, g.Sectors})
		case slices.ContainsFunc(g.Sectors, func(code string) bool { return known[code] }):
			straddling = append(straddling, fmt.Sprintf("%s (with %s)", g.Code, g.Sectors[stranger]))
		}
	}
	if len(administrative) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s: these groups are administrative, and never open: %s", file, some(administrative)))
	}
	switch {
	case len(groups) == 0 && len(administrative) > 0:
	case len(groups) == 0 && len(straddling) > 0:
		return nil, nil, fmt.Errorf("%s: each group names an unknown sector: %s", file, some(straddling))
	case len(groups) == 0:
		return nil, nil, fmt.Errorf("%s: none of its %d groups holds any of the sectors", file, len(listed))
	case len(straddling) > 0:
		warnings = append(warnings, fmt.Sprintf("%s: these groups name an unknown sector, and are left out: %s", file, some(straddling)))
	}
	return groups, warnings, nil
}

type member struct {
	code string
	line int
}

// groupRows is a table of groups, whose members may be groups.
type groupRows struct {
	file    string
	sectors map[string]bool
	order   []string
	members map[string][]member
	// resolved holds each group's sectors, and nil for one that is being resolved.
	resolved map[string][]string
	size     int
}

func (g *groupRows) read(table *textfile.Table, group, sector int) error {
	rows, spellings := 0, map[string]string{}
	for table.Next() {
		code, name := norm.NFC.String(cell.Unescape(table.Field(group))), norm.NFC.String(cell.Unescape(table.Field(sector)))
		switch rows++; {
		case rows > mostRows:
			return table.Errorf("the file has over %d rows", mostRows)
		case code == "":
			return table.Errorf("the group is missing: name it on each of its rows")
		case name == "":
			return table.Errorf("the sector is missing")
		case g.sectors[code] && code == name: // a sector may always open alone
			continue
		case g.sectors[code]:
			return table.Errorf("group %q has the code of a sector: give it its own", code)
		case g.members[code] == nil:
			folded := strings.ToUpper(norm.NFKC.String(code))
			if other := spellings[folded]; other != "" {
				return table.Errorf("group %+q is %+q on an earlier row: spell it one way", code, other)
			}
			g.order, spellings[folded] = append(g.order, code), code
		}
		g.members[code] = append(g.members[code], member{name, table.Line()})
	}
	if err := table.Err(); err != nil || rows > 0 {
		return err
	}
	return fmt.Errorf("%s lists no group", g.file)
}

func (g *groupRows) resolve(code string) ([]string, error) {
	if sectors := g.resolved[code]; sectors != nil {
		return sectors, nil
	}
	g.resolved[code] = nil
	var sectors []string
	for _, m := range g.members[code] {
		names := []string{m.code}
		if !g.sectors[m.code] && g.members[m.code] == nil { // several in one field?
			if several := strings.FieldsFunc(m.code, func(r rune) bool { return strings.ContainsRune(" ,;+", r) }); len(several) > 1 {
				names = several
			}
		}
		for _, name := range names {
			inner, begun := g.resolved[name]
			var err error
			switch {
			case g.sectors[name]:
				inner = []string{name}
			case g.members[name] == nil:
				return nil, fmt.Errorf("%s:%d: group %q names an unknown sector, %q%s", g.file, m.line, code, name, g.hint(name))
			case begun && inner == nil:
				return nil, fmt.Errorf("%s:%d: group %q holds itself, through %q", g.file, m.line, name, code)
			default:
				if inner, err = g.resolve(name); err != nil {
					return nil, err
				}
			}
			if g.size += len(inner); g.size > mostRows {
				return nil, fmt.Errorf("%s:%d: the groups hold over %d members in all", g.file, m.line, mostRows)
			}
			sectors = append(sectors, inner...)
		}
	}
	slices.Sort(sectors)
	g.resolved[code] = slices.Compact(sectors)
	return g.resolved[code], nil
}

// hint names a sector that ends in the same letters, as LFBBP1 does for p1.
func (g *groupRows) hint(name string) string {
	var like []string
	for code := range g.sectors {
		if strings.HasSuffix(strings.ToUpper(code), strings.ToUpper(name)) {
			like = append(like, code)
		}
	}
	if len(like) == 0 {
		return ""
	}
	return fmt.Sprintf(": is it %s?", slices.Min(like))
}
