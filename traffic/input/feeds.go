package input

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"atmsim/internal/textfile"
	"atmsim/traffic/input/internal/clean"
	"atmsim/traffic/input/internal/foreign"
	"atmsim/traffic/input/internal/readsb"
	"atmsim/traffic/input/internal/records"
	"atmsim/traffic/input/internal/replies"
	"atmsim/traffic/input/internal/sbs"
	"atmsim/traffic/input/internal/scan"
)

// This file reads what receivers and their networks write, and refuses by name
// the formats that are known and not read.

const (
	formatTrace = "readsb trace"
	formatSBS   = "BaseStation log"
)

var (
	brokenLine = clean.Kind{Name: "broken_line", Description: "lines of a BaseStation log passed over: not a whole message"}
	geometric  = clean.Kind{Name: "geometric_altitude", Description: "altitudes not used: from GNSS, not barometric"}
)

// readReplies reads saved replies of a service.
func (r *reader) readReplies(m *textfile.Member, service *replies.Service) error {
	return r.readFeed(m, func() (records.Rows, error) {
		text, err := m.Text(r.opts.dialect())
		if err != nil {
			return nil, err
		}
		return service.Open(m.Name, text), nil
	})
}

// isSBS reports whether the lines are a BaseStation log. One that has a header is read as a table instead, if the
// user names columns.
func (r *reader) isSBS(lines []string) bool {
	first := slices.IndexFunc(lines, sbs.IsMessage)
	return first == 0 || first > 0 && len(r.opts.Columns) == 0
}

func (r *reader) readSBS(m *textfile.Member) error {
	counted := 0 // the last broken line; a look ahead may pass it again
	return r.readFeed(m, func() (records.Rows, error) {
		lines, err := m.Lines(r.opts.dialect())
		if err != nil {
			return nil, err
		}
		return sbs.Open(m.Name, lines, func() {
			if lines.Line() > counted {
				counted = lines.Line()
				r.log.Note(brokenLine, func() string { return fmt.Sprintf("%s:%d: %.60q", m.Name, counted, lines.Text()) })
			}
		}), nil
	})
}

// readFeed reads a table whose columns and units its format has settled. The
// options that name them are for the other files of the day.
func (r *reader) readFeed(m *textfile.Member, open func() (records.Rows, error)) error {
	defer func(opts Options) { r.opts = opts }(r.opts)
	r.opts.Columns, r.opts.AltitudeUnit, r.opts.AngleUnit, r.opts.TimeUnit, r.opts.Decimal = nil, "", "", "", ""
	_, err := r.readTable(m, "", open)
	return err
}

// readTraceFile reads one trace, or several that were joined into one file.
func (r *reader) readTraceFile(m *textfile.Member) error {
	if r.onlyRecognise {
		return nil
	}
	text, err := m.Text(r.opts.dialect())
	if err != nil {
		return err
	}
	defer text.Close()
	var trace readsb.Trace
	for stream := scan.NewStream(m.Name, text, readsb.MaxSize); ; {
		object, err := stream.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := trace.Parse(object); err != nil {
			return fmt.Errorf("%s:%d: %w", m.Name, stream.Line(), err)
		}
		if err := r.addTrace(&trace); err != nil {
			return err
		}
	}
}

// addTrace adds the positions of a trace in the current file. In messages, a position's number takes the place of
// a line's.
func (r *reader) addTrace(trace *readsb.Trace) error {
	file := uint32(len(r.log.Files) - 1)
	for i := range trace.Positions {
		p := &trace.Positions[i]
		if !r.wants(p.Time) {
			continue
		}
		fix := clean.Fix{Point: p.Point, File: file, Line: uint32(i + 1), OnGround: p.OnGround, NewLeg: p.NewLeg}
		if len(p.Callsign) > 0 {
			fix.Callsign = r.callsign(strings.ToValidUTF8(string(p.Callsign), "?"))
		}
		if p.Geometric {
			r.log.NoteFix(geometric, trace.Address, new(fix))
		}
		if track := r.track(trackKey{scopeAddress, trace.Address}, clean.Transponder); track.Flight.AircraftType == "" {
			track.Flight.AircraftType, track.Military = trace.AircraftType, trace.Military
		}
		if err := r.add(fix); err != nil {
			return err
		}
	}
	return nil
}

// foreignError is the refusal of a format that is known, and not read as traffic.
type foreignError struct {
	name string
	foreign.Format
}

func (e foreignError) Error() string {
	return fmt.Sprintf("%s: this is %s, which is not read as traffic: %s", e.name, e.What, e.Advice)
}

func (e foreignError) Unwrap() error { return ErrNotTraffic }
