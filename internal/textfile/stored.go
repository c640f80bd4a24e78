package textfile

import (
	"context"
	"errors"
	"hash/maphash"
	"io"
	"sync"
	"sync/atomic"
)

// ErrChanged means that a file's bytes are not the ones that were digested, or
// read a moment ago.
var ErrChanged = errors.New("the file changed after it was first read: try again once it is whole")

// pageSize is the unit, in bytes, in which a steady file is checked. It is
// small because the entries of an archive are read out of order.
const pageSize = 4 << 10

// steady checks each page of a file against a hash taken when the page was first read, and fails with ErrChanged
// if they differ. So a digest is that of the bytes that were parsed, in whatever order and however often an
// archive's reader visits them. What is appended later is not seen.
type steady struct {
	file io.ReaderAt
	size int64
	seed maphash.Seed
	sums []atomic.Uint64 // of each page; zero until it is first read
}

func newSteady(file io.ReaderAt, size int64) *io.SectionReader {
	pages := (size + pageSize - 1) / pageSize
	return io.NewSectionReader(&steady{file, size, maphash.MakeSeed(), make([]atomic.Uint64, pages)}, 0, size)
}

var pageBuffers = sync.Pool{New: func() any { return new([32 * pageSize]byte) }}

// ReadAt relies on the SectionReader to keep it within the file's size.
func (s *steady) ReadAt(p []byte, offset int64) (n int, err error) {
	buffer := pageBuffers.Get().(*[32 * pageSize]byte)
	defer pageBuffers.Put(buffer)
	for n < len(p) {
		at := offset + int64(n)
		start, end := at/pageSize*pageSize, (offset+int64(len(p))+pageSize-1)/pageSize*pageSize
		pages := buffer[:min(end-start, s.size-start, int64(len(buffer)))]
		if err := s.readPages(pages, start); err != nil {
			return n, err
		}
		n += copy(p[n:], pages[at-start:])
	}
	return n, nil
}

func (s *steady) readPages(pages []byte, start int64) error {
	if n, err := s.file.ReadAt(pages, start); n < len(pages) {
		if errors.Is(err, io.EOF) {
			return ErrChanged
		}
		return err
	}
	for i := 0; i < len(pages); i += pageSize {
		sum := maphash.Bytes(s.seed, pages[i:min(i+pageSize, len(pages))]) | 1
		if known := &s.sums[(start+int64(i))/pageSize]; !known.CompareAndSwap(0, sum) && known.Load() != sum {
			return ErrChanged
		}
	}
	return nil
}

// cancellable stops the readers of archives, which know no context, and may
// decode gigabytes to reach one entry.
type cancellable struct {
	ctx  context.Context
	file io.ReaderAt
}

func (c cancellable) ReadAt(p []byte, offset int64) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.file.ReadAt(p, offset)
}

// joined is the parts of a file, one after the other.
type joined []*io.SectionReader

func join(parts []*io.SectionReader) *io.SectionReader {
	var size int64
	for _, part := range parts {
		size += part.Size()
	}
	return io.NewSectionReader(joined(parts), 0, size)
}

func (j joined) ReadAt(p []byte, offset int64) (n int, err error) {
	for _, part := range j {
		if offset >= part.Size() {
			offset -= part.Size()
			continue
		}
		read, err := part.ReadAt(p[n:n+int(min(int64(len(p)-n), part.Size()-offset))], offset)
		if n, offset = n+read, 0; err != nil || n == len(p) {
			return n, err
		}
	}
	return n, io.EOF
}
