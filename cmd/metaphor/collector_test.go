package main

import "testing"

func TestGarbageShrinksAsMoreIsHeld(t *testing.T) {
	for mebibytes, want := range map[int64]int{0: 100, 160: 100, 200: 60, 256: 25, 320: 20, 4096: 20} {
		if got := garbagePercent(mebibytes << 20); got != want {
			t.Errorf("with %d MiB held, garbage may be %d%%, want %d%%", mebibytes, got, want)
		}
	}
}
