package queue

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
)

func roundTrip(t *testing.T, planned, flown string) (delta []byte) {
	t.Helper()
	var coded, back bytes.Buffer
	check(t, writeDelta(&coded, strings.NewReader(planned), strings.NewReader(flown)))
	delta = bytes.Clone(coded.Bytes())
	if check(t, applyDelta(&back, strings.NewReader(planned), &coded)); back.String() != flown {
		t.Fatalf("%.200q against %.200q came back as %.200q", flown, planned, back.String())
	}
	return delta
}

func TestDeltaRestoresAnyFile(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	parts := []string{"a,", "b,", "1", "\n", "\n", "\"x\ny\",", strings.Repeat("9", stepSize)}
	text := func() (s string) {
		for range random.IntN(12) {
			s += parts[random.IntN(len(parts))]
		}
		return s
	}
	for range 500 {
		shared := text()
		roundTrip(t, text()+shared+text(), text()+shared+text())
	}
}

func TestDeltaHoldsOnlyWhatChanged(t *testing.T) {
	var planned, flown strings.Builder
	for row := range 20000 {
		fmt.Fprintf(&planned, "%d,%d,planned\n", row/20, row)
		if moved := row/20%10 == 0 && row%20 > 10; moved {
			fmt.Fprintf(&flown, "%d,%d,moved\n", row/20, row)
		} else {
			fmt.Fprintf(&flown, "%d,%d,planned\n", row/20, row)
		}
	}
	delta := roundTrip(t, planned.String(), flown.String())
	if len(delta) > flown.Len()/10 {
		t.Errorf("%d bytes stand for %d", len(delta), flown.Len())
	}
	if applyDelta(io.Discard, strings.NewReader("short"), bytes.NewReader(delta)) == nil ||
		applyDelta(io.Discard, strings.NewReader(planned.String()), bytes.NewReader(delta[:len(delta)-1])) == nil {
		t.Error("a cut plan or delta was taken for whole")
	}
}
