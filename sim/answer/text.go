package answer

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// The terminal's lines, in characters: a topic, then the text.
const (
	topicWidth = 16
	textWidth  = 84
)

// Text is the answer for a person at a terminal. It may hold users' text, so
// pass it through words.Printable.
func (a Answer) Text() string {
	var text strings.Builder
	for _, f := range a.Findings {
		text.WriteString(Rows(f.Topic, append(wrap(f.Sentences), columns(f.Items)...)...))
	}
	return text.String() + Rows("Assumes", wrap(a.Assumptions)...)
}

// Rows sets lines beside a topic, as Text does.
func Rows(topic string, lines ...string) string {
	var text strings.Builder
	for _, line := range lines {
		fmt.Fprintf(&text, "%-*s %s\n", topicWidth-1, topic, line)
		topic = ""
	}
	return text.String()
}

// wrap starts each sentence on a line of its own. It keeps a short phrase
// whole, so that a figure stays with its unit.
func wrap(sentences []Sentence) []string {
	var lines []string
	for _, s := range sentences {
		line := ""
		for _, word := range unbreakable(s) {
			switch {
			case line == "":
				line = word
			case width(line)+1+width(word) > textWidth:
				lines, line = append(lines, line), word
			default:
				line += " " + word
			}
		}
		lines = append(lines, line)
	}
	return lines
}

// unbreakable cuts a sentence at the spaces where a line may end.
func unbreakable(s Sentence) []string {
	pieces := []string{""}
	for _, p := range s {
		parts := []string{p.Text}
		if p.Own || width(p.Text) > textWidth/2 {
			parts = strings.Split(p.Text, " ")
		}
		pieces[len(pieces)-1] += parts[0]
		pieces = append(pieces, parts[1:]...)
	}
	return pieces
}

// columns sets items side by side, as many as fit, to be read along the rows.
func columns(items []Sentence) []string {
	const indent, gutter = "  ", 4
	widest := 0
	for _, item := range items {
		widest = max(widest, width(item.String()))
	}
	if widest > textWidth-len(indent) {
		return wrap(items)
	}
	var lines []string
	for row := range slices.Chunk(items, max(1, (textWidth-len(indent)+gutter)/(widest+gutter))) {
		line := indent
		for _, item := range row {
			line += fmt.Sprintf("%-*s", widest+gutter, item)
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	return lines
}

func width(text string) int { return utf8.RuneCountInString(text) }
