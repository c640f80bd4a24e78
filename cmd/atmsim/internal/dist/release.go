package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"atmsim/internal/version"
)

const programPackage = "atmsim/cmd/atmsim"

type platform struct{ os, arch string }

func parsePlatforms(list string) ([]platform, error) {
	var platforms []platform
	for name := range strings.FieldsSeq(cmp.Or(strings.TrimSpace(list), allPlatforms)) {
		if !slices.Contains(strings.Fields(allPlatforms), name) {
			return nil, fmt.Errorf("no platform %q: want some of %s", name, allPlatforms)
		}
		system, arch, _ := strings.Cut(name, "/")
		if p := (platform{system, arch}); !slices.Contains(platforms, p) {
			platforms = append(platforms, p)
		}
	}
	return platforms, nil
}

func (p platform) program() string {
	if p.os == "windows" {
		return "atmsim.exe"
	}
	return "atmsim"
}

// goTool runs the go command for p, with each setting that changes a program's bytes pinned.
func (p platform) goTool(args ...string) ([]byte, error) {
	return output([]string{
		"GOOS=" + p.os, "GOARCH=" + p.arch, "CGO_ENABLED=0", "GOAMD64=v1", "GOARM64=v8.0",
		"GOFLAGS=-mod=readonly", "GOWORK=off", "GOEXPERIMENT=", "GOFIPS140=off",
	}, "go", args...)
}

// output runs a program with more in its environment.
func output(env []string, program string, args ...string) ([]byte, error) {
	var messages bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), &messages
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w\n%s", program, strings.Join(args, " "), err, &messages)
	}
	return out, nil
}

// release is what is being built.
type release struct {
	// commit is empty outside a Git checkout.
	commit string
	// time is that of every file: the commit's.
	time time.Time
	// work is a folder for scratch files.
	work string
}

// undated stands for the time of a tree with no commit. It is the earliest that a zip file can hold.
var undated = time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)

func findRelease(work string) (release, error) {
	if _, err := os.Stat(".git"); errors.Is(err, fs.ErrNotExist) {
		log.Print("this is no Git checkout, so the program will name its release but no commit")
		return release{time: undated, work: work}, nil
	}
	head, err := output(nil, "git", "show", "--no-patch", "--no-show-signature", "--format=%H %ct")
	if err != nil {
		return release{}, err
	}
	revision, stamp, _ := strings.Cut(strings.TrimSpace(string(head)), " ")
	seconds, err := strconv.ParseInt(stamp, 10, 64)
	if err != nil {
		return release{}, fmt.Errorf("the commit's time: %w", err)
	}
	changes, err := output(nil, "git", "status", "--porcelain", "--untracked-files=normal")
	if err != nil {
		return release{}, err
	}
	if len(changes) > 0 {
		log.Print("the tree differs from its commit, and the program's version will say so")
	}
	return release{version.Commit(revision, len(changes) > 0), time.Unix(seconds, 0).UTC(), work}, nil
}

// compile returns the path of the program for p.
func (r release) compile(p platform) (string, error) {
	path := filepath.Join(r.work, p.os+"-"+p.arch, p.program())
	_, err := p.goTool("build", "-trimpath", "-buildvcs=false", "-o", path,
		"-ldflags=-s -w -X atmsim/internal/version.commit="+r.commit, programPackage)
	return path, err
}
