package isa

import (
	"math"
	"testing"
)

func TestCalibratedAirspeed(t *testing.T) {
	// 300 kt and Mach 0.78 cross over at 29,314 ft.
	if kt, mach := Calibrated(0.78, 29314), MachOf(300, 29314); math.Abs(float64(kt)-300) > 0.1 || math.Abs(float64(mach)-0.78) > 0.0005 {
		t.Errorf("got %v kt and Mach %v", kt, mach)
	}
}
