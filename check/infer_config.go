package check

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// process checks a configuration. The paper's linear environment Δ is the rule that each
// "new" name has exactly one home.
func (c *checker) process(p syntax.Process) {
	outer := c.scope
	var mainLeaf syntax.Process
	var check func(syntax.Process)
	check = func(p syntax.Process) {
		isMain := false
		switch p := p.(type) {
		case *syntax.Group:
			check(p.X)
		case *syntax.Par: // Par
			check(p.Left)
			check(p.Right)
		case *syntax.New: // Chan, Sync-Nu
			l := c.restriction(p)
			check(p.Body)
			c.needsHome(l)
			c.leave(l.outer)
		case *syntax.Buffer: // Buf
			c.contents(p, p.Values, c.home(p, p.Name, syntax.Channels).args[0])
		case *syntax.Thread: // Term
			c.thread(p)
			isMain = p.Main
		case *syntax.Actor: // Sync-Actor
			c.actorLeaf(p)
			isMain = p.Main
		}
		if isMain && mainLeaf != nil {
			c.secondMain(p, mainLeaf)
		} else if isMain {
			mainLeaf = p
		}
	}
	check(p)
	c.leave(outer)
}

func (c *checker) restriction(p *syntax.New) *local {
	carried := c.fresh()
	if p.Type != nil {
		carried = c.annotation(p.Type)
	}
	if c.calculus == syntax.Channels {
		return c.bind(p.Name.Name, p.Name, c.newTerm(types.Chan, carried))
	}
	return c.bind(p.Name.Name, p.Name, c.newTerm(types.Actor, carried, c.fresh()))
}

// home makes leaf the buffer or actor of a name, and returns the name's type.
func (c *checker) home(leaf syntax.Process, of *syntax.Ident, calculus syntax.Calculus) *term {
	if calculus != c.calculus {
		c.wrongLeaf(leaf)
	}
	l := c.byName.Lookup(of.Name)
	switch {
	case l == nil:
		c.unknownRestriction(of)
		return c.addressOf(&actor{c.vague(), c.vague()})
	case l.home != nil:
		d := c.problem(of, "linearity", "`%s` has two %ss", of.Name, c.homeNoun())
		d.Label = "the second"
		d.Related = []syntax.Related{{Span: c.span(l.home), Message: "the first"}}
		d.Help = "each `new` name has exactly one " + c.homeNoun() + ". Remove one, or give it a `new` name of its own"
		c.report(d)
	}
	c.noteLocal(of, l)
	if l.home != nil || calculus != c.calculus {
		l.home = of
		return c.addressOf(&actor{c.vague(), c.vague()})
	}
	l.home = of
	return l.typ
}

func (c *checker) homeNoun() string {
	if c.calculus == syntax.Channels {
		return "buffer"
	}
	return "actor"
}

func (c *checker) needsHome(l *local) {
	if l.home != nil || c.reported[mistake{about: misplacedLeaf{}}] {
		return
	}
	leaf := "`|| buffer " + l.name + " []`"
	if c.calculus == syntax.Actors {
		leaf = "`|| actor " + l.name + " { () }`"
	}
	d := c.problem(l.node, "linearity", "`%s` has no %s", l.name, c.homeNoun())
	d.Label, d.Help = "introduced here", "each `new` name has exactly one "+c.homeNoun()+"; add "+leaf
	c.report(d)
}

// misplacedLeaf marks a leaf with an error that may have been meant as some name's home.
type misplacedLeaf struct{}

func (c *checker) contents(leaf syntax.Process, values []syntax.Expr, carried *term) {
	c.actor = c.newActor()
	for _, value := range values {
		c.expr(value, expectation{typ: carried, role: asContent, by: leaf})
		if computing := firstComputation(value); computing != nil {
			d := c.problem(computing, "not-a-value", "a buffer or mailbox holds values, but this computes")
			d.Label, d.Help = "this would have to run", "this is what has already been sent, so write its value. Only a process can compute one"
			c.report(d)
		} else if c.isInert(value) {
			continue
		} else if faulting := c.faultIn(value); faulting != nil {
			d := c.problem(faulting, "not-a-value", "a buffer or mailbox holds values, but this has none")
			d.Label, d.Help = "this overflows or divides by zero", "this is what has already been sent, so write its value. Only a process can fault"
			c.report(d)
		}
	}
}

func (c *checker) thread(p *syntax.Thread) {
	c.actor = c.newActor()
	switch {
	case c.calculus != syntax.Channels:
		c.wrongLeaf(p)
		c.isNew(misplacedLeaf{}, "")
		c.ignore(p.Body)
	case p.Main:
		c.infer(p.Body)
	default:
		c.expr(p.Body, expectation{typ: unitTerm, role: asForked, by: p})
	}
}

func (c *checker) actorLeaf(p *syntax.Actor) {
	address := c.home(p, p.Name, syntax.Actors)
	if c.calculus == syntax.Actors {
		c.actor = &actor{address.args[0], address.args[1]}
	}
	if !p.Main {
		c.expr(p.Body, expectation{typ: address.args[1], role: asEnding, by: p})
	} else {
		if !c.unify(address.args[1], unitTerm, c.at(p.Name)) {
			c.mainEndsWithUnit(p, address.args[1])
		}
		c.infer(p.Body)
	}
	c.contents(p, p.Values, address.args[0])
}

func (c *checker) secondMain(again, first syntax.Process) {
	c.report(syntax.Diagnostic{
		Span: c.keyword(again, "main"), Code: "duplicate", Message: "this configuration has two `main` leaves",
		Label:   "the second",
		Related: []syntax.Related{{Span: c.keyword(first, "main"), Message: "the first"}},
		Help:    "one leaf gives the outcome its value; make the other a `thread` or an `actor`",
	})
}
