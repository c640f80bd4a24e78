// Package solve reads single-cluster problems as JSON lines, solves them, and
// draws the solutions.
package solve

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Options chooses how to solve a file.
type Options struct {
	Solver  string
	Seed    uint64
	Workers int
}

// maxLine, in bytes, is a hundred times what the largest problem needs.
const maxLine = 1 << 20

// Lines solves each line of r that is not blank, and passes the answers to emit
// in the same order, as soon as they are known. A line that is not a problem is
// answered with an Error, and the others are still solved.
func Lines(ctx context.Context, r io.Reader, options Options, emit func(Solution) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	// The queue keeps the answers in order. With the one that is awaited, it lets Workers problems be solved at
	// once.
	queue := make(chan chan Solution, max(options.Workers, 1)-1)
	var readErr error
	go func() {
		defer close(queue)
		readErr = eachLine(r, func(number int, line []byte) bool {
			answer := make(chan Solution, 1)
			select {
			case queue <- answer:
				go func() { answer <- options.answer(number, line) }()
				return true
			case <-ctx.Done():
				return false
			}
		})
	}()
	for {
		answer, err := receive(ctx, queue)
		if err != nil {
			return err
		}
		if answer == nil {
			return readErr
		}
		solution, err := receive(ctx, answer)
		if err == nil {
			err = emit(solution)
		}
		if err != nil {
			return err
		}
	}
}

// receive takes a value from a channel, or gives up once ctx is done.
func receive[T any](ctx context.Context, from <-chan T) (value T, err error) {
	select {
	case value = <-from:
	case <-ctx.Done():
	}
	return value, ctx.Err()
}

// eachLine visits the lines that are not blank. An overlong one is cut just
// past maxLine.
func eachLine(r io.Reader, visit func(number int, line []byte) bool) error {
	// PowerShell saves a command's output as UTF-16.
	in := bufio.NewReaderSize(transform.NewReader(r, unicode.BOMOverride(transform.Nop)), maxLine+1)
	for number := 1; ; number++ {
		line, err := in.ReadSlice('\n')
		line = bytes.Clone(line)
		for errors.Is(err, bufio.ErrBufferFull) {
			_, err = in.ReadSlice('\n')
		}
		last := errors.Is(err, io.EOF)
		if err != nil && !last {
			return err
		}
		if len(line) <= maxLine {
			line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\ufeff")))
		}
		if len(line) > 0 && !visit(number, line) || last {
			return nil
		}
	}
}

func (o Options) answer(number int, line []byte) Solution {
	var solution Solution
	problem, err := parse(line)
	if len(line) > maxLine {
		err = fmt.Errorf("line is over %d bytes: want one problem a line", maxLine)
	}
	if err == nil {
		solution, err = problem.Solve(o.Solver, o.Seed)
	}
	if err != nil {
		solution = Solution{Name: problem.Name, U: []float64{}, Error: err.Error()}
	}
	if solution.Line = number; solution.Name == "" {
		solution.Name = fmt.Sprintf("line-%d", number)
	}
	return solution
}
