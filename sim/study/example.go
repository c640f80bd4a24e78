package study

import (
	"context"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"atmsim/docs/examples"
)

// Example is a study file that comes with the program.
type Example struct {
	// File is Name with its extension.
	Name, File string
	Text       []byte
}

// Examples returns the examples, in the order of their names.
func Examples() []Example {
	files, _ := fs.Glob(examples.Studies, "*.yaml") // the pattern is valid
	all := make([]Example, len(files))
	for i, file := range files {
		text, _ := examples.Studies.ReadFile(file) // it was just listed
		all[i] = Example{strings.TrimSuffix(file, ".yaml"), file, text}
	}
	return all
}

// ExampleNames lists the names that FindExample knows.
func ExampleNames() (names []string) {
	for _, e := range Examples() {
		names = append(names, e.Name)
	}
	return names
}

// FindExample takes an example's name, or that of its file.
func FindExample(name string) (Example, error) {
	all := Examples()
	i := slices.IndexFunc(all, func(e Example) bool { return strings.EqualFold(name, e.Name) || strings.EqualFold(name, e.File) })
	if i < 0 {
		return Example{}, fmt.Errorf("there is no example %q%s", name, suggest(name, ExampleNames()))
	}
	return all[i], nil
}

// Load reads the example as a study.
func (e Example) Load(ctx context.Context) (*Study, error) { return parse(ctx, e.File, e.File, e.Text) }
