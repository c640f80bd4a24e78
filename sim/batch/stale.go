package batch

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"atmsim/internal/version"
	"atmsim/sim/batch/index"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
)

// markStale takes Done from the days that will have to run again, before any
// does. However the batch ends, old figures then never pass for new ones.
func (b Batch) markStale(days []dayFolder) {
	marked := 0
	for i := range days {
		d := &days[i]
		if d.record.Status != index.Done {
			continue
		}
		// A record that cannot be written fails its day, when its turn comes.
		if why := b.whyStale(*d); why != "" && d.note(index.Unfinished, why) == nil {
			marked++
		}
	}
	if marked == 0 {
		return
	}
	b.Log.Info().Int("days", marked).Msg("earlier figures are kept, and marked as stale until their days have run again")
	if !b.Shard.whole() {
		return
	}
	earlier, err := index.Read(b.Out)
	if err == nil {
		_, err = b.publish(earlier.Built)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		b.Log.Warn().Err(err).Msg("the index does not show which days are stale")
	}
}

// whyStale is empty if a day's result is up to date, as far as one can tell
// without reading its files, which for a year of them takes minutes.
func (b Batch) whyStale(d dayFolder) string {
	const notYet = ", and the day has not been run again yet"
	summary, err := runfolder.ReadSummary(d.folder)
	if err != nil {
		return ""
	}
	if summary.Version != version.String() {
		return "the program's version has changed" + notYet
	}
	var earlier job.Spec
	_ = json.Unmarshal(summary.Job, &earlier) // what cannot be read differs
	now := b.Spec
	now.Traffic = earlier.Traffic
	if now.Wind.Planned.Daily && earlier.Wind.Planned.File.Name != "" {
		now.Wind.Planned = earlier.Wind.Planned
	}
	if now.Wind.Refly.Daily && earlier.Wind.Refly.File.Name != "" {
		now.Wind.Refly = earlier.Wind.Refly
	}
	if fingerprint, err := now.Fingerprint(); err != nil || fingerprint != summary.Fingerprint {
		return "the settings or the program have changed" + notYet
	}
	recorded, err := os.Stat(filepath.Join(d.folder, index.RecordFile))
	own := job.Spec{Traffic: sourcesOf(d.path), Reading: b.Spec.Reading, Wind: b.Spec.Wind}
	own = own.WithNamedWind()
	for _, source := range own.Sources() {
		if source.SHA256 != "" { // one that all days share, which the fingerprint has judged
			continue
		}
		if input, errInput := os.Stat(source.Path); err == nil && errInput == nil && input.ModTime().After(recorded.ModTime()) {
			return source.Name + " has been written to" + notYet
		}
	}
	return ""
}
