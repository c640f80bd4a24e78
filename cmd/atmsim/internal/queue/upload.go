package queue

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"maps"

	"github.com/nats-io/nats.go/jetstream"
)

// Objects are stored and removed here, and only read by the client library. The
// library frees space by purging a subject, which servers as late as Debian's
// 2.9.10 never count as freed: their store "fills" until they are restarted. It
// also stores a mark for each deletion, which a full server refuses.
//
// The layout is that of every NATS client. A bucket is a stream, in which an
// object has one subject for its chunks, and one for its description.

func bucketStream(submission string) string { return "OBJ_" + bucketPrefix + submission }

func bucketSubject(submission, rest string) string {
	return "$O." + bucketPrefix + submission + "." + rest
}

func descriptionSubject(submission, name string) string {
	return bucketSubject(submission, "M."+base64.URLEncoding.EncodeToString([]byte(name)))
}

// chunksKey, in an object's metadata, lists its chunks' places in the stream,
// each as a varint step from the last, in base 64.
const chunksKey = "chunks"

// createBucket lets only a cluster's leader describe an object. A follower can
// lag, and deny one that was just stored.
func (l *link) createBucket(ctx context.Context, submission string, replicas int) error {
	_, err := l.create(ctx, jetstream.StreamConfig{
		Name: bucketStream(submission), Subjects: []string{bucketSubject(submission, "C.>"), bucketSubject(submission, "M.>")},
		Storage: jetstream.FileStorage, Replicas: replicas, Discard: jetstream.DiscardNew, AllowRollup: true,
	})
	return err
}

// upload stores what write produces. The object shows only once it is whole.
// An error of write's own is final.
func (l *link) upload(ctx context.Context, submission string, meta jetstream.ObjectMeta, write func(io.Writer) error) error {
	object := jetstream.ObjectInfo{ObjectMeta: meta, Bucket: bucketPrefix + submission, NUID: rand.Text()}
	chunks := &chunker{ctx: ctx, js: l.js, subject: bucketSubject(submission, "C."+object.NUID), size: max(min(chunkSize, int(l.conn.MaxPayload()/2)), 1)}
	reconnects, hash := l.conn.Stats().Reconnects, sha256.New()
	buffer := bufio.NewWriterSize(io.MultiWriter(hash, chunks), chunks.size)
	err := write(buffer)
	if err == nil {
		err = buffer.Flush()
	}
	if chunks.await(0); chunks.err != nil {
		err = chunks.err
	} else if err != nil {
		err = finalError{err}
	}
	if err == nil {
		object.Size, object.Chunks, object.Digest = chunks.bytes, chunks.stored, jetstream.GetObjectDigestValue(hash)
		object.Metadata = map[string]string{}
		maps.Copy(object.Metadata, meta.Metadata)
		if len(chunks.steps) < chunks.size { // or else they stay until the bucket is cleared
			object.Metadata[chunksKey] = base64.StdEncoding.EncodeToString(chunks.steps)
		}
		description, _ := json.Marshal(object) // strings and numbers cannot fail
		if _, err = l.js.Publish(ctx, descriptionSubject(submission, meta.Name), description); !isFull(err) {
			return err // the description may have been stored all the same, so the chunks stay
		}
	}
	// After a restart, the places may be those of another bucket's chunks.
	if l.conn.Stats().Reconnects == reconnects {
		if stream, err := l.js.Stream(ctx, bucketStream(submission)); err == nil {
			deleteChunks(ctx, stream, chunks.steps)
		}
	}
	return err
}

// chunker publishes what is written to it, a few chunks ahead of the server's answers.
type chunker struct {
	ctx     context.Context
	js      jetstream.JetStream
	subject string
	size    int

	pending     []jetstream.PubAckFuture
	steps       []byte
	last, bytes uint64
	stored      uint32
	err         error
}

func (c *chunker) Write(p []byte) (int, error) {
	const ahead = 8
	for rest := p; len(rest) > 0 && c.err == nil; rest = rest[min(c.size, len(rest)):] {
		// A chunk that is sent again would be out of order.
		answer, err := c.js.PublishAsync(c.subject, rest[:min(c.size, len(rest))], jetstream.WithRetryAttempts(0))
		if c.err = err; err == nil {
			c.pending = append(c.pending, answer)
			c.await(ahead)
		}
	}
	if c.err != nil {
		return 0, c.err
	}
	c.bytes += uint64(len(p))
	return len(p), nil
}

// await takes answers until only so many are due. Each comes within stallLimit.
func (c *chunker) await(due int) {
	for ; len(c.pending) > due; c.pending = c.pending[1:] {
		select {
		case ack := <-c.pending[0].Ok():
			c.steps, c.last, c.stored = binary.AppendUvarint(c.steps, ack.Sequence-c.last), ack.Sequence, c.stored+1
		case err := <-c.pending[0].Err():
			c.err = cmp.Or(c.err, err)
		case <-c.ctx.Done():
			c.err = cmp.Or(c.err, c.ctx.Err())
		}
	}
}

// discard frees an object's space, and that of its twins if it was stored more
// than once. If this fails, clear or withdraw makes up for it.
func (l *link) discard(ctx context.Context, submission, name string) {
	stream, err := l.js.Stream(ctx, bucketStream(submission))
	for err == nil {
		// Delete the oldest description first: once the newest has gone, server 2.9.10 no longer finds the others.
		var description *jetstream.RawStreamMsg
		if description, err = stream.GetMsg(ctx, 1, jetstream.WithGetMsgSubject(descriptionSubject(submission, name))); err == nil {
			err = stream.DeleteMsg(ctx, description.Sequence)
		}
		var object jetstream.ObjectInfo
		if err == nil && json.Unmarshal(description.Data, &object) == nil {
			steps, _ := base64.StdEncoding.DecodeString(object.Metadata[chunksKey]) // what can be read will do
			deleteChunks(ctx, stream, steps)
		}
	}
}

// deleteChunks stops at the first that the server does not answer for.
func deleteChunks(ctx context.Context, stream jetstream.Stream, steps []byte) {
	var place uint64
	for step, n := binary.Uvarint(steps); n > 0; step, n = binary.Uvarint(steps) {
		place, steps = place+step, steps[n:]
		if err := stream.DeleteMsg(ctx, place); err != nil && !errors.Is(err, jetstream.ErrMsgDeleteUnsuccessful) {
			return
		}
	}
}
