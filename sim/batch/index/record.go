package index

import (
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"atmsim/internal/safefile"
)

// RecordFile marks a folder as a day of a batch.
const RecordFile = "day.json"

// ErrNewer says that a later release wrote a file.
var ErrNewer = errors.New("upgrade atmsim")

// Record says whose a day's folder is, and how its latest attempt ended. As it
// lies in that folder, shards need share nothing, and their folders can be merged.
type Record struct {
	FormatVersion int `json:"format_version"`
	// Input is the absolute path of the traffic file.
	Input  string `json:"input"`
	Status Status `json:"status"`
	Reason string `json:"reason,omitempty"`
}

// Write stores the record in a day's folder, which it makes if need be.
func (r Record) Write(folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	r.FormatVersion = FormatVersion
	return safefile.Write(filepath.Join(folder, RecordFile), func(w io.Writer) error { return writeJSON(w, r) })
}

func writeJSON[T Index | Record | Night](w io.Writer, value T) error {
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(value)
}

// Records reads the records of the batch in dir, by folder name. One that
// cannot be read comes back as Failed, with no Input.
func Records(dir string) (map[string]Record, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	records := map[string]Record{}
	for _, entry := range entries {
		folder := filepath.Join(dir, entry.Name())
		if info, err := os.Stat(folder); err != nil || !info.IsDir() {
			continue
		}
		var record Record
		switch err := readVersioned(filepath.Join(folder, RecordFile), &record); {
		case err == nil:
			records[entry.Name()] = record
		case errors.Is(err, ErrNewer):
			return nil, err
		case !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrPermission): // as for lost+found
			records[entry.Name()] = Record{Status: Failed, Reason: err.Error()}
		}
	}
	return records, nil
}

// IsBatch reports whether dir holds the index or any day of a batch.
func IsBatch(dir string) bool {
	if _, err := Read(dir); err == nil || errors.Is(err, ErrNewer) {
		return true
	}
	records, err := Records(dir)
	return len(records) > 0 || errors.Is(err, ErrNewer)
}
