package memoryguard

import "testing"

func TestASmallHeapMayGrowManyTimesAndALargeOneLittle(t *testing.T) {
	for live, want := range map[uint64]int{0: 1600, 64 << 20: 100, 8 << 30: leastPercent} {
		if got := percentFor(live); got != want {
			t.Errorf("%d bytes may grow by %d%%, want %d%%", live, got, want)
		}
	}
}
