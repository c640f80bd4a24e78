// Package cell keeps users' text from running as a formula in a spreadsheet.
package cell

import (
	"math"
	"strconv"
	"strings"
)

// Escape puts an apostrophe before text that a spreadsheet would evaluate.
// Unescape gives the text back unchanged.
func Escape(text string) string {
	if isFormula(text) {
		return "'" + text
	}
	return text
}

// Unescape undoes Escape.
func Unescape(text string) string {
	if strings.HasPrefix(text, "'") && isFormula(text) {
		return text[1:]
	}
	return text
}

// isFormula looks past leading apostrophes, so that text which already looks
// escaped is escaped once more and survives the round trip.
func isFormula(text string) bool {
	for text != "" && (text[0] == '\'' || text[0] == ' ') {
		text = text[1:]
	}
	if text == "" {
		return false
	}
	if text[0] == '-' && len(text) > 1 && strings.Trim(text[1:], "0123456789") == "" {
		return false // a negative whole number, which other tools must still match as an id
	}
	return strings.IndexByte("=+-@\t\r\n", text[0]) >= 0
}

// Number keeps six decimals, which is past any meaning but short of the noise
// of floating point. It is empty for NaN, a value that is not known.
func Number[N ~int | ~float64](value N) string {
	if math.IsNaN(float64(value)) {
		return ""
	}
	return strconv.FormatFloat(math.Round(float64(value)*1e6)/1e6+0, 'f', -1, 64) // adding zero turns −0 into 0
}
