// Package safefile writes files so that a reader never sees half of one.
package safefile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what write produces. If anything fails,
// an earlier file is untouched. A device or pipe is written in place.
func Write(path string, write func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fill(path, os.O_WRONLY, false, write)
	}
	temp := filepath.Join(filepath.Dir(path), fmt.Sprintf(".partial-%x", rand.Uint64()))
	err := Create(temp, true, write)
	if err == nil {
		err = Rename(temp, path)
	}
	if err != nil {
		_ = os.Remove(temp) // it may never have been made
		if failure, ok := errors.AsType[*os.PathError](err); ok && failure.Path == temp {
			failure.Path = path
		}
	}
	return err
}

// Create writes a file that does not exist yet. With durable set, it returns
// only once the disk has the content.
func Create(path string, durable bool, write func(io.Writer) error) error {
	return fill(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, durable, write)
}

func fill(path string, flag int, durable bool, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, flag, 0o666)
	if err != nil {
		return err
	}
	buffer := bufio.NewWriterSize(file, 64<<10)
	if err = write(buffer); err == nil {
		err = buffer.Flush()
	}
	if err == nil && durable {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}
