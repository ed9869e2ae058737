package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// collectSoonerWhenLarge trades time for memory once a command holds much: by default, garbage may double it.
func collectSoonerWhenLarge() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	held := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(held)
	debug.SetMemoryLimit(memoryLimit(int64(held[0].Value.Uint64() + held[1].Value.Uint64())))
	// Look again after the next collection.
	runtime.AddCleanup(new([64]byte), func(struct{}) { collectSoonerWhenLarge() }, struct{}{})
}

// memoryLimit is a fixed room until what is held nearly fills it. Then it grows, or the collector would never rest.
func memoryLimit(held int64) int64 {
	const room = 440 << 20
	return max(room, held+held/3)
}
