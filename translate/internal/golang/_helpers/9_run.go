package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

//#if result

// run runs the main thread and all that it starts, prints its value, and sets the exit status.
func run[T any](thread func() T, format func(T) string) {
	var result T
	//#else
	//| // run runs the main thread and all that it starts, and sets the exit status.
	//| func run(thread func()) {
	//#end
	//#if recurses
	debug.SetMaxStack(math.MaxInt)
	//#end
	var returned atomic.Bool
	body := func() {
		//#if result
		result = thread()
		//#else
		//| thread()
		//#end
		returned.Store(true)
	}
	//#if waits && faults
	go isolate(body)
	//#elif waits
	//| go body()
	//#elif faults
	//| isolate(body)
	//#else
	//| body()
	//#end
	//#if waits
	awaitRest()
	//#end
	if !returned.Load() {
		abort(3, "main never returned")
	}
	//#if result
	printLine(format(result))
	//#end
	//#if faults
	if faults.Load() > 0 {
		abort(3, "a fault was not caught")
	}
	//#end
}

// printLine ends the run if the line cannot be written, as on a full disk.
func printLine(line string) {
	if _, err := fmt.Println(line); err != nil {
		abort(2, err)
	}
}

// abort ends the run in a way that nothing can recover from.
func abort(status int, why ...any) {
	fmt.Fprintln(os.Stderr, why...)
	os.Exit(status)
}

// awaitRest returns once all other goroutines are blocked for good.
func awaitRest() {
	for pause := 100 * time.Microsecond; ; time.Sleep(pause) {
		if pause < 20*time.Millisecond {
			pause += pause / 16
		}
		began := time.Now()
		//#if timed
		changes := alarms.changes.Load()
		if seemsIdle() && !alarmIsSet() && allBlocked() && !alarmIsSet() && alarms.changes.Load() == changes {
			//#else
			//| if seemsIdle() && allBlocked() {
			//#end
			return
		}
		time.Sleep(4 * time.Since(began)) // a look stops all goroutines, so leave them most of the time
	}
}

// seemsIdle asks for the scheduler's estimate, which Go has since 1.26.
func seemsIdle() bool {
	counts := []metrics.Sample{{Name: "/sched/goroutines/running:goroutines"}, {Name: "/sched/goroutines/runnable:goroutines"}}
	metrics.Read(counts)
	return counts[0].Value.Kind() == metrics.KindBad || counts[0].Value.Uint64()+counts[1].Value.Uint64() <= 1
}

// allBlocked reports whether, at one instant, every other goroutine waits for a channel or a lock.
func allBlocked() bool {
	for size := 1024 * runtime.NumGoroutine(); ; size *= 4 {
		stacks := make([]byte, size)
		if n := runtime.Stack(stacks, true); n < size {
			count := func(text string) int { return bytes.Count(stacks[:n], []byte(text)) }
			return count("\n\ngoroutine ") == count(" [chan ")+count(" [select")+count(" [sync.")
		}
	}
}

// An alarm is something that the clock may yet set off, so the run must go on.
type alarm struct {
	isSet func() bool
	//#if timers
	unread chan struct{} // while it holds a tick, nobody waits for the next
	//#end
}

var alarms struct {
	sync.Mutex
	list    []alarm
	changes atomic.Int64
}

func expect(a alarm) {
	alarms.Lock()
	defer alarms.Unlock()
	if len(alarms.list) == cap(alarms.list) {
		alarms.list = slices.DeleteFunc(alarms.list, func(a alarm) bool { return !a.isSet() })
		alarms.list = slices.Grow(alarms.list, len(alarms.list)+16)
	}
	alarms.list = append(alarms.list, a)
	alarms.changes.Add(1)
}

func alarmIsSet() bool {
	alarms.Lock()
	defer alarms.Unlock()
	//#if timers
	return slices.ContainsFunc(alarms.list, func(a alarm) bool { return a.isSet() && len(a.unread) == 0 })
	//#else
	//| return slices.ContainsFunc(alarms.list, func(a alarm) bool { return a.isSet() })
	//#end
}
