package queue

import (
	"context"
	"encoding/json"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
)

// workerList is what a submitter knows of the workers.
type workerList struct {
	*link
	mu      sync.Mutex
	workers map[presence]reply
	// fit is when a worker of this build last answered with no complaint, and
	// active when one last had a job in hand.
	fit, active time.Time
	// otherBuild is that of the latest worker to refuse.
	otherBuild string
}

// reply is a worker's latest answer.
type reply struct {
	condition
	at time.Time
}

// present allows for an answer or two that come late.
func (s reply) present() bool { return time.Since(s.at) < 3*heartbeat }

func newWorkerList(l *link) *workerList {
	return &workerList{link: l, workers: map[presence]reply{}, fit: time.Now(), active: time.Now()}
}

// call asks for workers until ctx ends, and says now and then what the admitted
// jobs wait for. It fails once no worker of this build has been fit for
// wait, unless wait is zero.
func (r *workerList) call(ctx context.Context, wait time.Duration, jobs *throttle) error {
	const warnAfter = 5 * heartbeat
	answers, err := r.conn.Subscribe(r.conn.NewInbox(), r.note)
	if err != nil {
		return err
	}
	for warned, told := false, time.Now(); ; {
		_ = r.conn.PublishRequest(rollCallSubject, answers.Subject, encode(r.self)) // a lost call is only more silence
		if err := sleep(ctx, heartbeat); err != nil {
			return err
		}
		silence, why := r.silence()
		workers, inHand := r.count()
		inside, waiting := jobs.count()
		due := time.Since(told) > reminder
		switch {
		case r.closed() != nil:
			return r.closed()
		case wait > 0 && silence > wait+heartbeat && inHand == 0: // a paused worker's trial may yet succeed
			return fmt.Errorf("gave up after %v: %s", wait, why)
		case silence > warnAfter && (!warned || due):
			r.log.Warn().Str("reason", why).Msg("jobs are waiting")
			told = time.Now()
		case due && inside > 0:
			r.log.Info().Int("on_server", inside).Int("not_yet_sent", waiting).Int("workers", workers).Int("in_hand", inHand).Msg("waiting for results")
			told = time.Now()
		}
		warned = silence > warnAfter
	}
}

func (r *workerList) note(msg *nats.Msg) {
	var worker condition
	if json.Unmarshal(msg.Data, &worker) != nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	before, known := r.workers[worker.presence]
	r.workers[worker.presence] = reply{worker, time.Now()}
	log := r.log.With().Str("worker", worker.Name).Str("version", worker.Build).Logger()
	switch {
	case worker.Build != r.self.Build:
		if r.otherBuild = worker.Build; !known {
			log.Warn().Msg("worker refuses these jobs, as it has another version")
		}
		return
	case worker.Complaint == "":
		if r.fit = time.Now(); !known || before.Complaint != "" {
			log.Info().Msg("worker is alive")
		}
	case before.Complaint == "":
		log.Warn().Str("reason", worker.Complaint).Msg("worker is paused")
	}
	if worker.InHand > 0 {
		r.active = time.Now()
	}
}

// heardOfWork takes note of a job that may have been too short for a call to see.
func (r *workerList) heardOfWork() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.active = time.Now()
}

// attending returns the workers of this build that answer.
func (r *workerList) attending() (workers []condition) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, worker := range r.workers {
		if worker.Build == r.self.Build && worker.present() {
			workers = append(workers, worker.condition)
		}
	}
	return workers
}

func (r *workerList) count() (workers, inHand int) {
	for _, worker := range r.attending() {
		workers, inHand = workers+1, inHand+worker.InHand
	}
	return workers, inHand
}

// silence is how long no worker of this build has been fit, and the likely cause.
func (r *workerList) silence() (time.Duration, string) {
	workers := r.attending()
	r.mu.Lock()
	defer r.mu.Unlock()
	why := "no worker of version " + r.self.Build + " answers"
	switch {
	case !r.conn.IsConnected():
		why = "the NATS server cannot be reached"
	case len(workers) > 0:
		why = fmt.Sprintf("every worker is paused, %s for this: %s", workers[0].Name, workers[0].Complaint)
	case r.otherBuild != "":
		why += ", and one of version " + r.otherBuild + " refuses the jobs"
	}
	return time.Since(r.fit), why
}

// overlooked reports whether a job that was queued at that time should have been
// taken by now: workers have stood idle for longer than a dead one keeps a job.
func (r *workerList) overlooked(queued time.Time) bool {
	const slack = 20 * heartbeat // for an election, and a busy machine
	var idle bool
	var deadAfter time.Duration
	for _, worker := range r.attending() {
		idle, deadAfter = idle || worker.Complaint == "" && worker.Uptime > slack, max(deadAfter, worker.DeadAfter)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	return idle && time.Since(later(r.active, queued)) > deadAfter+slack
}

// answerRoll tells each submitter that asks how this worker is.
func (s *runningWorker) answerRoll() error {
	refused, began := map[presence]bool{}, time.Now() // a subscription's handler is never called twice at once
	_, err := s.conn.Subscribe(rollCallSubject, func(msg *nats.Msg) {
		var submitter presence
		if json.Unmarshal(msg.Data, &submitter) == nil && submitter.Build != s.self.Build && !refused[submitter] {
			refused[submitter] = true
			s.log.Warn().Str("submitter", submitter.Name).Str("job_version", submitter.Build).Str("version", s.self.Build).
				Msg("refusing jobs of another version")
		}
		// If this is lost, the submitter asks again.
		_ = msg.Respond(encode(condition{s.self, s.health.complaint(), int(s.inHand.Load()), s.DeadAfter, time.Since(began)}))
	})
	return err
}
