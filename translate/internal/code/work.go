package code

import (
	"context"
	"fmt"
)

// stop is the panic that unwinds a writer.
type stop struct{ error }

// Stopped turns the panic of [Refuse] or [Work.Tick] into an error. It must be deferred.
func Stopped(err *error) {
	switch cause := recover().(type) {
	case nil:
	case stop:
		*err = cause.error
	default:
		panic(cause)
	}
}

// Refuse stops a writer with [ErrLimit].
func Refuse(format string, args ...any) {
	panic(stop{fmt.Errorf("%w: "+format, append([]any{ErrLimit}, args...)...)})
}

// Work stops a writer soon after its context ends.
type Work struct {
	Context context.Context
	ticks   int
}

// Tick belongs wherever work is as long as the program.
func (w *Work) Tick() {
	w.ticks++
	if w.ticks%256 == 1 && w.Context.Err() != nil {
		panic(stop{w.Context.Err()})
	}
}
