package input

import (
	"errors"
	"math"
	"strings"

	"github.com/paulmach/orb"

	"atmsim/internal/textfile"
	"atmsim/traffic/input/internal/clean"
	"atmsim/traffic/input/internal/measure"
	"atmsim/traffic/unit"
)

// This file reads a row's position and altitude.

// notFinite gives NaN for a missing value and infinity for an infinite one,
// which cleaning counts. It reports false for any other error of a number.
func notFinite(err error) (float64, bool) {
	if errors.Is(err, textfile.ErrInfinite) {
		return math.Inf(1), true
	}
	return math.NaN(), errors.Is(err, textfile.ErrMissing)
}

func (t *table) columnError(r role, err error) error {
	return t.rows.Errorf("column %s: %w", t.title(r), err)
}

func (t *table) position() (orb.Point, error) {
	if t.column[roleLat] >= 0 && t.column[roleLon] >= 0 {
		lat, err := t.angle(roleLat, measure.Latitude)
		if err != nil {
			return orb.Point{}, err
		}
		lon, err := t.angle(roleLon, measure.Longitude)
		return orb.Point{t.signed(lon, t.hemisphere[1], measure.Longitude), t.signed(lat, t.hemisphere[0], measure.Latitude)}, err
	}
	text := t.field(rolePosition)
	if textfile.Missing(text) {
		return orb.Point{math.NaN(), math.NaN()}, nil
	}
	pos, err := measure.Position(text, t.degrees)
	if err != nil {
		return pos, t.columnError(rolePosition, err)
	}
	return pos, nil
}

// signed makes an angle negative if a column of its own says south or west.
func (t *table) signed(angle float64, column int, axis measure.Axis) float64 {
	if column >= 0 && axis.IsNegative(t.rows.Field(column)) {
		return -math.Abs(angle)
	}
	return angle
}

func (t *table) angle(r role, axis measure.Axis) (float64, error) {
	text := t.field(r)
	value, err := textfile.ParseNumber(text, t.times.Decimal)
	if err == nil {
		return value * t.degrees, nil
	}
	if value, ok := notFinite(err); ok {
		return value, nil
	}
	if !errors.Is(err, textfile.ErrAmbiguous) {
		value, err = measure.Angle(text, axis)
	}
	if err != nil {
		return 0, t.columnError(r, err)
	}
	return value, nil
}

// readAltitude also reads what says that the aircraft is on the ground.
func (t *table) readAltitude(fix *clean.Fix) error {
	if t.column[roleGround] >= 0 {
		fix.OnGround = saysYes(t.field(roleGround))
	}
	text := t.field(roleAltitude)
	if err := textfile.CheckThousands(text, t.times.Decimal); err != nil {
		return t.columnError(roleAltitude, err)
	}
	value, err := textfile.ParseNumber(text, t.times.Decimal)
	if err == nil {
		t.stats.countAltitude(value)
		if fix.Alt = unit.Feet(value * t.feet); value == 0 && t.format == formatFR24 {
			fix.OnGround, fix.Alt = true, unit.Feet(math.NaN())
		}
		return nil
	}
	value, ok := notFinite(err)
	switch {
	case ok:
		fix.Alt, err = unit.Feet(value), nil
	case measure.IsGround(text):
		fix.OnGround, fix.Alt, err = true, unit.Feet(math.NaN()), nil
	case !errors.Is(err, textfile.ErrAmbiguous):
		fix.Alt, err = measure.Altitude(text, t.times.Decimal)
	}
	if err != nil {
		return t.columnError(roleAltitude, err)
	}
	return nil
}

func saysYes(text string) bool {
	for _, yes := range [...]string{"true", "t", "1", "1.0", "1,0", "-1", "yes", "y", "oui", "vrai", "wahr", "g", "ground"} {
		if len(text) == len(yes) && strings.EqualFold(text, yes) {
			return true
		}
	}
	return false
}

// readReport adds what only surveillance has.
func (t *table) readReport(fix *clean.Fix, callsign string) error {
	const staleAfter unit.Seconds = 15
	fix.Callsign = t.callsign(callsign)
	fix.Alt = unit.Feet(math.Round(float64(fix.Alt))) // metres were whole feet once
	if t.positionTime < 0 {
		return nil
	}
	// The position and altitude are those of this earlier instant: at 480 kt,
	// the row's own time would put the aircraft up to 2 NM behind.
	received, err := t.times.ParseOn(t.field(roleDate), t.rows.Field(t.positionTime))
	if errors.Is(err, textfile.ErrMissing) {
		return nil
	} else if err != nil {
		return t.rows.Errorf("column %s: %w", t.rows.Columns()[t.positionTime], err)
	}
	if fix.Stale = math.Abs(float64(fix.Time.Sub(received))) > float64(staleAfter); !fix.Stale {
		fix.Time = received
	}
	return nil
}
