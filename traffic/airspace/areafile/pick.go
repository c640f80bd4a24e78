package areafile

import (
	"fmt"
	"slices"
	"strings"

	"atmsim/traffic/airspace"
)

// named returns the areas and the groups.
func (s *Set) named() []airspace.Area {
	all := slices.Clone(s.Areas)
	for _, g := range s.Groups {
		all = append(all, g.Area)
	}
	return all
}

// Pick returns the areas or groups with the given codes, or all the areas if
// none is given. A code may be an area's name, and may differ in letter case,
// accents and spacing. Codes in a row that spell a name with commas in it, as a
// list cut at commas gives them, pick that name. Where the volumes of one code
// have several names, a name picks just its own.
func (s *Set) Pick(codes ...string) ([]airspace.Area, error) {
	if len(codes) == 0 {
		return s.Areas, nil
	}
	index := s.newIndex()
	var order []int
	wanted := map[int][]string{}
	for len(codes) > 0 {
		found, used := index.find(codes)
		if found == nil {
			return nil, fmt.Errorf("no area has the code %q: %s", codes[0], s.suggest(codes[0]))
		}
		for _, c := range found {
			if wanted[c.area] == nil {
				order = append(order, c.area)
			}
			wanted[c.area] = append(wanted[c.area], c.name)
		}
		codes = codes[used:]
	}
	picked := make([]airspace.Area, len(order))
	for k, i := range order {
		picked[k] = s.partOf(index.areas[i], wanted[i])
	}
	return picked, checkSize(picked)
}

// partOf keeps an area's volumes of some names, or all if one name is empty.
func (s *Set) partOf(area airspace.Area, names []string) airspace.Area {
	if slices.Contains(names, "") {
		return area
	}
	part := airspace.Area{Code: area.Code, Name: strings.Join(names, ", ")}
	for i, v := range area.Volumes {
		if v.Subtract || slices.Contains(names, s.volumeNames[area.Code][i]) {
			part.Volumes = append(part.Volumes, v)
		}
	}
	return part
}

// choice is an area, or its volumes of one name.
type choice struct {
	area int
	name string
}

// pickIndex looks up areas by code or name: first as spelt, and then ever more loosely.
type pickIndex struct {
	areas      []airspace.Area
	choices    [len(spellings)]map[string][]choice
	mostCommas int
}

var spellings = [...]func(string) string{
	func(code string) string { return code },
	strings.ToLower,
	func(name string) string {
		items := strings.Split(fold(name), ",")
		for i := range items {
			items[i] = strings.TrimSpace(items[i])
		}
		return strings.Join(slices.DeleteFunc(items, func(item string) bool { return item == "" }), ",")
	},
}

func (s *Set) newIndex() *pickIndex {
	x := &pickIndex{areas: s.named()}
	for i := range x.choices {
		x.choices[i] = map[string][]choice{}
	}
	add := func(text string, c choice, strictest int) {
		x.mostCommas = max(x.mostCommas, strings.Count(text, ","))
		for i := strictest; i < len(spellings) && text != ""; i++ {
			key := spellings[i](text)
			x.choices[i][key] = append(x.choices[i][key], c)
		}
	}
	for i, area := range x.areas {
		add(area.Code, choice{area: i}, 0)
		names := s.volumeNames[area.Code]
		distinct := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(names))), func(name string) bool { return name == "" })
		if len(distinct) < 2 || len(names) != len(area.Volumes) {
			add(area.Name, choice{area: i}, 1)
			continue
		}
		for _, name := range distinct {
			add(name, choice{i, name}, 1)
		}
	}
	return x
}

// find returns what the first codes pick, and how many of them that takes.
func (x *pickIndex) find(codes []string) (found []choice, used int) {
	for used = min(len(codes), x.mostCommas+1); used > 0; used-- {
		for i, spell := range spellings {
			if found = x.choices[i][spell(strings.Join(codes[:used], ","))]; found != nil {
				return found, used
			}
		}
	}
	return nil, 0
}

// suggest lists the codes whose areas have code in their names, or else that start most like it.
func (s *Set) suggest(code string) string {
	const most = 12
	all := s.named()
	codesOf := func(match func(airspace.Area) bool) (codes []string) {
		for _, area := range all {
			if match(area) {
				codes = append(codes, area.Code)
			}
		}
		return codes
	}
	part := fold(code)
	codes := codesOf(func(a airspace.Area) bool { return strings.Contains(fold(a.Code+" "+a.Name), part) })
	for prefix := strings.ToUpper(code); len(codes) == 0 && len(all) > 0; prefix = prefix[:max(0, len(prefix)-1)] {
		codes = codesOf(func(a airspace.Area) bool { return strings.HasPrefix(strings.ToUpper(a.Code), prefix) })
	}
	if len(codes) > most {
		return fmt.Sprintf("try %s or one of %d more", strings.Join(codes[:most], ", "), len(codes)-most)
	}
	return "try " + strings.Join(codes, ", ")
}
