package records

import (
	"errors"
	"fmt"
	"io"

	"atmsim/internal/textfile"
)

// Report is what a live feed says of one aircraft at one instant, as the feed
// writes it. A value that it lacks is empty.
type Report struct {
	Line                            int
	Address, Callsign, AircraftType string
	// PositionTime is set where the position may be older than the report.
	Time, PositionTime string
	Lat, Lon, Altitude string
	OnGround           bool
	// Flags are the "dbFlags" of readsb.
	Flags string
}

// Reports is a feed that has no columns of its own.
type Reports interface {
	// Next returns io.EOF after the last report. Its other errors name the file.
	Next() (Report, error)
	Close()
}

type feedRows struct {
	Reports
	name   string
	header textfile.Header
	fields [10]string
	line   int
	err    error
}

// Feed makes a table of reports, whose altitudes are in "ft" or "m".
func Feed(name string, reports Reports, altitudeUnit string) Rows {
	return &feedRows{Reports: reports, name: name, header: textfile.Header{
		"icao24", "callsign", "typecode", "time", "lastposupdate", "lat", "lon", "altitude_" + altitudeUnit, "onground", "dbflags",
	}}
}

func (f *feedRows) Next() bool {
	r, err := f.Reports.Next()
	if err != nil {
		if !errors.Is(err, io.EOF) {
			f.err = err
		}
		return false
	}
	ground := "false"
	if r.OnGround {
		ground = "true"
	}
	f.line = r.Line
	f.fields = [...]string{r.Address, r.Callsign, r.AircraftType, r.Time, r.PositionTime, r.Lat, r.Lon, r.Altitude, ground, r.Flags}
	return true
}

func (f *feedRows) Columns() textfile.Header { return f.header }
func (f *feedRows) Decimal() byte            { return '.' }
func (f *feedRows) Line() int                { return f.line }
func (f *feedRows) Err() error               { return f.err }

func (f *feedRows) Field(column int) string {
	if column < 0 {
		return ""
	}
	return f.fields[column]
}

func (f *feedRows) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", f.name, f.line, fmt.Errorf(format, args...))
}
