package check

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// primitive returns the type of a keyword with its operands. Each case names the paper's rule.
func (c *checker) primitive(e *syntax.Prim, hint *term) *term {
	if !e.Op.In(c.calculus) {
		c.report.wrongPrimitive(e)
		return c.errorType()
	}
	if (e.Op == syntax.Give || e.Op == syntax.Take) && c.namesEnd(e.Args[len(e.Args)-1]) {
		return c.action(e)
	}
	switch e.Op {
	// Figure 12.
	case syntax.Inl: // Inl
		return c.newTerm(types.Sum, c.infer(e.Args[0]), c.fresh())
	case syntax.Inr:
		return c.newTerm(types.Sum, c.fresh(), c.infer(e.Args[0]))
	case syntax.Roll: // Roll
		return c.roll(e, hint)
	case syntax.Unroll: // Unroll
		return c.unroll(e)

	// Figure 5, and Figure 19 for choice.
	case syntax.NewCh: // NewCh
		return c.newTerm(types.Chan, c.fresh())
	case syntax.NewChOf: // NewCh-Bounded, which the paper lacks
		c.expr(e.Args[0], expectation{typ: intTerm, role: asCapacity, by: e})
		return c.newTerm(types.Chan, c.fresh())
	case syntax.Fork: // Fork
		c.expr(e.Args[0], expectation{typ: unitTerm, role: asForked, by: e})
		return unitTerm
	case syntax.Give: // Give
		return c.deliver(e, c.newTerm(types.Chan, c.fresh()))
	case syntax.Take: // Take
		return c.received(e, c.reference(e, e.Args[0], c.newTerm(types.Chan, c.fresh())).args[0])
	case syntax.Choose: // Choose
		left := c.reference(e, e.Args[0], c.newTerm(types.Chan, c.fresh()))
		right := c.reference(e, e.Args[1], c.newTerm(types.Chan, c.fresh()))
		return c.received(e, c.newTerm(types.Sum, left.args[0], right.args[0]))

	// Figure 8, with the results of Figure 15.
	case syntax.Spawn: // Sync-Spawn, which is Spawn where the R is Unit
		return c.spawn(e)
	case syntax.Send: // Send
		return c.deliver(e, c.addressOf(c.newActor()))
	case syntax.Receive: // Recv
		return c.actor.mailbox
	case syntax.Self: // Sync-Self
		return c.addressOf(c.actor)
	case syntax.Wait: // Sync-Wait
		c.report.sawAwaited(e.Args[0])
		return c.reference(e, e.Args[0], c.addressOf(c.newActor())).args[1]
	}
	panic(unhandled(e.Op))
}

func (c *checker) addressOf(a *actor) *term { return c.newTerm(types.Actor, a.mailbox, a.result) }

// reference checks an operand that must be a channel or an actor, as the skeleton is, and returns its type.
func (c *checker) reference(e *syntax.Prim, operand syntax.Expr, skeleton *term) *term {
	t, _ := c.tryReference(e, operand, skeleton)
	return t
}

func (c *checker) tryReference(e *syntax.Prim, operand syntax.Expr, skeleton *term) (*term, bool) {
	found := c.infer(operand)
	c.noteWanted(operand, skeleton)
	if !c.unify(skeleton, found, c.at(operand)) {
		c.report.notAReference(e, operand, skeleton, found)
		return skeleton, false
	}
	return c.resolve(found), true // this, not the skeleton, knows where its parts were settled
}

// deliver checks "give" or "send". The destination comes first, so that it is the message that is blamed.
func (c *checker) deliver(e *syntax.Prim, skeleton *term) *term {
	if to, ok := c.tryReference(e, e.Args[1], skeleton); ok { // if not, the report has looked at the message
		c.expr(e.Args[0], expectation{typ: to.args[0], role: asMessage, by: e})
	}
	return unitTerm
}

func (c *checker) spawn(e *syntax.Prim) *term {
	outer, spawned := c.actor, c.newActor()
	reported := len(c.diagnostics)
	c.actor = spawned
	c.expr(e.Args[0], expectation{typ: spawned.result, role: asEnding, by: e})
	c.actor = outer
	c.report.sawSpawn(e, spawned, c.diagnostics[reported:])
	return c.addressOf(spawned)
}

func (c *checker) roll(e *syntax.Prim, hint *term) *term {
	if mu := c.ofKind(hint, types.Mu); mu != nil {
		c.expr(e.Args[0], expectation{typ: c.unfold(mu), role: asRolled, by: e})
		return mu
	}
	mu := c.fresh()
	c.deferred.folds = append(c.deferred.folds, fold{c.at(e), mu, c.infer(e.Args[0])})
	return mu
}

func (c *checker) unroll(e *syntax.Prim) *term {
	t := c.infer(e.Args[0])
	if mu := c.ofKind(t, types.Mu); mu != nil {
		return c.unfold(mu)
	}
	unfolded := c.fresh()
	c.deferred.folds = append(c.deferred.folds, fold{c.at(e), t, unfolded})
	return unfolded
}
