// Package scan walks through JSON without building it. A worldwide day of
// traces is 8 GB of it or more, of which a fifth is wanted, and encoding/json
// would take minutes. A value that is skipped is only checked to be closed.
package scan

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
)

// ErrShort means that the text ends within a value.
var ErrShort = errors.New("the file is truncated")

// Scanner is a place in a text. Its first error stays, and ends every loop.
type Scanner struct {
	text []byte
	at   int
	err  error
}

// New starts at the beginning of text.
func New(text []byte) *Scanner { return &Scanner{text: text} }

// Err returns the first error.
func (s *Scanner) Err() error { return s.err }

// Refuse makes err the scanner's error, unless it has one.
func (s *Scanner) Refuse(err error) {
	if s.at = len(s.text); s.err == nil {
		s.err = err
	}
}

// Fail records an error that says what was expected here.
func (s *Scanner) Fail(want string) {
	if s.Peek(); s.at == len(s.text) {
		s.Refuse(ErrShort)
	} else {
		s.Refuse(fmt.Errorf("want %s, not %q", want, s.text[s.at:min(s.at+20, len(s.text))]))
	}
}

// Peek returns the first byte of what comes next, or 0 at the end.
func (s *Scanner) Peek() byte {
	for ; s.at < len(s.text); s.at++ {
		if c := s.text[s.at]; c > ' ' || c != ' ' && c != '\n' && c != '\r' && c != '\t' {
			return c
		}
	}
	return 0
}

// End fails unless the text ends here.
func (s *Scanner) End() {
	if s.Peek(); s.at < len(s.text) {
		s.Fail("the end of the file")
	}
}

func (s *Scanner) take(c byte) bool {
	if s.Peek() != c {
		return false
	}
	s.at++
	return true
}

// Word skips word and returns true, if it is what comes next.
func (s *Scanner) Word(word string) bool {
	if s.Peek(); len(s.text)-s.at < len(word) || string(s.text[s.at:s.at+len(word)]) != word {
		return false
	}
	s.at += len(word)
	return true
}

// Null skips a null and returns true, if it is what comes next.
func (s *Scanner) Null() bool { return s.Peek() == 'n' && s.Word("null") }

// First enters a list, and reports whether it has an element. Each must be
// read or skipped:
//
//	for more := s.First(); more; more = s.Next() { s.Skip() }
func (s *Scanner) First() bool {
	if !s.take('[') {
		s.Fail("a list")
	}
	return s.err == nil && !s.take(']')
}

// Next reports whether the list has another element, and leaves it if not.
func (s *Scanner) Next() bool {
	if s.take(',') {
		return true
	}
	if !s.take(']') {
		s.Fail("a comma or ]")
	}
	return false
}

// Keys is an iterator over an object. Each key's value must be read or skipped.
func (s *Scanner) Keys(yield func([]byte) bool) {
	if !s.take('{') {
		s.Fail("an object")
	}
	for more := !s.take('}'); more; {
		key := s.Text()
		if !s.take(':') {
			s.Fail("a colon")
		}
		if s.err != nil || !yield(key) {
			return
		}
		if more = s.take(','); !more && !s.take('}') {
			s.Fail("a comma or }")
		}
	}
}

// Text reads a string, or a null as an empty one. It may share the text's memory.
func (s *Scanner) Text() []byte {
	if s.Null() {
		return nil
	}
	if s.Peek() != '"' {
		s.Fail("text in quotes")
		return nil
	}
	start := s.at
	if s.skipText(); s.err != nil {
		return nil
	}
	quoted := s.text[start:s.at]
	if bytes.IndexByte(quoted, '\\') < 0 {
		return quoted[1 : len(quoted)-1]
	}
	var plain string
	if json.Unmarshal(quoted, &plain) != nil {
		s.at = start
		s.Fail("text with valid escapes")
	}
	return []byte(plain)
}

// exactDigits is how many decimal digits a float64 always holds. Dividing such
// a whole number by an exact power of ten rounds once, and so rightly.
const exactDigits = 15

var powersOfTen = [exactDigits + 1]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// Number reads a number, or a null as NaN.
func (s *Scanner) Number() float64 {
	first := s.Peek()
	text, at, sign := s.text, s.at, 1.0
	if first == '-' {
		at, sign = at+1, -1
	}
	var whole uint64
	start := at
	for ; at < len(text) && text[at]-'0' < 10; at++ {
		whole = whole*10 + uint64(text[at]-'0')
	}
	digits, decimals := at-start, 0
	if at < len(text) && text[at] == '.' {
		for at++; at < len(text) && text[at]-'0' < 10; at, decimals = at+1, decimals+1 {
			whole = whole*10 + uint64(text[at]-'0')
		}
	}
	if digits == 0 || digits+decimals > exactDigits || at == len(text) || !endsWord[text[at]] {
		return s.slowNumber()
	}
	s.at = at
	return sign * float64(int64(whole)) / powersOfTen[decimals]
}

func (s *Scanner) slowNumber() float64 {
	if s.Null() {
		return math.NaN()
	}
	start := s.at
	s.skipWord()
	value, err := strconv.ParseFloat(string(s.text[start:s.at]), 64)
	if err != nil {
		if s.at < len(s.text) {
			s.at = start
		}
		s.Fail("a number")
	}
	return value
}
