package study

import (
	"fmt"
	"regexp"
	"slices"

	"atmsim/internal/words"
	"atmsim/traffic/unit"
)

// warnings tells each kind of warning once, in the words of the first run that
// gave it. Warnings are of one kind when only their numbers and bracketed
// examples differ. slight repeats those that could change no run's answer.
func (f finished) warnings() (told, slight []string) {
	type kind struct {
		first         row
		texts         []string
		runs          map[*run]bool
		same, weighty bool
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
			k.weighty = k.weighty || !slices.Contains(r.slight, text)
			k.runs[r.run], k.same = true, k.same && slices.Contains(k.texts, text)
		}
	}
	told = f.repeatedDates()
	for _, k := range kinds {
		origin := fmt.Sprintf("in %s, growth %v, %s", k.first.scenario.Variant, k.first.growth, f.name(k.first.draw))
		switch {
		case len(k.runs) > 1 && k.same:
			origin = fmt.Sprintf("in %d runs", len(k.runs))
		case len(k.runs) > 1:
			origin += fmt.Sprintf("; %d runs warn alike", len(k.runs))
		}
		for _, text := range k.texts {
			if told = append(told, fmt.Sprintf("%s [%s]", text, origin)); !k.weighty {
				slight = append(slight, told[len(told)-1])
			}
		}
	}
	return told, slight
}

// repeatedDates warns of days that have one date, as two releases of a feed do.
func (f finished) repeatedDates() []string {
	told, first := []string{}, map[unit.Time]string{}
	for i, d := range f.days {
		date := f.runs[0][i*len(f.seeds)].date
		if other, again := first[date]; again {
			return append(told, fmt.Sprintf("days %s and %s are both of %s: if they hold the same traffic, the intervals are too narrow", other, d.name, words.Date(date.UTC())))
		}
		first[date] = d.name
	}
	return told
}
