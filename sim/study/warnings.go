package study

import (
	"fmt"
	"regexp"
	"slices"
)

// warnings tells each kind of warning once, in the words of the first run that
// gave it. Warnings are of one kind when only their numbers and bracketed
// examples differ.
func (f finished) warnings() []string {
	type kind struct {
		first row
		texts []string
		runs  map[*run]bool
		same  bool
	}
	var kinds []*kind
	byShape, details := map[string]*kind{}, regexp.MustCompile(`[\d.]+|\(.*\)`)
	for _, r := range f.rows() {
		for _, text := range r.warnings {
			shape := details.ReplaceAllString(text, "")
			k := byShape[shape]
			if k == nil {
				k = &kind{first: r, runs: map[*run]bool{}, same: true}
				byShape[shape], kinds = k, append(kinds, k)
			}
			if r.run == k.first.run {
				k.texts = appendNew(k.texts, text)
			}
			k.runs[r.run], k.same = true, k.same && slices.Contains(k.texts, text)
		}
	}
	told := []string{}
	for _, k := range kinds {
		origin := fmt.Sprintf("in %s, growth %v, %s", k.first.scenario.Variant, k.first.growth, f.name(k.first.draw))
		switch {
		case len(k.runs) > 1 && k.same:
			origin = fmt.Sprintf("in %d runs", len(k.runs))
		case len(k.runs) > 1:
			origin += fmt.Sprintf("; %d runs warn alike", len(k.runs))
		}
		for _, text := range k.texts {
			told = append(told, fmt.Sprintf("%s [%s]", text, origin))
		}
	}
	return told
}
