package check

import (
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
)

// A meter counts work, and stops it soon after its context ends.
type meter struct{ cancel.Meter }

// inspect is [syntax.Inspect], for a tree that may be large.
func (work *meter) inspect(n syntax.Node, visit func(syntax.Node) bool) {
	syntax.Inspect(n, func(n syntax.Node) bool {
		work.Tick(1)
		return visit(n)
	})
}

// first returns the first node within n that passes a test, or nil.
func (work *meter) first(n syntax.Node, test func(syntax.Node) bool) (found syntax.Node) {
	work.inspect(n, func(n syntax.Node) bool {
		if found == nil && test(n) {
			found = n
		}
		return found == nil
	})
	return found
}
