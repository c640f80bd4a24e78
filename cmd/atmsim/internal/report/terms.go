package report

import (
	"cmp"
	"html/template"
	"regexp"
	"slices"
	"strings"
	"sync"

	"atmsim/internal/words"
)

// termForms finds any term in a text, a long one before a short one inside it.
var termForms = sync.OnceValue(func() *regexp.Regexp {
	var forms []string
	for _, term := range words.Terms() {
		forms = append(forms, mapSlice(term.Forms, regexp.QuoteMeta)...)
	}
	slices.SortStableFunc(forms, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
	return regexp.MustCompile(`(?i)\b(?:` + strings.Join(forms, "|") + `)\b`)
})

// explainer holds the terms that a page has already explained.
type explainer map[string]bool

// explain escapes a text, and gives each term an explanation where the page
// first uses it. That shows under the pointer, on a tap, and with the focus.
func (done explainer) explain(text string) template.HTML {
	escape, terms := template.HTMLEscapeString, words.Terms()
	var html strings.Builder
	written := 0
	for _, at := range termForms().FindAllStringIndex(text, -1) {
		found := text[at[0]:at[1]]
		i := slices.IndexFunc(terms, func(t words.Term) bool {
			return slices.ContainsFunc(t.Forms, func(form string) bool { return strings.EqualFold(form, found) })
		})
		if i < 0 || done[terms[i].Name] {
			continue
		}
		done[terms[i].Name] = true
		html.WriteString(escape(text[written:at[0]]) + `<dfn tabindex="0" data-meaning="` + escape(terms[i].Meaning) + `">` + escape(found) + "</dfn>")
		written = at[1]
	}
	return template.HTML(html.String() + escape(text[written:]))
}
