package window

import (
	"errors"
	"fmt"
	"math"

	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
	"atmsim/window/internal/separation"
)

// Rules say what a conflict is: two aircraft strictly inside both minima, both
// at or above the floor, and at least one inside the region.
type Rules struct {
	Lateral  unit.NM
	Vertical unit.Feet
	Floor    unit.Feet
	// Region is nil for everywhere.
	Region *airspace.Region
	// Higher is added to Vertical while either aircraft is more than 200 ft over FL410.
	Higher unit.Feet
}

// Validate refuses rules by which no conflict could ever be found.
func (r Rules) Validate() error {
	if r.Region.Empty() {
		return errors.New("window: the region holds no airspace: for everywhere, leave it nil")
	}
	return errors.Join(
		want(r.Lateral > 0 && r.Lateral <= 1000, "lateral minimum", r.Lateral, " NM: want over 0, up to 1000"),
		want(r.Vertical > 0 && !math.IsInf(float64(r.Vertical), 0), "vertical minimum", r.Vertical, " ft: want a finite height over 0"),
		want(r.Higher >= 0 && r.Higher <= 1e5, "addition over FL410", r.Higher, " ft: want 0 to 100000"),
		want(r.Floor <= 999*unit.FL, "floor", r.Floor, " ft: want up to 99900"))
}

// want returns nil if a setting is ok. Each caller's test is one that NaN fails.
func want[T ~float64](ok bool, name string, value T, unitAndWish string) error {
	if ok {
		return nil
	}
	return fmt.Errorf("window: the %s is %v%s", name, float64(value), unitAndWish)
}

func (r Rules) minima() separation.Minima {
	m := separation.Legal(r.Lateral, r.Vertical, r.Floor, r.Region)
	m.Higher = r.Higher
	return m
}
