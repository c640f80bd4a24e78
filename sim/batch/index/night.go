package index

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"atmsim/internal/safefile"
)

// Night is what one batch did. The index cannot tell that by itself: it is also
// built by "atmsim report", and looks the same after a night with no new file.
type Night struct {
	FormatVersion int       `json:"format_version"`
	Started       time.Time `json:"started"`
	// Ended is zero while the batch runs, and for ever if it was killed.
	Ended time.Time `json:"ended,omitzero"`
	// Interrupted says that the batch was told to stop.
	Interrupted bool `json:"interrupted,omitempty"`
	// Ran names the days that were simulated, and Skipped counts those that needed nothing.
	Ran     []string `json:"ran,omitempty"`
	Skipped int      `json:"skipped"`
	// Absent lists the paths that the batch was given and could not look at.
	Absent []string `json:"absent,omitempty"`
	// Shards is the number of parts that the batch was cut into, if any.
	Shards int `json:"shards,omitempty"`
}

// nightName is where each shard, counted from 1, keeps its Night. A whole batch is shard 0.
const nightName = ".last-batch-%d.json"

func nightFile(dir string, shard int) string {
	return filepath.Join(dir, fmt.Sprintf(nightName, shard))
}

// Write stores the night in the batch's folder, as that of the given shard.
func (n Night) Write(dir string, shard int) error {
	n.FormatVersion = FormatVersion
	return safefile.Write(nightFile(dir, shard), func(w io.Writer) error { return writeJSON(w, n) })
}

// lastNight reads the night that started last. That of a batch in shards runs
// from the first start to the last end, and has none until every shard has.
func lastNight(dir string) *Night {
	nights := map[int]Night{}
	var last *Night
	for _, shard := range nightsIn(dir) {
		var n Night
		if readVersioned(nightFile(dir, shard), &n) != nil {
			continue // the days' own records still say all that matters
		}
		if nights[shard] = n; last == nil || n.Started.After(last.Started) {
			last = &n
		}
	}
	if last == nil || last.Shards == 0 {
		return last
	}
	whole, ended := Night{FormatVersion: FormatVersion, Started: last.Started, Shards: last.Shards}, 0
	for shard, n := range nights {
		if n.Shards != whole.Shards || shard > n.Shards {
			continue
		}
		if n.Started.Before(whole.Started) {
			whole.Started = n.Started
		}
		if n.Ended.After(whole.Ended) {
			whole.Ended = n.Ended
		}
		if !n.Ended.IsZero() {
			ended++
		}
		whole.Interrupted = whole.Interrupted || n.Interrupted
		whole.Ran, whole.Skipped, whole.Absent = append(whole.Ran, n.Ran...), whole.Skipped+n.Skipped, append(whole.Absent, n.Absent...)
	}
	if ended < whole.Shards {
		whole.Ended = time.Time{}
	}
	slices.Sort(whole.Ran)
	slices.Sort(whole.Absent)
	whole.Absent = slices.Compact(whole.Absent)
	return &whole
}

// nightsIn lists the shards that have left a Night in dir.
func nightsIn(dir string) (shards []int) {
	entries, _ := os.ReadDir(dir) // Records has read it, and said why it could not
	for _, entry := range entries {
		var shard int
		if _, err := fmt.Sscanf(entry.Name(), nightName, &shard); err == nil {
			shards = append(shards, shard)
		}
	}
	return shards
}
