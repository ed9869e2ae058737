package check

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// The rules for configurations: Figure 6 for λch, Figure 9 for λact, and Figure 15 for actors with a result.

// process checks p, and returns the first "main" leaf so far. The paper's linear environment Δ is
// the rule that each "new" name has exactly one home.
func (c *checker) process(p, mainLeaf syntax.Process) syntax.Process {
	isMain := false
	switch p := p.(type) {
	case *syntax.Group:
		return c.process(p.X, mainLeaf)
	case *syntax.Par: // Par
		return c.process(p.Right, c.process(p.Left, mainLeaf))
	case *syntax.New: // Chan, Pid, Sync-Nu
		l := c.restriction(p)
		mainLeaf = c.process(p.Body, mainLeaf)
		if l.home == nil {
			c.report.noHome(l)
		}
		c.leave(l.outer)
	case *syntax.Buffer: // Buf
		c.contents(p, p.Values, c.home(p, p.Name, syntax.Channels).args[0])
		c.capacity(p)
	case *syntax.Thread: // Term
		c.thread(p)
		isMain = p.Main
	case *syntax.Actor: // Actor, Sync-Actor
		c.actorLeaf(p)
		isMain = p.Main
	case nil:
	default:
		panic(unhandled(p))
	}
	if isMain && mainLeaf == nil {
		return p
	} else if isMain {
		c.report.secondMain(p, mainLeaf)
	}
	return mainLeaf
}

func (c *checker) restriction(p *syntax.New) *local {
	carried := c.fresh()
	if p.Type != nil {
		carried = c.endAnnotation(p.Type)
	}
	if c.calculus == syntax.Channels {
		return c.bind(p.Name.Name, p.Name, c.newTerm(types.Chan, carried))
	}
	return c.bind(p.Name.Name, p.Name, c.newTerm(types.Actor, carried, c.fresh()))
}

// home makes leaf the buffer or actor of a name, and returns the name's type.
func (c *checker) home(leaf syntax.Process, of *syntax.Ident, calculus syntax.Calculus) *term {
	if calculus != c.calculus {
		c.report.wrongLeaf(leaf)
	}
	l := c.byName.Lookup(of.Name)
	fits := l != nil && l.home == nil && calculus == c.calculus
	if l == nil {
		c.report.unknownRestriction(of)
	} else {
		if l.home != nil {
			c.report.secondHome(of, l.home)
		}
		l.home = of
		c.noteLocal(of, l)
	}
	if !fits {
		return c.addressOf(&actor{c.errorType(), c.errorType()})
	}
	return l.typ
}

func (c *checker) contents(leaf syntax.Process, values []syntax.Expr, carried *term) {
	c.actor = c.newActor()
	for _, value := range values {
		c.expr(value, expectation{typ: carried, role: asContent, by: leaf})
		if computing := c.firstRun(value); computing != nil {
			c.report.computingContent(computing)
		} else if !c.isInert(value) && firstComputation(value) == nil {
			if faulting := c.faultIn(value); faulting != nil {
				c.report.faultingContent(faulting)
			}
		}
	}
}

// capacity checks that a bounded buffer has room for its values.
func (c *checker) capacity(p *syntax.Buffer) {
	if p.Capacity == nil {
		return
	}
	c.expr(p.Capacity, expectation{typ: intTerm, role: asCapacity, by: p})
	if room, ok := p.Capacity.(*syntax.Int); ok && int64(len(p.Values)) > room.Value {
		c.report.overfullBuffer(p, room)
	}
}

func (c *checker) thread(p *syntax.Thread) {
	c.actor = c.newActor()
	switch {
	case c.calculus != syntax.Channels:
		c.report.threadInActors(p)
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
			c.report.mainEndsWithUnit(p, address.args[1])
		}
		c.infer(p.Body)
	}
	c.contents(p, p.Values, address.args[0])
}
