package main

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"atmsim/internal/version"
)

// wheelTags are Python's names for each platform. The program is static, so it runs
// with any C library of Linux. Go 1.26 needs macOS 12.
var wheelTags = map[platform][]string{
	{"linux", "amd64"}:   {"manylinux_2_17_x86_64", "musllinux_1_1_x86_64"},
	{"linux", "arm64"}:   {"manylinux_2_17_aarch64", "musllinux_1_1_aarch64"},
	{"darwin", "amd64"}:  {"macosx_12_0_x86_64"},
	{"darwin", "arm64"}:  {"macosx_12_0_arm64"},
	{"windows", "amd64"}: {"win_amd64"},
	{"windows", "arm64"}: {"win_arm64"},
}

// wheel packs the Python package in dir with the program and its licences, which
// it takes from the files of p's archive. The format is that of PEP 427.
func (r release) wheel(dir string, p platform, archived []file) (file, error) {
	files, err := gather("", dir, "atmsim/*.py", "atmsim/py.typed")
	if err != nil {
		return file{}, err
	}
	metadata, err := wheelMetadata(filepath.Join(dir, "pyproject.toml"))
	if err != nil {
		return file{}, err
	}
	name := "atmsim-" + version.Release
	info := name + ".dist-info/"
	for _, f := range archived {
		switch f.path {
		case p.program():
			files = append(files, file{"atmsim/bin/" + f.path, f.data, true})
		case licencesFile:
			files = append(files, file{path: info + f.path, data: f.data})
		}
	}
	tags := []byte("Wheel-Version: 1.0\nGenerator: atmsim\nRoot-Is-Purelib: false\n")
	for _, tag := range wheelTags[p] {
		tags = fmt.Appendf(tags, "Tag: py3-none-%s\n", tag)
	}
	files = append(files,
		file{path: info + "METADATA", data: metadata},
		file{path: info + "WHEEL", data: tags},
		file{path: info + "entry_points.txt", data: []byte("[console_scripts]\natmsim = atmsim.__main__:main\n")})
	var record []byte
	for _, f := range files {
		digest := sha256.Sum256(f.data)
		record = fmt.Appendf(record, "%s,sha256=%s,%d\n", f.path, base64.RawURLEncoding.EncodeToString(digest[:]), len(f.data))
	}
	files = append(files, file{path: info + "RECORD", data: fmt.Appendf(record, "%sRECORD,,\n", info)})
	data, err := r.zip("", files)
	return file{path: fmt.Sprintf("%s-py3-none-%s.whl", name, strings.Join(wheelTags[p], ".")), data: data}, err
}

// wheelMetadata restates what pyproject.toml says of the package.
func wheelMetadata(path string) ([]byte, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	// A string or a list of strings, on one line of TOML, is JSON too.
	value := func(key string) []byte {
		line := regexp.MustCompile(`(?m)^` + key + ` = .*`).Find(text)
		return []byte(strings.TrimPrefix(string(line), key+" = "))
	}
	var number, summary, python string
	var needs, gym []string
	if err := errors.Join(
		json.Unmarshal(value("version"), &number), json.Unmarshal(value("description"), &summary),
		json.Unmarshal(value("requires-python"), &python),
		json.Unmarshal(value("dependencies"), &needs), json.Unmarshal(value("gym"), &gym),
	); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if number != version.Release {
		return nil, fmt.Errorf("%s has version %s, and the program %s", path, number, version.Release)
	}
	out := fmt.Appendf(nil, "Metadata-Version: 2.1\nName: atmsim\nVersion: %s\nSummary: %s\nRequires-Python: %s\nProvides-Extra: gym\n", number, summary, python)
	for _, need := range needs {
		out = fmt.Appendf(out, "Requires-Dist: %s\n", need)
	}
	for _, need := range gym {
		out = fmt.Appendf(out, "Requires-Dist: %s; extra == \"gym\"\n", need)
	}
	return out, nil
}
