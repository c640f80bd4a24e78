//go:build !linux && !darwin

package filestamp

import "io/fs"

// statusChange is not known here.
func statusChange(fs.FileInfo) int64 { return 0 }
