package textfile

import (
	"math/bits"
	"strings"
)

// MaxColumns is the width of a table: that of a spreadsheet.
const MaxColumns = 1 << 14

// split appends a row's fields. It reports false if the row ends inside quotes.
// It stops cutting soon after MaxColumns.
//
// encoding/csv is not used: it allocates for every row, cannot tell quoted
// spaces from padding, and has no limit on a row's length.
func split(fields []string, row string, delimiter byte) ([]string, bool) {
	if strings.IndexByte(row, '"') >= 0 {
		return splitQuoted(fields, row, delimiter)
	}
	return splitPlain(fields, row, delimiter), true
}

// splitPlain cuts a row that has no quotes, eight bytes at a time.
func splitPlain(fields []string, row string, delimiter byte) []string {
	start, i := 0, 0
	for ; i+8 <= len(row) && len(fields) <= MaxColumns; i += 8 {
		for found := matches(load8(row[i:]), delimiter); found != 0; found &= found - 1 {
			end := i + bits.TrailingZeros64(found)/8
			fields, start = append(fields, trim(row[start:end])), end+1
		}
	}
	for ; i < len(row) && len(fields) <= MaxColumns; i++ {
		if row[i] == delimiter {
			fields, start = append(fields, trim(row[start:i])), i+1
		}
	}
	return append(fields, trim(row[start:]))
}

// matches sets the high bit of each of eight bytes that is c, and no other bit.
func matches(eight uint64, c byte) uint64 {
	const ones, low7 = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f
	eight ^= ones * uint64(c)
	return ^(eight&low7 + low7 | eight | low7)
}

func load8(s string) uint64 {
	_ = s[7]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// isPadding accepts spaces, tabs, the NULs of fixed-width exports and the end mark of DOS.
func isPadding(c byte) bool { return c <= ' ' && (c == ' ' || c == '\t' || c == 0 || c == 0x1a) }

func trim(field string) string {
	for field != "" && isPadding(field[0]) {
		field = field[1:]
	}
	for field != "" && isPadding(field[len(field)-1]) {
		field = field[:len(field)-1]
	}
	return field
}

func splitQuoted(fields []string, row string, delimiter byte) ([]string, bool) {
	for {
		for row != "" && row[0] == ' ' {
			row = row[1:]
		}
		quoted := ""
		if row != "" && row[0] == '"' {
			var closed bool
			if quoted, row, closed = unquote(row[1:]); !closed {
				return fields, false
			}
		}
		end := 0
		for end < len(row) && row[end] != delimiter {
			end++
		}
		if bare := trim(row[:end]); quoted == "" {
			fields = append(fields, bare)
		} else if bare == "" {
			fields = append(fields, quoted)
		} else {
			fields = append(fields, quoted+bare)
		}
		if end == len(row) || len(fields) > MaxColumns {
			return fields, true
		}
		row = row[end+1:]
	}
}

// unquote cuts text at its closing quote, and undoes doubled quotes.
func unquote(text string) (field, rest string, closed bool) {
	for end := 0; ; end += 2 {
		next := strings.IndexByte(text[end:], '"')
		if next < 0 {
			return "", "", false
		}
		doubled := end > 0
		if end += next; end+1 < len(text) && text[end+1] == '"' {
			continue
		}
		if doubled {
			return strings.ReplaceAll(text[:end], `""`, `"`), text[end+1:], true
		}
		return text[:end], text[end+1:], true
	}
}
