package batch

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"atmsim/internal/textfile"
	"atmsim/sim/batch/index"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/input"
)

// dayFolder is an input and the folder that it owns.
type dayFolder struct {
	// path is the input's absolute path. For an archive in parts it is the first one's.
	path         string
	name, folder string
	// record is what the folder holds now.
	record index.Record
}

// note stores the day's status, unless its folder says so already.
func (d *dayFolder) note(status index.Status, reason string) error {
	record := index.Record{FormatVersion: index.FormatVersion, Input: identity(d.path), Status: status, Reason: reason}
	if record == d.record {
		return nil
	}
	if err := record.Write(d.folder); err != nil {
		return err
	}
	d.record = record
	return nil
}

// runDay brings a day's folder up to date. It calls checked once it has done
// reading the input itself.
func (b Batch) runDay(ctx context.Context, d dayFolder, checked func()) Outcome {
	spec, seen, err := b.describe(ctx, d.path)
	skipped := err == nil && spec.Finished(d.folder)
	checked()
	if err != nil && ctx.Err() != nil {
		return Outcome{Name: d.name, Status: index.Unfinished} // nothing new is known of the day
	}
	if err == nil && !skipped && d.record.Status != index.Unfinished {
		// The record claims the folder before anything else is put in it.
		err = d.note(index.Unfinished, "")
	}
	if err == nil && !skipped {
		if left := seen.unsettled(b.Settle); left > longWait {
			b.Log.Info().Str("day", d.name).Stringer("for", left.Round(time.Second)).Msg("waiting for a new file to settle")
		}
		err = seen.whileUnchanged(ctx, b.Settle, func(ctx context.Context) error { return b.Runner.Run(ctx, spec, d.folder) })
	}
	var summary runfolder.Summary
	if err == nil {
		summary, err = runfolder.ReadSummary(d.folder)
	}

	o := Outcome{Name: d.name}
	switch {
	case err == nil:
		o.Status, o.Skipped = index.Done, skipped
		o.ResidualPairs, o.Warnings = summary.ResidualPairs, summary.Warnings
	case ctx.Err() != nil:
		o.Status = index.Unfinished
		return o // as its record says already
	case errors.Is(err, errGrowing) || errors.Is(err, textfile.ErrChanged):
		o.Status, o.Reason = index.Waiting, err.Error()
	default:
		o.Status, o.Reason = index.Failed, err.Error()
	}
	if err := d.note(o.Status, o.Reason); err != nil && o.Status != index.Failed {
		return Outcome{Name: d.name, Status: index.Failed, Reason: fmt.Sprintf("recording the day as %s: %v", o.Status, err)}
	}
	return o
}

// describe returns the job for the input at path, and how the day's own files
// looked before they were read.
func (b Batch) describe(ctx context.Context, path string) (spec job.Spec, seen sighting, err error) {
	if name := partArriving(path); name != "" {
		return spec, nil, fmt.Errorf("%w: %s", errGrowing, name)
	}
	spec = b.Spec
	spec.Traffic = sourcesOf(path)
	if err := seen.add(spec.Sources()); err != nil {
		return spec, nil, err
	}
	if spec, err = spec.WithDayWind(ctx); err != nil {
		return spec, nil, err
	}
	if err := seen.add(spec.Sources()); err != nil {
		return spec, nil, err
	}
	spec, err = spec.Digested(ctx)
	return spec, seen, err
}

// sourcesOf returns the file at path, with its other parts if it has any.
func sourcesOf(path string) []traffic.Source {
	return input.WithParts([]traffic.Source{{Name: filepath.Base(path), Path: path}})
}

func withTraffic(spec job.Spec, path string) (job.Spec, error) {
	spec.Traffic = sourcesOf(path)
	return spec.Digested(context.Background())
}
