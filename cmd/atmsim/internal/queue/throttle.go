package queue

import (
	"context"
	"slices"
	"sync"
	"time"
)

// throttle decides how many jobs are on the server at once. A server does not tell
// its clients how large its store is, nor can a job know the size of its result.
// So the number falls when the server is full, and creeps back while it is not.
type throttle struct {
	mu sync.Mutex
	// limit is between 1 and most.
	most, limit, inside int
	waiting             []chan admission
	// entries counts the admissions so far.
	entries int
	// streak counts the jobs done since the limit last changed.
	streak int
	// fullSince is when the server was first full, if no job has been done since.
	fullSince time.Time
	// blocked says that a job did not fit even alone, since one was last done.
	blocked bool
}

// admission lets one job be on the server.
type admission struct {
	entry int
	// first says that no other job was on the server at the time.
	first bool
}

func newThrottle(most int) *throttle { return &throttle{most: max(most, 1), limit: max(most, 1)} }

// enter waits for an admission, in the order of arrival. Call leave afterwards.
func (r *throttle) enter(ctx context.Context) (admission, error) {
	turn := make(chan admission, 1)
	r.mu.Lock()
	r.waiting = append(r.waiting, turn)
	r.admit()
	r.mu.Unlock()
	select {
	case s := <-turn:
		return s, nil
	case <-ctx.Done():
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if i := slices.Index(r.waiting, turn); i >= 0 {
		r.waiting = slices.Delete(r.waiting, i, i+1)
	} else {
		r.inside--
		r.admit()
	}
	return admission{}, context.Cause(ctx)
}

func (r *throttle) admit() {
	for ; len(r.waiting) > 0 && r.inside < r.limit; r.waiting = r.waiting[1:] {
		r.inside, r.entries = r.inside+1, r.entries+1
		r.waiting[0] <- admission{r.entries, r.inside == 1}
	}
}

// leave ends an admission. done says that its job's result was collected.
func (r *throttle) leave(done bool) {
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

// serverFull is what a job that found the server full learns.
type serverFull struct {
	// alone says that no other job shared its stay. None comes in until it leaves.
	alone bool
	since time.Time
	limit int
}

// shrink takes note that the server had no room for a job's input or, which
// wastes a run and so calls for a larger step, for its result.
func (r *throttle) shrink(s admission, result bool) serverFull {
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
	return serverFull{s.first && s.entry == r.entries, r.fullSince, r.limit}
}

// misfit takes note of a job that cannot fit.
func (r *throttle) misfit() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.blocked = true
}

// stuckSince reports whether no job has been done since the server was found full at that time.
func (r *throttle) stuckSince(full time.Time) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.fullSince.Equal(full)
}

// count returns the jobs that are on the server, and those that wait to be.
func (r *throttle) count() (inside, waiting int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.inside, len(r.waiting)
}
