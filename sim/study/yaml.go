package study

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"atmsim/internal/words"

	"go.yaml.in/yaml/v3"
)

// FileError lists all that is wrong with a study file.
type FileError struct {
	name   string
	faults []fault
}

type fault struct {
	line int // zero if unknown
	text string
}

func (e *FileError) Error() string {
	lines := make([]string, len(e.faults))
	for i, f := range e.faults {
		lines[i] = fmt.Sprintf("%s:%d: %s", e.name, f.line, f.text)
		if f.line == 0 {
			lines[i] = e.name + ": " + f.text
		}
	}
	return strings.Join(lines, "\n")
}

// document reads YAML nodes, and gathers their faults so that all are told at once.
type document struct{ FileError }

func (d *document) failf(line int, format string, args ...any) {
	if f := (fault{line, fmt.Sprintf(format, args...)}); !d.full() && !slices.Contains(d.faults, f) {
		d.faults = append(d.faults, f)
	}
}

// full says that no more faults are wanted.
func (d *document) full() bool { return len(d.faults) >= maxFaults }

func (d *document) err() error {
	if len(d.faults) == 0 {
		return nil
	}
	slices.SortStableFunc(d.faults, func(a, b fault) int { return cmp.Compare(a.line, b.line) })
	if d.full() {
		d.faults = append(d.faults, fault{0, "there may be more faults: mend these first"})
	}
	return &d.FileError
}

// parse returns the text's top node, or nil after a fault.
func (d *document) parse(text []byte) *yaml.Node {
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	var top *yaml.Node
	for {
		var next yaml.Node
		switch err := decoder.Decode(&next); {
		case errors.Is(err, io.EOF):
			if top == nil {
				d.failf(0, "the file is empty")
			}
			return top
		case err != nil:
			d.failSyntax(err, text)
			return nil
		case len(next.Content) == 0 || isNull(next.Content[0]):
		case top != nil:
			d.failf(next.Line, "a second document starts here: want one study a file")
			return nil
		case !fewEnough(&next):
			d.failf(0, "the file holds over %d keys and values, with its aliases written out: want fewer", maxValues)
			return nil
		default:
			top = next.Content[0]
		}
	}
}

func (d *document) failSyntax(err error, text []byte) {
	line, reason := 0, strings.TrimPrefix(err.Error(), "yaml: ")
	if found := regexp.MustCompile(`^line (\d+): (.*)`).FindStringSubmatch(reason); found != nil {
		line, _ = strconv.Atoi(found[1]) // digits only
		reason = found[2]
	}
	// The parser's words hide what pasting from a page or a mail leaves behind.
	for _, slip := range []struct{ pattern, reason string }{
		{`(?m)^ *\t\s*[^\s#]`, "indent with spaces, not tabs"},
		{`(?m)^ *\x{a0}|:\x{a0}`, "there is a no-break space: type a plain one"},
		{"(?m)^```", "remove the ``` lines"},
	} {
		if at := regexp.MustCompile(slip.pattern).FindIndex(text); at != nil {
			line, reason = 1+bytes.Count(text[:at[0]], []byte("\n")), slip.reason
		}
	}
	d.failf(line, "not valid YAML: %s", reason)
}

// entry is a key and its value.
type entry struct {
	key   string
	line  int
	value *yaml.Node
}

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Tag == "!!null" }

func resolve(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

// canonical lets keys be written as flags are, or with underscores.
func canonical(key string) string { return strings.ReplaceAll(key, "_", "-") }

// entries returns a mapping's pairs, with each key passed through spell. An
// empty value is an empty mapping.
func (d *document) entries(e entry, spell func(string) string) []entry {
	if e.value.Kind != yaml.MappingNode {
		if !isNull(e.value) {
			d.failf(e.value.Line, "%s: want lines of the form \"key: value\"", e.key)
		}
		return nil
	}
	var all []entry
	lines := map[string]int{}
	for pair := range slices.Chunk(e.value.Content, 2) {
		key := resolve(pair[0])
		next := entry{spell(key.Value), pair[0].Line, resolve(pair[1])}
		earlier, given := lines[next.key]
		switch {
		case key.Kind != yaml.ScalarNode || next.key == "":
			d.failf(next.line, "%s: want a name before the colon", e.key)
		case key.Tag == "!!merge":
			d.failf(next.line, "\"<<\" is not supported: put shared keys in the baseline")
		case given:
			d.failf(next.line, "%s is already given on line %d", next.key, earlier)
		default:
			all, lines[next.key] = append(all, next), next.line
		}
	}
	return all
}

// fields hands each pair of a mapping to the reader of its key.
func (d *document) fields(e entry, readers map[string]func(entry)) {
	for _, field := range d.entries(e, canonical) {
		if read := readers[field.key]; read != nil {
			read(field)
		} else {
			d.failf(field.line, "unknown key %q in %s%s", field.key, e.key, words.Suggest(field.key, sortedKeys(readers)))
		}
	}
}

// items returns a list's items, or a lone value as a list of one.
func items(e entry) []entry {
	if e.value.Kind != yaml.SequenceNode {
		return []entry{e}
	}
	all := make([]entry, len(e.value.Content))
	for i, item := range e.value.Content {
		all[i] = entry{e.key, item.Line, resolve(item)}
	}
	return all
}

// text returns a single value as it is written.
func (d *document) text(e entry) (text string, ok bool) {
	switch {
	case e.value.Kind != yaml.ScalarNode:
		d.failf(e.line, "%s: want a single value", e.key)
	case isNull(e.value) || e.value.Value == "":
		d.failf(e.line, "%s has no value", e.key)
	default:
		return e.value.Value, true
	}
	return "", false
}

// number returns a value from least to most, or least after a fault.
func (d *document) number(e entry, least, most float64) float64 {
	text, ok := d.text(e)
	if !ok {
		return least
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || value < least || value > most {
		d.failf(e.line, "%s is %q: want a number from %s to %s", e.key, text, decimal(least), decimal(most))
		return least
	}
	return value
}

func decimal(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
