package queue

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
)

// Most rows of flown.csv repeat those of planned.csv, too far back for a
// compressor to see. A delta names them instead, which spares the server a
// fifth of a result. It is a series of steps.

// step skips some bytes of the plan, copies the next ones, and adds its own.
type step struct{ Skip, Copy, Add uint32 }

// stepSize bounds what a step gathers before it is written.
const stepSize = 64 << 10

// writeDelta works for any two files. The delta is short where both hold the
// same flights in the same order.
func writeDelta(w io.Writer, planned, flown io.Reader) error {
	plan, rows := bufio.NewReaderSize(planned, stepSize), bufio.NewReaderSize(flown, stepSize)
	var (
		pending step
		added   []byte
		failed  error
	)
	next := func(r *bufio.Reader) []byte {
		row, err := r.ReadSlice('\n')
		if err != nil && err != io.EOF && !errors.Is(err, bufio.ErrBufferFull) {
			failed = err
		}
		return row
	}
	flush := func() {
		pending.Add = uint32(len(added))
		err := binary.Write(w, binary.LittleEndian, pending)
		_, errAdded := w.Write(added)
		pending, added, failed = step{}, added[:0], errors.Join(failed, err, errAdded)
	}
	old := next(plan)
	var flight []byte
	for row := next(rows); len(row) > 0 && failed == nil; row = next(rows) {
		if len(flight) == 0 || !bytes.HasPrefix(row, flight) {
			flight = append(flight[:0], row[:bytes.IndexByte(row, ',')+1]...)
			for ; len(old) > 0 && !bytes.HasPrefix(old, flight); old = next(plan) {
				if pending.Copy > 0 || len(added) > 0 || pending.Skip > stepSize {
					flush()
				}
				pending.Skip += uint32(len(old))
			}
		}
		same := bytes.Equal(row, old)
		if same && len(added) > 0 || int(pending.Copy)+len(added) > stepSize {
			flush()
		}
		if same {
			pending.Copy, old = pending.Copy+uint32(len(row)), next(plan)
		} else {
			added = append(added, row...)
		}
	}
	flush()
	return failed
}

// applyDelta writes the file that a delta stands for.
func applyDelta(w io.Writer, planned, delta io.Reader) error {
	plan, buffer := bufio.NewReaderSize(planned, stepSize), make([]byte, stepSize)
	pass := func(from io.Reader, n uint32) (err error) {
		for ; n > 0 && err == nil; n -= min(n, stepSize) {
			part := buffer[:min(n, stepSize)]
			if _, err = io.ReadFull(from, part); err == nil {
				_, err = w.Write(part)
			}
		}
		return err
	}
	for {
		var s step
		if err := binary.Read(delta, binary.LittleEndian, &s); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		_, err := plan.Discard(int(s.Skip))
		if err := errors.Join(err, pass(plan, s.Copy), pass(delta, s.Add)); err != nil {
			return err
		}
	}
}
