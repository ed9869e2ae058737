package check

import (
	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/syntax"
)

// misplacedLeaf marks a leaf with an error that may have been meant as some name's home.
type misplacedLeaf struct{}

func (c *reporter) homeNoun() string {
	if c.calculus == syntax.Channels {
		return "buffer"
	}
	return "actor"
}

func (c *reporter) secondMain(again, first syntax.Process) {
	c.add(syntax.Diagnostic{
		Span: c.keyword(again, "main"), Code: codeDuplicate, Message: "this configuration has two `main` leaves",
		Label:   "the second",
		Related: []syntax.Related{{Span: c.keyword(first, "main"), Message: "the first"}},
		Help:    "one leaf gives the outcome its value; make the other a `thread` or an `actor`",
	})
}

func (c *reporter) threadInActors(p *syntax.Thread) {
	c.wrongLeaf(p)
	c.isNew(misplacedLeaf{}, "")
}

func (c *reporter) unknownRestriction(n *syntax.Ident) {
	c.isNew(misplacedLeaf{}, "")
	c.reject(n, codeUnknownName, "`"+n.Name+"` is not introduced by `new`",
		"not in scope here", "start the configuration with `new "+n.Name+" in`")
}

func (c *reporter) secondHome(again *syntax.Ident, first syntax.Node) {
	c.reject(again, codeLinearity, "`"+again.Name+"` has two "+c.homeNoun()+"s", "the second",
		"each `new` name has exactly one "+c.homeNoun()+". Remove one, or give it a `new` name of its own",
		c.see(first, "the first"))
}

func (c *reporter) noHome(l *local) {
	leaf := "`|| buffer " + l.name + " []`"
	if c.calculus == syntax.Actors {
		leaf = "`|| actor " + l.name + " { () }`"
	}
	if !c.memory.reported[mistake{about: misplacedLeaf{}}] {
		c.reject(l.node, codeLinearity, "`"+l.name+"` has no "+c.homeNoun(), "introduced here",
			"each `new` name has exactly one "+c.homeNoun()+"; add "+leaf)
	}
}

func (c *reporter) overfullBuffer(p *syntax.Buffer, room *syntax.Int) {
	if room.Value < 0 {
		c.reject(room, codeTypeMismatch, "a capacity cannot be negative", "",
			"write 0 for a channel with no room, or leave the capacity out for one with no limit")
		return
	}
	message := "`" + p.Name.Name + "` has room for " + wording.Count(int(room.Value),
		"value") + ", but holds " + wording.Number(len(p.Values))
	c.reject(p.Values[room.Value], codeTypeMismatch, message, "no room for this",
		"raise the capacity, or let a thread wait to give it: `thread { give … "+p.Name.Name+" }`", c.see(room, "its capacity"))
}

func (c *reporter) computingContent(e syntax.Expr) {
	c.reject(e, codeNotAValue, "a buffer or mailbox holds values, but this computes",
		"this would have to run", "this is what has already been sent, so write its value. Only a process can compute one")
}

func (c *reporter) faultingContent(e syntax.Expr) {
	c.reject(e, codeNotAValue, "a buffer or mailbox holds values, but this has none",
		"this overflows or divides by zero", "this is what has already been sent, so write its value. Only a process can fault")
}
