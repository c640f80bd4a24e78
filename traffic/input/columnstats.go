package input

import (
	"fmt"
	"math"
	"slices"

	"atmsim/traffic/input/internal/clean"
	"atmsim/traffic/unit"
)

// columnStats gathers counts over all of a table's rows. They show a column that does not hold what its name says,
// which no single row can.
type columnStats struct {
	rows      int
	empty     [roles]int
	offGlobe  int
	lat, lon  float64 // the furthest from zero
	altitudes int     // that are plain numbers
	thousands int     // of them, those over 1,000
	over20000 int

	rounded bool // whether an id was
	local   bool // whether the times are said to be local, in no zone
	spare   []spareColumn
	before  clean.Fix
	step    unit.Seconds // between the last two rows that went on one from the other
}

// spareColumn is an unused column of a table that has no id column. It is watched in case it is the id.
type spareColumn struct {
	column  int
	value   string
	changes int
	breaks  int // changes at which the rows start again, or no aircraft could have flown on
}

// isID reports whether the column changes where one flight ends and another starts. A column that changes at most
// rows must do so nine times in ten, as any column changes when one flight's rows are shuffled.
func (s *spareColumn) isID(rows int) bool {
	if 2*s.changes > rows {
		return 10*s.breaks > 9*s.changes
	}
	return 2*s.breaks > s.changes
}

func (c *columnStats) countAltitude(value float64) {
	if c.altitudes++; value > 1000 {
		if c.thousands++; value > 20_000 {
			c.over20000++
		}
	}
}

func (c *columnStats) count(t *table, fix *clean.Fix) {
	c.rows++
	lat, lon := math.Abs(fix.Pos.Lat()), math.Abs(fix.Pos.Lon())
	if !(lat <= 90 && lon <= 360 && !math.IsNaN(float64(fix.Alt)+float64(fix.Time))) && !fix.OnGround {
		for r, value := range [...]float64{roleTime: float64(fix.Time), roleLat: lat, roleLon: lon, roleAltitude: float64(fix.Alt)} {
			if math.IsNaN(value) {
				c.empty[r]++
			}
		}
		if (lat > 90 || lon > 360) && !math.IsInf(lat+lon, 0) && !math.IsNaN(lat+lon) {
			c.offGlobe, c.lat, c.lon = c.offGlobe+1, max(c.lat, lat), max(c.lon, lon)
		}
	}
	if t.ownName != "" && !math.IsNaN(lat+lon+float64(fix.Time)) {
		c.watchSpareColumns(t, fix)
	}
}

func (c *columnStats) watchSpareColumns(t *table, fix *clean.Fix) {
	const mostColumns = 50
	first := c.before.Line == 0
	for i := range min(len(t.headings), mostColumns) {
		if first && !slices.Contains(t.column[:], i) {
			c.spare = append(c.spare, spareColumn{column: i, value: t.rows.Field(i)})
		}
	}
	step := fix.Time.Sub(c.before.Time)
	broken := !first && (!clean.MayFlyOn(&c.before, fix) || step*c.step < 0)
	if !first && !broken {
		c.step = step
	}
	for i := range c.spare {
		s := &c.spare[i]
		if value := t.rows.Field(s.column); value != s.value && value != "" {
			if s.value, s.changes = value, s.changes+1; broken {
				s.breaks++
			}
		}
	}
	c.before = *fix
}

// judgeColumns refuses a table whose columns would be misread, and otherwise
// notes why most of it will be dropped, if it will.
func (t *table) judgeColumns() error {
	c := &t.stats
	var id *spareColumn
	for i := range c.spare {
		if s := &c.spare[i]; s.isID(c.rows) && (id == nil || s.changes < id.changes) {
			id = s
		}
	}
	guessed := t.opts.AltitudeUnit == "" && c.altitudes > 0
	switch {
	case id != nil:
		return fmt.Errorf("%s: no column is known to hold the id, and the rows are not one flight: name it, as in --column id=%s", t.name, t.rows.Columns()[id.column])
	case c.local:
		return fmt.Errorf("%s: column %s holds local times: name their zone, as in --time-zone Europe/Paris", t.name, t.title(roleTime))
	case guessed && t.altitudeUnit == "fl" && 2*c.thousands > c.altitudes:
		return fmt.Errorf("%s: column %s should hold flight levels, but most of its values are over 1,000: set --altitude-unit ft or m", t.name, t.title(roleAltitude))
	case guessed && t.altitudeUnit == "m" && 10*c.over20000 > c.altitudes:
		return fmt.Errorf("%s: column %s should hold metres, but %d of its %d values are over 20,000, as in feet: set --altitude-unit ft, or m if they are metres",
			t.name, t.title(roleAltitude), c.over20000, c.altitudes)
	}
	if 2*c.offGlobe > c.rows {
		t.cause = c.whyOffGlobe()
	}
	for r, empty := range c.empty {
		if 2*empty > c.rows && t.has(role(r)) {
			t.cause = fmt.Sprintf("column %s of %s is empty in %d of %d rows: name another, as in --column %s=NAME", t.title(role(r)), t.name, empty, c.rows, roleNames[r])
		}
	}
	t.unitsInDoubt = t.unitsInDoubt || t.nature != clean.Written && t.format != formatArchive && t.opts.AltitudeUnit == "" && t.opts.AngleUnit == ""
	return nil
}

func (c *columnStats) whyOffGlobe() string {
	switch {
	case c.lat <= 180 && c.lon <= 90:
		return fmt.Sprintf("latitudes reach %.6g, so latitude and longitude may be swapped: name them with --column lat=NAME,lon=NAME", c.lat)
	case c.lat <= 90*60 && c.lon <= 180*60:
		return fmt.Sprintf("latitudes reach %.6g, so they may be minutes of arc: set --angle-unit arcmin. Degrees and minutes need their hemisphere, as in 4830N", c.lat)
	}
	return fmt.Sprintf("latitudes reach %.10g, so they are not degrees. Projected coordinates must be converted first, "+
		"degrees, minutes and seconds need their hemisphere, as in 483000N, and a decimal mark may have been misread (see --decimal)", c.lat)
}
