package input

import (
	"path"
	"slices"
	"strings"

	"atmsim/internal/textfile"
	"atmsim/traffic/input/internal/clean"
)

// key returns the key of the row's track, with an empty id if the row has none.
func (t *table) key() (trackKey, clean.Nature) {
	id := t.text(roleID)
	t.mangled = ""
	if (t.last.track == nil || id != t.last.track.key.id) && t.nature != clean.Written && isRounded(id) {
		t.warnOfRounding(roleID)
	}
	switch {
	case t.format == formatArchive:
		return trackKey{scopeArchive, id}, t.nature
	case t.ownName != "":
		return trackKey{int(t.file), t.ownName}, t.nature
	case t.nature < clean.Surveillance:
		return trackKey{int(t.file), id}, t.nature
	case !textfile.Missing(id):
		return trackKey{scopeReports, id}, t.nature
	case !t.has(roleAddress) && t.format == formatFR24:
		return trackKey{int(t.file), clean.Unnamed}, t.nature
	}
	address := strings.TrimPrefix(strings.ToLower(strings.TrimSpace(t.field(roleAddress))), "0x")
	switch {
	case textfile.Missing(address):
		address = ""
	case isRounded(address): // of several aircraft, perhaps, which their callsigns tell apart
		t.warnOfRounding(roleAddress)
		t.mangled = strings.Clone(address)
		address += " " + t.field(roleCallsign)
	case len(address) < 6: // a spreadsheet took it for a number
		address = "000000"[len(address):] + address
	}
	return trackKey{scopeAddress, address}, clean.Transponder
}

// isRounded reports whether an id looks like 3.95E+04, which is how a
// spreadsheet saves the address 395e02, or a long number.
func isRounded(id string) bool {
	plus := strings.IndexByte(id, '+')
	return plus >= 2 && (id[plus-1] == 'e' || id[plus-1] == 'E') && plus+1 < len(id) &&
		strings.Trim(id[:plus-1], "0123456789.,") == "" && strings.Trim(id[plus+1:], "0123456789") == ""
}

func (t *table) warnOfRounding(r role) {
	if !t.stats.rounded {
		t.stats.rounded = true
		t.warn("%s:%d: column %s holds %.40q: a spreadsheet took it for a number and rounded it, so several aircraft may share it. "+
			"They were told apart by their callsigns and paths; to keep their ids, import that column as text", t.name, t.rows.Line(), t.title(r), t.field(r))
	}
}

// nameAfterFile returns a file's name without its folder and its extensions.
func nameAfterFile(name string) string {
	name = path.Base(strings.ReplaceAll(name, `\`, "/"))
	extensions := strings.Fields(".gz .zst .bz2 .zip .7z .csv .tsv .txt .dat .json .jsonl .ndjson .parquet .xlsx")
	for ext := path.Ext(name); ext != name && slices.Contains(extensions, strings.ToLower(ext)); ext = path.Ext(name) {
		name = strings.TrimSuffix(name, ext)
	}
	return composed(strings.ToValidUTF8(name, "?"))
}
