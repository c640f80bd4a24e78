package lzma

import "math/bits"

const (
	// The state is what the last few symbols were. Below afterMatch, the last was a literal.
	states     = 12
	afterMatch = 7

	maxPlaces     = 1 << 4 // contexts by position
	shortestMatch = 2

	// A distance has a slot, which gives its top two bits and how many follow.
	// Below firstDirectSlot those have probabilities; from there on only the last alignBits do.
	firstDirectSlot = 14
	alignBits       = 4
)

var afterLiteral = [states]uint32{0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5}

type literalTrees [0x300]probability

// properties choose a symbol's context: the specification's lc, lp and pb.
type properties struct{ previousBits, literalPlaceBits, placeBits uint32 }

func parseProperties(b byte) (properties, error) {
	if b >= 9*5*5 {
		return properties{}, errDamaged
	}
	return properties{uint32(b % 9), uint32(b / 9 % 5), uint32(b / 45)}, nil
}

// model holds the probabilities, the state and the recent distances.
type model struct {
	properties
	state  uint32
	recent [4]uint32 // the last distances, less 1

	literals                      []literalTrees
	isMatch, isLong               [states][maxPlaces]probability
	isRepeat, past0, past1, past2 [states]probability
	matchLengths, repeatedLengths lengths
	slots                         [4][64]probability // by length
	lowBits                       [firstDirectSlot][32]probability
	align                         [1 << alignBits]probability
}

type lengths struct {
	overShort, overMedium probability
	short, medium         [maxPlaces][8]probability
	long                  [256]probability
}

func (m *model) reset(p properties) {
	literals := m.literals
	if n := 1 << (p.previousBits + p.literalPlaceBits); len(literals) != n {
		literals = make([]literalTrees, n)
	}
	*m = model{properties: p, literals: literals}
	for i := range m.literals {
		level(m.literals[i][:])
	}
	for i := range states {
		level(m.isMatch[i][:], m.isLong[i][:])
	}
	for _, l := range []*lengths{&m.matchLengths, &m.repeatedLengths} {
		l.overShort, l.overMedium = even, even
		for i := range maxPlaces {
			level(l.short[i][:], l.medium[i][:])
		}
		level(l.long[:])
	}
	for i := range m.slots {
		level(m.slots[i][:])
	}
	for i := range m.lowBits {
		level(m.lowBits[i][:])
	}
	level(m.isRepeat[:], m.past0[:], m.past1[:], m.past2[:], m.align[:])
}

func level(trees ...[]probability) {
	for _, tree := range trees {
		for i := range tree {
			tree[i] = even
		}
	}
}

// match decodes what follows the bit that says "no literal". It returns the
// length, and leaves the distance first in m.recent.
func (m *model) match(c coder, place uint32) (_ coder, length uint32) {
	state := m.state
	// next sets the state that follows this kind of match.
	next := func(ifLiteral, ifMatch uint32) {
		if m.state = ifLiteral; state >= afterMatch {
			m.state = ifMatch
		}
	}
	var set bool
	if c, set = c.bit(&m.isRepeat[state]); !set {
		next(7, 10)
		c, length = m.matchLengths.decode(c, place)
		m.recent[3], m.recent[2], m.recent[1] = m.recent[2], m.recent[1], m.recent[0]
		c, m.recent[0] = m.distance(c, length)
		return c, length
	}
	if c, set = c.bit(&m.past0[state]); !set {
		if c, set = c.bit(&m.isLong[state][place]); !set {
			next(9, 11)
			return c, 1
		}
	} else if c, set = c.bit(&m.past1[state]); !set {
		m.recent[0], m.recent[1] = m.recent[1], m.recent[0]
	} else if c, set = c.bit(&m.past2[state]); !set {
		m.recent[0], m.recent[1], m.recent[2] = m.recent[2], m.recent[0], m.recent[1]
	} else {
		m.recent = [4]uint32{m.recent[3], m.recent[0], m.recent[1], m.recent[2]}
	}
	next(8, 11)
	return m.repeatedLengths.decode(c, place)
}

// decode returns 2 to 9, 10 to 17, or 18 to 273.
func (l *lengths) decode(c coder, place uint32) (_ coder, node uint32) {
	var over bool
	if c, over = c.bit(&l.overShort); !over {
		c, node = c.tree(l.short[place][:])
		return c, shortestMatch + node - 8
	}
	if c, over = c.bit(&l.overMedium); !over {
		c, node = c.tree(l.medium[place][:])
		return c, shortestMatch + node
	}
	c, node = c.tree(l.long[:])
	return c, shortestMatch + 16 + node - 256
}

func (m *model) distance(c coder, length uint32) (_ coder, slot uint32) {
	c, slot = c.tree(m.slots[min(length-shortestMatch, 3)][:])
	if slot -= 64; slot < 4 {
		return c, slot
	}
	below := slot/2 - 1 // bits
	top := (2 | slot&1) << below
	var middle, low uint32
	if slot < firstDirectSlot {
		c, low = c.tree(m.lowBits[slot][:1<<below])
		return c, top + reversed(low, below)
	}
	c, middle = c.direct(below - alignBits)
	c, low = c.tree(m.align[:])
	return c, top + middle<<alignBits + reversed(low, alignBits)
}

// reversed returns the last n bits of node, up to 8, in the opposite order.
func reversed(node, n uint32) uint32 { return uint32(bits.Reverse8(uint8(node)) >> (8 - n)) }
