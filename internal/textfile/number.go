package textfile

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// ErrMissing means that a field is empty or marks a missing value.
var ErrMissing = errors.New("no value")

// ErrInfinite means that a field holds an infinity, as programs write it.
var ErrInfinite = errors.New("is not a finite number")

// ErrAmbiguous means that the file does not show whether the comma in a number such as 1,234 marks decimals or
// thousands.
var ErrAmbiguous = errors.New("may have decimals or thousands: set --decimal comma or --decimal point")

// maxNumber is the length of a number, in bytes: the largest float64, written out, fits.
const maxNumber = 400

// eitherDecimal is the decimal mark of a file that is delimited by semicolons and shows none: both a point and a
// comma are then read as decimal marks.
const eitherDecimal = ';'

// CheckThousands is for a column whose values may well be in the thousands. It
// refuses text like 35.000 or 35,000 where only the file's delimiter suggests
// that it has decimals.
func CheckThousands(text string, decimal byte) error {
	if decimal != eitherDecimal {
		return nil
	}
	if i := strings.IndexAny(text, ".,"); i >= 0 && grouped(text, text[i]) {
		return ambiguous(text)
	}
	return nil
}

func ambiguous(text string) error {
	return fmt.Errorf("%.40q %w", text, ErrAmbiguous)
}

// Missing reports whether text is one of the usual marks of a missing value.
func Missing(text string) bool {
	if len(text) > 4 {
		return false
	}
	switch strings.ToLower(text) {
	case "", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "nat", "null", "none", "-", `\n`:
		return true
	}
	return false
}

// ParseNumber reads a finite number, with a decimal point or comma and with or
// without thousands marks. The file's decimal mark, or zero if it is unknown,
// matters only for numbers like 1,234 and 1.234.
func ParseNumber(text string, decimal byte) (float64, error) {
	if value, ok := parsePlain(text); ok && (decimal != ',' || strings.IndexByte(text, '.') < 0) {
		return value, nil
	}
	if len(text) > maxNumber {
		return 0, fmt.Errorf("%.40q is not a number", text)
	}
	if Missing(strings.TrimSpace(text)) {
		return 0, ErrMissing
	}
	plain := text
	if decimal == ',' || strings.ContainsFunc(text, func(r rune) bool { return r == ',' || r == ' ' || r == '\'' || r > '~' }) {
		var err error
		if plain, err = withDecimalPoint(text, decimal); err != nil {
			return 0, err
		}
	}
	value, err := strconv.ParseFloat(plain, 64)
	if size := strings.TrimLeft(plain, "+-"); math.IsInf(value, 0) || size == "∞" || size == "1.#INF" { // as Microsoft's C prints it
		return 0, fmt.Errorf("%.40q %w", text, ErrInfinite)
	}
	if err != nil || math.IsNaN(value) || strings.ContainsAny(plain, "xX_") {
		return 0, fmt.Errorf("%.40q is not a number", text)
	}
	return value, nil
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18}

// parsePlain reads a number such as -12.345 whose digits fit a float64 exactly,
// so that one division rounds it correctly.
func parsePlain(text string) (float64, bool) {
	negative := text != "" && text[0] == '-'
	if negative {
		text = text[1:]
	}
	if text == "" || len(text) > 19 {
		return 0, false
	}
	var digits uint64
	decimals := 0
	for i := range len(text) {
		if digit := text[i] - '0'; digit <= 9 {
			digits = digits*10 + uint64(digit)
		} else if text[i] == '.' && decimals == 0 && i < len(text)-1 {
			decimals = len(text) - 1 - i
		} else {
			return 0, false
		}
	}
	value := float64(int64(digits)) / powersOfTen[decimals]
	if negative {
		value = -value
	}
	return value, digits <= 1<<53
}

// withDecimalPoint rewrites a number the way strconv reads it.
func withDecimalPoint(text string, decimal byte) (string, error) {
	text = strings.ReplaceAll(strings.TrimSpace(norm.NFKC.String(text)), "−", "-")
	mark := shownDecimal(text)
	if mark == 0 && strings.Count(text, ".")+strings.Count(text, ",") == 1 {
		written := text[strings.IndexAny(text, ".,")]
		switch {
		case !grouped(text, written), decimal == written, decimal == eitherDecimal, decimal == 0 && written == '.':
			mark = written
		case decimal == 0:
			return "", ambiguous(text)
		}
	}
	whole, fraction := text, ""
	if i := strings.LastIndexByte(text, mark); mark != 0 && i >= 0 {
		whole, fraction = text[:i], "."+text[i+1:]
	}
	if i := strings.IndexAny(whole, " ',."); i >= 0 {
		if !grouped(whole, whole[i]) {
			return "", fmt.Errorf("%.40q is not a number", text)
		}
		whole = strings.ReplaceAll(whole, whole[i:i+1], "")
	}
	return whole + fraction, nil
}

// shownDecimal returns the decimal mark of a number that leaves no doubt about
// it, and zero for any other text.
func shownDecimal(text string) byte {
	last := strings.LastIndexAny(text, ".,")
	if last < 0 || strings.Trim(text, "+-0123456789.,' eE") != "" {
		return 0
	}
	switch mark := text[last]; {
	case strings.IndexByte(text, mark) == last && !grouped(text, mark):
		return mark
	case strings.IndexByte(text, mark) < last && grouped(text, mark): // as in 1.234.567
		return '.' + ',' - mark
	}
	return 0
}

// grouped reports whether text is a whole number with mark between its thousands.
func grouped(text string, mark byte) bool {
	for i, group := range strings.Split(strings.TrimLeft(text, "+-"), string(rune(mark))) {
		if group == "" || len(group) > 3 || strings.Trim(group, "0123456789") != "" || i == 0 && group[0] == '0' || i > 0 && len(group) < 3 {
			return false
		}
	}
	return true
}
