package words

import (
	"fmt"
	"strings"
)

// Suggest ends the message about an unknown word: with the known word that is
// nearest, or with all of them if none is near.
func Suggest(word string, known []string) string {
	const longest = 80 // bytes of the word that are compared; no known word is as long
	word = strings.ToLower(word[:min(len(word), longest)])
	best, least := "", 2+len(word)/4
	for _, candidate := range known {
		distance := editDistance(strings.ReplaceAll(word, "_", "-"), strings.ReplaceAll(candidate, "_", "-"))
		if len(word) > 2 && (strings.Contains(candidate, word) || strings.HasPrefix(word, candidate)) {
			distance = min(distance, 1+len(word)/4)
		}
		if distance < least {
			best, least = candidate, distance
		}
	}
	if best != "" {
		return fmt.Sprintf(": did you mean %q?", best)
	}
	return ": want one of " + strings.Join(known, ", ")
}

// editDistance counts the bytes to add, drop or change to turn a into b.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
