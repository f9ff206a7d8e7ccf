//go:build unix

package outfile

import (
	"io/fs"
	"os"
	"syscall"
)

// keepOwner does as much as the user may: root can keep the owner, and a member can keep the group.
func keepOwner(file *os.File, old fs.FileInfo) {
	if stat, known := old.Sys().(*syscall.Stat_t); known {
		_ = file.Chown(-1, int(stat.Gid))
		_ = file.Chown(int(stat.Uid), -1)
	}
}
