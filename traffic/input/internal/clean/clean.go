package clean

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// maxDuration limits one flight. The longest airline flight lasts 19 hours.
const maxDuration = 72 * unit.Hour

// Flights returns the flights of the tracks, which it uses up, and of the pieces
// that Track.Clean gave earlier. They are valid, rounded as
// traffic.Point.Rounded does, and in the order of their distinct ids.
func Flights(ctx context.Context, tracks []*Track, log *Log, cleaned ...Piece) ([]traffic.Flight, error) {
	tracks = join(tracks, log)
	// Shares of the tracks are cleaned at once. Their results are put together
	// in order, so the number of shares changes nothing.
	type share struct {
		pieces []Piece
		log    Log
		err    error
	}
	shares := make([]share, runtime.GOMAXPROCS(0))
	var running sync.WaitGroup
	for i := range shares {
		s := &shares[i]
		s.log = Log{Files: log.Files, Callsigns: log.Callsigns}
		running.Go(func() {
			s.pieces, s.err = cleanAll(ctx, tracks[i*len(tracks)/len(shares):(i+1)*len(tracks)/len(shares)], &s.log)
		})
	}
	running.Wait()
	pieces := make([]*Piece, 0, len(tracks)+len(cleaned))
	for _, s := range append(shares, share{pieces: cleaned}) {
		if s.err != nil {
			return nil, s.err
		}
		for i := range s.pieces {
			pieces = append(pieces, &s.pieces[i])
		}
		log.Add(s.log.Entries)
	}
	pieces, err := mergeTwins(ctx, pieces, log)
	return name(foldFormations(ctx, pieces, log), log), cmp.Or(err, ctx.Err())
}

func cleanAll(ctx context.Context, tracks []*Track, log *Log) (pieces []Piece, err error) {
	pieces = make([]Piece, 0, len(tracks))
	for _, track := range tracks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if pieces, err = (cleaner{track, log}).appendPieces(pieces); err != nil {
			return nil, err
		}
	}
	return pieces, nil
}

// Clean finds the flights of one track, which it uses up. Tracks with logs of
// their own may be cleaned at once. The pieces need neither afterwards.
func (t *Track) Clean(log *Log) ([]Piece, error) { return cleaner{t, log}.appendPieces(nil) }

func (c cleaner) appendPieces(pieces []Piece) ([]Piece, error) {
	parts := c.clean()
	if len(parts) == 0 && c.Nature != Transponder && len(c.Fixes) > 0 {
		c.note(tooShort, &c.Fixes[0])
	}
	for i, fixes := range parts {
		if err := c.checkDuration(fixes); err != nil {
			return nil, err
		}
		pieces = append(pieces, c.finish(fixes, i > 0))
	}
	c.Fixes = nil
	return pieces, nil
}

func (c cleaner) checkDuration(fixes []Fix) error {
	first, last := &fixes[0], &fixes[len(fixes)-1]
	if last.Time.Sub(first.Time) > maxDuration {
		return fmt.Errorf("%s: flight %.40q lasts from %v to %v (%s), over the limit of %v hours: check its dates, and that no other flight has its id",
			c.log.place(first), c.Flight.ID, first.Time, last.Time, c.log.place(last), float64(maxDuration/unit.Hour))
	}
	return nil
}

func (c cleaner) finish(fixes []Fix, later bool) Piece {
	p := Piece{Flight: c.Flight, file: c.log.Files[fixes[0].File], line: fixes[0].Line, later: later, nature: c.Nature, military: c.Military, sampled: c.sampled(fixes)}
	if len(c.labels) > 1 {
		c.relabel(&p.Flight, fixes)
	}
	if p.sampled {
		p.Gaps = c.gapsOf(fixes)
	}
	if c.Nature >= Surveillance {
		c.nameAfterCallsign(&p.Flight, fixes)
		p.ReportInterval = usualInterval(fixes)
		fixes = c.thin(fixes, p.Gaps)
	}
	p.Points = make([]traffic.Point, len(fixes))
	for i := range fixes {
		p.Points[i] = fixes[i].Point
	}
	return p
}
