package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

// run calls program, and ends when no goroutine can move.
func run(program func()) {
	runAndPrint(func(text string) string { return text }, func() string { program(); return "" })
}

// runAndPrint calls program, waits until no goroutine can move, and prints the result.
func runAndPrint[T any](format func(T) string, program func() T) {
	debug.SetMaxStack(math.MaxInt)
	result, ended := make(chan T, 1), make(chan struct{})
	go isolate(func() {
		defer close(ended)
		result <- program()
	})
	awaitRest(ended)
	if len(result) == 0 {
		fmt.Fprintln(os.Stderr, "main never returned")
		os.Exit(3)
	}
	if text := format(<-result); text != "" {
		printLine(text)
	}
	if faults.Load() > 0 {
		fmt.Fprintln(os.Stderr, "a fault was not caught")
		os.Exit(3)
	}
}

// printLine ends the run if the line cannot be written, as on a full disk.
func printLine(line string) {
	if _, err := fmt.Println(line); err != nil {
		abort(2, err)
	}
}

// abort ends the run for a reason that is no fault of the program, so nothing can recover from it.
func abort(status int, why ...any) {
	fmt.Fprintln(os.Stderr, why...)
	os.Exit(status)
}

var timeoutsSet, timeoutsOver atomic.Int64

// awaitRest returns once all other goroutines are blocked for good. To be sure of that it must stop
// them, so it looks only if they seem idle, or after many times as long as a look takes.
func awaitRest(mainEnded <-chan struct{}) {
	const shortest, longest = 100 * time.Microsecond, 50 * time.Millisecond
	looked := time.Now()
	for pause := shortest; ; {
		select {
		case <-mainEnded:
			mainEnded, pause = nil, shortest
		case <-time.After(pause):
			if pause < longest {
				pause *= 2
			}
		}
		over := timeoutsOver.Load()
		due := time.Since(looked) > time.Duration(runtime.NumGoroutine())*200*time.Microsecond
		if timeoutsSet.Load() == over && (due || seemsIdle()) {
			if allBlocked() && timeoutsSet.Load() == over {
				return
			}
			looked = time.Now()
		}
	}
}

// seemsIdle asks for the scheduler's estimate, which Go has since 1.26.
func seemsIdle() bool {
	counts := []metrics.Sample{{Name: "/sched/goroutines/running:goroutines"}, {Name: "/sched/goroutines/runnable:goroutines"}}
	metrics.Read(counts)
	return counts[0].Value.Kind() == metrics.KindUint64 && counts[0].Value.Uint64()+counts[1].Value.Uint64() <= 1
}

// allBlocked reports whether, at one instant, every other goroutine waits on channels.
func allBlocked() bool {
	for size := 1024 * runtime.NumGoroutine(); ; size *= 4 {
		stacks := make([]byte, size)
		if n := runtime.Stack(stacks, true); n < size {
			for _, stack := range bytes.Split(stacks[:n], []byte("\n\ngoroutine "))[1:] {
				_, state, _ := bytes.Cut(stack, []byte("["))
				if !bytes.HasPrefix(state, []byte("chan ")) && !bytes.HasPrefix(state, []byte("select")) {
					return false
				}
			}
			return true
		}
	}
}
