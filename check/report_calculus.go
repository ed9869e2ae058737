package check

import (
	"fmt"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// foreign starts the report of a construct that belongs to the other calculus.
func (c *reporter) foreign(span syntax.Span, what, help string) syntax.Diagnostic {
	theirs := "λch, the calculus of channels"
	ours := "λact"
	if c.calculus == syntax.Channels {
		theirs = "λact, the calculus of actors"
		ours = "λch"
	}
	return syntax.Diagnostic{
		Span: span, Code: codeWrongCalculus, Label: "not in a ." + c.calculus.String() + " file", Help: help,
		Message: fmt.Sprintf("%s belongs to %s, but this file is %s", what, theirs, ours),
	}
}

// wrongPrimitive offers another keyword only where it does the same with the same operands.
func (c *reporter) wrongPrimitive(e *syntax.Prim) {
	help, ok := wording.Counterparts[e.Op]
	if !ok {
		panic(unhandled(e.Op))
	}
	d := c.foreign(c.keyword(e, e.Op.String()), "`"+e.Op.String()+"`", help)
	operands := make([]*term, len(e.Args))
	for i, arg := range e.Args {
		operands[i] = c.infer(arg)
	}
	replace := func(ours syntax.Op, fits bool) {
		if fits {
			d.Fixes = replacement(fmt.Sprintf("Replace `%s` by `%s`", e.Op, ours), d.Span, ours.String())
		}
	}
	switch e.Op {
	case syntax.Give:
		replace(syntax.Send, c.agree(c.newTerm(types.Actor, operands[0], c.fresh()), operands[1]))
	case syntax.Send:
		replace(syntax.Give, c.agree(c.newTerm(types.Chan, operands[0]), operands[1]))
	case syntax.Fork:
		replace(syntax.Spawn, c.isStatement(e))
	case syntax.Spawn:
		replace(syntax.Fork, c.isStatement(e) && c.agree(operands[0], unitTerm))
	}
	for _, t := range operands {
		c.poison(t)
	}
	c.add(d)
}

// isStatement reports whether a ";" drops the value of e.
func (c *reporter) isStatement(e syntax.Expr) bool {
	seq, ok := c.parent(e).(*syntax.Seq)
	return ok && seq.First == e
}

func (c *reporter) wrongFunction(n syntax.Node, op syntax.Op) {
	c.add(c.foreign(c.Place(n), "`"+op.String()+"`", wording.Counterparts[op]))
}

func (c *reporter) choiceInActors(e *syntax.Choice) {
	help := wording.Counterparts[syntax.Choose]
	if e.Fallback() != nil {
		help += ".\nIts last clause may be `after 100 -> …`, or `after 0 -> …` so as not to wait"
	}
	c.add(c.foreign(c.keyword(e, "choose"), "`choose`", help))
}

func (c *reporter) selectInChannels(e *syntax.Select) {
	if e.After != nil {
		c.add(c.foreign(c.keyword(e, "receive"), "`receive`",
			"wait for a channel, with a time-out: `choose { take c as x -> … | after 100 -> … }`"))
		return
	}
	c.add(c.foreign(c.keyword(e, "receive"), "`receive`",
		"match on what a channel gives with `case take c { … }`, or `choose` between two channels"))
}

func (c *reporter) receivesInChannels(def *syntax.Def) {
	c.add(c.foreign(c.Place(def.Receives), "`receives`", "a thread has no mailbox; pass the function a `ChanRef` to `take` from"))
}

func (c *reporter) mailboxInChannels(w *syntax.TypeArrow) {
	c.add(c.foreign(c.Place(w.Mailbox), "a mailbox on an arrow", "a thread has no mailbox; write a plain `->`"))
}

func (c *reporter) wrongReferenceType(w *syntax.TypeName) {
	ours := referenceTypes[c.calculus]
	d := c.foreign(c.Place(w.Name), "`"+w.Name.Name+"`", "use `"+ours+"`")
	if len(w.Args) == 1 {
		d.Fixes = replacement("Replace `"+w.Name.Name+"` by `"+ours+"`", d.Span, ours)
	} else {
		d.Help += ", with the one type of its messages"
	}
	c.add(d)
}

func (c *reporter) wrongLeaf(leaf syntax.Process) {
	word := "buffer"
	what := "`buffer`"
	help := "an actor holds its own mailbox: `actor a { … } [values]`"
	switch leaf := leaf.(type) {
	case *syntax.Thread:
		word = "thread"
		what = "`thread`"
		help = "every process is an actor with a `new` name: `actor a { … }`"
		if leaf.Main {
			word = "main"
			what = "`main` without a name"
			help = "it is an actor with a `new` name: `main a { … }`"
		}
	case *syntax.Actor:
		word = "actor"
		what = "`actor`"
		help = "write the process and its queue apart: `thread { … } || buffer a [values]`"
		if leaf.Main {
			word = "main"
			what = "`main` with a name"
			help = "a thread has no name: `main { … }`"
		}
	}
	c.add(c.foreign(c.keyword(leaf, word), what, help))
}
