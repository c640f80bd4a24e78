package scan

import "bytes"

// endsWord marks the bytes that cannot be part of a number, true, false or null.
var endsWord = [256]bool{',': true, ']': true, '}': true, '[': true, '{': true, '"': true, ':': true, ' ': true, '\n': true, '\r': true, '\t': true}

// Skip moves past a value, and returns it as it is written.
func (s *Scanner) Skip() []byte {
	first := s.Peek()
	start := s.at
	switch first {
	case '"':
		s.skipText()
	case '{', '[':
		if first == '[' || !s.skipFlatObject() {
			s.skipNested(0)
		}
	default:
		if s.skipWord(); s.at == start {
			s.Fail("a value")
		}
	}
	return s.text[start:s.at]
}

// SkipRest moves past the rest of the current list and its closing bracket.
func (s *Scanner) SkipRest() { s.skipNested(1) }

func (s *Scanner) skipWord() {
	at := s.at
	for at < len(s.text) && !endsWord[s.text[at]] {
		at++
	}
	s.at = at
}

func (s *Scanner) skipText() {
	for at := s.at + 1; at < len(s.text); at++ {
		switch s.text[at] {
		case '\\':
			at++
		case '"':
			s.at = at + 1
			return
		}
	}
	s.Refuse(ErrShort)
}

// skipFlatObject passes an object with no other in it, and no escape. It looks
// at 32 bytes at a time, where skipNested looks at one.
func (s *Scanner) skipFlatObject() bool {
	const longest = 4 << 10 // bytes; readsb's details have under 1,000
	rest := s.text[s.at+1 : min(s.at+longest, len(s.text))]
	end := bytes.IndexByte(rest, '}')
	if end < 0 {
		return false
	}
	inside := rest[:end]
	if bytes.IndexByte(inside, '{') >= 0 || bytes.IndexByte(inside, '\\') >= 0 || bytes.Count(inside, []byte{'"'})%2 != 0 {
		return false
	}
	s.at += end + 2
	return true
}

var isStructure = [256]bool{'"': true, '[': true, ']': true, '{': true, '}': true}

// skipNested goes on until it has left depth lists or objects more than it has entered.
func (s *Scanner) skipNested(depth int) {
	text := s.text
	for at := s.at; at < len(text); at++ {
		c := text[at]
		switch {
		case !isStructure[c]:
		case c == '"':
			s.at = at
			s.skipText()
			at = s.at - 1
		case c == '[' || c == '{':
			depth++
		default:
			if depth--; depth == 0 {
				s.at = at + 1
				return
			}
		}
	}
	s.Refuse(ErrShort)
}
