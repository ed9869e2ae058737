package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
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

func feed[A, B any](numbers *List[A], jobs chan A, stop chan B) {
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

func worker[T any](jobs, results chan int, stop chan T) {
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

func main() {
	runAndPrint(strconv.Itoa, func() int {
		jobs := make(chan int)
		results := make(chan int)
		stop := make(chan struct{})
		go isolate(func() { feed(listOf(1, 2, 3), jobs, stop) })
		go isolate(func() { worker(jobs, results, stop) })
		go isolate(func() { worker(jobs, results, stop) })
		first := <-results
		close(stop)
		return first
	})
}

// The rest is what Go needs in order to behave as the source does.

// A List never changes, so lists can share their tails. The empty one is nil.
type List[T any] struct {
	Head T
	Tail *List[T]
}

func listOf[T any](items ...T) (list *List[T]) {
	for i := len(items) - 1; i >= 0; i-- {
		list = &List[T]{items[i], list}
	}
	return list
}

// isolate calls f. A panic in it stops this goroutine alone, and makes the exit status 3.
func isolate(f func()) {
	defer func() {
		if cause := recover(); cause != nil {
			faults.Add(1)
			fmt.Fprintln(os.Stderr, "fault:", reasonFor(cause))
		}
	}()
	f()
}

// faults counts the panics that nothing has dealt with.
var faults atomic.Int64

func reasonFor(cause any) string {
	if err, ok := cause.(error); ok {
		switch err.Error() {
		case "runtime error: integer divide by zero":
			return "division by zero"
		case "send on closed channel":
			return "give to a closed channel"
		case "close of closed channel":
			return "close of a closed channel"
		}
	}
	return fmt.Sprint(cause)
}

// times is x * y, but it panics where that would wrap round.
func times(x, y int) int {
	product := x * y
	if x != 0 && product/x != y || x == -1 && y == math.MinInt64 {
		panic("overflow")
	}
	return product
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
