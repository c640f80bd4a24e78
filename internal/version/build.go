package version

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"sync"
)

// Build names the code that is running. It is the program's version where that
// pins down a commit. Any number of programs can share any other version, so
// a digest of the executable is added to it.
func Build() (string, error) { return thisBuild() }

var thisBuild = sync.OnceValues(func() (string, error) {
	name := String()
	if strings.Contains(name, "+") && !strings.HasSuffix(name, ".modified") {
		return name, nil
	}
	path, err := Executable()
	if err != nil {
		return "", err
	}
	digest, err := digestProgram(path)
	if err != nil {
		return "", fmt.Errorf("identifying this program: %w", err)
	}
	return name + "/" + digest[:12], nil
})

// goBuildID matches what Go's linker puts at the start of a program: four
// hashes, of which the last is that of all the rest of the file.
const goBuildID = `(Go\x00\x00|Go build ID: ")([\w-]{20}/){3}[\w-]{20}`

// digestProgram reads only the start of a program that has a build ID, since
// reading all of it would cost each run some 40 ms.
func digestProgram(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return "", err
	}
	start := make([]byte, 32<<10) // as far as Go's own tools look
	if _, err := file.ReadAt(start, 0); err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	if !regexp.MustCompile(goBuildID).Match(start) {
		if start, err = io.ReadAll(file); err != nil {
			return "", err
		}
	}
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Append(start, info.Size()))), nil
}
