package queue

import (
	"context"
	"slices"
	"sync"
	"time"
)

// room decides how many jobs are on the server at once. A server does not tell
// its clients how large its store is, nor can a job know the size of its result.
// So the number falls when the server is full, and creeps back while it is not.
type room struct {
	mu sync.Mutex
	// limit is between 1 and most.
	most, limit, inside int
	line                []chan seat
	// entries counts all who ever came in.
	entries int
	// streak counts the jobs done since the limit last changed.
	streak int
	// fullSince is when the server was first full, if no job has been done since.
	fullSince time.Time
	// blocked says that a job did not fit even alone, since one was last done.
	blocked bool
}

// seat is one job's stay on the server.
type seat struct {
	entry int
	// first says that no other job was there when it came.
	first bool
}

func newRoom(most int) *room { return &room{most: max(most, 1), limit: max(most, 1)} }

// enter waits for a seat, in the order of arrival. Call leave afterwards.
func (r *room) enter(ctx context.Context) (seat, error) {
	turn := make(chan seat, 1)
	r.mu.Lock()
	r.line = append(r.line, turn)
	r.admit()
	r.mu.Unlock()
	select {
	case s := <-turn:
		return s, nil
	case <-ctx.Done():
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if i := slices.Index(r.line, turn); i >= 0 {
		r.line = slices.Delete(r.line, i, i+1)
	} else {
		r.inside--
		r.admit()
	}
	return seat{}, context.Cause(ctx)
}

func (r *room) admit() {
	for ; len(r.line) > 0 && r.inside < r.limit; r.line = r.line[1:] {
		r.inside, r.entries = r.inside+1, r.entries+1
		r.line[0] <- seat{r.entries, r.inside == 1}
	}
}

// leave gives a seat up. done says that its job's result was collected.
func (r *room) leave(done bool) {
	// Each step up can waste one run, so a round of jobs must succeed this many times first.
	const rounds = 4
	r.mu.Lock()
	defer r.mu.Unlock()
	r.inside--
	if done {
		if r.streak++; r.blocked { // the server was full only for that one
			r.limit, r.streak = r.most, 0
		} else if r.streak >= rounds*r.limit {
			r.limit, r.streak = min(r.limit+1, r.most), 0
		}
		r.fullSince, r.blocked = time.Time{}, false
	}
	r.admit()
}

// crowding is what a job that found the server full learns.
type crowding struct {
	// alone says that no other job shared its stay. None comes in until it leaves.
	alone bool
	since time.Time
	limit int
}

// shrink takes note that the server had no room for a seat's input or, which
// wastes a run and so calls for a larger step, for its result.
func (r *room) shrink(s seat, result bool) crowding {
	r.mu.Lock()
	defer r.mu.Unlock()
	fits := r.inside - 1
	if result {
		fits = r.inside * 2 / 3
	}
	r.limit, r.streak = max(min(r.limit, fits), 1), 0
	if r.fullSince.IsZero() {
		r.fullSince = time.Now()
	}
	return crowding{s.first && s.entry == r.entries, r.fullSince, r.limit}
}

// misfit takes note of a job that cannot fit.
func (r *room) misfit() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.blocked = true
}

// stuckSince reports whether no job has been done since the server was found full at that time.
func (r *room) stuckSince(full time.Time) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.fullSince.Equal(full)
}

// count returns the jobs that are on the server, and those that wait to be.
func (r *room) count() (inside, waiting int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.inside, len(r.line)
}
