package textfile

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
)

// ErrTruncated means that a packed file ends too soon.
var ErrTruncated = errors.New("the file is truncated: copy or download it again")

// ErrDamaged means that an archive's list of files cannot be read.
var ErrDamaged = errors.New("the archive is truncated, damaged or encrypted")

// Member is one unpacked file. It can be opened any number of times.
type Member struct {
	// Name is what messages call it: "day.zip/points.csv", or just "day.csv.gz".
	Name string

	file  *File
	open  func() (io.ReadCloser, error)
	bytes *io.SectionReader // nil while the member is still packed
}

// stored returns a member whose bytes lie on disk as they are.
func (f *File) stored(name string, bytes *io.SectionReader) *Member {
	open := func() (io.ReadCloser, error) { return io.NopCloser(io.NewSectionReader(bytes, 0, bytes.Size())), nil }
	return &Member{Name: name, file: f, open: open, bytes: bytes}
}

// Open returns the member's bytes, unpacked but not decoded.
func (m *Member) Open() (io.ReadCloser, error) {
	r, err := m.open()
	if err != nil {
		return nil, m.explain(err)
	}
	return &guard{ReadCloser: r, member: m, limit: min(maxUnpacked, max(freeSize, maxRatio*m.file.bytes.Size()))}, nil
}

// Seekable gives random access to the member's bytes, until the file is closed.
func (m *Member) Seekable() (*io.SectionReader, error) {
	if m.bytes == nil {
		r, err := m.Open()
		if err != nil {
			return nil, err
		}
		defer r.Close()
		bytes, err := m.file.spool(r)
		if err != nil {
			return nil, m.explain(err)
		}
		m.bytes = bytes
	}
	return m.bytes, nil
}

// Head returns the member's first n bytes, or all of a shorter one.
func (m *Member) Head(n int) ([]byte, error) {
	r, err := m.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return io.ReadAll(io.LimitReader(r, int64(n)))
}

func (m *Member) digest() (string, error) {
	r, err := m.Open()
	if err != nil {
		return "", err
	}
	defer r.Close()
	hash := sha256.New()
	if _, err := io.CopyBuffer(hash, r, make([]byte, 128<<10)); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// namedError is an error that already names its file.
type namedError struct{ error }

func (e namedError) Unwrap() error { return e.error }

func (m *Member) explain(err error) error {
	if _, named := errors.AsType[namedError](err); named {
		return err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		err = ErrTruncated
	}
	return namedError{fmt.Errorf("%s: %w", m.Name, err)}
}

// guard is a member's stream that stops when the context ends or the size limit is passed, and puts the member's
// name in its errors.
type guard struct {
	io.ReadCloser
	member      *Member
	read, limit int64
}

func (g *guard) Read(p []byte) (int, error) {
	if err := g.member.file.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := g.ReadCloser.Read(p)
	if g.read += int64(n); g.read > g.limit || g.member.file.read.Add(int64(n)) > maxPasses*g.limit {
		n, err = 0, fmt.Errorf("unpacks to more than %d MiB, the limit for a file of its size", g.limit>>20)
	}
	if err != nil && err != io.EOF { //nolint:errorlint // a wrapped EOF is a truncation, not the end
		err = g.member.explain(err)
	}
	return n, err
}
