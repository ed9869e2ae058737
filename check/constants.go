package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/graph"
	"github.com/metaphor/metaphor/syntax"
)

// firstPart returns the first part of e that is evaluated with it and passes the test, or nil.
func firstPart(e syntax.Expr, test func(syntax.Expr) bool) (found syntax.Expr) {
	eachEvaluated(e, func(part syntax.Expr) bool {
		if found == nil && test(part) {
			found = part
		}
		return found == nil
	})
	return found
}

// firstComputation returns the first part of e that keeps it from being a constant, or nil.
func firstComputation(e syntax.Expr) syntax.Expr { return firstPart(e, computes) }

// mayFault reports whether e itself is arithmetic, or names a constant that does some.
func (c *checker) mayFault(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Negate:
		return true
	case *syntax.Binary:
		return e.Op >= syntax.Add
	case *syntax.Var:
		g, ok := c.result.lookup(name{text: e.Name})
		if !ok || g.ambiguous || c.byName.Lookup(e.Name) != nil || c.result.isProgram(g) {
			return false
		}
		if m := c.memberAt(g.item); m != nil {
			return len(m.arity) == 0
		}
		return g.signature != nil && g.faults
	}
	return false
}

// isInert reports whether evaluating e here can have no effect, not even a fault.
func (c *checker) isInert(e syntax.Expr) bool {
	return firstPart(e, func(part syntax.Expr) bool { return computes(part) || c.mayFault(part) }) == nil
}

func computes(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Apply:
		_, constructs := syntax.Unparen(e.Fn).(*syntax.Ctor)
		return !constructs
	case *syntax.Prim:
		return e.Op > syntax.Roll
	case *syntax.Let, *syntax.Seq, *syntax.If, *syntax.Case, *syntax.Select:
		return true
	}
	return false
}

// eachEvaluated calls visit on e and, unless it returns false, on its parts that are not under a function.
func eachEvaluated(e syntax.Expr, visit func(syntax.Expr) bool) {
	syntax.Inspect(e, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Fun, *syntax.Rec:
			return false
		case syntax.Expr:
			return visit(n)
		}
		return false
	})
}

// constants checks that each def without parameters is a value, and needs no other that needs it.
func (c *checker) constants() {
	var needs [][]int32 // by position in the group
	for i, m := range c.members {
		def, ok := m.Decl.(*syntax.Def)
		if !ok || len(def.Params) > 0 || isMain(def) {
			continue
		}
		if c.member = m; firstComputation(def.Body) != nil {
			c.computingConstant(def)
			continue
		}
		eachEvaluated(def.Body, func(e syntax.Expr) bool {
			if needed := c.positionOf(e); needed >= 0 {
				if needs == nil {
					needs = make([][]int32, len(c.members))
				}
				needs[i] = append(needs[i], int32(needed))
			}
			return true
		})
	}
	if needs == nil {
		return
	}
	for cycle := range graph.Components(len(needs), func(from int32, i int) (int32, bool) {
		if i == len(needs[from]) {
			return 0, false
		}
		return needs[from][i], true
	}) {
		if slices.Sort(cycle); len(cycle) > 1 || slices.Contains(needs[cycle[0]], cycle[0]) {
			c.cyclicConstants(cycle)
		}
	}
}

// positionOf returns the position in the group of the def that e names, or -1.
func (c *checker) positionOf(e syntax.Expr) int {
	if v, ok := e.(*syntax.Var); ok {
		if t, ok := c.result.graph.names[name{text: v.Name}]; ok && !t.ambiguous {
			if position, found := c.search(t.item); found {
				return position
			}
		}
	}
	return -1
}

func (c *checker) cyclicConstants(cycle []int32) {
	const most = 5
	c.member = c.members[cycle[0]]
	first := c.Decl.(*syntax.Def).Name
	d := c.problem(first, "not-a-value", "the constant `%s` is defined in terms of itself", first.Name)
	d.Label, d.Help = "this would never have a value", "only a function can be recursive; give it a parameter, as in `def "+first.Name+"() = …`"
	for i, position := range cycle {
		m := c.members[position]
		if m.cyclic = true; 0 < i && i <= most {
			d.Related = append(d.Related, syntax.Related{Span: m.span(m.Decl.(*syntax.Def).Name), Message: "by way of this one"})
		}
	}
	c.report(d)
}

func (c *checker) computingConstant(def *syntax.Def) {
	computing, text := firstComputation(def.Body), def.Name.Name
	d := c.problem(computing, "not-a-value", "`%s` has no parameters, so it must be a value, but it computes", text)
	d.Span, d.Label = c.firstLine(d.Span), "this would have to run"
	d.Help = "run it once, with `let " + text + " = … in` in `main`, and pass it to the functions that use it"
	switch {
	case isPrim(computing, syntax.NewCh) || isPrim(computing, syntax.Spawn):
		d.Help = "there are no global channels or actors. Create it in `main`, and pass it to the functions that use it"
	case !c.isImpure(): // as a function it runs at each use, which would repeat an effect
		c.adviseFunction(&d, def)
	}
	c.report(d)
}

// adviseFunction offers to make a constant a function, unless it is used where no call may stand.
func (c *checker) adviseFunction(d *syntax.Diagnostic, def *syntax.Def) {
	text := def.Name.Name
	fix := syntax.Fix{Title: "Turn `" + text + "` into a function", Edits: []syntax.Edit{{Span: c.span(def.Name), Text: text + "()"}}}
	for _, user := range c.result.graph.usersOf(c.outline().name) {
		item := c.result.File.Items[user]
		values := valueUses(item.Decl, text)
		for _, use := range c.freeNames(user)[c.outline().name] {
			if values[use] {
				c.volatile = true
				d.Related = append(d.Related, syntax.Related{Span: use.Shift(item.Offset), Message: "a value is needed here too"})
				return
			}
			fix.Edits = append(fix.Edits, syntax.Edit{Span: use.Shift(item.Offset), Text: text + "()"})
		}
	}
	d.Help, d.Fixes = "make it a function, `def "+text+"() = …`, and call it as `"+text+"()`", []syntax.Fix{fix}
}

// valueUses returns where a name is part of a constant, or of what a buffer or mailbox holds.
func valueUses(decl syntax.Decl, text string) map[syntax.Span]bool {
	var values []syntax.Expr
	syntax.Inspect(decl, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Def:
			if len(n.Params) == 0 && !isMain(n) {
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

// freeNames returns where an item uses each top-level name.
func (c *checker) freeNames(item int) map[name][]syntax.Span {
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
