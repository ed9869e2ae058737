package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// collectSoonerWhenLarge trades time for memory once a command holds much: by default, garbage may double it.
func collectSoonerWhenLarge() {
	if os.Getenv("GOGC") != "" {
		return
	}
	held := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/stack:bytes"}}
	metrics.Read(held)
	debug.SetGCPercent(garbagePercent(int64(held[0].Value.Uint64() + held[1].Value.Uint64())))
	// Look again after the next collection.
	runtime.AddCleanup(new([64]byte), func(struct{}) { collectSoonerWhenLarge() }, struct{}{})
}

// garbagePercent lets garbage fill what is left of a fixed room, within bounds.
func garbagePercent(held int64) int {
	const room, least, most = 320 << 20, 20, 100
	return int(min(max(100*(room-held)/max(held, 1), least), most))
}
