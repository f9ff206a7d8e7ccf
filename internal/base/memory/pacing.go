package memory

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Prolog makes much garbage around a small heap, so memory is traded for fewer collections.
const (
	gcPercent = 300
	// leastGarbage is how many bytes may pile up between collections, however little is live.
	leastGarbage = 40 << 20
	// goHeapUnit is the heap that Go's pacer takes for the smallest.
	goHeapUnit = 4 << 20
)

// PaceCollector sets when the next collection is due, and does so again after it.
func PaceCollector() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(max(gcPercent, int(100*leastGarbage/max(live[0].Value.Uint64(), goHeapUnit))))
	runtime.AddCleanup(new(*byte), func(struct{}) { PaceCollector() }, struct{}{})
}
