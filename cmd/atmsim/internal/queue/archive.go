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
		if err := packFile(archive, filepath.Join(dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return errors.Join(archive.Close(), compressor.Close())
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
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return copyChunks(w, file)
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
		// Write accepts the names of a run's files, and no other.
		if err := draft.Write(header.Name, func(w io.Writer) error { return copyChunks(w, archive) }); err != nil {
			return err
		}
	}
}
