// Package memory paces the garbage collector, and keeps this process within any cap that the system puts on its memory.
// Go cannot recover from reaching a cap, so the limits on input must lie below it.
package memory

import (
	"io/fs"
	"math"
	"path"
	"strconv"
	"strings"
)

// Uncapped is the room where no cap is known, as on any system but Linux.
const Uncapped = math.MaxInt64

// Room returns how many more bytes the process may take, by ulimit -v, ulimit -d and its control groups.
// It reads /proc and /sys below root.
func Room(root fs.FS) int64 {
	room, limits := int64(Uncapped), read(root, "proc/self/limits")
	for limit, used := range map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"} {
		if bytes, capped := numberAfter(limits, limit); capped {
			kilobytes, _ := numberAfter(read(root, "proc/self/status"), used)
			room = min(room, (bytes-kilobytes<<10)/2) // Threads and the runtime reserve much that they never use.
		}
	}
	for line := range strings.Lines(read(root, "proc/self/cgroup")) {
		switch fields := strings.SplitN(strings.TrimSpace(line), ":", 3); {
		case len(fields) < 3:
		case fields[1] == "":
			room = min(room, groupLimit(root, "sys/fs/cgroup", fields[2], "memory.max"))
		case fields[1] == "memory":
			room = min(room, groupLimit(root, "sys/fs/cgroup/memory", fields[2], "memory.limit_in_bytes"))
		}
	}
	return max(room, 0)
}

// groupLimit returns the least limit of a control group and those above it.
func groupLimit(root fs.FS, mount, group, file string) int64 {
	const none = 1 << 60 // The first version writes a huge number for none.
	limit := int64(Uncapped)
	for group = path.Clean("/" + group); ; group = path.Dir(group) {
		if bytes, found := numberAfter(read(root, path.Join(mount, group, file)), ""); found && bytes < none {
			limit = min(limit, bytes)
		}
		if group == "/" {
			return limit
		}
	}
}

// read returns nothing for a file that this system lacks.
func read(root fs.FS, name string) string {
	data, _ := fs.ReadFile(root, name)
	return string(data)
}

func numberAfter(text, label string) (number int64, found bool) {
	_, rest, _ := strings.Cut(text, label)
	for word := range strings.FieldsSeq(rest) {
		number, err := strconv.ParseInt(word, 10, 64)
		return number, err == nil
	}
	return 0, false
}
