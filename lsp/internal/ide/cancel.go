package ide

import (
	"context"
	"iter"

	"github.com/metaphor/metaphor/internal/cancel"
)

// each ranges over a list that may be as long as a file, and stops the feature once ctx has ended.
func each[T any](ctx context.Context, list []T) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		for i, element := range list {
			cancel.Check(ctx)
			if !yield(i, element) {
				return
			}
		}
	}
}

// finished returns the result of work that fails only when its context ends.
func finished[T any](result T, err error) T {
	if err != nil {
		cancel.With(err)
	}
	return result
}
