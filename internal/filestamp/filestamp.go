// Package filestamp tells whether a file has changed, without reading it.
package filestamp

import (
	"io/fs"
	"os"
	"time"
)

// Stamp is how a file looked at one moment.
type Stamp struct {
	Path string
	info fs.FileInfo
}

// Take looks at the file at path.
func Take(path string) (Stamp, error) {
	info, err := os.Stat(path)
	if err == nil {
		os.SameFile(info, info) // Windows reads a file's identity only when first asked
	}
	return Stamp{path, info}, err
}

// Plain reports whether the file is a plain one, and no pipe or device.
func (s Stamp) Plain() bool { return s.info.Mode().IsRegular() }

// Modified returns the file's time of modification.
func (s Stamp) Modified() time.Time { return s.info.ModTime() }

// Changed reports whether the file has been written to or replaced since the stamp was taken. A file that was
// moved away or deleted does not count as changed.
func (s Stamp) Changed() bool {
	now, err := os.Stat(s.Path)
	return err == nil && (!os.SameFile(now, s.info) || now.Size() != s.info.Size() || !now.ModTime().Equal(s.info.ModTime()))
}

// Touched is a stricter Changed. On Linux and macOS it also notices an edit that restores the size and the time of
// modification. A mere chmod makes it true, too.
func (s Stamp) Touched() bool {
	now, err := os.Stat(s.Path)
	return err == nil && (s.Changed() || statusChange(now) != statusChange(s.info))
}
