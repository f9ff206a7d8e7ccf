//go:build !linux || !cgo

package memory

// RestartWithOneArena has nothing to do without Linux's C library.
func RestartWithOneArena() {}
