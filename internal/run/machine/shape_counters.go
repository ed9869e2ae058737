package machine

import (
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/syntax"
)

// A Counter is a parameter of one of the user's functions, which has had many values in a search.
type Counter struct {
	syntax.Span        // of the function
	Function, Variable string
	IsInteger          bool
	Values             int // how many have been seen
}

// BusiestCounter looks at the latest shapes that states have had, and returns the parameter with the most values.
// An integer counts double, since a counter is the likelier cause where a list grows with it.
func (c *Catalog) BusiestCounter() Counter {
	const shapesLookedAt, framesLookedAt = 4096, 16
	type parameter struct {
		function *code.Function
		register int32
	}
	seen := map[parameter]map[uint64]bool{}
	var busiest Counter
	bestScore := 0
	shapes := c.keptShapes[1:]
	for _, s := range shapes[max(0, len(shapes)-shapesLookedAt):] {
		p, _ := c.thaw(s, s.Slots())
		f := innermost(c.machine.analysis, p)
		for depth := 0; f.base > 0 && depth < framesLookedAt; depth++ {
			running := c.machine.program.FunctionAt(f.pc)
			for _, live := range f.own() {
				if running.InLibrary || int(live.Register) >= len(running.Variables) || running.Variables[live.Register] == "" {
					continue
				}
				at, v := parameter{running, live.Register}, p.stack[f.base+live.Register]
				if seen[at] == nil {
					seen[at] = map[uint64]bool{}
				}
				seen[at][c.message(v).Hash] = true
				score := len(seen[at])
				if v.ref == nil {
					score *= 2
				}
				if score > bestScore {
					bestScore = score
					busiest = Counter{running.Span, running.Def, running.Variables[live.Register], v.ref == nil, len(seen[at])}
				}
			}
			f = callerOf(c.machine.analysis, p, f)
		}
	}
	return busiest
}
