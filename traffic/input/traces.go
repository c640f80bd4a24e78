package input

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/internal/textfile"
	"atmsim/traffic/input/internal/clean"
	"atmsim/traffic/input/internal/reach"
	"atmsim/traffic/input/internal/readsb"
	"atmsim/traffic/unit"
)

// This file streams the files that readsb names after their aircraft, as in the
// archives of adsb.lol. Each holds all that there is of one aircraft, which can
// therefore be cleaned and thinned, or left out, before the next is read.

const formatTraces = "readsb traces"

// maxDamaged is the share of traces that may be unreadable, and counted. One
// bad file in 100,000 should not cost a day; many mean a bad download.
const maxDamaged = 0.01

var damagedTrace = clean.Kind{Name: "damaged_trace", Description: "traces not read: damaged"}

// traceFiles are the files of each aircraft. It has several in the archives of several days.
type traceFiles struct {
	aircraft [][]*textfile.Member
	index    map[string]int // by address
	count    int
}

// take keeps a file for readTraces, if its name is that of a trace.
func (t *traceFiles) take(m *textfile.Member) bool {
	address, ok := readsb.Named(m.Name)
	if !ok {
		return false
	}
	i, known := t.index[address]
	if !known {
		if i = len(t.aircraft); t.index == nil {
			t.index = map[string]int{}
		}
		t.index[address], t.aircraft = i, append(t.aircraft, nil)
	}
	t.aircraft[i], t.count = append(t.aircraft[i], m), t.count+1
	return true
}

// aircraftResult is what one aircraft's traces gave.
type aircraftResult struct {
	pieces  []clean.Piece
	log     clean.Log
	seen    unit.Interval
	damaged []error
	err     error
}

// readTraces reads on all cores, and takes in the results in the archive's order.
func (r *reader) readTraces(ctx context.Context) (pieces []clean.Piece, err error) {
	const batch = 2048 // aircraft whose results wait for their turn
	workers := make([]traceWorker, runtime.GOMAXPROCS(0))
	damaged := 0
	for aircraft := range slices.Chunk(r.traceFiles.aircraft, batch) {
		results := make([]aircraftResult, len(aircraft))
		parallel.Each(len(workers), len(results), func(worker, i int) {
			if results[i].err = ctx.Err(); results[i].err == nil {
				results[i].err = workers[worker].read(r, aircraft[i], &results[i])
			}
		})
		for i, result := range results {
			if result.err != nil {
				return nil, result.err
			}
			for _, err := range result.damaged {
				if damaged++; float64(damaged) > maxDamaged*float64(r.traceFiles.count) {
					return nil, err
				}
				r.log.Note(damagedTrace, err.Error)
			}
			for _, piece := range result.pieces {
				if r.fixes += len(piece.Points); r.fixes > r.room {
					return nil, r.outOfRoom(fmt.Errorf("%s: over the limit of %d points after thinning: pick one region with --crossing", aircraft[i][0].Name, r.room))
				}
			}
			r.seen = unit.Interval{Start: min(r.seen.Start, result.seen.Start), End: max(r.seen.End, result.seen.End)}
			r.log.Add(result.log.Entries)
			pieces = append(pieces, result.pieces...)
		}
	}
	return pieces, nil
}

// traceWorker holds the buffers that one goroutine reuses for one aircraft after another.
type traceWorker struct {
	text   bytes.Buffer
	traces []readsb.Trace
}

// read parses and cleans one aircraft's traces into result. It runs beside other workers, and so uses only the
// options and the region of the shared reader.
func (w *traceWorker) read(all *reader, files []*textfile.Member, result *aircraftResult) error {
	r, region := newReader(all.opts, nil, crossing{}), all.crossing.region
	result.seen = r.seen
	names, err := w.parse(files, r.opts, result)
	if err != nil || len(names) == 0 {
		return err
	}
	traces := w.traces[:len(names)]
	if box := reachOf(traces); region != nil && !box.Touches(region) {
		result.log.Note(farAway, func() string { return names[0] })
		return nil
	}
	for i := range traces {
		r.log.Files = append(r.log.Files, names[i])
		if err := r.addTrace(&traces[i]); err != nil {
			return err
		}
	}
	for _, track := range r.tracksOfDay() {
		pieces, err := track.Clean(&r.log)
		if err != nil {
			return err
		}
		result.pieces = append(result.pieces, pieces...)
	}
	// An aircraft keeps all its flights for now if one crosses, so that the region changes no id.
	if result.seen = r.seen; region == nil || slices.ContainsFunc(result.pieces, func(p clean.Piece) bool { return crosses(p.Flight, region) }) {
		result.log.Entries = r.log.Entries
		return nil
	}
	for _, piece := range result.pieces {
		if !r.oneDay || piece.Period().Overlaps(r.day) {
			noteNotCrossing(&result.log, piece.Flight)
		}
	}
	result.pieces = nil
	return nil
}

// parse fills w.traces, and returns the name of each one's file. The error of a damaged file is added to result.
func (w *traceWorker) parse(files []*textfile.Member, opts Options, result *aircraftResult) (names []string, err error) {
	w.text.Reset()
	for _, m := range files {
		if len(w.traces) == len(names) {
			w.traces = append(w.traces, readsb.Trace{})
		}
		switch err := w.parseFile(m, opts, &w.traces[len(names)]); {
		case err == nil:
			names = append(names, m.Name)
		case errors.Is(err, textfile.ErrChanged), errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded), w.text.Len() > readsb.MaxSize:
			return nil, err
		default:
			result.damaged = append(result.damaged, err)
		}
	}
	return names, nil
}

func (w *traceWorker) parseFile(m *textfile.Member, opts Options, trace *readsb.Trace) error {
	text, err := m.Text(opts.dialect())
	if err != nil {
		return err
	}
	defer text.Close()
	start := w.text.Len()
	if _, err := w.text.ReadFrom(io.LimitReader(text, int64(readsb.MaxSize-start+1))); err != nil {
		return err
	}
	if w.text.Len() > readsb.MaxSize {
		return fmt.Errorf("%s: over the limit of %d MiB for the traces of one aircraft", m.Name, readsb.MaxSize>>20)
	}
	if err := trace.Parse(w.text.Bytes()[start:]); err != nil {
		return fmt.Errorf("%s: %w", m.Name, err)
	}
	return nil
}

func reachOf(traces []readsb.Trace) (box reach.Box) {
	for _, trace := range traces {
		for i := range trace.Positions {
			box.Add(trace.Positions[i].Pos)
		}
	}
	return box
}
