package check

import (
	"cmp"
	"slices"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A longElse is an "else" branch that goes on past the place where it looks as if it ended.
type longElse struct {
	origin             // the "if"
	head   *syntax.If  // the first of its run of "else if"
	next   syntax.Span // in the chunk
	// If the branch could end at a ";": that link, the type before it, and the type of the "then" branch.
	cut          *syntax.Seq
	before, then *term
}

// sawIf keeps track of the runs of "else if".
func (c *reporter) sawIf(e *syntax.If) {
	if next, ok := e.Else.(*syntax.If); ok {
		c.seen.heads[next] = cmp.Or(c.seen.heads[e], e)
	}
}

// findLongElse looks at an "if" that has just been checked.
func (c *reporter) findLongElse(e *syntax.If, then *term) {
	head := cmp.Or(c.seen.heads[e], e)
	long := longElse{origin: c.at(e), head: head, before: unitTerm, then: then}
	long.next, long.cut = c.overrun(e, head)
	if long.next == (syntax.Span{}) || c.faultsUnlessElse(head, e) {
		return
	}
	for _, step := range slices.Backward(c.seen.discarded) {
		if step.member != c.member || step.node.Pos().Start < e.Else.Pos().Start {
			break
		}
		if step.node == syntax.Node(long.cut) {
			long.before = step.typ
		}
	}
	c.seen.longElses = append(c.seen.longElses, long)
}

// faultsUnlessElse reports whether every "then" from head to e faults, so that it is all one where the "else" ends.
func (c *reporter) faultsUnlessElse(head, e *syntax.If) bool {
	for head != e && c.endsInFail(head.Then) {
		head = head.Else.(*syntax.If)
	}
	return c.endsInFail(head.Then)
}

func (c *reporter) endsInFail(e syntax.Expr) bool {
	call, ok := lastStep(e).(*syntax.Apply)
	return ok && c.namesBuiltin(call.Fn, syntax.Fail)
}

// overrun returns the span in the chunk of the first part of the "else" branch that looks as if it followed the "if",
// and the link before it if no name is bound up to there.
func (c *reporter) overrun(e, head *syntax.If) (syntax.Span, *syntax.Seq) {
	// A configuration is often printed by the stepper, which puts `()` in the place of a variable.
	_, isState := c.Decl.(*syntax.Config)
	if seq, ok := e.Else.(*syntax.Seq); ok && !isState && (c.source(seq.First) == "()" || c.endsInFail(seq.First)) {
		return seq.Rest.Pos(), seq
	}
	outdented := func(at int) bool { return c.startsLine(at) && c.column(at) <= c.column(head.Start) }
	binds := false
	for rest := e.Else; ; {
		var cut *syntax.Seq
		var next syntax.Span
		switch link := rest.(type) {
		case *syntax.Seq:
			rest = link.Rest
			next = link.Rest.Pos()
			if !binds {
				cut = link
			}
		case *syntax.Let:
			rest = link.Body
			next = link.Body.Pos()
			binds = true
		case *syntax.Binary:
			rest = link.X
			next = syntax.Span{Start: link.OpSpan.Start, End: link.End}
		default:
			return syntax.Span{}, nil
		}
		if !outdented(next.Start) {
			continue
		}
		if outdented(e.Else.Pos().Start) { // the whole branch is level with the "if", as after an early exit
			return syntax.Span{}, nil
		}
		return next, cut
	}
}

const elseReaches = "an `else` reaches as far right as it can, across `;` and line ends"

func (c *reporter) longElse(long longElse) {
	e := long.node.(*syntax.If)
	d := c.problem(long.next, codeLongElse, "this is part of the `else` branch, so it does not run when the condition holds")
	d.Span = c.firstLine(d.Span)
	d.Warning = true
	d.Label = "only when the condition is false"

	c.relate(&d, c.keyword(long.head, "if"), "this `if` has not ended")
	d.Help = elseReaches + ".\nIf the branch is meant to go on, put it in parentheses"
	if c.canCut(long) {
		c.adviseCut(&d, long)
	}
	d.Fixes = append(d.Fixes, syntax.Fix{Title: "Keep it in the `else`, with parentheses",
		Edits: c.parenthesize(e.Else.Pos().Start, e.End)})
	if c.errors == 0 {
		c.add(d)
		return
	}
	// The branch then has the type of what follows, and that error is the first sign of the trap.
	if clash := c.errorAt(lastStep(e.Else)); clash != nil && clash.Code == codeTypeMismatch && c.canCut(long) {
		c.adviseCut(clash, long)
	}
}

func (c *reporter) canCut(long longElse) bool {
	if long.cut == nil || c.ofKind(long.then, types.Unit) == nil {
		return false
	}
	return c.ofKind(long.before, types.Unit) != nil || c.endsInFail(long.cut.First) && c.isOpen(long.before)
}

func (c *reporter) adviseCut(d *syntax.Diagnostic, long longElse) {
	d.Help = elseReaches + ".\nTo go on after both branches, put the `if` in parentheses: `(if … then … else " +
		wording.Brief(slice(c.Text, long.node.(*syntax.If).Else.Pos().Start, long.cut.First.Pos().End), "…") + "); …`"
	d.Fixes = []syntax.Fix{{Title: "Run what follows after both branches",
		Edits: c.parenthesize(long.head.Start, long.cut.First.Pos().End)}}
}
