package queue

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// chunkSize is half of a server's default max_payload. Smaller chunks cost
	// all three parties more wake-ups.
	chunkSize = 512 << 10
	// stallLimit is how long a transfer may stand still.
	stallLimit = 15 * time.Second
	// openingLimit is how long a download may take to start. It is short because a
	// cluster goes on giving some to a server that has died, and they never do.
	openingLimit = 3 * time.Second
)

// errTransfer marks an object that could not be read whole.
var errTransfer = errors.New("download failed")

// download passes an object to read, which sees its end only if its digest is
// right. An error of read's own is final.
func download(ctx context.Context, bucket jetstream.ObjectStore, name string, read func(io.Reader) error) error {
	// With no deadline, the library allows five seconds for the whole object.
	ctx, cancel := context.WithTimeout(ctx, 24*time.Hour)
	defer cancel()
	stalled := time.AfterFunc(openingLimit, cancel)
	defer stalled.Stop()
	object, err := bucket.Get(ctx, name)
	if !stalled.Stop() {
		return nats.ErrTimeout
	} else if err != nil {
		return err
	}

	// The library's Read cannot be interrupted, but a pipe's can.
	r, w := io.Pipe()
	defer r.Close()
	context.AfterFunc(ctx, func() { w.CloseWithError(fmt.Errorf("%w: nothing came for %v", errTransfer, stallLimit)) })
	go func() {
		defer object.Close()
		_, err := io.CopyBuffer(w, watched{object, stalled}, make([]byte, chunkSize))
		if err != nil {
			err = fmt.Errorf("%w: %w", errTransfer, err)
		}
		w.CloseWithError(err)
	}()
	if err = read(r); err != nil && !errors.Is(err, errTransfer) {
		return finalError{err}
	}
	return err
}

// watched puts off a timer with each read.
type watched struct {
	io.Reader
	stalled *time.Timer
}

func (w watched) Read(p []byte) (int, error) {
	w.stalled.Reset(stallLimit)
	return w.Reader.Read(p)
}
