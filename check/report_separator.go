package check

import (
	"cmp"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

func (c *reporter) spansLines(e *syntax.Apply) bool {
	return e.Style == syntax.Spaced && strings.ContainsAny(c.between(e.Fn, e.Arg), "\r\n")
}

// findSwallowedLine warns of a ";" that is missing after a call that never returns. Such a call may be given
// any type, so the next line checks as its argument. The ith call of f is one whose type was still open.
func (c *reporter) findSwallowedLine(f *callee, i int) {
	e := f.calls[i]
	if i == 0 || f.global == nil || !c.spansLines(e) {
		return
	}
	step, _, _ := c.lineAround(e)
	before := c.lineBefore(step.Pos().Start)
	margin := step.Pos().Start - len(strings.TrimLeft(before, " \t"))
	column := c.column(e.Arg.Pos().Start)
	if column > c.column(margin) && column != c.column(step.Pos().Start) { // it is laid out as an argument
		return
	}
	d := c.problem(e.Arg, codeNeverCalled, "this line is read as an argument of the call before it, and not as the next step")
	d.Span = c.firstLine(d.Span)
	d.Warning = true
	d.Label = "this is read as an argument"
	c.relate(&d, c.Place(e.Fn), "a `;` is missing after this")
	c.adviseSeparator(&d, f.calls[i:], unitTerm)
	c.add(d)
}

// adviseSeparator is for a line that is read as the argument of the one before, whose type is fn.
// A ";" throws that value away, so it is offered only where nothing is lost.
func (c *reporter) adviseSeparator(d *syntax.Diagnostic, calls []*syntax.Apply, fn *term) {
	const misread = "the next line is read as its argument. "
	e := calls[0]
	line, around, keyword := c.lineAround(e)
	isStep := c.endsAStep(keyword, fn)
	switch around := around.(type) {
	case *syntax.List, *syntax.Tuple:
		isStep = false
	case *syntax.Paren, *syntax.Apply:
	default:
		if !isStep {
			d.Help = misread + "A line break does not end a step.\nIs an operator missing, or a `let … in` to name this value?"
			return
		}
		if outer, ok := around.(*syntax.If); ok && outer.Else == line && c.column(e.Arg.Pos().Start) <= c.column(outer.Start) {
			d.Help = misread + "A line break does not end a step, and an `else` reaches across `;`.\nWrite `(if … else …);`"
			edits := []syntax.Edit{c.insertion(outer.Start, "("), c.insertion(e.Fn.Pos().End, ");")}
			d.Fixes = []syntax.Fix{{Title: "Add the missing `;`", Edits: edits}}
			return
		}
	}
	if isStep {
		d.Help = misread + "A line break does not end a step; put a `;` between them"
		d.Fixes = replacement("Add the missing `;`", after(c.Place(e.Fn)), ";")
		return
	}
	fix := syntax.Fix{Title: "Add the missing `,`"}
	for _, call := range calls {
		if c.spansLines(call) {
			fix.Edits = append(fix.Edits, c.insertion(call.Fn.Pos().End, ","))
		}
	}
	d.Help = misread + "A line break does not end an item; put a `,` between them"
	d.Fixes = []syntax.Fix{fix}
}

// lineAround returns the whole operation that e is part of, what holds that, and the keyword whose operand e is.
func (c *reporter) lineAround(e syntax.Node) (line, around syntax.Node, keyword *syntax.Prim) {
	line = e
	for _, around := range c.ancestors(e) {
		switch around := around.(type) {
		case *syntax.Apply:
			if around.Fn != line {
				return line, around, keyword
			}
		case *syntax.Prim:
			keyword = cmp.Or(keyword, around)
		case *syntax.Binary, *syntax.Negate:
		default:
			return line, around, keyword
		}
		line = around
	}
	return line, nil, keyword
}

// endsAStep reports whether a keyword, if any, with an operand of type t has no value worth keeping.
func (c *reporter) endsAStep(keyword *syntax.Prim, t *term) bool {
	t = c.resolve(t)
	switch {
	case keyword == nil:
		return t.kind == types.Unit
	case keyword.Op == syntax.Take && t.kind == types.Chan:
		return c.agree(t.args[0], unitTerm)
	case keyword.Op == syntax.Wait && t.kind == types.Actor:
		return c.agree(t.args[1], unitTerm)
	}
	return keyword.Op == syntax.Spawn || t.kind == types.Unit
}
