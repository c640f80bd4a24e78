package records

import (
	"bytes"
	"fmt"
	"runtime/debug"

	"atmsim/internal/textfile"
	"atmsim/traffic/input/internal/scan"
)

// roomForColumns returns the limit, in bytes, on a JSON file that is held whole:
// 1 GiB, or a tenth of the Go runtime's memory limit if that is less.
func roomForColumns() int {
	return int(max(textfile.MaxLine, min(1<<30, debug.SetMemoryLimit(-1)/10)))
}

// columnRows reads {column: {row: value}} or {column: [value]} as rows. It keeps a cursor in each column, and so
// needs no memory but the text.
type columnRows struct {
	cells
	columns []*column
	// Whether a column has left out a row, and whether one has labels that go back.
	uneven, unsorted bool
}

// column is how far one column's list or object has been read.
type column struct {
	rest         []byte // what follows, without the closing bracket
	labelled     bool
	label, value []byte
	waiting      bool // whether the value is a later row's, as the current row has none
}

// readColumns reports false if some value of the object is no list or object.
func readColumns(m *textfile.Member, object []byte) (rows Rows, isColumns bool, err error) {
	r := &columnRows{cells: cells{member: m}}
	s := scan.New(object)
	for key := range s.Keys {
		value := s.Skip()
		if s.Err() != nil || value[0] != '[' && value[0] != '{' {
			return nil, false, nil
		}
		r.header, r.columns = append(r.header, string(key)), append(r.columns, &column{rest: value[1 : len(value)-1], labelled: value[0] == '{'})
	}
	if s.Err() != nil {
		return nil, true, fmt.Errorf("%s: %w", m.Name, s.Err())
	}
	return r, true, nil
}

// next moves to the column's next value, which is nil at its end.
func (c *column) next() error {
	const space = " \t\r\n"
	take := func(after byte) ([]byte, error) {
		c.rest = bytes.TrimLeft(c.rest, space)
		s := scan.New(c.rest)
		value := s.Skip()
		if c.rest = bytes.TrimLeft(c.rest[len(value):], space); len(c.rest) > 0 && c.rest[0] == after {
			c.rest = c.rest[1:]
		} else if len(c.rest) > 0 || after == ':' {
			s.Fail(fmt.Sprintf("%q", after))
		}
		return value, s.Err()
	}
	if c.label, c.value = nil, nil; len(bytes.TrimLeft(c.rest, space)) == 0 {
		return nil
	}
	var err error
	if c.labelled {
		if c.label, err = take(':'); err != nil {
			return err
		}
	}
	c.value, err = take(',')
	return err
}

// Next takes the row whose label comes first. Columns list their rows in one
// order, but may leave some out: then that order has to be the labels' own.
func (r *columnRows) Next() bool {
	if !r.advance() {
		return false
	}
	var first *column
	before := func(a, b []byte) bool { return len(a) < len(b) || len(a) == len(b) && bytes.Compare(a, b) < 0 }
	for i, c := range r.columns {
		if !c.waiting {
			last := c.label
			if err := c.next(); err != nil {
				r.err = r.Errorf("column %s: %w", r.header[i], err)
				return false
			}
			r.unsorted = r.unsorted || c.value != nil && before(c.label, last)
		}
		if c.value != nil && (first == nil || before(c.label, first.label)) {
			first = c
		}
	}
	for _, c := range r.columns {
		c.waiting = c.value != nil && !bytes.Equal(c.label, first.label)
		r.uneven = r.uneven || c.waiting
	}
	if r.uneven && r.unsorted {
		r.err = r.Errorf("the columns list their rows in different orders: save the table as records")
	}
	return first != nil && r.err == nil
}

func (r *columnRows) Field(column int) string {
	if column < 0 || r.columns[column].waiting {
		return ""
	}
	return textOf(r.columns[column].value)
}

func (r *columnRows) Close() {}
