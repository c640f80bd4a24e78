package queue

import (
	"archive/tar"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/klauspost/compress/s2"

	"atmsim/cmd/atmsim/internal/local"
	"atmsim/internal/safefile"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
)

// pack writes the run in dir as a tar archive, compressed with S2. S2 alone takes
// a run to a third of its size for less work than it saves the server, even on
// loopback; Zstandard reaches a quarter, for four times the work.
func pack(w io.Writer, dir string) error {
	compressor := s2.NewWriter(w, s2.WriterConcurrency(1), s2.WriterBlockSize(chunkSize))
	archive := tar.NewWriter(compressor)
	for _, name := range runfolder.Files() {
		var err error
		if name == runfolder.FlownFile {
			err = packDelta(archive, dir)
		} else {
			err = packFile(archive, filepath.Join(dir, name))
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return errors.Join(archive.Close(), compressor.Close())
}

// deltaName is the entry that stands for flown.csv. It comes after planned.csv.
const deltaName = "flown.delta"

func packDelta(archive *tar.Writer, dir string) error {
	path := filepath.Join(dir, deltaName) // a file, since an entry starts with its size
	defer os.Remove(path)
	err := withFile(filepath.Join(dir, runfolder.PlannedFile), func(planned io.Reader) error {
		return withFile(filepath.Join(dir, runfolder.FlownFile), func(flown io.Reader) error {
			return safefile.Create(path, false, func(w io.Writer) error { return writeDelta(w, planned, flown) })
		})
	})
	if err != nil {
		return err
	}
	return packFile(archive, path)
}

func packFile(archive *tar.Writer, path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if err := archive.WriteHeader(&tar.Header{Name: info.Name(), Size: info.Size(), Mode: 0o644}); err != nil {
		return err
	}
	return copyFile(archive, path)
}

func copyFile(w io.Writer, path string) error {
	return withFile(path, func(r io.Reader) error { return copyChunks(w, r) })
}

func withFile(path string, read func(io.Reader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return read(file)
}

// copyChunks is io.Copy with a larger buffer. The wrappers hide the short cuts
// for which io.CopyBuffer would set that buffer aside.
func copyChunks(w io.Writer, r io.Reader) error {
	_, err := io.CopyBuffer(struct{ io.Writer }{w}, struct{ io.Reader }{r}, make([]byte, chunkSize))
	return err
}

// unpack puts an archive in place as dir's run. It leaves dir as it was unless
// the archive is the whole result of spec, and holds nothing else.
func unpack(r io.Reader, spec job.Spec, dir string) error {
	var draft *runfolder.Draft
	err := local.OutwaitOrphan(func() (err error) {
		draft, err = runfolder.Begin(dir)
		return err
	})
	if err != nil {
		return err
	}
	defer draft.Abort()
	draft.Durable = true
	r = s2.NewReader(r)
	if err := extract(tar.NewReader(r), draft); err != nil {
		return fmt.Errorf("storing the worker's result: %w", err)
	}
	if _, err := io.Copy(io.Discard, r); err != nil { // the digest is checked at the very end
		return err
	}
	if !spec.Finished(draft.Dir()) {
		return errors.New("the worker's result is incomplete, or is that of another job")
	}
	return draft.Commit()
}

func extract(archive *tar.Reader, draft *runfolder.Draft) error {
	for {
		header, err := archive.Next()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case header.Typeflag != tar.TypeReg:
			return fmt.Errorf("%q is not a plain file", header.Name)
		}
		name, write := header.Name, func(w io.Writer) error { return copyChunks(w, archive) }
		if name == deltaName {
			name, write = runfolder.FlownFile, func(w io.Writer) error {
				return withFile(filepath.Join(draft.Dir(), runfolder.PlannedFile), func(planned io.Reader) error { return applyDelta(w, planned, archive) })
			}
		}
		// Write accepts the names of a run's files, and no other.
		if err := draft.Write(name, write); err != nil {
			return err
		}
	}
}
