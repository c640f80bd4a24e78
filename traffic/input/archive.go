package input

import (
	"fmt"
	"path"
	"strings"

	"atmsim/internal/textfile"
	"atmsim/traffic/input/internal/clean"
	"atmsim/traffic/input/internal/records"
	"atmsim/traffic/input/internal/stamp"
	"atmsim/traffic/unit"
)

// archive is the reader's state for the EUROCONTROL R&D archive. Its files of filed and of actual points have the
// same header, so only their names tell them apart. Aerodromes and types are in a separate list of flights.
type archive struct {
	points      string // "filed" or "actual"
	available   bool   // whether any file may hold them
	flightLists []flightList
	firstTime   unit.Time
}

type flightList struct {
	name string
	open func() (records.Rows, error)
}

const (
	formatFlightList  = "R&D archive, list of flights"
	formatOtherPoints = "R&D archive, not read (see --points)"
)

func isFlightList(h textfile.Header) bool {
	return h.Has("ECTRL ID", "ADEP", "ADES") && !h.Has("Time Over")
}

// pointsIn returns "filed" or "actual" if a file's name says which points it holds, and otherwise "".
func pointsIn(name string) string {
	name = strings.ToLower(path.Base(name))
	filed, actual := strings.Contains(name, "filed"), strings.Contains(name, "actual")
	switch {
	case filed == actual || strings.Contains(name, "firs") || strings.Contains(name, "auas"):
		return ""
	case filed:
		return "filed"
	}
	return "actual"
}

func newArchive(wish string, files []*textfile.File) archive {
	present := map[string]bool{}
	for _, file := range files {
		for _, m := range file.Members {
			present[pointsIn(m.Name)] = true
		}
	}
	if wish == "" {
		if wish = "actual"; present["filed"] {
			wish = "filed"
		}
	}
	return archive{points: wish, available: present[wish]}
}

// archiveFormat names the format of a file of points. It is formatOtherPoints
// if the file is to be passed over.
func (a *archive) archiveFormat(name string) (string, error) {
	switch holds := pointsIn(name); {
	case holds == "":
		return "R&D archive, points", nil
	case holds == a.points:
		return "R&D archive, " + holds + " points", nil
	case !a.available:
		return "", fmt.Errorf("%s: these are %s points, and --points asks for %s ones", name, holds, a.points)
	}
	return formatOtherPoints, nil
}

// checkOneDay refuses points that are days apart, unless the user has picked a date. The archive's files hold a
// month.
func (t *table) checkOneDay(fix *clean.Fix) error {
	if t.firstTime == 0 && fix.Time > 0 {
		t.firstTime = fix.Time
	}
	if apart := fix.Time.Sub(t.firstTime); !t.oneDay && max(apart, -apart) > 2*unit.Day {
		return t.rows.Errorf("points of both %.10s and %.10s: pick one day, as in --date %.10[1]s", t.firstTime, fix.Time)
	}
	return nil
}

// readFlightLists labels the tracks that the points gave.
func (r *reader) readFlightLists() error {
	if r.seen.Start > r.seen.End {
		return nil
	}
	for _, list := range r.flightLists {
		if err := r.readFlightList(list); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readFlightList(list flightList) error {
	rows, err := list.open()
	if err != nil {
		return err
	}
	defer rows.Close()
	h := rows.Columns()
	id, origin, destination, aircraft := h.Column("ECTRL ID"), h.Column("ADEP"), h.Column("ADES"), h.Column("AC Type")
	offBlock := h.Column(r.points+" off block time", "filed off block time")
	times := stamp.Parser{Order: r.opts.DateOrder, DashesDayFirst: true}
	text := func(column int) string { return strings.Clone(label(rows.Field(column))) }
	for rows.Next() {
		if track := r.tracks[trackKey{scopeArchive, rows.Field(id)}]; track != nil {
			track.Flight.Origin, track.Flight.Destination, track.Flight.AircraftType = text(origin), text(destination), text(aircraft)
		} else if t, err := times.Parse(rows.Field(offBlock)); !r.oneDay || err == nil && t >= r.day.Start && t <= r.day.End {
			r.log.Note(clean.NoPoints, func() string { return fmt.Sprintf("%s:%d: flight %.40q", list.name, rows.Line(), rows.Field(id)) })
		}
	}
	return rows.Err()
}
