package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zip"
	"github.com/klauspost/compress/zstd"
)

// expand adds m to the file's members or, if m is packed, what it holds.
func (f *File) expand(m *Member, depth int) error {
	if depth > maxNesting {
		return fmt.Errorf("%s: packed more than %d times over", m.Name, maxNesting)
	}
	head, err := m.Head(512)
	if err != nil {
		return err
	}
	has := func(offset int, magic string) bool {
		return len(head) >= offset && bytes.HasPrefix(head[offset:], []byte(magic))
	}
	switch {
	case has(0, "\x1f\x8b") && depth > 0 && path.Ext(m.Name) == ".json":
		// A day of traces has 100,000 of these, and a look into each would take seconds.
		m = m.through(gunzip)
	case has(0, "\x1f\x8b"):
		return f.expand(m.through(gunzip), depth+1)
	case has(0, "\x28\xb5\x2f\xfd"), has(1, "\x2a\x4d\x18"): // a frame, or the skippable one of pzstd
		return f.expand(m.through(unzstd), depth+1)
	case has(0, "BZh") && has(4, "1AY&SY"):
		return f.expand(m.through(bunzip), depth+1)
	case has(0, "PK\x03\x04"), has(0, "PK\x05\x06"):
		return f.expandArchive(m, f.listZip, depth+1)
	case has(0, "7z\xbc\xaf\x27\x1c"):
		return f.expandArchive(m, f.list7z, depth+1)
	case has(257, "ustar\x00"), has(257, "ustar  \x00"):
		return f.expandArchive(m, f.listTar, depth+1)
	case has(0, "\xfd7zXZ\x00"), has(0, "Rar!\x1a"):
		return fmt.Errorf("%s: xz and rar are not read: unpack the file first", m.Name)
	case has(0, "\xd0\xcf\x11\xe0"):
		return fmt.Errorf("%s: %w", m.Name, errWorkbook)
	}
	return f.add(m)
}

func (f *File) add(m *Member) error {
	if len(f.Members) == maxMembers {
		return f.tooMany()
	}
	f.Members = append(f.Members, m)
	return nil
}

func (f *File) tooMany() error {
	return fmt.Errorf("%s: over the limit of %d files in an archive", f.name, maxMembers)
}

var errWorkbook = errors.New("an Office document that is not .xlsx: save the sheet as CSV or .xlsx")

func (f *File) expandArchive(m *Member, list func(*io.SectionReader) ([]*Member, error), depth int) error {
	archive, err := m.Seekable()
	if err != nil {
		return err
	}
	entries, err := list(io.NewSectionReader(cancellable{f.ctx, archive}, 0, archive.Size()))
	holds := func(name string) bool {
		return slices.ContainsFunc(entries, func(entry *Member) bool { return entry.Name == name })
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, ErrChanged), err != nil && f.ctx.Err() != nil:
		return m.explain(err)
	case err != nil:
		return fmt.Errorf("%s: %w: %w", m.Name, ErrDamaged, err)
	case len(entries) > maxMembers:
		return f.tooMany()
	case holds("xl/workbook.xml"):
		return f.addSheets(m)
	case holds("[Content_Types].xml"), holds("mimetype") && holds("content.xml"):
		return fmt.Errorf("%s: %w", m.Name, errWorkbook)
	}
	slices.SortStableFunc(entries, func(a, b *Member) int { return strings.Compare(a.Name, b.Name) })
	for _, entry := range entries {
		if strings.HasPrefix(path.Base(entry.Name), ".") || strings.HasPrefix(entry.Name, "__MACOSX/") {
			continue // what a file manager leaves behind
		}
		entry.Name = m.Name + "/" + strings.TrimPrefix(entry.Name, "./")
		if err := f.expand(entry, depth); err != nil {
			return err
		}
	}
	return nil
}

// holdsData reports whether an archive's entry is neither a folder nor a link. It need not be a plain file: what
// was packed from standard input keeps the mode of a pipe, a socket or a terminal.
func holdsData(mode fs.FileMode) bool { return mode&(fs.ModeDir|fs.ModeSymlink) == 0 }

func (f *File) listZip(archive *io.SectionReader) (entries []*Member, err error) {
	r, err := zip.NewReader(archive, archive.Size())
	if err != nil {
		return nil, err
	}
	for _, entry := range r.File {
		if entry.Flags&1 != 0 {
			return nil, fmt.Errorf("%s needs a password", entry.Name)
		}
		if holdsData(entry.Mode()) {
			entries = append(entries, &Member{Name: entry.Name, file: f, open: entry.Open})
		}
	}
	return entries, nil
}

// through returns m as it reads after decompression.
func (m *Member) through(decompress func(io.Reader) (io.ReadCloser, error)) *Member {
	return &Member{Name: m.Name, file: m.file, open: func() (io.ReadCloser, error) {
		packed, err := m.Open()
		if err != nil {
			return nil, err
		}
		buffer := buffers.Get().(*bufio.Reader)
		buffer.Reset(packed)
		r, err := decompress(buffer)
		if err != nil {
			return nil, errors.Join(err, packed.Close())
		}
		return readCloser{r, sync.OnceValue(func() error {
			defer buffers.Put(buffer)
			return errors.Join(r.Close(), packed.Close())
		})}, nil
	}}
}

// Buffers and gzip readers are reused, as making them anew would take most of the time for an archive of many
// small files.
var (
	buffers     = sync.Pool{New: func() any { return bufio.NewReaderSize(nil, 32<<10) }}
	gzipReaders = sync.Pool{New: func() any { return new(gzip.Reader) }}
)

type readCloser struct {
	io.Reader
	close func() error
}

func (r readCloser) Close() error { return r.close() }

func gunzip(r io.Reader) (io.ReadCloser, error) {
	z := gzipReaders.Get().(*gzip.Reader)
	if err := z.Reset(r); err != nil {
		return nil, err
	}
	return readCloser{z, func() error {
		defer gzipReaders.Put(z)
		return z.Close()
	}}, nil
}

func bunzip(r io.Reader) (io.ReadCloser, error) { return io.NopCloser(bzip2.NewReader(r)), nil }

func unzstd(r io.Reader) (io.ReadCloser, error) {
	decoder, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(256<<20))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}
