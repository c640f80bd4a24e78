package main

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const (
	licencesFile = "THIRD_PARTY_LICENCES.txt"
	// pageLicences holds those of the scripts and maps that the program embeds in its pages.
	pageLicences = "cmd/atmsim/internal/report/web/third_party/licences"
)

var licenceName = regexp.MustCompile(`(?i)^((un)?licen[cs]e|copying|copyright|notice|patents)([-_].*)?(\.(txt|md|rst|mit|bsd|apache))?$`)

// notices maps a title, such as "gonum.org/v1/gonum v0.17.0: LICENSE", to its text.
type notices map[string][]byte

// licencesFor gathers the licence of everything that p's program holds.
func licencesFor(p platform) (file, error) {
	all := notices{}
	packages, err := p.goTool("list", "-deps", "-f",
		"{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}\t{{$.Dir}}{{end}}{{end}}", programPackage)
	if err != nil {
		return file{}, err
	}
	for line := range strings.Lines(string(packages)) {
		if fields := strings.Split(strings.TrimSpace(line), "\t"); len(fields) == 3 {
			if err := all.add(fields[0], fields[1], fields[2]); err != nil {
				return file{}, err
			}
		}
	}
	if err := all.addGo(p); err != nil {
		return file{}, err
	}
	scripts, err := gather("", pageLicences, "*.txt")
	if err != nil {
		return file{}, err
	}
	for _, f := range scripts {
		all[strings.TrimSuffix(f.path, ".txt")+", in the pages"] = f.data
	}

	text := []byte("atmsim holds the following works of others, each under the terms given with it.\n")
	rule := strings.Repeat("=", 79)
	for _, title := range slices.Sorted(maps.Keys(all)) {
		text = fmt.Appendf(text, "\n%s\n%s\n%s\n\n%s\n", rule, title, rule, bytes.TrimRight(all[title], "\r\n"))
	}
	return file{path: licencesFile, data: text}, nil
}

// add takes the licences that cover a package: those from its folder up to its
// module's root. A package with none may not be handed out.
func (n notices) add(module, root, dir string) error {
	found := false
	for ; len(dir) >= len(root); dir = filepath.Dir(dir) {
		paths, err := licencesIn(dir)
		if err != nil {
			return err
		}
		for _, path := range paths {
			title := module + ": " + filepath.ToSlash(path[len(root)+1:])
			if n[title], err = os.ReadFile(path); err != nil {
				return err
			}
			found = true
		}
	}
	if !found {
		return fmt.Errorf("%s has no licence file", module)
	}
	return nil
}

// licencesIn lists the licence files of dir, and all of its folder of others' licences, as gonum keeps.
func licencesIn(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	var paths []string
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		switch {
		case entry.IsDir() && strings.HasSuffix(strings.ToUpper(entry.Name()), "LICENSES"):
			inner, err := os.ReadDir(path)
			if err != nil {
				return nil, err
			}
			for _, e := range inner {
				if !e.IsDir() {
					paths = append(paths, filepath.Join(path, e.Name()))
				}
			}
		case !entry.IsDir() && licenceName.MatchString(entry.Name()) && filepath.Ext(path) != ".go":
			paths = append(paths, path)
		}
	}
	return paths, err
}

// addGo takes the licence of the runtime and the standard library.
func (n notices) addGo(p platform) error {
	out, err := p.goTool("env", "GOVERSION", "GOROOT")
	if err != nil {
		return err
	}
	release, root, _ := strings.Cut(strings.TrimSpace(string(out)), "\n")
	for _, dir := range []string{root, filepath.Dir(root)} { // Homebrew keeps it one folder up
		if text, err := os.ReadFile(filepath.Join(dir, "LICENSE")); err == nil {
			n["The Go runtime and standard library, "+strings.TrimSpace(release)] = text
			return nil
		}
	}
	return fmt.Errorf("%s holds no LICENSE: build with a Go release from go.dev", root)
}
