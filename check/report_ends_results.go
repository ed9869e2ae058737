package check

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// Mistakes in returning ends, and in binding those that a call returns.

func (c *reporter) endWithoutCaller(def *syntax.Def) {
	help := "each use would need a session of its own, so make it a function: `def " + def.Name.Name + "(): …`"
	if isMain(def) {
		help = "nothing would go on with the protocol. Follow it to its `end` here, and return a value"
	}
	c.escapes(def.Result, "`"+def.Name.Name+"` has no caller, so it cannot return an end of a session", "this has a protocol", help)
}

// unboundResult reports a call that returns ends, and whose value goes to a parent that cannot have them.
func (c *reporter) unboundResult(call *syntax.Apply, t *term, parent syntax.Node) {
	head, _ := callsOf(call)
	help := "write " + c.bindingOf(call, t) + ", and go on from there"
	if def, ok := parent.(*syntax.Def); ok && len(def.Params) > 0 {
		help = "to return it in turn, write the result type of `" + def.Name.Name + "`: `: " + c.spell(t)[0] + "`.\nOr " + help
	}
	c.escapes(call, "`"+head.Name+"` returns an end of a session, which must be bound with its protocol", "this is "+c.spell(t)[0], help)
}

func (c *reporter) resultKeptWhole(p syntax.Pattern, call *syntax.Apply, t *term) {
	c.escapes(p, c.quoted(p, "this pattern")+" would hold an end of a session inside a value",
		"each end needs a name of its own", "write "+c.bindingOf(call, t))
}

func (c *reporter) resultWithoutProtocol(binder syntax.Node, t *term) {
	spelt := c.spell(t)[0]
	typed := c.source(binder) + ": " + spelt
	d := c.problem(binder, codeEndEscapes, "`%s` is an end of a session, which must be bound with its protocol", c.source(binder))
	d.Label = "this is " + spelt
	d.Help = "write `" + typed + "`"
	if named := c.resolve(t); named.kind == types.Protocol && len(named.args) == 0 && c.isInView(named) {
		d.Fixes = []syntax.Fix{{Title: "Write `" + typed + "`", Edits: []syntax.Edit{{Span: c.Place(binder), Text: typed}}}}
	}
	c.add(d)
}

// isInView reports whether this file can write a declared protocol by the name that it is printed with.
func (c *reporter) isInView(protocol *term) bool {
	g, ok := c.result.lookup(name{protocol.name, true})
	return ok && !g.unreliable() && g.typ.Kind == types.Protocol && g.typ.ID == int(protocol.id)
}

// bindingOf spells a "let" that takes apart the result of a call.
func (c *reporter) bindingOf(call *syntax.Apply, t *term) string {
	var ends, values int
	var patternFor func(t *term) string
	patternFor = func(t *term) string {
		t = c.resolve(t)
		switch {
		case t.kind.IsProtocol():
			ends++
			return numbered("s", ends) + ": " + c.spell(t)[0]
		case t.kind != types.Product || !c.holdsEnd(t):
			values++
			return numbered("x", values)
		}
		var items []string
		for ; t.kind == types.Product; t = c.resolve(t.args[1]) {
			items = append(items, patternFor(t.args[0]))
		}
		return "(" + strings.Join(append(items, patternFor(t)), ", ") + ")"
	}
	return "`let " + patternFor(t) + " = " + wording.Brief(c.source(call), "…") + " in`"
}

// numbered returns x, x2, x3 and so on.
func numbered(stem string, n int) string {
	if n == 1 {
		return stem
	}
	return fmt.Sprint(stem, n)
}

// returnHelp says how a def comes to return an end that stands in its result.
func (c *reporter) returnHelp(v *syntax.Var, e *end) string {
	rest := c.spell(e.rest)[0]
	if e.step.kind == types.End {
		return "its protocol is over, so leave `" + v.Name + "` out of the result"
	}
	return "a `def` returns an end only where its result type has the protocol, as in `def f(…): " + rest + "`,\n" +
		"or `Int * " + asOperandOfProduct(rest) + "` for a pair"
}

func asOperandOfProduct(protocol string) string {
	if strings.ContainsAny(protocol[:1], "!?") {
		return "(" + protocol + ")"
	}
	return protocol
}

// isResult reports whether the value of an expression is that of the whole def.
func (c *reporter) isResult(e syntax.Node) bool {
	for {
		parent := c.parent(e)
		switch parent := parent.(type) {
		case *syntax.Def:
			return true
		case *syntax.Paren, *syntax.Arm, *syntax.Case, *syntax.If:
		case *syntax.Let:
			if parent.Body != e {
				return false
			}
		case *syntax.Seq:
			if parent.Rest != e {
				return false
			}
		default:
			return false
		}
		e = parent
	}
}
