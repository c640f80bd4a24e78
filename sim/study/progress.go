package study

import "sync"

// Progress counts a study's distinct runs.
type Progress struct {
	// Done includes the runs Reused from an earlier time.
	Done, Reused int
	// Total is an upper bound, which falls as searches end and runs coincide.
	Total int
}

type progress struct {
	mu   sync.Mutex
	now  Progress
	tell func(Progress)
}

func (p *progress) finish(reused bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.now.Done++
	if reused {
		p.now.Reused++
	}
	if p.tell != nil {
		p.tell(p.now)
	}
}

// forgo takes runs that are not needed after all off the total.
func (p *progress) forgo(runs int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.now.Total -= runs
}
