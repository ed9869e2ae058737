package check

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// This file recognises the forms of Go and Erlang that parse here, but as something else.

// isArrow reports whether e is written with Go's "<-", which is read as "<" and "-".
func (m *member) isArrow(e *syntax.Binary) bool {
	return e != nil && e.Op == syntax.Less && strings.HasPrefix(slice(m.Text, e.OpSpan.End, e.End), "-")
}

// arrowDestination returns the c of "c <- v", or of "fork c <- v", where the keyword is read as part of the left side.
func arrowDestination(e *syntax.Binary) syntax.Expr {
	if isPrim(e.X, syntax.Fork) || isPrim(e.X, syntax.Spawn) {
		return e.X.(*syntax.Prim).Args[0]
	}
	return e.X
}

// adviseArrow gives our spelling of "destination <- value", in which the value takes in any looser operators that follow.
func (c *reporter) adviseArrow(e *syntax.Binary) (help string, fixes []syntax.Fix) {
	destination := arrowDestination(e)
	whole := e
	startsStep := true
	for _, around := range c.ancestors(e) {
		outer, ok := around.(*syntax.Binary)
		if !ok || outer.X != syntax.Expr(whole) {
			startsStep = !ok
			break
		}
		whole = outer
	}
	value := strings.TrimSpace(slice(c.Text, e.OpSpan.End+len("-"), whole.End))
	negated, isNegation := e.Y.(*syntax.Negate)
	isAtom := len(syntax.Tokens(value)) == 1 || whole == e && isNegation && c.asAtom(negated.X, "") == value
	if !isAtom {
		value = "(" + value + ")"
	}
	keyword := "send"
	if c.calculus == syntax.Channels {
		keyword = "give"
	}
	help = "`<-` is read as `<` and `-`. Write `" + keyword + " " +
		wording.Brief(value, "value") + " " + c.asAtom(destination, "c") + "`"

	// A destination that computes would come to run after the value.
	_, isName := destination.(*syntax.Var)
	replaced := syntax.Span{Start: destination.Pos().Start, End: whole.End}
	if startsStep && (isName || isPrim(destination, syntax.Self)) && !c.hasComment(replaced) {
		text := c.apart(keyword+" "+value+" "+c.source(destination), whole.End)
		fixes = replacement("Write it with `"+keyword+"`", c.Place(replaced), text)
	}
	return help, fixes
}

// adviseArrows explains the first error that each "<-" causes, in it or where a type that it settled
// is wrong, and drops the others that it causes.
func (c *reporter) adviseArrows() {
	const most = 100
	for _, arrow := range c.seen.arrows[:min(len(c.seen.arrows), most)] {
		c.member = arrow.member
		e := arrow.node.(*syntax.Binary)
		whole, left := c.Place(e), c.Place(e.X)
		isCaused := func(d syntax.Diagnostic) bool {
			if d.Code != codeTypeMismatch {
				return d.Code == codeUnknownName && d.Span == left
			}
			pointsHere := slices.ContainsFunc(d.Related, func(r syntax.Related) bool { return whole.Contains(r.Span) })
			return c.isAboutArrow(d, e) || pointsHere && !whole.Contains(d.Span)
		}
		first := slices.IndexFunc(c.diagnostics, isCaused)
		if first < 0 {
			continue
		}
		d := &c.diagnostics[first]
		if !whole.Contains(d.Span) { // it shows later, but the fix belongs here
			later := d.Span
			*d = c.problem(e, codeTypeMismatch, "%s is read as a comparison, which makes %s an Int",
				c.quoted(e, "this"), c.quoted(e.X, "its left side"))
			d.Span = c.firstLine(d.Span)
			c.relate(d, later, "that does not fit here")
		}
		d.Help, d.Fixes = c.adviseArrow(e)
		if d.Code == codeUnknownName {
			d.Fixes = nil
			d.Help = "`<-` is read as `<` and `-`. To name a result, write `let " + c.asAtom(e.X, "x") + " = … in …`"
		}
		kept := slices.DeleteFunc(c.diagnostics[first+1:], isCaused)
		c.diagnostics = c.diagnostics[:first+1+len(kept)]
	}
}

// isAboutArrow reports whether d is about e, or the type of what stands on one side of its "<-".
func (c *reporter) isAboutArrow(d syntax.Diagnostic, e *syntax.Binary) bool {
	parts := []syntax.Expr{e, e.X, e.Y, arrowDestination(e)}
	first := e.Y
	for binary, ok := first.(*syntax.Binary); ok; binary, ok = first.(*syntax.Binary) {
		first = binary.X
	}
	if negated, ok := first.(*syntax.Negate); ok {
		parts = append(parts, negated, negated.X)
	}
	return slices.ContainsFunc(parts, func(part syntax.Expr) bool { return d.Span == c.firstLine(c.Place(part)) })
}

// adviseForeign looks around an unknown name that is a habit from elsewhere, so that its phrase is one error.
func (c *reporter) adviseForeign(d *syntax.Diagnostic, n syntax.Node, text string) {
	path := c.ancestors(n)
	if len(path) == 0 {
		return
	}
	call, _ := path[0].(*syntax.Apply)
	switch {
	case call == nil:
	case text == "as":
		if outer, ok := path[1].(*syntax.Apply); ok && outer.Fn == syntax.Expr(call) {
			Resolve(outer.Arg, func(named Name) { c.isNew(boundByPattern{}, named.Text) })
		}
	case call.Fn == n && slices.Contains([]string{"make", "monitor", "exit"}, text): // they take types and atoms
		c.memory.foreignCall = call.Span
		if text == "make" && c.calculus == syntax.Channels {
			c.adviseMake(d, call)
		}
	}
}

func (c *reporter) adviseMake(d *syntax.Diagnostic, call *syntax.Apply) {
	made, capacity := syntax.Unparen(call.Arg), "0"
	if tuple, ok := made.(*syntax.Tuple); ok && len(tuple.Items) == 2 {
		made = tuple.Items[0]
		capacity = c.source(tuple.Items[1])
	}
	if ours := "newCh(" + capacity + ")"; strings.HasPrefix(c.source(made), "chan ") && !c.hasComment(call.Span) {
		d.Fixes = replacement("Change to `"+wording.Brief(ours, "newCh(…)")+"`", c.Place(call), ours)
	}
}

// adviseOnPlace gives an unknown name the help that only its surroundings suggest.
func (c *reporter) adviseOnPlace(d *syntax.Diagnostic, n syntax.Node, text string) {
	for i, around := range c.ancestors(n) {
		switch around := around.(type) {
		case *syntax.Prim:
			if i == 0 && around.Op == syntax.NewChOf && startsUpper(text) {
				d.Help = capacityAdvice
			}
		case *syntax.Binary:
			if around.X == n && c.isArrow(around) {
				c.isNew(boundByPattern{}, text)
			}
		case *syntax.Offer:
			if around.Op == syntax.Take && around.Pattern == nil && around.Body.Pos().Start <= n.Pos().Start && !startsUpper(text) {
				d.Help += ".\nIf it is the value that this arm takes, name it: `take " +
					wording.Brief(c.source(around.Args[0]), "…") + " as " + text + " -> …`"
			}
			return
		}
	}
}

const capacityAdvice = "the number says how many values it has room for. What it carries is inferred, or written `(newCh(1) : ChanRef(Int))`"

// neverReturns reports whether e is a call of a top-level function that may be given any result
// type, as "fail" or an endless loop may. Such a call also has the type that "recover" wants.
func (c *reporter) neverReturns(e syntax.Expr) bool {
	call, ok := syntax.Unparen(e).(*syntax.Apply)
	if !ok {
		return false
	}
	f, ok := call.Fn.(*syntax.Var)
	if !ok || c.byName.Lookup(f.Name) != nil {
		return false
	}
	g, ok := c.result.lookup(name{text: f.Name})
	if !ok || g.ambiguous || c.result.isProgram(g) || c.memberAt(g.item) != nil || g.typ.Kind != types.Func {
		return false
	}
	param, result := g.typ.Args[0], g.typ.Args[1]
	return result.Kind == types.Var && !slices.ContainsFunc(types.Vars(param),
		func(v *types.Type) bool { return v.ID == result.ID })
}

func (c *reporter) recoverNeverCalled(call *syntax.Apply) {
	d := c.problem(call.Arg, codeNeverCalled, "this runs before `recover` is called, and never returns, so nothing is caught")
	d.Span = c.firstLine(d.Span)
	d.Warning = true
	d.Label = "this is a call, not a function"
	c.adviseRecover(&d, call)
	c.add(d)
}

// adviseRecover is for a computation that stands where "recover" wants a function.
func (c *reporter) adviseRecover(d *syntax.Diagnostic, call *syntax.Apply) {
	d.Help = "an argument runs before the call, so its fault would come too soon to be caught.\n" +
		"Pass a function: `recover(fun () -> " +
		wording.Brief(c.source(syntax.Unparen(call.Arg)), "…") + ")`"
	edits := []syntax.Edit{c.insertion(syntax.Unparen(call.Arg).Pos().Start, "fun () -> ")}
	if _, hasParentheses := call.Arg.(*syntax.Paren); !hasParentheses && call.Style != syntax.Call {
		edits = []syntax.Edit{c.insertion(call.Arg.Pos().Start, "(fun () -> "), c.insertion(call.Arg.Pos().End, ")")}
	}
	d.Fixes = []syntax.Fix{{Title: "Let `recover` run it", Edits: edits}}
}
