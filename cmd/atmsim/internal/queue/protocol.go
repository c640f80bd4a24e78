// Package queue runs jobs on other machines, through NATS JetStream.
//
// A Submitter puts its inputs in an object store bucket of its own, and its
// jobs on a work-queue stream. A Worker stores a job's result, or the reason it
// was given up, in that bucket, and only then acknowledges the job. The server
// holds all the state, so any party can stop at any moment; notices between
// them only save waiting. Nothing here needs a server newer than 2.9.
package queue

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"time"

	"atmsim/sim/job"
)

// formatVersion is the version of the messages and objects below.
const formatVersion = 1

const (
	streamName = "ATMSIM_JOBS"
	// A job's subject goes on with its build, submission and id. Each build has
	// its own consumer, so that workers of several can share a server.
	jobSubjects = "atmsim.jobs."
	// A result or a setback is announced here, followed by its submission and id.
	doneSubjects = "atmsim.done."
	// Submitters call the roll here, and every worker answers.
	rollCallSubject = "atmsim.rollcall"
	// A bucket's name goes on with its submission.
	bucketPrefix = "atmsim-"

	// abandonedAfter is how long the server keeps what nobody came back for.
	abandonedAfter = 7 * 24 * time.Hour
	// heartbeat is the time between signs of life, and between tries.
	heartbeat = time.Second
	// reminder is the time between two lines of the log on one long wait.
	reminder = 30 * time.Second
)

// ticket is a job on the stream. It names content by digest, and no path.
type ticket struct {
	FormatVersion int      `json:"format_version"`
	Build         string   `json:"build"`
	Spec          job.Spec `json:"spec"`
	// Timeout is in nanoseconds. Zero leaves it to the worker.
	Timeout time.Duration `json:"timeout_ns"`
}

// label names the job's traffic for the log.
func (t ticket) label() string {
	if len(t.Spec.Traffic) == 0 {
		return "built-in day"
	}
	return t.Spec.Traffic[0].Name
}

// address is where a job stands on the server. Its parts are keys.
type address struct{ build, submission, id string }

func (a address) subject() string     { return jobSubjects + a.build + "." + a.submission + "." + a.id }
func (a address) doneSubject() string { return doneSubjects + a.submission + "." + a.id }
func (a address) result() string      { return "result-" + a.id }

func parseAddress(subject string) (a address, ok bool) {
	parts := strings.Split(strings.TrimPrefix(subject, jobSubjects), ".")
	if len(parts) != 3 || !isKey(parts[1]) {
		return address{}, false
	}
	return address{parts[0], parts[1], parts[2]}, true
}

func inputObject(digest string) string { return "input-" + digest }

// key turns any text into a token that suits subjects and names.
func key(text string) string {
	digest := sha256.Sum256([]byte(text))
	return hex.EncodeToString(digest[:12])
}

var (
	isKey    = regexp.MustCompile(`^[0-9a-f]{24}$`).MatchString
	isDigest = regexp.MustCompile(`^[0-9a-f]{64}$`).MatchString
)

// readTicket decodes a job, and refuses one that this build must not run.
func readTicket(data []byte, build string) (ticket, error) {
	var t ticket
	// A failure to decode comes second, as another version would explain it.
	err := json.Unmarshal(data, &t)
	switch {
	case t.FormatVersion > formatVersion:
		return t, fmt.Errorf("the job has format version %d, and this worker reads up to %d: upgrade atmsim", t.FormatVersion, formatVersion)
	case t.Build != "" && t.Build != build:
		return t, fmt.Errorf("the job is for version %s, and this worker has version %s", t.Build, build)
	case err != nil:
		return t, fmt.Errorf("the job is malformed: %w", err)
	case t.FormatVersion < 1 || t.Build == "":
		return t, fmt.Errorf("the message is not a job of atmsim %s", build)
	}
	for _, source := range t.Spec.Sources() {
		if !isDigest(source.SHA256) {
			return t, fmt.Errorf("the job gives no SHA-256 for %q", source.Name)
		}
	}
	return t, t.Spec.Validate()
}

// A result is an object that holds the run's folder, as pack writes it. For a
// job that was given up it is empty, with the reason under errorKey in its metadata.
const errorKey = "error"

// setback is why a worker takes a job off the stream with no result, for its
// submitter to queue again. The job is not to blame, and loses no attempt.
type setback struct {
	Cause  cause  `json:"cause"`
	Reason string `json:"reason"`
	Worker string `json:"worker"`
}

type cause string

const (
	causeMachine  cause = "machine"  // the worker's disk or memory
	causeFull     cause = "full"     // the server has no room; the reason names the limit
	causeServer   cause = "server"   // a transfer kept failing
	causeStopping cause = "stopping" // the worker was told to stop
)

// presence names a submitter or a worker in the roll call, by which they find each other.
type presence struct {
	FormatVersion int    `json:"format_version"`
	Build         string `json:"build"`
	Name          string `json:"name"`
}

// condition is a worker's answer to the roll call.
type condition struct {
	presence
	// Complaint is the fault for which the worker is paused, if it is.
	Complaint string        `json:"complaint,omitempty"`
	InHand    int           `json:"jobs_in_hand"`
	DeadAfter time.Duration `json:"dead_after_ns"`
	Uptime    time.Duration `json:"uptime_ns"`
}

func encode[T presence | condition | setback](message T) []byte {
	data, _ := json.Marshal(message) // strings and numbers cannot fail
	return data
}
