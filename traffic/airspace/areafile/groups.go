package areafile

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"atmsim/internal/textfile"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
)

// ErrNoGroups means that a file is no NEST .spc file, and holds none.
var ErrNoGroups = errors.New("not a NEST .spc file")

// Membership names the sectors of a group.
type Membership struct {
	Code, Name string
	// Sectors are the members, with each inner group replaced by its own. None
	// comes twice.
	Sectors []string
	// Type is NEST's, such as CS for a collapsed sector or AUA for a centre. It may be empty.
	Type string
}

// ReadGroups reads the groups of a NEST .spc file, or of those in an archive,
// in the order of the file. It needs no outlines: a member is a sector unless
// the file also lists members for it. A group with no sector is left out.
func ReadGroups(ctx context.Context, source traffic.Source) ([]Membership, error) {
	file, err := textfile.Open(ctx, source)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	r := reader{ctx: ctx}
	for _, member := range file.Members {
		head, err := headOf(member)
		if err == nil && isSpc(head) {
			r.file = member.Name
			_, err = r.readLines(member, head)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(r.groups) == 0 {
		return nil, fmt.Errorf("%s: %w", source.Name, ErrNoGroups)
	}
	var all []Membership
	err = r.resolveGroups(func(string) bool { return false }, func(g group, sectors []string) int {
		if len(sectors) > 0 {
			all = append(all, Membership{g.code, g.name, sectors, g.nestType})
		}
		return 0
	})
	return all, err
}

// group is an entry of an .spc file. Its members are sectors or other groups.
type group struct {
	place
	code, name string
	nestType   string
	members    []string
}

func isSpc(head string) bool {
	head = "\n" + head
	return strings.Contains(head, "\nA;") && strings.Contains(head, "\nS;")
}

func (r *reader) readSpc(lines *textfile.Lines) error {
	first := len(r.groups)
	for lines.Next() {
		fields := strings.SplitN(clipped(lines.Text())+";;;", ";", 5)
		kind, code := strings.TrimSpace(fields[0]), strings.TrimSpace(fields[1])
		switch {
		case lines.Line() > mostGroupLines:
			return lines.Errorf("over the limit of %d lines", mostGroupLines)
		case kind != "A" && kind != "S":
		case code == "":
			return lines.Errorf("the second field, a code, is empty")
		case kind == "A":
			r.groups = append(r.groups, group{place: place{r.file, lines.Line()}, code: code, name: strings.TrimSpace(fields[2]), nestType: strings.TrimSpace(fields[3])})
		case len(r.groups) == first:
			return lines.Errorf("member %s comes before any group", code)
		default:
			g := &r.groups[len(r.groups)-1]
			g.members = append(g.members, code)
		}
	}
	return lines.Err()
}

// mostGroupLines is the length of an .spc file.
const mostGroupLines = 1_000_000

// mostGroupSteps stops a file whose groups multiply without bound.
const mostGroupSteps = 10_000_000

// resolveGroups calls visit once for each group, with all its members and the
// leaves under it: the known sectors, and the codes that have no other member
// than themselves. visit returns the steps that it took.
func (r *reader) resolveGroups(isSector func(code string) bool, visit func(g group, leaves []string) int) error {
	members := map[string][]string{}
	for _, g := range r.groups {
		members[g.code] = append(members[g.code], g.members...)
	}
	steps, done := 0, map[string]bool{}
	for _, g := range r.groups {
		if isSector(g.code) || done[g.code] {
			continue
		}
		done[g.code], g.members = true, members[g.code]
		var leaves []string
		seen := map[string]bool{}
		for queue := slices.Clone(g.members); len(queue) > 0; queue = queue[1:] {
			code := queue[0]
			if steps++; steps+len(queue) > mostGroupSteps {
				return g.errorf("the groups hold over %d members in all", mostGroupSteps)
			}
			if seen[code] {
				continue
			}
			seen[code] = true
			if inner := members[code]; isSector(code) || !slices.ContainsFunc(inner, func(m string) bool { return m != code }) {
				leaves = append(leaves, code)
			} else {
				queue = append(queue, inner...)
			}
		}
		steps += visit(g, leaves)
	}
	return nil
}

// joinGroups makes an area of each group, with one part for each sector in it.
func (r *reader) joinGroups() error {
	var missing []string
	isSector := func(code string) bool { _, ok := r.byCode[code]; return ok }
	err := r.resolveGroups(isSector, func(g group, leaves []string) int {
		area := airspace.Area{Code: g.code, Name: g.name}
		for part, code := range leaves {
			if !isSector(code) {
				missing = append(missing, fmt.Sprintf("%s in %s", code, g.code))
				continue
			}
			for _, v := range r.Areas[r.byCode[code]].Volumes {
				v.Part = part + 1
				area.Volumes = append(area.Volumes, v)
			}
		}
		if len(area.Volumes) > 0 {
			r.Groups = append(r.Groups, Group{area, g.members})
		}
		return len(area.Volumes)
	})
	if len(missing) > 0 {
		r.file = r.groups[0].file
		r.warn("%d members of groups are neither a sector nor a group, and are left out (such as %s)", len(missing), missing[0])
	}
	return err
}
