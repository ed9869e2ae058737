package ide

import (
	"context"
	"iter"
)

// Cancelled is what a feature panics with once its context has ended. Unwinding leaves no half
// answer to be mistaken for a whole one, and spares every helper an error to pass on.
type Cancelled struct{}

// Poll panics with [Cancelled] if ctx has ended.
func Poll(ctx context.Context) {
	if ctx.Err() != nil {
		panic(Cancelled{})
	}
}

// each ranges over a list that may be as long as a file, polling at every step.
func each[T any](ctx context.Context, list []T) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		for i, element := range list {
			if Poll(ctx); !yield(i, element) {
				return
			}
		}
	}
}

// finished returns the result of work that fails only when its context ends.
func finished[T any](result T, err error) T {
	if err != nil {
		panic(Cancelled{})
	}
	return result
}
