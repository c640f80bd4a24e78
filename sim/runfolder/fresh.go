package runfolder

import (
	"errors"
	"io/fs"
	"os"
	"strconv"
)

// Fresh makes the first of the folders prefix-1, prefix-2 and so on that does
// not exist, and returns its name.
func Fresh(prefix string) (string, error) {
	for n := 1; ; n++ {
		dir := prefix + "-" + strconv.Itoa(n)
		if err := os.Mkdir(dir, 0o777); !errors.Is(err, fs.ErrExist) {
			return dir, err
		}
	}
}
