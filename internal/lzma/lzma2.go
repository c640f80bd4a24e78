package lzma

import (
	"encoding/binary"
	"io"
)

// The first byte of a chunk of LZMA2. Each kind of packed chunk also resets all
// that the kinds before it do.
const (
	endOfStream     = 0x00
	plainAfresh     = 0x01 // stored as it is, into an empty dictionary
	plain           = 0x02
	packed          = 0x80
	packedNewState  = 0xa0
	packedNewModel  = 0xc0 // with properties
	packedAfresh    = 0xe0
	highSizeBits    = 0x1f
	maxContextBits  = 4 // lc + lp
	largestProperty = 40
)

// NewReader2 decodes a raw LZMA2 stream of size bytes, given the one byte of its
// properties. Input that ends too soon is io.ErrUnexpectedEOF.
func NewReader2(from io.Reader, header []byte, size uint64) (io.Reader, error) {
	if len(header) != 1 || header[0] > largestProperty {
		return nil, errDamaged
	}
	d, err := newDecoder(uint64(2|header[0]&1)<<(header[0]/2+11), size)
	if err != nil {
		return nil, err
	}
	return &sticky{step: (&chunks{decoder: d, from: from, least: packedAfresh}).step}, nil
}

type chunks struct {
	*decoder
	from   io.Reader
	left   uint64 // bytes of the current chunk
	packed bool
	least  byte // the lowest kind that the next packed chunk may have
}

func (c *chunks) step(p []byte) (n int, err error) {
	switch {
	case c.left == 0:
		return 0, c.next()
	case c.packed:
		n, err = c.decode(p, c.left, c.inputEnd)
	default:
		n = c.room(min(c.left, uint64(len(p))))
		if err := readFull(c.from, p[:n]); err != nil {
			return 0, err
		}
		c.at, c.total = c.at+copy(c.window[c.at:], p[:n]), c.total+uint64(n)
	}
	c.left -= uint64(n)
	return n, err
}

// next checks that the last chunk used up exactly its input, and opens the following one.
func (c *chunks) next() error {
	if c.packed && (c.unfinished > 0 || c.coder.at != c.inputEnd || c.coder.code != 0) {
		return errDamaged
	}
	var header [6]byte
	if err := readFull(c.from, header[:1]); err != nil {
		return err
	}
	kind, length := header[0], 3
	switch {
	case kind == endOfStream:
		return io.EOF
	case kind == plainAfresh:
		c.total, c.least = 0, packedNewModel
	case kind == plain && c.least < packedAfresh:
	case kind < c.least:
		return errDamaged
	case kind < packedNewModel:
		length = 5
	default:
		length = 6
	}
	if err := readFull(c.from, header[1:length]); err != nil {
		return err
	}
	if c.left, c.packed = uint64(binary.BigEndian.Uint16(header[1:]))+1, kind >= packed; !c.packed {
		return nil
	}
	c.left += uint64(kind&highSizeBits) << 16
	return c.startPacked(kind, int(binary.BigEndian.Uint16(header[3:]))+1, header[5])
}

func (c *chunks) startPacked(kind byte, size int, property byte) (err error) {
	if kind >= packedAfresh {
		c.total = 0
	}
	p := c.properties
	if kind >= packedNewModel {
		if p, err = parseProperties(property); err != nil || p.previousBits+p.literalPlaceBits > maxContextBits {
			return errDamaged
		}
	}
	if kind >= packedNewState {
		c.reset(p)
	}
	if err := readFull(c.from, c.coder.input[:size]); err != nil {
		return err
	}
	c.least, c.coder.at, c.inputEnd = packed, 0, size
	c.coder, err = c.coder.start()
	return err
}
