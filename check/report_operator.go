package check

import (
	"cmp"
	"strings"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// sawOperator notes an operator that may be read otherwise than it was meant.
func (c *reporter) sawOperator(e *syntax.Binary) {
	if bindsTightly(e.X) {
		c.seen.afterKeywords = append(c.seen.afterKeywords, c.at(e))
	}
	if c.isArrow(e) {
		c.seen.arrows = append(c.seen.arrows, c.at(e))
	}
}

func (c *reporter) adviseOperator(d *syntax.Diagnostic, e *syntax.Binary, operand syntax.Node, got *term) bool {
	switch {
	case got.kind == types.String && (e.Op == syntax.Add || e.Op == syntax.Append):
		d.Help = "strings are joined with `^`, and `intToString` makes one from an Int"
	case got.kind == types.List && (e.Op == syntax.Add || e.Op == syntax.Concat):
		d.Help = "`++` joins two lists of one type, and `::` puts one item in front"
	case e.Op == syntax.Append && got.kind != types.List && got.kind != types.Func:
		d.Help = "`++` joins two lists. Put one item in front with `x :: xs`, or at the end with `xs ++ [x]`"
	case e.Op == syntax.Sub && got.kind == types.Func && operand == e.X:
		d.Help = "this is read as a subtraction. A negative argument takes parentheses: `" +
			c.asAtom(e.X, "f") + "(-" + c.asAtom(e.Y, "…") + ")`"
	case got.kind == types.String && operatorTypes[e.Op] == operatorTypes[syntax.Less]:
		d.Help = "only an Int has an order; strings can be compared with `==` and `!=`"
	default:
		return false
	}
	return true
}

// A wrongJoin is a run of one operator, as in `"a" + x + "b"`, all of whose operands suit another.
type wrongJoin struct {
	whole     *syntax.Binary
	joined    *term  // a String or a list
	first     int    // its first error, among the member's diagnostics
	otherwise string // the help of that error if the run goes on with something else
	edits     []syntax.Edit
}

// adviseJoin offers the operator that suits both sides of e. A side is nil if it could be anything.
// The errors from reported on are about e or its parts.
func (c *reporter) adviseJoin(e *syntax.Binary, left, right *term, reported int) {
	run, continues := c.seen.joins[e.X]
	if continues {
		first := &c.diagnostics[run.first]
		first.Help = run.otherwise
		first.Fixes = nil
		left = run.joined
		if run.whole.Op != e.Op {
			return
		}
	} else {
		first := c.errorOfOperand(e, reported)
		if first < 0 {
			return
		}
		run = wrongJoin{first: first, otherwise: c.diagnostics[first].Help}
	}
	run.whole = e
	run.joined = cmp.Or(left, right)
	op := syntax.Concat
	help := "strings are joined with `^`"
	switch {
	case run.joined == nil || e.Op != syntax.Add && e.Op != syntax.Append && e.Op != syntax.Concat:
		return
	case left != nil && right != nil && !c.agree(left, right):
		return
	case run.joined.kind == types.List:
		op = syntax.Append
		help = "lists are joined with `++`"
	case run.joined.kind != types.String:
		return
	}
	if op == e.Op {
		return
	}
	run.edits = append(run.edits, syntax.Edit{Span: c.Place(e.OpSpan), Text: op.String()})
	edits := run.edits
	if outer, ok := c.parent(e).(*syntax.Binary); ok && outer.Op == syntax.Cons && outer.X == syntax.Expr(e) {
		edits = append(c.parenthesize(e.Start, e.End), edits...) // the new operator is as loose as `::`
	}
	c.seen.joins[e] = run
	c.diagnostics[run.first].Help = help
	c.diagnostics[run.first].Fixes = []syntax.Fix{{Title: "Replace `" + e.Op.String() + "` by `" + op.String() + "`", Edits: edits}}
}

// errorOfOperand returns the index of the first error, from reported on, that is about a side of e, or -1.
func (c *reporter) errorOfOperand(e *syntax.Binary, reported int) int {
	const searched = 100
	for i := reported; i < min(len(c.diagnostics), reported+searched); i++ {
		if d := c.diagnostics[i]; d.Code == codeTypeMismatch && (d.Span == c.firstLine(c.Place(e.X)) || d.Span == c.firstLine(c.Place(e.Y))) {
			return i
		}
	}
	return -1
}

// adviseTightKeywords explains the errors that come of a keyword binding tighter than an
// operator after it, as in `spawn receive + 1`.
func (c *reporter) adviseTightKeywords() {
	for _, first := range c.seen.afterKeywords {
		c.member = first.member
		if c.errors == 0 {
			continue
		}
		e := first.node.(*syntax.Binary)
		d := c.errorAt(e.X)
		if d == nil && (isEquality(e.Op) || e.Op == syntax.Cons) {
			d = c.errorAt(e.Y)
		}
		if d == nil || d.Code != codeTypeMismatch {
			continue
		}
		whole := e
		for _, around := range c.ancestors(e) {
			outer, ok := around.(*syntax.Binary)
			if !ok || outer.X != syntax.Expr(whole) || outer.Op == syntax.Cons {
				break
			}
			whole = outer
		}
		d.Help = c.tightKeywordHelp(e.X.(*syntax.Prim), e, whole)
		d.Fixes = nil
	}
}

// bindsTightly reports whether e is a keyword that makes something of its operand, and so is
// seldom the left side of an operator. One that takes something out, as `take` does, often is.
func bindsTightly(e syntax.Expr) bool {
	if prim, ok := e.(*syntax.Prim); ok {
		switch prim.Op {
		case syntax.Spawn, syntax.Fork, syntax.Inl, syntax.Inr, syntax.Roll, syntax.Give, syntax.Send:
			return true
		}
	}
	return false
}

func (c *reporter) tightKeywordHelp(prim *syntax.Prim, first, whole *syntax.Binary) string {
	rest := wording.Brief(slice(c.Text, prim.End, whole.End), " "+first.Op.String()+" …")
	help := "this is read as `(" + wording.Brief(c.source(prim), prim.Op.String()+" …") + ")" + rest + "`"
	if len(prim.Args) == 2 {
		return help + ".\nA value that has an operator takes parentheses, and comes before its destination"
	}
	inner := prim
	for bindsTightly(inner.Args[0]) && len(inner.Args[0].(*syntax.Prim).Args) == 1 {
		inner = inner.Args[0].(*syntax.Prim)
	}
	if inner.Op == syntax.Fork { // no operator gives the Unit that a thread ends with
		return help + ".\nPut all that the thread is to do in parentheses, ending with Unit: `fork (…)`"
	}
	operand := inner.Args[0]
	keywords := strings.Join(strings.Fields(wording.Brief(slice(c.Text, prim.Start, operand.Pos().Start), inner.Op.String())), " ")
	help += ".\nTo make the operator part of the operand, write `" + keywords +
		" (" + wording.Brief(c.source(operand), "…") + rest + ")`"
	if _, calls := operand.(*syntax.Apply); calls && prim.Op == syntax.Spawn {
		help += ".\nTo use what the actor ends with, put `wait` before `spawn`"
	}
	return help
}
