package filestamp

import (
	"io/fs"
	"syscall"
)

// statusChange is the file's ctime, which no program can set.
func statusChange(info fs.FileInfo) int64 { return info.Sys().(*syscall.Stat_t).Ctim.Nano() }
