package check

import (
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A rebinding is a name in the pattern of an arm that hides a local one.
type rebinding struct {
	inner, outer *local
	arm          *syntax.Arm
	match        match
}

// findRebindings looks at the names that the arm's pattern has bound since outer.
func (c *reporter) findRebindings(m match, arm *syntax.Arm, outer *local) {
	for l := c.scope; l != outer; l = l.outer {
		if l.shadowed != nil && isPatVar(l.shadowed.node) && !strings.HasPrefix(l.name, "_") {
			c.seen.rebindings = append(c.seen.rebindings, rebinding{l, l.shadowed, arm, m})
		}
	}
}

// warnOfRebindings reports those that were probably meant to compare, and returns the names
// that this accounts for. Hiding a name is ordinary if both are used, as in `Set(n) -> loop(n)`.
func (c *reporter) warnOfRebindings() map[*local]bool {
	var explained map[*local]bool
	for _, r := range c.seen.rebindings {
		if r.inner.used && r.outer.used || c.takesOuterApart(r) || !c.agree(r.inner.typ, r.outer.typ) || c.ofKind(r.outer.typ, types.Func) != nil {
			continue
		}
		if explained == nil {
			explained = map[*local]bool{}
		}
		c.member = r.inner.owner
		explained[r.inner] = true
		explained[r.outer] = true
		c.rebound(r)
	}
	return explained
}

// takesOuterApart recognises `case xs { x :: xs -> … }`.
func (c *reporter) takesOuterApart(r rebinding) bool {
	match, ok := r.match.Expr.(*syntax.Case)
	return ok && c.first(match.Subject, func(n syntax.Node) bool {
		v, isVar := n.(*syntax.Var)
		return isVar && v.Name == r.outer.name
	}) != nil
}

func (c *reporter) rebound(r rebinding) {
	text := r.inner.name
	d := c.problem(r.inner.node, codeReboundName, "this pattern binds a new `%s`; it does not compare with the one in scope", text)
	d.Warning = true
	d.Label = "this matches any value"
	c.relate(&d, c.Place(r.outer.node), "the `"+text+"` that it hides")
	other := c.unusedName(text + "'")
	test := other + " == " + text
	guard := "call the new one `" + other + "` and add a guard: `when " + test + "`"
	compare := syntax.Fix{Title: "Compare with `" + text + "` in a guard",
		Edits: append(c.rebind(r.inner, other), c.addGuard(r.arm, test)...)}
	_, selects := r.match.Expr.(*syntax.Select)
	switch {
	case c.holdsFunction(r.inner.typ) || c.holdsFunction(r.outer.typ):
		d.Help = "these values can hold a function, so they cannot be compared.\n" +
			"To tell them apart, pass an Int along and compare that"
	case selects:
		d.Help = "to wait for a message with this `" + text + "`, " + guard
		d.Fixes = []syntax.Fix{compare}
	case c.coversWithout(r.match, r.arm):
		d.Help = "to compare, " + guard
		d.Fixes = []syntax.Fix{compare}
	default:
		d.Help = "to compare, " + guard + ".\nThen add an arm for the values that differ"
	}
	if !r.inner.used {
		d.Fixes = append(d.Fixes, syntax.Fix{Title: "Match any value, with `_`", Edits: c.rebind(r.inner, "_")})
	}
	c.add(d)
}

// coversWithout reports whether a match would miss no value if one of its arms had a guard.
func (c *reporter) coversWithout(m match, arm *syntax.Arm) bool {
	const mostArms = 100 // each may ask
	if c.errors > 0 || len(m.arms) > mostArms {
		return false
	}
	missing, _ := c.cover(m.rows(arm))
	return len(missing) == 0
}

func (c *reporter) addGuard(arm *syntax.Arm, test string) []syntax.Edit {
	if arm.Guard == nil {
		return []syntax.Edit{c.insertion(arm.Pattern.Pos().End, " when "+test)}
	}
	guard := arm.Guard.Pos()
	if slice(c.Text, guard.Start-len("when"), guard.Start) == "when" {
		test = " " + test
	}
	if or, ok := arm.Guard.(*syntax.Binary); ok && or.Op == syntax.Or {
		return []syntax.Edit{c.insertion(guard.Start, test+" && ("), c.insertion(guard.End, ")")}
	}
	return []syntax.Edit{c.insertion(guard.Start, test+" && ")}
}
