package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// collectSoonerWhenLarge trades time for memory once a command holds much: by default, garbage may double it.
func collectSoonerWhenLarge() {
	const large, percent = 128 << 20, 20
	held := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/stack:bytes"}}
	metrics.Read(held)
	switch {
	case os.Getenv("GOGC") != "":
	case held[0].Value.Uint64()+held[1].Value.Uint64() > large:
		debug.SetGCPercent(percent)
	default: // look again after the next collection
		runtime.AddCleanup(new([64]byte), func(struct{}) { collectSoonerWhenLarge() }, struct{}{})
	}
}
