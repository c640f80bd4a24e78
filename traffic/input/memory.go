package input

import "errors"

// ErrMemory matches the refusal of an input that is within the reader's own
// limits, but not within the memory limit of the Go runtime. With more memory
// it may well be read.
var ErrMemory = errors.New("too little memory")

// memoryError keeps a refusal's words, and is ErrMemory.
type memoryError struct{ error }

func (memoryError) Is(target error) bool { return target == ErrMemory }

// outOfRoom makes a refusal of too many points match ErrMemory, if more memory would have raised the limit.
func (r *reader) outOfRoom(err error) error {
	if r.room < maxFixes {
		return memoryError{err}
	}
	return err
}
