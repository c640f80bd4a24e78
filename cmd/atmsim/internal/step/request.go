package step

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"atmsim/sim"
	"atmsim/traffic/unit"
)

// request is one line of input. Its parts are carried out in this order.
type request struct {
	// Take is nil where the positions stay as they are.
	Take       []string     `json:"take"`
	Clearances []clearance  `json:"clearances"`
	Advance    unit.Seconds `json:"advance_s"`
}

type clearance struct {
	FlightID string            `json:"flight_id"`
	Kind     sim.ClearanceKind `json:"kind"`
	Value    *float64          `json:"value"`
}

// value keeps a value that was left out from passing for zero.
func (c clearance) value() (float64, error) {
	switch {
	case c.Value != nil:
		return *c.Value, nil
	case c.Kind == "heading" || c.Kind == "level" || c.Kind == "speed":
		return 0, fmt.Errorf("a %s needs a value", c.Kind)
	}
	return 0, nil
}

var wanted = map[reflect.Kind]string{
	reflect.Float64: "a number", reflect.String: "text in quotes", reflect.Slice: "a list", reflect.Struct: "an object",
}

func parseRequest(text []byte) (r request, err error) {
	if len(text) > longestLine {
		return r, fmt.Errorf("it is over %d bytes long", longestLine)
	}
	text = bytes.TrimSpace(bytes.TrimPrefix(text, []byte("\ufeff")))
	if !bytes.HasPrefix(text, []byte("{")) {
		return r, errors.New(`want one JSON object, such as {"advance_s":60}`)
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&r)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return r, fmt.Errorf("%s: want %s, not this %.40s", wrong.Field, wanted[wrong.Type.Kind()], wrong.Value)
	}
	switch {
	case err != nil:
		if key, unknown := strings.CutPrefix(err.Error(), "json: unknown field "); unknown {
			return r, fmt.Errorf("no key is called %.40s: want take, clearances (flight_id, kind, value) or advance_s", key)
		}
		return r, fmt.Errorf("it is not JSON: %w", err)
	case decoder.InputOffset() < int64(len(text)):
		return r, errors.New("more follows its object: want one to a line")
	case r.Advance < 0 || r.Advance > 366*unit.Day:
		return r, fmt.Errorf("advance_s is %g: want from 0 up to a year", r.Advance)
	}
	return r, nil
}
