package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/metrics"
	"strconv"
	"sync/atomic"
	"time"
)

// A pool of workers that is cancelled after its first result, as with Go's context.
// Closing `stop` reaches everyone at once. Each give also listens for it, or it would leak.
//
// outcome: 1
// outcome: 4

func feed[T any](numbers *List[T], jobs chan T, stop chan struct{}) {
	for {
		if numbers == nil {
			close(jobs)
			return
		}
		n, rest := numbers.Head, numbers.Tail
		select {
		case jobs <- n:
			numbers = rest
		case <-stop:
			return
		}
	}
}

func worker(jobs, results chan int, stop chan struct{}) {
	for {
		select {
		case n, ok := <-jobs:
			if !ok {
				return
			}
			n2 := times(n, n)
			select {
			case results <- n2:
			case <-stop:
				return
			}
		case <-stop:
			return
		}
	}
}

func mainThread() int {
	jobs := make(chan int)
	results := make(chan int)
	stop := make(chan struct{})
	go isolate(func() { feed(listOf(1, 2, 3), jobs, stop) })
	go isolate(func() { worker(jobs, results, stop) })
	go isolate(func() { worker(jobs, results, stop) })
	first := <-results
	close(stop)
	return first
}

// ---- Helpers: what the source's language and library have, and Go's do not.

// A List never changes, so lists can share their tails. The empty one is nil.
type List[T any] struct {
	Head T
	Tail *List[T]
}

func cons[T any](head T, tail *List[T]) *List[T] { return &List[T]{head, tail} }

func listOf[T any](items ...T) (list *List[T]) {
	for i := len(items) - 1; i >= 0; i-- {
		list = cons(items[i], list)
	}
	return list
}

// times is x * y, but it panics where that would wrap round.
func times(x, y int) int {
	product := x * y
	if x != 0 && product/x != y || x == -1 && y == math.MinInt64 {
		panic("overflow")
	}
	return product
}

// isolate calls f. A panic in it stops this goroutine alone.
func isolate(f func()) {
	defer func() {
		if cause := recover(); cause != nil {
			faults.Add(1)
			fmt.Fprintln(os.Stderr, "fault:", cause)
		}
	}()
	f()
}

// faults counts the panics that nothing has dealt with.
var faults atomic.Int64

// ---- The harness: it makes a run end as it does in `metaphor run`.

func main() { run(mainThread, strconv.Itoa) }

// run runs the main thread and all that it starts, prints its value, and sets the exit status.
func run[T any](thread func() T, format func(T) string) {
	var result T
	var returned atomic.Bool
	body := func() {
		result = thread()
		returned.Store(true)
	}
	go isolate(body)
	awaitRest()
	if !returned.Load() {
		abort(3, "main never returned")
	}
	printLine(format(result))
	if faults.Load() > 0 {
		abort(3, "a fault was not caught")
	}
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
		if seemsIdle() && allBlocked() {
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
