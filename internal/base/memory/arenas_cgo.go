//go:build linux && cgo

package memory

import (
	"os"
	"syscall"
)

// RestartWithOneArena starts the program again under ulimit -v, with one arena for malloc. Otherwise the C library
// reserves 64 MiB of addresses for each thread, whenever Go adds one, so the room that was measured at the start could vanish.
// Only the environment can tell it so, and the fewer threads there are by then, the better.
func RestartWithOneArena() {
	const arenas, unlimited = "MALLOC_ARENA_MAX", ^uint64(0)
	var limit syscall.Rlimit
	if _, chosen := os.LookupEnv(arenas); chosen || syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur == unlimited {
		return
	}
	if program, err := os.Executable(); err == nil {
		_ = syscall.Exec(program, os.Args, append(os.Environ(), arenas+"=1")) // If that fails, this process goes on.
	}
}
