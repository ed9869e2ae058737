package check

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A rebinding is a name in the pattern of an arm that hides a local one.
type rebinding struct {
	inner, outer *local
	arm          *syntax.Arm
	match        syntax.Expr
}

// findRebindings looks at the names that the arm's pattern has bound since outer.
func (c *checker) findRebindings(match syntax.Expr, arm *syntax.Arm, outer *local) {
	for l := c.scope; l != outer; l = l.outer {
		if l.shadowed != nil && isPatVar(l.shadowed.node) && !strings.HasPrefix(l.name, "_") {
			c.deferred.rebindings = append(c.deferred.rebindings, rebinding{l, l.shadowed, arm, match})
		}
	}
}

// warnOfRebindings reports those that were probably meant to compare, and returns the names
// that this accounts for. Hiding a name is ordinary if both are used, as in `Set(n) -> loop(n)`.
func (c *checker) warnOfRebindings() map[*local]bool {
	var explained map[*local]bool
	for _, r := range c.deferred.rebindings {
		if r.inner.used && r.outer.used || c.takesOuterApart(r) || !c.agree(r.inner.typ, r.outer.typ) || c.shaped(r.outer.typ, types.Func) != nil {
			continue
		}
		if explained == nil {
			explained = map[*local]bool{}
		}
		c.member, explained[r.inner], explained[r.outer] = r.inner.owner, true, true
		c.rebound(r)
	}
	return explained
}

// takesOuterApart recognises `case xs { x :: xs -> … }`.
func (c *checker) takesOuterApart(r rebinding) bool {
	match, ok := r.match.(*syntax.Case)
	return ok && c.first(match.Subject, func(n syntax.Node) bool {
		v, isVar := n.(*syntax.Var)
		return isVar && v.Name == r.outer.name
	}) != nil
}

func (c *checker) rebound(r rebinding) {
	text := r.inner.name
	d := c.problem(r.inner.node, codeReboundName, "this pattern binds a new `%s`; it does not compare with the one in scope", text)
	d.Warning, d.Label = true, "this matches any value"
	c.relate(&d, c.Place(r.outer.node), "the `"+text+"` that it hides")
	other := c.unusedName(text + "'")
	test := other + " == " + text
	_, selects := r.match.(*syntax.Select)
	t := c.resolve(r.inner.typ)
	if c.isOpen(t) {
		t = c.resolve(r.outer.typ)
	}
	switch comparable := c.isOpen(t) || slices.Contains([]types.Kind{types.Int, types.Bool, types.String}, t.kind); {
	case !comparable:
		d.Help = "only an Int, a Bool or a String can be compared, and this is " + c.spell(t)[0] + ".\nTo tell such values apart, pass an Int along and compare that"
	case selects:
		d.Help = "to wait for a message with this `" + text + "`, call the new one `" + other + "` and add a guard: `when " + test + "`"
		d.Fixes = []syntax.Fix{{Title: "Compare with `" + text + "` in a guard", Edits: append(
			[]syntax.Edit{{Span: d.Span, Text: other}}, c.addGuard(r.arm, test)...)}}
	default:
		d.Help = "a `case` has no guards. To compare, call the new one `" + other + "` and test it in the arm: `if " + test + " then … else …`"
	}
	if c.isOpen(t) {
		d.Help += ".\nThat makes it an Int, unless an annotation says Bool or String"
	}
	if !r.inner.used {
		d.Fixes = append(d.Fixes, replacement("Match any value, with `_`", d.Span, "_")...)
	}
	c.report(d)
}

func (c *checker) addGuard(arm *syntax.Arm, test string) []syntax.Edit {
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
