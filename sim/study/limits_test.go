package study

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"strings"
	"testing"
)

func repeated(n int, format string) string {
	var text strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func TestWhatMultipliesWorkHasALimit(t *testing.T) {
	dir := t.TempDir()
	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	if _, err := zipper.Write(bytes.Repeat([]byte("# a\n"), maxFileBytes)); errors.Join(err, zipper.Close()) != nil {
		t.Fatal(err)
	}
	for name, test := range map[string]struct{ text, want string }{
		"size":        {strings.Repeat("# a\n", maxFileBytes/4+1), "over the limit of 1 MiB"},
		"packed size": {packed.String(), "over the limit of 1 MiB"},
		"aliases":     {"baseline: &b {exempt: [" + repeated(500, "%d,") + "]}\nvariants:\n" + repeated(500, "  v%d: *b\n"), "over 100000 keys and values"},
		"endless":     {"baseline: &b {exempt: *b}", "over 100000 keys and values"},
		"variants":    {"seeds: 1000\nvariants:\n" + repeated(100, "  v%d: {floor: 1}\n"), "over 100000 runs"},
		"cases":       {"seeds: 1\nsweep: {floor: [" + repeated(101, "%d,") + "], lead: [" + repeated(100, "%ds,") + "]}", "over 10000 cases"},
		"sweep":       {"sweep: {floor: [" + repeated(maxCases+1, "%d,") + "]}", "over 10000 cases"},
		"search":      {"seeds: 1000\ncapacity: {metric: flights, limit: 1, step: 0.01}", ":2: with this search, the study may take over 100000 runs"},
		"days":        {"days: [" + repeated(maxDays+1, "%04d-01-01,") + "]", "over 1000 days"},
		"day's seeds": {"seeds: 1000\ndays: [" + repeated(101, "%04d-01-01,") + "]", "over 100000 runs"},
		"faults":      {repeated(5000, "key%d: 1\n"), "there may be more faults"},
	} {
		_, err := Load(t.Context(), writeFile(t, dir, "s.yaml", test.text))
		// A file that is too large to read is a failure, and no mistake of usage.
		if _, wrong := errors.AsType[*FileError](err); err == nil || wrong == strings.HasSuffix(name, "size") || !strings.Contains(err.Error(), test.want) || strings.Count(err.Error(), "\n") > maxFaults {
			t.Errorf("%s: got %.300v, want %s", name, err, test.want)
		}
	}
}
