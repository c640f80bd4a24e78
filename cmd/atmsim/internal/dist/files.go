package main

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// file is one member of an archive or a package, or one of those themselves.
type file struct {
	// path has slashes.
	path       string
	data       []byte
	executable bool
}

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

func (f file) writeUnder(dir string) error {
	target := filepath.Join(dir, filepath.FromSlash(f.path))
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	return os.WriteFile(target, f.data, f.mode())
}

func sorted(files []file) []file {
	return slices.SortedFunc(slices.Values(files), func(a, b file) int { return strings.Compare(a.path, b.path) })
}

// gather reads the files of dir that match the patterns, each of which must
// match one, and puts them in the folder into.
func gather(into, dir string, patterns ...string) ([]file, error) {
	var files []file
	for _, pattern := range patterns {
		names, _ := fs.Glob(os.DirFS(dir), pattern)
		if len(names) == 0 {
			return nil, fmt.Errorf("%s holds no %s", dir, pattern)
		}
		for _, name := range names {
			data, err := fs.ReadFile(os.DirFS(dir), name)
			if err != nil {
				return nil, err
			}
			files = append(files, file{path: path.Join(into, name), data: data})
		}
	}
	return files, nil
}

// completionFiles names each shell's script as that shell looks for it.
var completionFiles = map[string]string{"bash": "atmsim.bash", "zsh": "_atmsim", "fish": "atmsim.fish", "powershell": "atmsim.ps1"}

// commonFiles are those of every platform. The program for this machine writes
// its own manual pages and completions.
func (r release) commonFiles(host platform) ([]file, error) {
	files, err := gather("", ".", "README.md", "docs/*.md", "docs/*.png", "docs/examples/*.yaml", "python/examples/*.py", "python/examples/*.ipynb")
	if err != nil {
		return nil, err
	}
	program, err := r.compile(host)
	if err != nil {
		return nil, err
	}
	for shell, name := range completionFiles {
		script, err := output(nil, program, "completion", shell)
		if err != nil {
			return nil, err
		}
		files = append(files, file{path: "completions/" + name, data: script})
	}
	dir := filepath.Join(r.work, "man")
	if _, err := output(nil, program, "manual", dir, r.time.Format(time.DateOnly)); err != nil {
		return nil, err
	}
	pages, err := gather("man/man1", dir, "*.1")
	return append(files, pages...), err
}

// filesFor lists what p's archive holds.
func (r release) filesFor(p platform, common []file) ([]file, error) {
	built, err := r.compile(p)
	if err != nil {
		return nil, err
	}
	program, err := os.ReadFile(built)
	if err != nil {
		return nil, err
	}
	licences, err := licencesFor(p)
	if err != nil {
		return nil, err
	}
	files := append(slices.Clone(common), file{p.program(), program, true}, licences)
	if p.os != "linux" {
		return sorted(files), nil
	}
	services, err := gather("", "packaging", "systemd/atmsim*", "etc/*.env")
	return sorted(append(files, services...)), err
}
