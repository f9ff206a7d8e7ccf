package main

import (
	"context"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/demonscope/demonscope/internal/base/memory"
	"github.com/demonscope/demonscope/internal/frontend/prolog"
)

// A memoryCap is the room that the system leaves the process. Going past it would kill
// the process, so the default limits shrink to fit, and a run stops short of it.
type memoryCap int64

// fitMemoryCap lowers the limits that are still at their defaults.
func (f *runFlags) fitMemoryCap() memoryCap {
	const (
		leastUseful   = 32 << 20
		bytesPerLevel = 8192 // Of Go's stack, which doubles as it grows.
	)
	f.room = memoryCap(max(memory.Room(os.DirFS("/")), leastUseful))
	if f.maxMemory == prolog.DefaultMaxMemory {
		f.maxMemory = f.room.share(f.maxMemory)
	}
	if f.maxNesting == prolog.DefaultMaxNesting {
		f.maxNesting = min(f.maxNesting, int64(f.room)/bytesPerLevel)
	}
	return f.room
}

// share leaves room for garbage, and for a large array while it is copied.
func (c memoryCap) share(usual int64) int64 {
	if c == 0 {
		return usual
	}
	return min(usual, int64(c)/4>>20<<20)
}

// guard makes the collector work harder near the cap, and cancels a run that still gets too close.
func (c memoryCap) guard(ctx context.Context, cancel context.CancelCauseFunc) {
	if c == memory.Uncapped {
		return
	}
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), int64(c)/2))
	go func() {
		const interval = 10 * time.Millisecond
		taken := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		for ticks := time.Tick(interval); ctx.Err() == nil; <-ticks {
			if metrics.Read(taken); taken[0].Value.Uint64()-taken[1].Value.Uint64() > uint64(c)/4*3 {
				cancel(fmt.Errorf("out of memory: a ulimit or a container leaves this process about %s", humanize.IBytes(uint64(c))))
			}
		}
	}()
}
