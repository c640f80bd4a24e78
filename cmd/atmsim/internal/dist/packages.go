package main

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"atmsim/internal/version"
)

// content is a file or a folder of a package, as nfpm takes it.
type content struct {
	Source string `yaml:"src,omitempty"`
	Target string `yaml:"dst"`
	Type   string `yaml:"type,omitempty"`
	// Packager limits it to the deb or the rpm.
	Packager string `yaml:"packager,omitempty"`
	Info     struct {
		Mode fs.FileMode `yaml:"mode"`
	} `yaml:"file_info"`
}

const docFolder = "/usr/share/doc/atmsim"

// ownFolders are listed so that rpm removes them with the package.
var ownFolders = []string{
	"/etc/atmsim", "/usr/share/atmsim", "/usr/share/atmsim/examples",
	docFolder, docFolder + "/docs", docFolder + "/docs/examples", docFolder + "/python", docFolder + "/python/examples",
}

// places says where a package installs a file of the archive.
func places(f file) []content {
	folder, name := path.Split(f.path)
	at := func(target, kind, packager string) content {
		c := content{Target: target, Type: kind, Packager: packager}
		c.Info.Mode = f.mode()
		return c
	}
	only := func(target string) []content { return []content{at(target, "", "")} }
	switch {
	case f.executable:
		return only("/usr/bin/" + name)
	case folder == "man/man1/":
		return only("/usr/share/" + f.path)
	case name == completionFiles["bash"]:
		return only("/usr/share/bash-completion/completions/atmsim")
	case name == completionFiles["fish"]:
		return only("/usr/share/fish/vendor_completions.d/" + name)
	case name == completionFiles["zsh"]:
		return []content{at("/usr/share/zsh/vendor-completions/"+name, "", "deb"), at("/usr/share/zsh/site-functions/"+name, "", "rpm")}
	case name == completionFiles["powershell"]:
		return nil
	case f.path == "systemd/atmsim.conf":
		return only("/usr/lib/sysusers.d/" + name)
	case folder == "systemd/":
		return only("/usr/lib/systemd/system/" + name)
	case folder == "etc/":
		settings := at("/etc/atmsim/"+name, "config|noreplace", "")
		settings.Info.Mode = 0o600 // it may come to hold a password, and systemd reads it as root
		return []content{settings}
	case folder == "docs/examples/": // small systems leave /usr/share/doc out
		return append(only("/usr/share/atmsim/examples/"+name), at(docFolder+"/"+f.path, "", ""))
	}
	return only(docFolder + "/" + f.path)
}

// packages has nfpm build the deb and the rpm.
func (r release) packages(nfpm string, p platform, files []file) ([]file, error) {
	dir := filepath.Join(r.work, "packages-"+p.arch)
	contents, err := stage(filepath.Join(dir, "files"), files)
	if err != nil {
		return nil, err
	}
	description, err := os.ReadFile("packaging/nfpm.yaml")
	if err != nil {
		return nil, err
	}
	rest, err := yaml.Marshal(struct {
		Version, Arch string
		Mtime         time.Time
		Contents      []content
	}{version.Release, p.arch, r.time, contents})
	if err != nil {
		return nil, err
	}
	config := file{path: "nfpm.yaml", data: append(description, rest...)}
	if err := config.writeUnder(dir); err != nil {
		return nil, err
	}
	env := []string{fmt.Sprint("SOURCE_DATE_EPOCH=", r.time.Unix()), "TZ=UTC"}
	for _, packager := range []string{"deb", "rpm"} {
		if _, err := output(env, nfpm, "package", "--config", filepath.Join(dir, config.path), "--packager", packager, "--target", dir); err != nil {
			return nil, err
		}
	}
	return gather("", dir, "*.deb", "*.rpm")
}

// stage writes files under dir, for nfpm to read.
func stage(dir string, files []file) ([]content, error) {
	var contents []content
	for _, folder := range ownFolders {
		c := content{Target: folder, Type: "dir"}
		c.Info.Mode = 0o755
		contents = append(contents, c)
	}
	for _, f := range files {
		if strings.HasPrefix(f.path, "man/") {
			data, err := gzipped(f.data)
			if err != nil {
				return nil, err
			}
			f = file{path: f.path + ".gz", data: data}
		}
		if err := f.writeUnder(dir); err != nil {
			return nil, err
		}
		for _, c := range places(f) {
			c.Source = filepath.Join(dir, filepath.FromSlash(f.path))
			contents = append(contents, c)
		}
	}
	return contents, nil
}
