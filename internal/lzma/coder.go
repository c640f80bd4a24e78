package lzma

import (
	"errors"
	"io"
)

// probability is the chance, in 2048ths, that the next bit in some context is 0.
type probability uint16

const (
	probabilityBits = 11
	even            = 1 << (probabilityBits - 1)
	moveBits        = 5 // each bit moves its probability by a 32nd

	// inputSize holds the largest chunk of LZMA2, 64 KiB. It is a power of two,
	// so that a mask can stand in for a check of the index.
	inputSize = 128 << 10
	// longestSymbol is more than the 20 bytes that one symbol can take.
	longestSymbol = 32
)

// coder is the range decoder. It is passed and returned by value, which keeps
// it in registers. It may run past the end of its input, into stale bytes: the
// caller checks that after each symbol.
type coder struct {
	input      *[inputSize]byte
	at         int
	span, code uint32
}

// start reads the five bytes that open a stream.
func (c coder) start() (coder, error) {
	if c.input[c.at] != 0 {
		return c, errDamaged
	}
	c.span, c.code = 1<<32-1, 0
	for _, b := range c.input[c.at+1 : c.at+5] {
		c.code = c.code<<8 | uint32(b)
	}
	c.at += 5
	return c, nil
}

// refill takes another byte of input if the range has become too narrow. Call it after every bit.
func (c coder) refill() coder {
	if c.span < 1<<24 {
		c.span, c.code = c.span<<8, c.code<<8|uint32(c.input[c.at&(inputSize-1)])
		c.at++
	}
	return c
}

// split decodes a bit without a branch, which the processor would often
// mispredict. It returns all ones for 0, and zero for 1.
func split(span, code, p uint32) (newSpan, newCode, isZero uint32) {
	bound := span >> probabilityBits * p
	isZero = uint32((uint64(code) - uint64(bound)) >> 32)
	return bound + (span-2*bound)&^isZero, code - bound&^isZero, isZero
}

// learnt updates a probability after a bit: it returns p + (2048−p)/32 after a 0, and p − p/32 after a 1.
func learnt(p, isZero uint32) probability {
	return probability(p - uint32(int32(p-isZero&(1<<probabilityBits-1<<moveBits+1))>>moveBits))
}

func (c coder) bit(p *probability) (coder, bool) {
	var isZero uint32
	c.span, c.code, isZero = split(c.span, c.code, uint32(*p))
	*p = learnt(uint32(*p), isZero)
	return c.refill(), isZero == 0
}

// tree decodes bits, the highest first, from a tree of 2^bits probabilities.
// The result has a 1 above them.
func (c coder) tree(tree []probability) (coder, uint32) {
	node := uint32(1)
	for int(node) < len(tree) {
		p := uint32(tree[node])
		var isZero uint32
		c.span, c.code, isZero = split(c.span, c.code, p)
		tree[node] = learnt(p, isZero)
		node, c = 2*node+1+isZero, c.refill()
	}
	return c, node
}

// matched decodes a literal that follows a match. As long as its bits are
// those of the byte that the match would have gone on with, they have
// probabilities of their own.
func (c coder) matched(trees *literalTrees, expected uint32) (coder, uint32) {
	node, agree := uint32(1), uint32(0x100)
	for node < 0x100 {
		expected <<= 1
		bit := expected & agree
		at := &trees[agree+bit+node]
		p := uint32(*at)
		var isZero uint32
		c.span, c.code, isZero = split(c.span, c.code, p)
		*at = learnt(p, isZero)
		node, agree, c = 2*node+1+isZero, agree&(bit^isZero), c.refill()
	}
	return c, node
}

// direct decodes bits that are as likely to be 0 as 1.
func (c coder) direct(bits uint32) (_ coder, value uint32) {
	for range bits {
		c.span >>= 1
		isZero := uint32((uint64(c.code) - uint64(c.span)) >> 32)
		c.code -= c.span &^ isZero
		value, c = 2*value+1+isZero, c.refill()
	}
	return c, value
}

// readFull takes the end of the input for a truncation.
func readFull(r io.Reader, p []byte) error {
	_, err := io.ReadFull(r, p)
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
