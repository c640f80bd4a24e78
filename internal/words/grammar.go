package words

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Plural counts things whose plural ends in s: "1 flight", "2 flights".
func Plural(n int, noun string) string { return Count(n) + " " + Agree(n, noun, noun+"s") }

// Agree picks the word that goes with a count: Agree(n, "is", "are").
func Agree(n int, one, several string) string {
	if n == 1 {
		return one
	}
	return several
}

// List joins items as a sentence does: "a, b and c".
func List(items ...string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// Some lists the first few items, and counts the rest: "a, b and 3 more".
func Some(items []string, few int) string {
	if len(items) <= few+1 {
		return List(items...)
	}
	return strings.Join(items[:few], ", ") + " and " + Count(len(items)-few) + " more"
}

// Capital raises the first letter.
func Capital(text string) string {
	if text == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

// Counted puts a count before a phrase that was written for several things,
// such as "points removed: exact repeats", and makes it singular for one.
func Counted(n int, phrase string) string {
	if n != 1 {
		return Count(n) + " " + phrase
	}
	parts := strings.Split(phrase, " ")
	for i, part := range parts[:min(3, len(parts))] {
		noun := strings.TrimRight(part, ":,")
		if noun == "aircraft" {
			break
		}
		if strings.HasSuffix(noun, "s") && !strings.HasSuffix(noun, "ss") {
			single := strings.TrimSuffix(noun, "s")
			if stem, ok := strings.CutSuffix(noun, "ies"); ok {
				single = stem + "y"
			} else if strings.HasSuffix(noun, "sses") {
				single = strings.TrimSuffix(noun, "es")
			}
			parts[i] = single + part[len(noun):]
			break
		}
	}
	return "1 " + strings.Join(parts, " ")
}

// Warning rewords a warning for a page: where it starts with a what-if flag, such as "close: ", the flag's name
// gives way to a heading.
func Warning(text string) string {
	for option, name := range map[string]string{"close": "Closure", "direct": "Direct routes", "growth": "Growth", "scatter": "Scatter"} {
		if rest, ok := strings.CutPrefix(text, option+": "); ok {
			return name + ": " + rest
		}
	}
	return text
}

// Key turns a key such as added_nm into words, for a figure that has no label.
func Key(key string) string { return strings.NewReplacer("_", " ", ".", " ").Replace(key) }

// Lower makes a label fit inside a sentence. An abbreviation keeps its capitals.
func Lower(label string) string {
	runes := []rune(label)
	if len(runes) > 1 && unicode.IsLower(runes[1]) {
		runes[0] = unicode.ToLower(runes[0])
	}
	return string(runes)
}
