package input

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"atmsim/traffic"
)

// partName matches what split(1) calls the parts of an archive. No day needs
// more than the 26 from aa to az, and later letters would take in .tar.bz.
var partName = regexp.MustCompile(`(?i)^(.*\.(?:tar|tgz|gz|zst|bz2|zip|7z))\.a([a-z])$`)

const maxParts = 26

// PartOf reports whether a file's name is that of a part of an archive, such as
// "day.tar.ab". If so, it returns the archive's name, "day.tar", and the
// part's place in it, from 0. Otherwise it returns the name as it is.
func PartOf(name string) (archive string, place int, isPart bool) {
	match := partName.FindStringSubmatch(name)
	if match == nil {
		return name, 0, false
	}
	return match[1], int(strings.ToLower(match[2])[0] - 'a'), true
}

// GroupParts puts the parts of each archive together, in their order, and
// every other name in a group of its own. The groups come in the order of
// their first mention.
func GroupParts(names []string) [][]string {
	return group(names, func(name string) string { return name })
}

func group[T any](files []T, name func(T) string) (groups [][]T) {
	found := map[string]int{}
	for _, file := range files {
		archive, _, isPart := PartOf(name(file))
		if i, known := found[archive]; isPart && known {
			groups[i] = append(groups[i], file)
			continue
		}
		if isPart {
			found[archive] = len(groups)
		}
		groups = append(groups, []T{file})
	}
	for _, parts := range groups {
		slices.SortStableFunc(parts, func(a, b T) int { return placeOf(name(a)) - placeOf(name(b)) })
	}
	return groups
}

func placeOf(name string) int {
	_, place, _ := PartOf(name)
	return place
}

// renamed returns the name of another part of the same archive.
func renamed(part string, place int) string {
	first := byte('a')
	if part[len(part)-1] < 'a' {
		first = 'A'
	}
	return part[:len(part)-1] + string(first+byte(place))
}

func nameOf(source traffic.Source) string { return cmp.Or(source.Name, source.Path) }

// WithParts returns the sources with each archive's parts together and in
// order. A part that was not named is added if it lies beside one that was.
// Read does this by itself: call it to know beforehand which files will be read.
func WithParts(sources []traffic.Source) []traffic.Source {
	return slices.Concat(partsOf(sources)...)
}

// partsOf returns the parts of each file.
func partsOf(sources []traffic.Source) [][]traffic.Source {
	groups := group(sources, nameOf)
	for i, named := range groups {
		first := named[0]
		if _, place, isPart := PartOf(first.Path); !isPart || !partName.MatchString(nameOf(first)) || place != placeOf(nameOf(first)) {
			continue
		}
		groups[i] = nil
		for place := range maxParts {
			before := len(groups[i])
			for _, part := range named {
				if placeOf(nameOf(part)) == place {
					groups[i] = append(groups[i], part)
				}
			}
			if len(groups[i]) > before {
				continue
			}
			if info, err := os.Stat(renamed(first.Path, place)); err == nil && !info.IsDir() {
				groups[i] = append(groups[i], traffic.Source{Name: renamed(nameOf(first), place), Path: renamed(first.Path, place)})
			}
		}
	}
	return groups
}

// checkParts refuses a series of parts with a hole in it. That the last ones
// are missing shows only in the archive.
func checkParts(parts []traffic.Source) error {
	for want, part := range parts {
		switch archive, place, _ := PartOf(nameOf(part)); {
		case place < want:
			return fmt.Errorf("%s is named twice", nameOf(part))
		case place > want:
			return fmt.Errorf("%s: the part %s is missing: download it into the same folder", archive, renamed(nameOf(part), want))
		}
	}
	return nil
}

// blame names the part that is likely to be missing or cut short, from the sizes: all parts but the last should be
// equal.
func blame(parts []traffic.Source, next string) string {
	sizes := make([]int64, len(parts))
	for i, part := range parts {
		if info, err := os.Stat(part.Path); err == nil {
			sizes[i] = info.Size()
		}
	}
	last, full := len(parts)-1, slices.Max(sizes)
	if i := slices.IndexFunc(sizes[:last], func(size int64) bool { return size < full }); i >= 0 {
		return fmt.Sprintf("the part %s has %d bytes, where another has %d: it may be cut short", nameOf(parts[i]), sizes[i], full)
	}
	return fmt.Sprintf("either the part %s is cut short, or the part %s is missing from its folder", nameOf(parts[last]), next)
}
