package queue

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"
	"github.com/nats-io/nats.go/jetstream"

	"atmsim/internal/safefile"
	"atmsim/internal/textfile"
	"atmsim/traffic"
)

// submissionFile, in the folder of the results, holds the key of their
// submission for as long as the server holds anything of it.
const submissionFile = ".queue"

// submission is one submitter's share of the server: a bucket, and its jobs.
type submission struct {
	*link
	key  string
	file *flock.Flock
	// creating lets one job make the bucket: a cluster answers only one of several that ask at once.
	creating sync.Mutex

	mu     sync.Mutex
	inputs map[string]*input // by digest
}

// input is a file in the bucket, which stays while a job uses it.
type input struct {
	sync.Mutex
	users int
}

// openSubmission takes up the submission that a killed submitter left in out,
// or starts a new one.
func openSubmission(l *link, out string) (*submission, error) {
	if err := os.MkdirAll(out, 0o777); err != nil {
		return nil, err
	}
	path := filepath.Join(out, submissionFile)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		data = fmt.Appendf(nil, "%d %s\n", formatVersion, key(rand.Text()))
		err = safefile.Write(path, func(w io.Writer) error { _, err := w.Write(data); return err })
	}
	if err != nil {
		return nil, err
	}
	s := &submission{link: l, file: flock.New(path, flock.SetFlag(os.O_RDWR)), inputs: map[string]*input{}}
	var version int
	if _, err := fmt.Sscan(string(data), &version, &s.key); err != nil || version != formatVersion || !isKey(s.key) {
		return nil, fmt.Errorf("%s is damaged, or comes from a newer atmsim: remove it to queue the jobs afresh", path)
	}
	if ok, err := s.file.TryLock(); !ok {
		return nil, errors.Join(fmt.Errorf("another atmsim is queueing jobs for %s", out), err)
	}
	return s, nil
}

// bucket opens the submission's bucket, and makes it if need be.
func (s *submission) bucket(ctx context.Context) (jetstream.ObjectStore, error) {
	bucket, err := s.js.ObjectStore(ctx, bucketPrefix+s.key)
	if !errors.Is(err, jetstream.ErrBucketNotFound) {
		return bucket, err
	}
	stream, err := s.stream(ctx)
	if err != nil {
		return nil, err
	}
	s.creating.Lock()
	defer s.creating.Unlock()
	if bucket, err := s.js.ObjectStore(ctx, bucketPrefix+s.key); !errors.Is(err, jetstream.ErrBucketNotFound) {
		return bucket, err
	}
	if err := s.createBucket(ctx, s.key, stream.CachedInfo().Config.Replicas); err != nil {
		return nil, err
	}
	return s.js.ObjectStore(ctx, bucketPrefix+s.key)
}

func (s *submission) input(digest string) *input {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.inputs[digest] == nil {
		s.inputs[digest] = &input{}
	}
	return s.inputs[digest]
}

// hold keeps the sources in the bucket until release is called.
func (s *submission) hold(ctx context.Context, sources []*traffic.Source) (release func()) {
	count := func(change int) {
		for _, source := range sources {
			in := s.input(source.SHA256)
			in.Lock()
			if in.users += change; in.users == 0 {
				s.discard(ctx, s.key, inputObject(source.SHA256))
			}
			in.Unlock()
		}
	}
	count(+1)
	return func() { count(-1) }
}

// provide uploads a source, unless the bucket has it.
func (s *submission) provide(ctx context.Context, bucket jetstream.ObjectStore, source *traffic.Source) error {
	in, name := s.input(source.SHA256), inputObject(source.SHA256)
	in.Lock()
	defer in.Unlock()
	if _, err := bucket.GetInfo(ctx, name); !errors.Is(err, jetstream.ErrObjectNotFound) {
		return err
	}
	return s.upload(ctx, s.key, jetstream.ObjectMeta{Name: name}, func(w io.Writer) error {
		hash := sha256.New()
		if err := copyFile(io.MultiWriter(w, hash), source.Path); err != nil {
			return err
		}
		if hex.EncodeToString(hash.Sum(nil)) != source.SHA256 {
			return textfile.ErrChanged // other bytes must not lie under this digest
		}
		return nil
	})
}

// withdraw removes the submission from the server. If it cannot, the file stays
// for the next submitter to do so.
func (s *submission) withdraw(ctx context.Context) error {
	err := s.persist(ctx, func() error { return s.remove(ctx, s.key) })
	if err := errors.Join(err, s.file.Close()); err != nil {
		return err
	}
	return os.Remove(s.file.Path())
}

// remove deletes a submission's jobs and its bucket. Deleting the bucket also
// frees the chunks of uploads that were cut short.
func (l *link) remove(ctx context.Context, submission string) error {
	stream, err := l.stream(ctx)
	if err != nil {
		return err
	}
	for next := uint64(1); ; {
		queued, err := stream.GetMsg(ctx, next, jetstream.WithGetMsgSubject(address{"*", submission, "*"}.subject()))
		if errors.Is(err, jetstream.ErrMsgNotFound) {
			break
		} else if err != nil {
			return err
		}
		// A worker may have been quicker.
		if err := stream.DeleteMsg(ctx, queued.Sequence); err != nil && !errors.Is(err, jetstream.ErrMsgDeleteUnsuccessful) {
			return err
		}
		next = queued.Sequence + 1
	}
	if err := l.js.DeleteObjectStore(ctx, bucketPrefix+submission); !errors.Is(err, jetstream.ErrBucketNotFound) {
		return err
	}
	return nil
}

// sweep removes the submissions to which nothing was written since cutoff.
func (l *link) sweep(ctx context.Context, cutoff time.Time) error {
	var abandoned []string
	streams := l.js.ListStreams(ctx)
	for info := range streams.Info() {
		submission, ok := strings.CutPrefix(info.Config.Name, bucketStream(""))
		if ok && isKey(submission) && info.Created.Before(cutoff) && info.State.LastTime.Before(cutoff) {
			abandoned = append(abandoned, submission)
		}
	}
	errs := []error{streams.Err()}
	for _, submission := range abandoned {
		l.log.Info().Str("bucket", bucketPrefix+submission).Msg("removing an abandoned submission")
		errs = append(errs, l.remove(ctx, submission))
	}
	return errors.Join(errs...)
}

// leftIn reports whether out has a submission.
func leftIn(out string) bool {
	_, err := os.Stat(filepath.Join(out, submissionFile))
	return err == nil
}
