package main

import (
	"fmt"
	"os"
	"sync/atomic"
)

func assert(ok bool) {
	if !ok {
		panic("assertion failed")
	}
}

// try calls f, and catches a panic in it.
func try[T any](f func() T) (ending Ending[T]) {
	defer func() {
		if cause := recover(); cause != nil {
			ending = Failed[T]{reasonFor(cause)}
		}
	}()
	return Returned[T]{f()}
}

// isolate calls f. A panic in it stops this goroutine alone.
func isolate(f func()) {
	defer func() {
		if cause := recover(); cause != nil {
			//#if program
			faults.Add(1)
			//#end
			fmt.Fprintln(os.Stderr, "fault:", cause)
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
	//#if groups
	if cause == "sync: WaitGroup is reused before previous Wait has returned" {
		return "wait group is reused before an earlier await has returned"
	}
	//#end
	return fmt.Sprint(cause)
}
