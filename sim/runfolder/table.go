package runfolder

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"atmsim/internal/cell"
	"atmsim/traffic/unit"
)

// Table is one CSV file of a run, with a row for each T.
type Table[T any] struct {
	Name, Meaning string
	columns       []column[T]
	added         []later[T]
}

// column ties one column of a CSV file to a field of T, in both directions.
type column[T any] struct {
	name   string
	format func(*T) string
	parse  func(*T, string) error
}

// later is a column that an earlier release did not write. Where a file lacks
// it, each row reads as if it held the cell absent.
type later[T any] struct {
	column[T]
	absent string
}

func text[T any, S ~string](name string, field func(*T) *S) column[T] {
	return column[T]{name,
		func(row *T) string { return cell.Escape(string(*field(row))) },
		func(row *T, s string) error { *field(row) = S(cell.Unescape(s)); return nil }}
}

func decimal[T any, F ~float64](name string, digits int, field func(*T) *F) column[T] {
	scale := math.Pow10(digits)
	return column[T]{name,
		func(row *T) string {
			// Adding zero turns −0 into 0.
			return strconv.FormatFloat(math.Round(float64(*field(row))*scale)/scale+0, 'f', -1, 64)
		},
		func(row *T, s string) error {
			value, err := strconv.ParseFloat(s, 64)
			*field(row) = F(value)
			return err
		}}
}

func whole[T any](name string, field func(*T) *int) column[T] {
	return column[T]{name,
		func(row *T) string { return strconv.Itoa(*field(row)) },
		func(row *T, s string) (err error) { *field(row), err = strconv.Atoi(s); return err }}
}

func flag[T any](name string, field func(*T) *bool) column[T] {
	return column[T]{name,
		func(row *T) string { return strconv.FormatBool(*field(row)) },
		func(row *T, s string) (err error) { *field(row), err = strconv.ParseBool(s); return err }}
}

func instant[T any](name string, field func(*T) *unit.Time) column[T] {
	return column[T]{name,
		func(row *T) string { return field(row).String() },
		func(row *T, s string) error { return field(row).UnmarshalText([]byte(s)) }}
}

// list holds ids with spaces between them; an id's own spaces and percent
// signs are percent-encoded.
func list[T any](name string, field func(*T) *[]string) column[T] {
	encode, decode := strings.NewReplacer("%", "%25", " ", "%20"), strings.NewReplacer("%25", "%", "%20", " ")
	return column[T]{name,
		func(row *T) string {
			items := slices.Clone(*field(row))
			for i, item := range items {
				items[i] = encode.Replace(item)
			}
			return cell.Escape(strings.Join(items, " "))
		},
		func(row *T, s string) error {
			for item := range strings.SplitSeq(cell.Unescape(s), " ") {
				*field(row) = append(*field(row), decode.Replace(item))
			}
			return nil
		}}
}

// emptyIfZero writes an empty cell where the column's field is zero.
func emptyIfZero[T any](c column[T]) column[T] {
	zero := c.format(new(T))
	return column[T]{c.name,
		func(row *T) string {
			if text := c.format(row); text != zero {
				return text
			}
			return ""
		},
		func(row *T, s string) error { return c.parse(row, cmp.Or(s, zero)) }}
}

func (t Table[T]) all() []column[T] {
	columns := slices.Clone(t.columns)
	for _, c := range t.added {
		columns = append(columns, c.column)
	}
	return columns
}

func (t Table[T]) file() File {
	f := File{Name: t.Name, Meaning: t.Meaning}
	for _, c := range t.all() {
		f.Columns = append(f.Columns, c.name)
	}
	return f
}

// Write writes the header and the rows.
func (t Table[T]) Write(w io.Writer, rows []T) error {
	columns := t.all()
	out := csv.NewWriter(w)
	record := t.file().Columns
	err := out.Write(record)
	for r := 0; r < len(rows) && err == nil; r++ {
		for i, c := range columns {
			record[i] = c.format(&rows[r])
		}
		err = out.Write(record)
	}
	out.Flush()
	return errors.Join(err, out.Error())
}

// ReadIfThere is Read, but gives no rows and no error for a run that lacks the file.
func (t Table[T]) ReadIfThere(dir string) ([]T, error) {
	rows, err := t.Read(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return rows, err
}

// Read reads the table of the run in dir, which any release may have stored. If
// the run lacks the file, the error wraps fs.ErrNotExist.
func (t Table[T]) Read(dir string) ([]T, error) {
	path, columns := filepath.Join(dir, t.Name), slices.Clone(t.columns)
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	in := csv.NewReader(file)
	header, err := in.Read()
	if err != nil {
		return nil, fmt.Errorf("%s: no header: %w", path, err)
	}
	var blank T
	for _, c := range t.added {
		if slices.Contains(header, c.name) {
			columns = append(columns, c.column)
		} else if err := c.parse(&blank, c.absent); err != nil {
			return nil, err
		}
	}
	places := make([]int, len(columns))
	for i, c := range columns {
		if places[i] = slices.Index(header, c.name); places[i] < 0 {
			return nil, fmt.Errorf("%s:1: no column %q", path, c.name)
		}
	}
	var rows []T
	for {
		record, err := in.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		row := blank
		for i, c := range columns {
			if err := c.parse(&row, record[places[i]]); err != nil {
				line, _ := in.FieldPos(places[i])
				return nil, fmt.Errorf("%s:%d: column %s: %w", path, line, c.name, err)
			}
		}
		rows = append(rows, row)
	}
}
