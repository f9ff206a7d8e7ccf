package memory

import (
	"context"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/dustin/go-humanize"
)

// A Cap is the room that the system leaves the process. Going past it would kill
// the process, so the default limits shrink to fit, and a run stops short of it.
type Cap int64

// FindCap measures the room that is left now.
func FindCap() Cap {
	const leastUseful = 32 << 20
	return Cap(max(Room(os.DirFS("/")), leastUseful))
}

// Share lowers a limit so that it leaves room for garbage, and for a large array while it is copied.
func (c Cap) Share(usual int64) int64 {
	if c == 0 {
		return usual
	}
	return min(usual, int64(c)/4>>20<<20)
}

// Guard makes the collector work harder near the cap, and cancels a run that still gets too close.
func (c Cap) Guard(ctx context.Context, cancel context.CancelCauseFunc) {
	if c == Uncapped {
		return
	}
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), int64(c)/2))
	go func() {
		const interval = 10 * time.Millisecond
		taken := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		for ticks := time.Tick(interval); ctx.Err() == nil; <-ticks {
			metrics.Read(taken)
			if taken[0].Value.Uint64()-taken[1].Value.Uint64() > uint64(c)/4*3 {
				cancel(fmt.Errorf("out of memory: a ulimit or a container leaves this process about %s", humanize.IBytes(uint64(c))))
			}
		}
	}()
}
