package areafile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/paulmach/orb"

	"atmsim/internal/textfile"
)

func newDecoder(in io.Reader) *jsontext.Decoder {
	return jsontext.NewDecoder(in, jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true))
}

// jsonStream reads JSON piece by piece, so that a limit holds before memory is taken.
type jsonStream struct {
	*jsontext.Decoder
	*tally
	text io.Reader
	read int64
	// fault is an error in reading the text, as opposed to parsing it.
	fault error
}

var (
	errLongValue = fmt.Errorf("a text, a number or a feature's properties are over the limit of %d MiB", mostValueBytes>>20)
	errLongFile  = fmt.Errorf("over the limit of %d MiB for an airspace file", mostFileBytes>>20)
)

// Read gives the decoder its input, and enforces the limit on a value's size, as the decoder holds a whole value
// in memory.
func (s *jsonStream) Read(p []byte) (int, error) {
	const block = 64 << 10
	switch {
	case s.read-s.InputOffset() > mostValueBytes+block:
		return 0, errLongValue
	case s.read > mostFileBytes:
		return 0, errLongFile
	}
	n, err := s.text.Read(p[:min(len(p), block)])
	if s.read += int64(n); err != nil && !errors.Is(err, io.EOF) {
		s.fault = err
	}
	return n, err
}

// each calls do for each item of the array, or each member of the object, that
// comes next. It takes null for an empty one.
func (s *jsonStream) each(kind jsontext.Kind, do func() error) error {
	const deepest = 32
	token, err := s.ReadToken()
	switch {
	case err != nil || token.Kind() == 'n':
		return err
	case token.Kind() != kind:
		return fmt.Errorf("not GeoJSON: found %.40s in place of %s", token.String(), kind)
	case s.StackDepth() > deepest:
		return fmt.Errorf("not GeoJSON: brackets nest over %d deep", deepest)
	}
	for next := s.PeekKind(); next != ']' && next != '}'; next = s.PeekKind() {
		if err := do(); err != nil {
			return err
		}
	}
	_, err = s.ReadToken()
	return err
}

// coordinates are nested arrays of positions. A geometry's type may come after them.
type coordinates struct {
	// depth is 1 for a position, 2 for a ring, 3 for a polygon and 4 for several. It is 0 for nothing.
	depth    int
	position orb.Point
	shape    orb.MultiPolygon
	// fault is an error to report only if the geometry turns out to be a polygon.
	fault error
}

func (s *jsonStream) readCoordinates() (c coordinates, err error) {
	var ring orb.Ring
	var polygon orb.Polygon
	items, numbers := 0, 0
	err = s.each('[', func() error {
		if items++; s.PeekKind() != '[' {
			value, err := s.ReadValue()
			if number, bad := strconv.ParseFloat(string(value), 64); items <= 2 && bad == nil {
				c.position[items-1], numbers = number, numbers+1
			}
			c.deepen(1)
			return err
		}
		inner, err := s.readCoordinates()
		if err != nil {
			return err
		}
		if c.fault == nil {
			c.fault = inner.fault
		}
		if inner.depth <= 1 {
			if inner.fault == errNoPosition && c.fault == errNoPosition || inner.depth == 0 && c.depth == 2 && c.fault == nil { //nolint:errorlint // never wrapped
				c.fault = fmt.Errorf("vertex %d %v", items, errNoPosition) //nolint:errorlint // so that it is numbered once
			}
			if err = s.countVertices(1); err != nil || inner.depth == 0 {
				return err
			}
		}
		switch c.deepen(inner.depth + 1); inner.depth {
		case 1:
			ring = append(ring, inner.position)
		case 2:
			polygon, err = append(polygon, inner.shape[0][0]), s.countOutlines(1)
		default:
			c.shape = append(c.shape, inner.shape...)
		}
		return err
	})
	switch {
	case c.depth == 1 && numbers < 2:
		c.fault = errNoPosition
	case c.depth == 2:
		c.shape = orb.MultiPolygon{{ring}}
	case c.depth == 3:
		c.shape = orb.MultiPolygon{polygon}
	}
	return c, err
}

var errNoPosition = errors.New("lacks a longitude or latitude: want two numbers, without quotes")

func (c *coordinates) deepen(depth int) {
	if c.depth == 0 {
		c.depth = depth
	} else if c.depth != depth && c.fault == nil {
		c.fault = errors.New("the coordinates mix numbers and lists")
	}
}

// lineAt reads a member again, to find the line of an offset in its text.
func lineAt(member *textfile.Member, offset int64) int {
	line := 1
	text, err := member.Text(textfile.Dialect{})
	if err != nil {
		return line
	}
	defer text.Close()
	block, start := make([]byte, 64<<10), io.LimitReader(text, offset)
	for err == nil {
		var n int
		n, err = start.Read(block)
		line += bytes.Count(block[:n], []byte("\n"))
	}
	return line
}
