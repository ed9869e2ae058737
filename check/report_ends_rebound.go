package check

import (
	"fmt"

	"github.com/metaphor/metaphor/syntax"
)

// In most papers on session types, giving returns the end for the rest of the session, and taking returns
// it with the value. Here an end keeps its name. This file recognises the papers' style.

// A reboundEnd marks a "give" whose destination was meant to be an end, and is the Unit of an earlier one.
type reboundEnd struct{ give syntax.Node }

// blamesRebinding reports n if it is the c of "let c = give v end in", and is used as more than Unit.
func (c *reporter) blamesRebinding(n, by syntax.Node) bool {
	v, ok := syntax.Unparen(n).(*syntax.Var)
	if !ok {
		return false
	}
	l := c.byName.Lookup(v.Name)
	if l == nil || l.let == nil || !isPrim(syntax.Unparen(l.let.Value), syntax.Give) {
		return false
	}
	give := syntax.Unparen(l.let.Value).(*syntax.Prim)
	if c.sessions.messages[give] == nil && !c.memory.reported[mistake{about: reboundEnd{give}}] {
		return false
	}
	c.isNew(reboundEnd{by}, "")
	if !c.isNew(reboundEnd{}, "") {
		return true
	}
	end := c.source(syntax.Unparen(give.Args[1]))
	d := c.problem(v, codeTypeMismatch, "`%s` is the Unit that `give` returns, and not an end of the session", v.Name)
	d.Label = "this is Unit"
	c.relate(&d, c.Place(l.node), "`give` does not return the end")
	c.adviseKeepingName(&d, end, v.Name == end)
	c.add(d)
	return true
}

// takenWithEnd returns the x of "let (x, c) = take c", or nil for any other node.
func (m *member) takenWithEnd(n syntax.Node, end string) syntax.Pattern {
	let, ok := n.(*syntax.Let)
	if !ok {
		return nil
	}
	pair, isTuple := let.Pattern.(*syntax.PatTuple)
	take, isPrim := syntax.Unparen(let.Value).(*syntax.Prim)
	if !isTuple || !isPrim || take.Op != syntax.Take || len(pair.Items) != 2 {
		return nil
	}
	if m.source(take.Args[0]) != end || m.source(pair.Items[1]) != end && m.source(pair.Items[1]) != "_" {
		return nil
	}
	return pair.Items[0]
}

// adviseOnTake adds to the last error, about what a "take" gives, if its pattern also wants the end.
func (c *reporter) adviseOnTake(take *syntax.Prim, end string) {
	if c.takenWithEnd(c.parent(take), end) != nil {
		c.adviseKeepingName(&c.diagnostics[len(c.diagnostics)-1], end, true)
	}
}

// adviseKeepingName gives our spelling. Its fix mends each "let" in the declaration that binds the end again.
func (c *reporter) adviseKeepingName(d *syntax.Diagnostic, end string, fixable bool) {
	d.Help = fmt.Sprintf("an end keeps its name, and each `give` and `take` moves it along its protocol.\n"+
		"Write `give … %[1]s;` and `let x = take %[1]s in`, and go on using `%[1]s`", end)
	var edits []syntax.Edit
	c.inspect(c.Decl, func(n syntax.Node) bool {
		let, ok := n.(*syntax.Let)
		if !ok {
			return true
		}
		value := let.Value.Pos()
		if taken := c.takenWithEnd(let, end); taken != nil {
			fixable = fixable && !c.hasComment(let.Pattern.Pos())
			edits = append(edits, syntax.Edit{Span: c.Place(let.Pattern), Text: c.source(taken)})
		}
		give, ok := syntax.Unparen(let.Value).(*syntax.Prim)
		if ok && give.Op == syntax.Give && c.source(give.Args[1]) == end && c.source(let.Pattern) == end {
			head := syntax.Span{Start: let.Start, End: value.Start}
			in := syntax.Span{Start: value.End, End: value.End + syntax.Tokens(c.between(let.Value, let.Body) + " in")[0].End}
			fixable = fixable && !c.hasComment(head) && !c.hasComment(in)
			edits = append(edits, syntax.Edit{Span: c.Place(head)}, syntax.Edit{Span: c.Place(in), Text: ";"})
		}
		return true
	})
	if fixable && len(edits) > 0 {
		d.Fixes = []syntax.Fix{{Title: "Go on using `" + end + "`", Edits: edits}}
	}
}
