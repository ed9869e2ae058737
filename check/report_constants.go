package check

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

func (c *reporter) cyclicConstants(cycle []int32) {
	const most = 5
	c.member = c.members[cycle[0]]
	first := c.Decl.(*syntax.Def).Name
	d := c.problem(first, codeNotAValue, "the constant `%s` is defined in terms of itself", first.Name)
	d.Label = "this would never have a value"
	d.Help = "only a function can be recursive; give it a parameter, as in `def " + first.Name + "() = …`"
	for _, position := range cycle[1:min(len(cycle), most+1)] {
		m := c.members[position]
		d.Related = append(d.Related, m.see(m.Decl.(*syntax.Def).Name, "by way of this one"))
	}
	c.add(d)
}

func (c *reporter) computingConstant(def *syntax.Def, computing syntax.Expr) {
	text := def.Name.Name
	d := c.problem(computing, codeNotAValue, "`%s` has no parameters, so it must be a value, but it computes", text)
	d.Span = c.firstLine(d.Span)
	d.Label = "this would have to run"
	d.Help = "run it once, with `let " + text + " = … in` in `main`, and pass it to the functions that use it"
	prim, isKeyword := computing.(*syntax.Prim)
	switch {
	case isKeyword && prim.Op.Does(syntax.Creates):
		d.Help = "there are no global channels or actors. Create it in `main`, and pass it to the functions that use it"
	case !c.isImpure(): // as a function it runs at each use, which would repeat an effect
		c.adviseFunction(&d, def)
	}
	c.diagnostics = slices.Insert(c.diagnostics, 0, d) // before any error of the body at the same place
	c.errors++
}

// adviseFunction offers to make a constant a function, unless it is used where no call may stand.
func (c *reporter) adviseFunction(d *syntax.Diagnostic, def *syntax.Def) {
	text := def.Name.Name
	fix := syntax.Fix{Title: "Turn `" + text + "` into a function",
		Edits: []syntax.Edit{{Span: c.Place(def.Name), Text: text + "()"}}}
	for _, user := range c.result.graph.usersOf(c.outline().name) {
		item := c.result.File.Items[user]
		values := valueUses(item.Decl, text)
		for _, use := range c.freeNames(user)[c.outline().name] {
			if values[use] {
				c.readsBodies = true
				d.Related = append(d.Related, syntax.Related{Span: item.Place(use), Message: "a value is needed here too"})
				return
			}
			fix.Edits = append(fix.Edits, syntax.Edit{Span: item.Place(use), Text: text + "()"})
		}
	}
	d.Help = "make it a function, `def " + text + "() = …`, and call it as `" + text + "()`"
	d.Fixes = []syntax.Fix{fix}
}

// valueUses returns where in its chunk a name is part of a constant, or of what a buffer or mailbox holds.
func valueUses(decl syntax.Decl, text string) map[syntax.Span]bool {
	var values []syntax.Expr
	syntax.Inspect(decl, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Def:
			if isConstant(n) {
				values = append(values, n.Body)
			}
		case *syntax.Buffer:
			values = append(values, n.Values...)
		case *syntax.Actor:
			values = append(values, n.Values...)
		}
		_, isExpr := n.(syntax.Expr)
		return !isExpr
	})
	uses := map[syntax.Span]bool{}
	for _, value := range values {
		eachEvaluated(value, func(e syntax.Expr) bool {
			if v, ok := e.(*syntax.Var); ok && v.Name == text {
				uses[v.Span] = true
			}
			return true
		})
	}
	return uses
}

// freeNames returns where in its chunk an item uses each top-level name.
func (c *reporter) freeNames(item int) map[name][]syntax.Span {
	if c.namesIn == nil {
		c.namesIn = map[int]map[name][]syntax.Span{}
	}
	if c.namesIn[item] == nil {
		uses := map[name][]syntax.Span{}
		Resolve(c.result.File.Items[item].Decl, func(n Name) {
			if top := (name{n.Text, n.IsType}); n.isFree() {
				uses[top] = append(uses[top], n.Node.Pos())
			}
		})
		c.namesIn[item] = uses
	}
	return c.namesIn[item]
}
