package check

import (
	"fmt"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

const (
	whereEndsLive = "an end is a parameter of a `def`, or is bound by `let` from `newSession`, `take` or a `def` that returns it.\n" +
		"It can travel as a message: on a `ChanRef`, in a step, or in a field of a label"
	whatEndsDo = "an end can be used by `give` and `take`, passed to a `def` that has its protocol,\n" +
		"used in a `fork`, given as a message, or returned by a `def` whose result type has its protocol"
)

// escapes reports only the first in a declaration, as an end that has got loose is seen again wherever it goes.
func (c *reporter) escapes(n syntax.Node, message, label, help string, related ...syntax.Related) {
	if c.isNew(codeEndEscapes, "") {
		c.add(syntax.Diagnostic{
			Span: c.firstLine(c.Place(n)), Code: codeEndEscapes, Message: message, Label: label, Help: help, Related: related,
		})
	}
}

func (c *reporter) endAsValue(v *syntax.Var, e *end, parent syntax.Node) {
	what, help := "be used as a value", whatEndsDo
	switch parent := parent.(type) {
	case *syntax.Tuple:
		what = "be put in a tuple"
		if c.isResult(parent) {
			help = c.returnHelp(v, e)
		}
	case *syntax.List:
		what = "be put in a list"
	case *syntax.Let:
		what = "be bound again"
		help = "go on using `" + v.Name + "`: each `give` and `take` moves it along its protocol"
	case *syntax.Def:
		what = "be returned here"
		help = c.returnHelp(v, e)
	case *syntax.Fun, *syntax.Rec:
		what = "be returned by a function value"
		help = c.returnHelp(v, e)
	case *syntax.Binary:
		if isEquality(parent.Op) {
			what = "be compared"
		} else if parent.Op == syntax.Cons {
			what = "be put in a list"
		}
	case *syntax.Offer:
		what = "be used in the head of an arm of `choose`"
		help = chooseHelp
	case *syntax.Prim:
		switch parent.Op {
		case syntax.Choose:
			what = "be an operand of `choose`"
			help = chooseHelp
		case syntax.Give:
			what = "be given as a message of another type"
			help = "a channel for ends has their protocol in its type, as in `ChanRef(!Int. end)`"
		}
	case *syntax.Apply:
		what, help = c.passedEnd(parent)
	}
	c.escapes(v, fmt.Sprintf("`%s` is an end of a session, and cannot %s", v.Name, what), "it could be copied or lost from here",
		help+".\n"+c.standing(v.Name, e.position))
}

const chooseHelp = "the protocol says what comes next, so there is nothing to choose.\n" +
	"To let the other side decide, write `?{ A. … | B. … }` and `case take s { … }`"

func (c *reporter) passedEnd(call *syntax.Apply) (what, help string) {
	head, _ := callsOf(call)
	label, _ := labelled(call)
	switch {
	case label != nil:
		return "be put in `" + label.Name + "`", whereEndsLive
	case head != nil && c.namesBuiltin(head, syntax.Close):
		return "be closed", "a session is over when its protocol reaches `end`, and needs no `close`"
	case head != nil:
		return "be passed to `" + head.Name + "` here",
			"only a parameter of a `def` that is written with its protocol takes an end, as in `def f(s: !Int. end)`.\n" +
				"A type variable never stands for a protocol"
	}
	return "be passed to this function", whatEndsDo
}

func (c *reporter) endInFunction(v *syntax.Var, e *end, function syntax.Node) {
	start := c.Place(function).Start
	var related []syntax.Related
	if word := syntax.Tokens(wording.Brief(slice(c.source(function), 0, len("fun")), "")); len(word) > 0 {
		related = []syntax.Related{{Span: word[0].Shift(start), Message: "this function could run twice, or never"}}
	}
	c.escapes(v, "`"+v.Name+"` is an end of a session, and cannot be used inside a function", "bound outside the function",
		"write a `def` that takes `"+v.Name+"` as a parameter, with its protocol, and call that.\n"+c.standing(v.Name,
			e.position), related...)
}

func (c *reporter) endInGuard(v *syntax.Var) {
	c.escapes(v, "`"+v.Name+"` is an end of a session, and cannot be used in a guard", "a guard may be false, or never tried",
		"use it in the body of the arm")
}

func (c *reporter) defAsValue(v *syntax.Var, returnsEnd bool) {
	if returnsEnd {
		c.escapes(v, "`"+v.Name+"` returns an end of a session, so it must be called with all of its arguments", "not called in full",
			"as a value it could be called where its result is copied or dropped. Call it in a `let` that binds the end")
		return
	}
	c.escapes(v, "`"+v.Name+"` takes an end of a session, so it must be called with all of its arguments", "not called in full",
		"as a value it could hold an end, and run twice or never. Call it here, or in a `fork`")
}

func (c *reporter) unnamedEnd(act *syntax.Prim, t *term) {
	if act.Op == syntax.Choose {
		t = c.endWithin(t)
	}
	spelt := c.spell(t)[0]
	c.escapes(act, fmt.Sprintf("this `%s` gets an end of a session, which must be bound with its protocol", act.Op),
		"this is "+spelt, "write `let s: "+spelt+" = take … in`, and then use `s`")
}

// endWithin returns the side of a sum that holds an end.
func (c *reporter) endWithin(t *term) *term {
	if sum := c.ofKind(t, types.Sum); sum != nil && c.holdsEnd(sum.args[0]) {
		return sum.args[0]
	} else if sum != nil {
		return sum.args[1]
	}
	return t
}

func (c *reporter) genericEnd(n syntax.Node, t *term) {
	c.escapes(n, fmt.Sprintf("a type variable of %s would stand for `%s` here", c.quoted(n, "this"), c.spell(t)[0]),
		"it is generic, so it could copy or drop an end",
		"a type variable never stands for a protocol. Write a version for this one, with the protocol in its annotations")
}

func (c *reporter) misplacedEnd(binder syntax.Node, t *term) {
	spelt := c.spell(t)[0]
	name := c.quoted(binder, "this name")
	if !c.resolve(t).kind.IsProtocol() {
		c.escapes(binder, name+" would hold an end of a session inside a value",
			"this is "+spelt, "give each end a name of its own.\n"+whereEndsLive)
		return
	}
	c.escapes(binder, name+" would be an end of a session, but is not bound as one", "this is "+spelt,
		"an end is a parameter of a `def`, with its protocol written, as in `def f(s: "+spelt+")`,\n"+
			"or is bound by `let s: "+spelt+" = take …` or `= f(…)`, by `newSession` or by a label")
}
