package words

import (
	"strings"
	"unicode"
)

// Printable replaces the control characters in users' text, other than line feeds and tabs, so that it cannot send
// commands to the terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
