package batch

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// openForWriting spots a copy that has stalled: Linux refuses a read lease on a
// file that any process has open for writing. It is false where there is no
// telling, as for another user's file.
func openForWriting(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var system unix.Statfs_t
	if unix.Fstatfs(int(file.Fd()), &system) != nil {
		return false
	}
	// A network file system refuses leases for reasons of its own.
	switch uint32(system.Type) {
	case unix.EXT4_SUPER_MAGIC, unix.XFS_SUPER_MAGIC, unix.BTRFS_SUPER_MAGIC, unix.TMPFS_MAGIC, unix.OVERLAYFS_SUPER_MAGIC:
		_, err = unix.FcntlInt(file.Fd(), unix.F_SETLEASE, unix.F_RDLCK) // closing the file ends the lease
		return errors.Is(err, unix.EAGAIN)
	}
	return false
}
