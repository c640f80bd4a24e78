package words_test

import (
	"testing"

	"atmsim/internal/words"
)

func TestWording(t *testing.T) {
	for _, c := range [][2]string{
		{words.Fixed(1234567.25, 1), "1,234,567.3"}, {words.Fixed(-0.04, 1), "0.0"}, {words.Fixed(-1000, 0), "−1,000"},
		{words.Brief(0.012345), "0.0123"}, {words.Brief(99.99), "100"}, {words.Brief(10), "10"},
		{words.Plus(words.Brief(2.0)), "+2"}, {words.Plus(words.Brief(1e-9)), "0"}, {words.Plus(words.Brief(-2.0)), "−2"},
		{words.NM(17.91), "17.9 NM"}, {words.NM(2460.4), "2,460 NM"}, {words.NM(99.96), "100 NM"}, {words.Minutes(120), "2 min"},
		{words.Plural(1, "flight"), "1 flight"}, {words.Plural(1200, "flight"), "1,200 flights"},
		{words.List("a"), "a"}, {words.List("a", "b", "c"), "a, b and c"},
		{words.Some([]string{"a", "b", "c"}, 2), "a, b and c"}, {words.Some([]string{"a", "b", "c", "d"}, 2), "a, b and 2 more"},
		{words.Counted(1, "points removed: exact repeats"), "1 point removed: exact repeats"},
		{words.Counted(1, "flights put in time order"), "1 flight put in time order"},
		{words.Counted(1, "addresses shared by two"), "1 address shared by two"},
		{words.Counted(2, "points removed"), "2 points removed"},
		{words.Duration(90), "90 s"}, {words.Duration(1200), "20 min"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
