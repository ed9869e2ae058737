package check

import (
	"strings"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// Advice for those who use the standard library as they would Go's.

// libraryCall returns a name such as "std/time.stop" if n calls a function of the library, however that is imported.
func (c *reporter) libraryCall(n syntax.Node) string {
	call, ok := syntax.Unparen(n).(*syntax.Apply)
	if !ok || c.result.imports == nil {
		return ""
	}
	v, ok := syntax.Unparen(call.Fn).(*syntax.Var)
	if !ok || c.byName.Lookup(v.Name) != nil {
		return ""
	}
	g, ok := c.result.lookup(name{text: v.Name})
	if !ok || g.module == nil || !strings.HasPrefix(g.module.Name, "std/") {
		return ""
	}
	return g.module.Name + "." + bare(v.Name)
}

func (c *reporter) isTypeOfSync(t *term, text string) bool {
	if t.kind != types.Data || bare(t.name) != text || t.id < firstModuleID {
		return false
	}
	home := c.result.imports.home(int(t.id))
	return home != nil && home.Name == "std/sync"
}

// libraryAdvice is for a type mismatch that comes of the library's differing from Go's.
func (c *reporter) libraryAdvice(n syntax.Node, wanted, got *term) string {
	switch {
	case c.isTypeOfSync(wanted, "Mutex") && c.isTypeOfSync(got, "RWMutex"):
		return "a read-write lock has functions of its own: `writeLock`, `writeUnlock`, `withWriteLock` and `writeCondition`,\n" +
			"and the same for reading"
	case wanted.kind == types.Bool && got.kind == types.Unit:
		return wording.ResultHabits[c.libraryCall(n)]
	}
	return ""
}

// findTakeFromDone notes an action that stands for Go's "<-ctx.Done()". The node is that action, or the arm that it heads.
func (c *reporter) findTakeFromDone(n syntax.Node, action *syntax.Prim) {
	if action.Op == syntax.Take && c.libraryCall(action.Args[0]) == "std/context.done" {
		c.seen.doneTakes = append(c.seen.doneTakes, c.at(n))
	}
}

func (c *reporter) takeFromDone(n syntax.Node) {
	take, isAlone := n.(*syntax.Prim)
	offer, isArm := n.(*syntax.Offer)
	if isArm {
		take = headOf(offer)
	}
	arm := "closed " + c.source(take.Args[0])
	d := c.problem(take, codeNeverGiven, "this `take` never gets a value, since a context's channel is only closed")
	d.Warning = true
	d.Label = "it goes on waiting when the context ends"
	d.Help = "wait for that with an arm: `choose { closed " + wording.Brief(c.source(take.Args[0]), "…") + " -> … }`"
	switch {
	case c.hasComment(take.Span):
	case isAlone:
		d.Fixes = replacement("Wait until it is closed", d.Span, "(choose { "+arm+" -> () })")
	case offer.Pattern == nil:
		d.Fixes = replacement("Wait until it is closed", d.Span, arm)
	}
	c.add(d)
}
