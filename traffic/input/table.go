package input

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"atmsim/internal/cell"
	"atmsim/internal/textfile"
	"atmsim/traffic/input/internal/clean"
	"atmsim/traffic/input/internal/readsb"
	"atmsim/traffic/input/internal/records"
)

// table reads the points of one table, one point a row.
type table struct {
	*reader
	layout
	rows   records.Rows
	lines  *textfile.Table // the same rows, if they are delimited text
	reopen func() (records.Rows, error)
	name   string
	file   uint32

	feet, degrees float64 // in one unit of the file

	timing
	stats   columnStats
	ownName string // of the one flight of a table that has no id
	mangled string // the row's address, if a spreadsheet has rounded it
	number  int    // of the current row
	last    lastRow
}

// lastRow is the row before the current one.
type lastRow struct {
	track  *gathered
	labels clean.Labels // as written
	index  uint8        // of those labels, as a fix keeps it
	number int          // among the rows that were read, from 1
}

// readTable reads a member that open makes a table of, and names its format.
func (r *reader) readTable(m *textfile.Member, container string, open func() (records.Rows, error)) (string, error) {
	rows, err := open()
	if err != nil {
		return "", err
	}
	defer rows.Close()
	if isFlightList(rows.Columns()) {
		r.flightLists = append(r.flightLists, flightList{m.Name, open})
		return formatFlightList, nil
	}
	t := &table{reader: r, layout: findLayout(rows.Columns(), r.opts), rows: rows, reopen: open, name: m.Name, file: uint32(len(r.log.Files) - 1)}
	if !t.complete() {
		return "", t.refusal(m.Name, rows.Columns())
	}
	if r.onlyRecognise {
		return "", nil
	}
	format := t.format + " " + container
	switch t.format {
	case formatArchive:
		if format, err = r.archiveFormat(m.Name); err != nil || format == formatOtherPoints {
			return format, err
		}
	case formatTable:
		format = container + " table"
	}
	if text, ok := rows.(records.Text); ok {
		r.noteRecoded(text.Lines)
		t.lines = text.Table
		t.lines.Moving(t.movingColumns())
	}
	if t.nameless() {
		t.ownName = nameAfterFile(m.Name)
	}
	t.settleTimes()
	if err := t.settleUnits(); err != nil {
		return "", err
	}
	for rows.Next() {
		if err := t.readRow(); err != nil {
			return "", err
		}
	}
	if err := rows.Err(); err != nil {
		return "", err
	}
	t.mendLog()
	return format, t.judgeColumns()
}

func (t *table) readRow() error {
	t.number++
	fix := clean.Fix{File: t.file, Line: uint32(t.rows.Line())}
	var err error
	if fix.Time, err = t.time(); errors.Is(err, errPlaceholder) {
		t.log.Note(clean.Placeholder, func() string { return fmt.Sprintf("%s:%d: time %.40q", t.name, fix.Line, t.field(roleTime)) })
		return nil
	} else if err != nil {
		return err
	}
	if !t.wants(fix.Time) {
		return nil
	}
	if fix.Pos, err = t.position(); err != nil {
		return err
	}
	if err = t.readAltitude(&fix); err != nil {
		return err
	}
	t.stats.count(t, &fix)
	if t.lines == nil || !t.lines.Repeats() || t.last.number != t.number-1 {
		return t.addToItsTrack(fix)
	}
	t.readClock(t.last.track, &fix)
	fix.Labels, t.last.number = t.last.index, t.number
	return t.add(fix)
}

// movingColumns returns the run of columns that holds a row's time, position and
// altitude, if the rest of a row is all that tells its track. Otherwise it is empty.
func (t *table) movingColumns() (from, to int) {
	from = len(t.headings)
	for _, r := range []role{roleTime, roleLat, roleLon, rolePosition, roleAltitude} {
		if t.has(r) {
			from, to = min(from, t.column[r]), max(to, t.column[r]+1)
		}
	}
	among := func(r role) bool { return t.column[r] >= from && t.column[r] < to }
	if t.nature >= clean.Surveillance || t.format == formatArchive || slices.ContainsFunc([]role{roleID, roleCallsign, roleOrigin, roleDestination, roleType}, among) {
		return 0, 0
	}
	return from, to
}

// addToItsTrack reads the id and the labels of a fix's row.
func (t *table) addToItsTrack(fix clean.Fix) error {
	key, nature := t.key()
	labels := t.rawLabels()
	if err := t.checkTexts(t.file, fix.Line, key.id, labels[0], labels[1], labels[2], labels[3]); err != nil {
		return err
	}
	if key.id == "" {
		t.log.Note(clean.NoID, func() string { return fmt.Sprintf("%s:%d", t.name, fix.Line) })
		return nil
	}
	track := t.track(key, nature)
	if t.mangled != "" {
		track.Flight.ID = t.mangled
	}
	if t.format == formatArchive {
		track.Taxi = true
		if err := t.checkOneDay(&fix); err != nil {
			return err
		}
	} else if t.nature >= clean.Surveillance {
		if err := t.readReport(&fix, labels[0]); err != nil {
			return err
		}
		track.Military = track.Military || t.military >= 0 && saysMilitary(t.rows.Field(t.military))
	}
	t.readClock(track, &fix)
	fix.Labels = t.readLabels(track, labels)
	t.last.track, t.last.index, t.last.number = track, fix.Labels, t.number
	return t.add(fix)
}

// saysMilitary reads a yes, or the flags of readsb.
func saysMilitary(text string) bool {
	if flags, err := strconv.ParseFloat(text, 64); err == nil {
		return readsb.IsMilitary(flags)
	}
	return slices.Contains([]string{"true", "yes", "vrai", "oui"}, strings.ToLower(text))
}

func (t *table) field(r role) string {
	if t.lines != nil { // spares the commonest tables a call through the interface
		return t.lines.Field(t.column[r])
	} else if t.column[r] < 0 {
		return ""
	}
	return t.rows.Field(t.column[r])
}

// title returns a column's name, as written.
func (t *table) title(r role) string { return t.rows.Columns()[t.column[r]] }

// text returns a field, without the escape that keeps a spreadsheet from running it as a formula.
func (t *table) text(r role) string {
	if t.lines != nil {
		return cell.Unescape(t.field(r))
	}
	return t.field(r)
}

func (t *table) rawLabels() (raw clean.Labels) {
	for i := range raw {
		raw[i] = t.field(roleCallsign + role(i))
	}
	return raw
}

// readLabels returns the index of the row's labels in the track. A surveillance report's callsign is not among
// them: see readReport.
func (t *table) readLabels(track *gathered, raw clean.Labels) uint8 {
	if t.nature >= clean.Surveillance {
		raw[0] = ""
	}
	if track == t.last.track && raw == t.last.labels {
		return t.last.index
	}
	t.last.labels = raw
	for i, text := range raw {
		if t.lines != nil {
			text = cell.Unescape(text)
		}
		raw[i] = composed(text)
	}
	return t.label(track, raw)
}

// composed normalises text to NFC, so that the same accented letter always has the same bytes.
func composed(text string) string {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return norm.NFC.String(text)
		}
	}
	return text
}

// label removes the escape that keeps a spreadsheet from running a text as a formula, and normalises the text.
func label(text string) string { return composed(cell.Unescape(text)) }
