package job

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"atmsim/internal/filestamp"
	"atmsim/internal/safefile"
	"atmsim/internal/textfile"
	"atmsim/traffic"
)

// watchedFile is a source, and how its file looked before it was read.
type watchedFile struct {
	source traffic.Source
	stamp  filestamp.Stamp
}

// loadUnchanged is load, but fails if a file changes meanwhile. Reading and digesting are separate passes, so a
// recorded digest would otherwise not be that of the bytes that were read.
func (r *run) loadUnchanged(ctx context.Context) error {
	r.busyWith(r.spec.loading())
	copies, err := r.copyStreams(ctx)
	defer os.RemoveAll(copies)
	if err != nil {
		return err
	}
	r.watchSources()
	failure := r.load(ctx)
	for _, w := range r.watched {
		// The reader of traffic compares digests itself, if it gets that far.
		compared := failure == nil && slices.Contains(r.spec.Traffic, w.source)
		if w.source.SHA256 != "" && !compared {
			digest, err := digestFile(ctx, w.source.Path)
			if err == nil && digest != w.source.SHA256 {
				return fmt.Errorf("%s: %w", w.source.Name, textfile.ErrChanged)
			} else if failure == nil {
				failure = err
			}
		}
		if w.stamp.Touched() {
			return fmt.Errorf("%s: %w", w.source.Name, textfile.ErrChanged)
		}
	}
	r.busyWith(r.spec.simulating(len(r.flights)))
	return failure
}

// watchSources notes the job's plain files that are not watched yet. Call it
// before they are read.
func (r *run) watchSources() {
	for _, source := range r.spec.Sources() {
		if isStream(source.Path) || slices.ContainsFunc(r.watched, func(w watchedFile) bool { return w.source.Path == source.Path }) {
			continue
		}
		if stamp, err := filestamp.Take(source.Path); err == nil && stamp.Plain() {
			r.watched = append(r.watched, watchedFile{*source, stamp})
		}
	}
}

// copyStreams copies each input that is a pipe to a file, as a pipe cannot be read again for its digest. It
// returns the folder of the copies. Traffic needs no copy: its reader digests as it reads.
func (r *run) copyStreams(ctx context.Context) (dir string, err error) {
	others := func() []*traffic.Source { return r.spec.Sources()[len(r.spec.Traffic):] }
	if !slices.ContainsFunc(others(), func(s *traffic.Source) bool { return isStream(s.Path) }) {
		return dir, nil
	}
	if r.spec, err = r.spec.clone(); err != nil { // the caller keeps its own paths
		return dir, err
	}
	if dir, err = os.MkdirTemp(r.draft.scratch(), "streams"); err != nil {
		return dir, err
	}
	for i, source := range others() {
		if !isStream(source.Path) {
			continue
		}
		stream, err := textfile.Open(ctx, *source)
		if err != nil {
			return dir, err
		}
		source.Path = filepath.Join(dir, fmt.Sprint(i))
		err = safefile.Create(source.Path, false, func(w io.Writer) error {
			_, err := io.Copy(w, stream.Stored())
			return err
		})
		if stream.Close(); err != nil {
			return dir, err
		}
	}
	return dir, nil
}
