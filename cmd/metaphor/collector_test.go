package main

import "testing"

func TestMemoryLimitLeavesRoomForGarbage(t *testing.T) {
	for held, want := range map[int64]int64{0: 440, 330: 440, 360: 480, 3000: 4000} {
		if got := memoryLimit(held<<20) >> 20; got != want {
			t.Errorf("with %d MiB held, the limit is %d MiB, want %d", held, got, want)
		}
	}
}
