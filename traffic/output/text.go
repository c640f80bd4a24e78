package output

import (
	"math"
	"time"

	"atmsim/traffic/unit"
)

// The formatters of this file give what strconv and time would, several times
// faster: every run writes all its points twice.

const digitPairs = "00010203040506070809" + "10111213141516171819" + "20212223242526272829" + "30313233343536373839" +
	"40414243444546474849" + "50515253545556575859" + "60616263646566676869" + "70717273747576777879" +
	"80818283848586878889" + "90919293949596979899"

func appendPair(out []byte, n uint64) []byte { return append(out, digitPairs[2*n], digitPairs[2*n+1]) }

// appendSign writes the sign of value, rounded to a whole number, and returns that number without it.
func appendSign(out []byte, value float64) ([]byte, uint64) {
	n := int64(math.Round(value))
	if n < 0 {
		return append(out, '-'), uint64(-n)
	}
	return out, uint64(n)
}

func appendWhole(out []byte, n uint64) []byte {
	switch {
	case n < 10:
		return append(out, '0'+byte(n))
	case n < 100:
		return appendPair(out, n)
	}
	return appendPair(appendWhole(out, n/100), n%100)
}

// appendDegrees writes six decimals.
func appendDegrees(out []byte, degrees float64) []byte {
	out, millionths := appendSign(out, degrees*1e6)
	out, rest := appendWhole(out, millionths/1e6), millionths%1e6
	return appendPair(appendPair(appendPair(append(out, '.'), rest/1e4), rest/100%100), rest%100)
}

// appendFeet writes up to two decimals.
func appendFeet(out []byte, feet unit.Feet) []byte {
	out, hundredths := appendSign(out, float64(feet)*100)
	out, rest := appendWhole(out, hundredths/100), hundredths%100
	if rest == 0 {
		return out
	}
	return trimZeros(appendPair(append(out, '.'), rest))
}

func trimZeros(out []byte) []byte {
	for out[len(out)-1] == '0' {
		out = out[:len(out)-1]
	}
	return out
}

// calendar writes RFC 3339 to the millisecond. It remembers the last date.
type calendar struct {
	day  uint64
	date []byte
}

func (c *calendar) append(out []byte, t unit.Time) []byte {
	if !(t >= 0) {
		return t.UTC().AppendFormat(out, time.RFC3339Nano)
	}
	const msPerDay = 86_400_000
	ms := uint64(int64(math.Round(float64(t) * 1e3)))
	if day := ms / msPerDay; day != c.day || c.date == nil {
		c.day, c.date = day, t.UTC().AppendFormat(c.date[:0], "2006-01-02T")
	}
	second := ms % msPerDay / 1000
	out = appendPair(append(out, c.date...), second/3600)
	out = appendPair(append(out, ':'), second/60%60)
	out = appendPair(append(out, ':'), second%60)
	if ms %= 1000; ms != 0 {
		out = trimZeros(appendPair(append(out, '.', '0'+byte(ms/100)), ms%100))
	}
	return append(out, 'Z')
}
