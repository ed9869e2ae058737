package check

import (
	"context"

	"github.com/metaphor/metaphor/syntax"
)

// A watch looks now and then at whether work has been cancelled. The zero value never stops any.
type watch struct {
	ctx  context.Context
	work int // since the last look
}

// cancelled is the panic that takes a watch's finding to [FileContext].
type cancelled struct{ error }

// tick counts work, in units of about one node.
func (w *watch) tick(work int) {
	const interval = 512
	w.work += work
	if w.work > interval {
		w.look()
	}
}

func (w *watch) look() {
	w.work = 0
	if w.ctx != nil && w.ctx.Err() != nil {
		panic(cancelled{w.ctx.Err()})
	}
}

// inspect is [syntax.Inspect], for a tree that may be large.
func (w *watch) inspect(n syntax.Node, visit func(syntax.Node) bool) {
	syntax.Inspect(n, func(n syntax.Node) bool {
		w.tick(1)
		return visit(n)
	})
}

// first returns the first node within n that passes a test, or nil.
func (w *watch) first(n syntax.Node, test func(syntax.Node) bool) (found syntax.Node) {
	w.inspect(n, func(n syntax.Node) bool {
		if found == nil && test(n) {
			found = n
		}
		return found == nil
	})
	return found
}
