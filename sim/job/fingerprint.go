package job

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"atmsim/internal/version"
	"atmsim/sim/runfolder"
	"atmsim/traffic/input"
)

// Digested returns a copy of s in which every source has its SHA256, and every
// archive all its parts. The copy shares no memory with s.
func (s *Spec) Digested(ctx context.Context) (Spec, error) {
	whole := *s
	if len(s.Traffic) > 0 {
		whole.Traffic = input.WithParts(s.Traffic)
	}
	copied, err := whole.clone()
	if err != nil {
		return Spec{}, err
	}
	for _, source := range copied.Sources() {
		if source.SHA256 == "" {
			if source.SHA256, err = digestFile(ctx, source.Path); err != nil {
				return Spec{}, err
			}
		}
	}
	return copied, nil
}

// clone returns a copy that shares no memory with s.
func (s *Spec) clone() (copied Spec, err error) {
	data, err := json.Marshal(s)
	if err != nil {
		return Spec{}, err
	}
	if err := json.Unmarshal(data, &copied); err != nil {
		return Spec{}, err
	}
	copied.Wind.Planned.Pattern, copied.Wind.Refly.Pattern = s.Wind.Planned.Pattern, s.Wind.Refly.Pattern
	originals := s.Sources()
	for i, source := range copied.Sources() {
		source.Path = originals[i].Path
	}
	return copied, nil
}

// isStream reports whether a path is a pipe or a device, and so gives its bytes only once.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

func digestFile(ctx context.Context, path string) (string, error) {
	if isStream(path) {
		return "", fmt.Errorf("%s is not a plain file, and a job must be able to read its input again", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	defer context.AfterFunc(ctx, func() { _ = file.Close() })() // which fails the next read
	if _, err := io.Copy(hash, file); err != nil {
		return "", cmp.Or(ctx.Err(), err)
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// Fingerprint is a digest of all that decides the job's result: its settings,
// the names and content of its files, and the program's version. It reads the files whose
// SHA256 is not known yet.
func (s *Spec) Fingerprint() (string, error) {
	build, err := version.Build()
	if err != nil {
		return "", err
	}
	digested, err := s.Digested(context.Background())
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	fmt.Fprintln(hash, build)
	if err := json.NewEncoder(hash).Encode(digested); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// Finished reports whether dir holds the whole result of this very job, so
// that running it again would change nothing.
func (s *Spec) Finished(dir string) bool {
	summary, err := runfolder.ReadSummary(dir)
	if err != nil {
		return false
	}
	if fingerprint, err := s.Fingerprint(); err != nil || fingerprint != summary.Fingerprint {
		return false
	}
	for _, name := range s.Output.promised() {
		if _, err := os.Stat(filepath.Join(dir, name)); err != nil {
			return false
		}
	}
	return true
}

// promised lists the files that every finished run with this Output has, apart from the summary.
func (o Output) promised() []string {
	names := []string{runfolder.SectorsFile}
	if o.FiguresOnly {
		return names
	}
	names = append(names, runfolder.Conflicts.Name, runfolder.Residuals.Name, runfolder.Manoeuvres.Name,
		runfolder.Clusters.Name, runfolder.Costs.Name, runfolder.EventsFile)
	if !o.NoTrajectories {
		names = append(names, runfolder.PlannedFile, runfolder.FlownFile)
	}
	if !o.NoReport {
		names = append(names, runfolder.ReportFile)
	}
	return names
}
