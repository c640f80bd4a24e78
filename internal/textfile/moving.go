package textfile

import "strings"

// moving speeds up tables in which only some adjacent columns change from row to row, such as a flight's time and
// place between its id and its labels. Only those columns are split again.
type moving struct {
	from, to int // columns; to is zero if the caller named none
	// head and tail are the last row's text on either side of them, delimiters included.
	head, tail string
	known      bool // whether head and tail are set
	repeats    bool
}

// Moving says that the columns from one up to another, which is not among them,
// change at every row, and that the rest seldom do. It makes reading faster, and
// changes no field.
func (t *Table) Moving(from, to int) { t.moving = moving{from: from, to: to} }

// Repeats reports whether the current row is known to have the fields of the one
// before it, outside the Moving columns.
func (t *Table) Repeats() bool { return t.moving.repeats }

// splitMoving cuts only the moving columns, if the rest of the row is as before.
func (t *Table) splitMoving(row string) bool {
	m := &t.moving
	if !m.known || !strings.HasPrefix(row, m.head) {
		return false
	}
	middle, ok := strings.CutSuffix(row[len(m.head):], m.tail)
	return ok && strings.IndexByte(middle, '"') < 0 && len(splitPlain(t.fields[:m.from], middle, t.delimiter)) == m.to
}

// rememberSides stores the text before and after the moving columns, for splitMoving to compare with the next row.
func (t *Table) rememberSides(row string) {
	m := &t.moving
	if m.known = m.to > 0 && len(t.fields) >= m.to && len(t.fields) <= MaxColumns && strings.IndexByte(row, '"') < 0; !m.known {
		return
	}
	at := 0
	for column := range m.to {
		if column == m.from {
			m.head = row[:at]
		}
		next := strings.IndexByte(row[at:], t.delimiter)
		if next < 0 {
			m.tail = ""
			return
		}
		at += next + 1
	}
	m.tail = row[at-1:]
}
