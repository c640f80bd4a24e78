package textfile

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"atmsim/internal/testenv"
)

// rowsMoving returns every row's fields, or its error, and how many rows repeat.
func rowsMoving(t *testing.T, content string, from, to int) (rows []string, repeats int) {
	t.Helper()
	file, err := Open(t.Context(), testenv.Source(t, "file", content))
	testenv.Check(t, err)
	defer file.Close()
	table, err := file.Table(Dialect{}, func(h Header) bool { return h.Has("a") })
	testenv.Check(t, err)
	defer table.Close()
	table.Moving(from, to)
	var before []string
	for table.Next() {
		rest := slices.Concat(table.fields[:min(from, len(table.fields))], table.fields[min(to, len(table.fields)):])
		if table.Repeats() {
			if repeats++; !slices.Equal(rest, before) {
				t.Errorf("line %d is said to repeat %q, and has %q", table.Line(), before, rest)
			}
		}
		rows, before = append(rows, fmt.Sprintf("%d: %q", table.Line(), table.fields)), rest
	}
	return append(rows, fmt.Sprint(table.Err())), repeats
}

func TestMovingColumnsChangeNoField(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	values := []string{"", "", "a", "b", "c", "d", " 7 ", "12345678901", `"x,y"`, "\"two\nlines\""}
	all := 0
	for range 200 {
		content, row := "a,b,c,d\n", make([]string, 4)
		for range 40 {
			row[rng.IntN(len(row))] = values[rng.IntN(len(values))]
			content += []string{strings.Join(row, ","), strings.Join(row[:3], ","), strings.Join(row, ",") + ",", "a,b,c,d", ",,,"}[max(0, rng.IntN(20)-15)] + "\n"
		}
		from := rng.IntN(4)
		want, _ := rowsMoving(t, content, 0, 0)
		got, repeats := rowsMoving(t, content, from, from+1+rng.IntN(4-from))
		if all += repeats; !slices.Equal(got, want) {
			t.Fatalf("%q gives %q, want %q", content, got, want)
		}
	}
	if all < 500 {
		t.Errorf("only %d rows took the short way", all)
	}
}
