package solve

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r2"

	"atmsim/resolver/planar"
	"atmsim/traffic/unit"
)

// Problem is one line of a problems file.
type Problem struct {
	Name     string
	Aircraft []planar.Aircraft
}

// The stored form has pointers, so that a null is never taken for a zero.
type storedProblem struct {
	Name     string           `json:"name"`
	Aircraft []storedAircraft `json:"aircraft"`
}

type storedAircraft struct {
	Start []*float64  `json:"start"`
	End   []*float64  `json:"end"`
	Speed *unit.Knots `json:"speed_kt"`
}

// Write writes the problem as one line of JSON.
func (p Problem) Write(w io.Writer) error {
	stored := storedProblem{Name: p.Name}
	for _, a := range p.Aircraft {
		stored.Aircraft = append(stored.Aircraft, storedAircraft{[]*float64{&a.Start.X, &a.Start.Y}, []*float64{&a.End.X, &a.End.Y}, &a.Speed})
	}
	return json.NewEncoder(w).Encode(stored)
}

// parse reads one line. Even with an error, the problem has its name if the
// line gave one.
func parse(line []byte) (Problem, error) {
	var stored storedProblem
	err := json.Unmarshal(line, &stored)
	p := Problem{Name: stored.Name}
	if err != nil {
		return p, explain(err)
	}
	if !utf8.Valid(line) {
		return p, errors.New("the text is not UTF-8: save the file in that encoding")
	}
	for i, a := range stored.Aircraft {
		start, hasStart := point(a.Start)
		end, hasEnd := point(a.End)
		if !hasStart || !hasEnd || a.Speed == nil {
			return p, fmt.Errorf(`aircraft %d: want "start" and "end", each as [x, y] in NM, and "speed_kt"`, i+1)
		}
		p.Aircraft = append(p.Aircraft, planar.Aircraft{Start: start, End: end, Speed: *a.Speed})
	}
	return p, nil
}

func point(xy []*float64) (r2.Vec, bool) {
	if len(xy) != 2 || xy[0] == nil || xy[1] == nil {
		return r2.Vec{}, false
	}
	return r2.Vec{X: *xy[0], Y: *xy[1]}, true
}

// explain words a decoding error without the names of Go types.
func explain(err error) error {
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	if !ok {
		return fmt.Errorf("broken JSON: %w", err)
	}
	want := map[reflect.Kind]string{
		reflect.Struct: "an object", reflect.Slice: "an array", reflect.String: "a string", reflect.Float64: "a finite number",
	}[mismatch.Type.Kind()]
	if mismatch.Field == "" {
		return fmt.Errorf("found %s: want %s on each line", mismatch.Value, want)
	}
	return fmt.Errorf("%s: found %s, want %s", mismatch.Field, mismatch.Value, want)
}
