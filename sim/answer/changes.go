package answer

import (
	"atmsim/internal/words"
	"atmsim/sim/hotspots"
)

// mostChanges is how many of each kind a sentence names.
const mostChanges = 3

// Changed names the flows, sectors and hot spots that differ most between two
// days, a sentence for each kind. pageA and pageB are the addresses of the
// days' pages, or empty.
func Changed(c hotspots.Changes, pageA, pageB string) (sentences []Sentence) {
	for _, kind := range c.Kinds() {
		s := Say(kind.Title + " changed most ")
		told := kind.Changes[:min(len(kind.Changes), mostChanges)]
		for i, change := range told {
			name, page := Plain(change.Name), pageB
			if change.A > change.B {
				page = pageA
			}
			if page != "" {
				name = name.To(page + change.Address)
			}
			joint := ", "
			if i == 0 {
				joint = kind.Preposition + " "
			} else if i == len(told)-1 {
				joint = " and "
			}
			s = s.And(joint+"{} ({}, to {})", name, Strong(words.Plus(words.Count(change.B-change.A))), Plain(words.Count(change.B)))
		}
		sentences = append(sentences, s.And("."))
	}
	return sentences
}
