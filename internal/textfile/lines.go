package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

// Lines reads a member line by line, while a goroutine unpacks what follows.
// The strings that it and Table return share large blocks: clone those that
// are kept from a big file.
type Lines struct {
	// Recoded, if set, hears of each line that was read as Windows-1252.
	Recoded func()

	name    string
	dialect Dialect
	blocks  chan block
	stop    chan struct{}
	block   block  // what is left of the current one
	raw     string // the current line, with its line end
	number  int
	err     error
}

// block is a run of whole lines, or the error that ended the file.
type block struct {
	text  string
	valid bool // as UTF-8
	err   error
}

const blockSize = 128 << 10

var errLongLine = fmt.Errorf("line is over the limit of %d MiB", MaxLine>>20)

// Lines starts to read the member's text. The caller must Close the result.
func (m *Member) Lines(d Dialect) (*Lines, error) {
	r, err := m.Text(d)
	if err != nil {
		return nil, err
	}
	l := &Lines{name: m.Name, dialect: d, blocks: make(chan block, 4), stop: make(chan struct{})}
	go func() {
		defer close(l.blocks)
		defer r.Close()
		if err := l.cut(r); err != nil {
			l.send(block{err: err})
		}
	}()
	return l, nil
}

// cut sends the stream as blocks, until it ends or Close is called.
func (l *Lines) cut(r io.Reader) error {
	buffer := make([]byte, 0, blockSize)
	sawLineFeed := false
	for {
		n, err := io.ReadFull(r, buffer[len(buffer):cap(buffer)])
		last := err == io.EOF || err == io.ErrUnexpectedEOF // a truncated archive has an error of its own
		if err != nil && !last {
			return err
		}
		buffer = buffer[:len(buffer)+n]
		sawLineFeed = sawLineFeed || bytes.IndexByte(buffer, '\n') >= 0
		end := len(buffer)
		if !last && sawLineFeed {
			end = bytes.LastIndexByte(buffer, '\n') + 1
		} else if !last {
			end = bytes.LastIndexByte(buffer[:end-1], '\r') + 1
		}
		text := string(buffer[:end])
		if !sawLineFeed {
			text = strings.ReplaceAll(text, "\r", "\n") // old Mac line ends
		}
		if !l.send(block{text: text, valid: utf8.ValidString(text)}) || last {
			return nil
		}
		buffer = buffer[:copy(buffer, buffer[end:])]
		if len(buffer) >= MaxLine {
			return errLongLine
		}
		if end == 0 {
			buffer = slices.Grow(buffer, min(len(buffer), MaxLine-len(buffer)))
		}
	}
}

func (l *Lines) send(b block) bool {
	select {
	case l.blocks <- b:
		return true
	case <-l.stop:
		return false
	}
}

// Next moves to the next line. It returns false at the end or on an error.
func (l *Lines) Next() bool {
	if !l.fill() {
		return false
	}
	end := strings.IndexByte(l.block.text, '\n') + 1
	if end == 0 {
		end = len(l.block.text)
	}
	l.raw, l.block.text = l.block.text[:end], l.block.text[end:]
	l.number++
	if !l.block.valid && !utf8.ValidString(l.raw) {
		l.raw = recode(l.raw)
		if l.Recoded != nil {
			l.Recoded()
		}
	}
	return true
}

func (l *Lines) fill() bool {
	for l.block.text == "" && l.err == nil {
		var open bool
		if l.block, open = <-l.blocks; !open {
			return false
		}
		if l.err = l.block.err; errors.Is(l.err, errLongLine) {
			l.err = fmt.Errorf("%s:%d: %w", l.name, l.number+1, l.err)
		}
	}
	return l.err == nil
}

// Peek returns some whole lines that follow the current one, without passing
// them. At the start of a file it returns about 128 KiB.
func (l *Lines) Peek() string {
	l.fill()
	return l.block.text
}

// Text returns the current line, without its line end.
func (l *Lines) Text() string { return chomp(l.raw) }

func chomp(line string) string {
	for n := len(line); n > 0 && (line[n-1] == '\n' || line[n-1] == '\r'); n-- {
		line = line[:n-1]
	}
	return line
}

// Line returns the current line's number, from 1.
func (l *Lines) Line() int { return l.number }

// Errorf returns an error that names the file and the current line.
func (l *Lines) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", l.name, l.number, fmt.Errorf(format, args...))
}

// Err returns the error that made Next return false, if any.
func (l *Lines) Err() error { return l.err }

// Close stops reading. Call it once.
func (l *Lines) Close() {
	close(l.stop)
	for range l.blocks { //nolint:revive // waits until the goroutine has let go of the file
	}
}

// Stopped returns the error of the file's context. Readers that work long without reading through Open call it to
// learn that they should stop.
func (m *Member) Stopped() error { return m.file.ctx.Err() }
