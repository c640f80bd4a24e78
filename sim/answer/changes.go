package answer

import (
	"net/url"
	"strings"

	"atmsim/internal/words"
	"atmsim/sim/hotspots"
)

// mostChanges is how many of each kind a sentence names.
const mostChanges = 3

// Changed names the flows, sectors and hot spots that differ most between two
// days, a sentence for each kind. pageA and pageB are the addresses of the
// days' pages, or empty.
func Changed(c hotspots.Changes, pageA, pageB string) (sentences []Sentence) {
	for _, kind := range c.Kinds(pageA, pageB) {
		s := Say(kind.Title + " changed most ")
		told := kind.Changes[:min(len(kind.Changes), mostChanges)]
		for i, change := range told {
			joint := ", "
			if i == 0 {
				joint = kind.Preposition + " "
			} else if i == len(told)-1 {
				joint = " and "
			}
			s = s.And(joint+"{} ({}, to {})", Plain(change.Name).To(change.Address), Strong(change.Signed()), Plain(words.Count(change.B)))
		}
		sentences = append(sentences, s.And("."))
	}
	return sentences
}

// FileLink is the address of a file, from its path with slashes that starts at the page's folder.
func FileLink(path string) string {
	parts := strings.Split(path, "/")
	for i, part := range parts {
		parts[i] = url.PathEscape(part)
	}
	// The leading dot keeps a name with a colon from reading as a scheme.
	return "./" + strings.Join(parts, "/")
}
