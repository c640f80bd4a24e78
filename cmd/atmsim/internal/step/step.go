// Package step lets another program control a running day, through lines of JSON.
// docs/python.md describes them.
package step

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"atmsim/sim"
)

// Serve writes the day's state, and then answers each line of in with one line. It returns
// when in ends. A line that is not understood changes nothing, and its answer says why.
func Serve(ctx context.Context, day *sim.Running, in io.Reader, out io.Writer) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	lines, answers := readLines(ctx, in), json.NewEncoder(out)
	answer := stateOf(day.Picture())
	for number := 1; ; number++ {
		if err := answers.Encode(answer); err != nil {
			return err
		}
		var next line
		select {
		case <-ctx.Done():
			return ctx.Err()
		case next = <-lines:
		}
		if errors.Is(next.err, io.EOF) {
			return nil
		} else if next.err != nil {
			return next.err
		}
		r, err := parseRequest(next.text)
		if err == nil && r.Take != nil {
			err = day.Take(r.Take)
		}
		if err != nil {
			now := day.Picture()
			now.Losses, now.Clearances = nil, nil // they have been told
			answer = stateOf(now)
			answer.Error = fmt.Sprintf("line %d: %v", number, err)
			continue
		}
		refused := give(day, r.Clearances)
		if err := day.Advance(ctx, r.Advance); err != nil {
			return err
		}
		answer = stateOf(day.Picture())
		answer.Refused = refused
	}
}

func give(day *sim.Running, clearances []clearance) []refusal {
	refused := []refusal{}
	for i, c := range clearances {
		value, err := c.value()
		if err == nil {
			err = day.Clear(c.FlightID, c.Kind, value)
		}
		if err != nil {
			refused = append(refused, refusal{i, c.FlightID, c.Kind, err.Error()})
		}
	}
	return refused
}

// longestLine, in bytes, has room for some 15,000 clearances.
const longestLine = 1 << 20

// line is a line of input, cut off just past longestLine, or the reason why there is no more.
type line struct {
	text []byte
	err  error
}

// readLines reads in the background, so that a wait for input can be interrupted.
func readLines(ctx context.Context, in io.Reader) <-chan line {
	lines := make(chan line)
	go func() {
		reader := bufio.NewReader(in)
		for next := (line{}); next.err == nil; {
			next = line{}
			for more := true; more && next.err == nil; {
				var part []byte
				part, more, next.err = reader.ReadLine()
				next.text = append(next.text, part[:min(len(part), longestLine+1-len(next.text))]...)
			}
			if errors.Is(next.err, io.EOF) && len(next.text) > 0 {
				next.err = nil // a last line with no line break
			}
			select {
			case lines <- next:
			case <-ctx.Done():
				return
			}
		}
	}()
	return lines
}
