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

// Modified is when the file was last written to, by its own account.
func (s Stamp) Modified() time.Time { return s.info.ModTime() }

// Changed reports whether the file has been written to or replaced since. One
// that was moved away has not.
func (s Stamp) Changed() bool {
	now, err := os.Stat(s.Path)
	return err == nil && (!os.SameFile(now, s.info) || now.Size() != s.info.Size() || !now.ModTime().Equal(s.info.ModTime()))
}

// Touched is Changed, but on Linux and macOS it also sees through an edit that
// puts the size and the time back. It is true after a mere chmod, too.
func (s Stamp) Touched() bool {
	now, err := os.Stat(s.Path)
	return err == nil && (s.Changed() || statusChange(now) != statusChange(s.info))
}
