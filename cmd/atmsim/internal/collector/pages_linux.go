package collector

import (
	"runtime/debug"

	"golang.org/x/sys/unix"

	"atmsim/internal/memory"
)

// hugeHeap covers the heap of a record French day. Beyond it, the first touch of
// each page is a small part of the work.
const hugeHeap = 160 << 20

// UseHugePages asks the kernel to back the start of the heap with huge pages, which
// most distributions do only on request. A short run otherwise spends a tenth of its
// time on page faults. The memory is not touched, and costs nothing until it is used.
// Call it before any guard on memory starts, which would count it.
func UseHugePages() {
	if memory.AddressesLimited() {
		return
	}
	_ = unix.Madvise(make([]byte, hugeHeap), unix.MADV_HUGEPAGE) // only advice
	debug.FreeOSMemory()                                         // the heap keeps the addresses, and the kernel the advice
}
