// Command dist builds the release's archives, packages and wheels. Run it from the top of
// the repository, through "make dist". The same commit and the same Go release
// give the same bytes: no time, path, owner or file mode of the machine gets in.
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

const allPlatforms = "linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64"

func main() {
	log.SetFlags(0)
	log.SetPrefix("dist: ")
	out := flag.String("out", "dist", "`DIR` for the files; those of an earlier build are removed")
	nfpm := flag.String("nfpm", "bin/nfpm", "the nfpm `PROGRAM`")
	names := flag.String("platforms", "", "build only these, of: "+allPlatforms)
	flag.Parse()
	platforms, err := parsePlatforms(*names)
	if err == nil {
		err = build(platforms, *nfpm, *out)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// build leaves out as it was until every file is ready.
func build(platforms []platform, nfpm, out string) error {
	work, err := os.MkdirTemp("", "atmsim-dist-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	r, err := findRelease(work)
	if err != nil {
		return err
	}
	common, err := r.commonFiles(platform{runtime.GOOS, runtime.GOARCH})
	if err != nil {
		return err
	}
	var products []file
	for _, p := range platforms {
		log.Printf("building %s/%s", p.os, p.arch)
		files, err := r.filesFor(p, common)
		if err != nil {
			return err
		}
		archive, err := r.archive(p, files)
		if err != nil {
			return err
		}
		wheel, err := r.wheel("python", p, files)
		if err != nil {
			return err
		}
		products = append(products, archive, wheel)
		if p.os == "linux" {
			packages, err := r.packages(nfpm, p, files)
			if err != nil {
				return err
			}
			products = append(products, packages...)
		}
	}
	return publish(out, products)
}

const checksumsFile = "SHA256SUMS"

// publish replaces the files that an earlier build listed in dir, and no others.
func publish(dir string, products []file) error {
	earlier, err := os.ReadFile(filepath.Join(dir, checksumsFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for line := range strings.Lines(string(earlier)) {
		if _, name, _ := strings.Cut(strings.TrimSpace(line), "  "); strings.HasPrefix(name, "atmsim") && name == filepath.Base(name) {
			if err := os.Remove(filepath.Join(dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	var sums []byte
	for _, f := range sorted(products) {
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(f.data), f.path)
	}
	for _, f := range append(products, file{path: checksumsFile, data: sums}) {
		if err := f.writeUnder(dir); err != nil {
			return err
		}
		fmt.Println(filepath.Join(dir, f.path))
	}
	return nil
}
