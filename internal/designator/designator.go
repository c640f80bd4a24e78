// Package designator finds the ICAO designator in the text that names an aircraft's type.
package designator

import "strings"

// In returns the designator in upper case, without what flight plans write round
// it: the number of aircraft, the wake category and the equipment. B77W/H,
// H/B77W/L, 2/B77W and B77W/H-SDE2E3/LB1 all give B77W. Other text is only trimmed.
func In(text string) string {
	text = strings.ToUpper(strings.TrimSpace(text))
	if !strings.Contains(text, "/") {
		return text
	}
	for part := range strings.SplitSeq(text, "/") {
		// A designator has two to four characters, and starts with a letter.
		if part = strings.TrimLeft(strings.TrimSpace(part), "-0123456789"); len(part) >= 2 && len(part) <= 4 && !strings.Contains(part, "-") {
			return part
		}
	}
	return text
}
