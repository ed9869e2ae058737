package check

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/internal/types"
	"github.com/metaphor/metaphor/syntax"
)

// warn adds the warnings of each member that has no error, since an error is their likeliest cause.
func (c *checker) warn() {
	if c.recording {
		return
	}
	for l := range c.locals.all {
		if v, ok := l.node.(*syntax.PatVar); ok && !l.used && !strings.HasPrefix(l.name, "_") {
			c.member = l.owner
			c.unused(l, v)
		}
	}
	for _, discarded := range c.deferred.discarded {
		if t := c.resolve(discarded.typ); t.kind != types.Unit && t.kind != types.Var {
			c.member = discarded.member
			c.discardedValue(discarded.node.(*syntax.Seq), t)
		}
	}
	for _, spawned := range c.deferred.spawned {
		if c.member = spawned.member; c.shaped(spawned.typ, types.Func) != nil {
			c.spawnedFunction(spawned.node.(*syntax.Prim))
		}
	}
	for _, c.member = range c.members {
		if def, ok := c.Decl.(*syntax.Def); ok && def.Name.Name == "main" && len(def.Params) == 1 && itemsIn(def.Params[0]) == 0 {
			c.mainIsAFunction(def)
		}
		if c.errors > 0 {
			c.diagnostics = slices.DeleteFunc(c.diagnostics, func(d syntax.Diagnostic) bool { return d.Warning })
		}
	}
}

func (c *checker) unused(l *local, v *syntax.PatVar) {
	d := c.problem(v, "unused-name", "`%s` is never used", l.name)
	d.Warning, d.Help = true, "if that is intended, write `_` or `_"+l.name+"`"
	d.Fixes = replacement("Replace `"+l.name+"` by `_`", d.Span, "_")
	if l.let != nil && isInert(l.let.Value) {
		if binding := (syntax.Span{Start: l.let.Start, End: l.let.Body.Pos().Start}); !c.hasComment(binding) {
			d.Fixes = replacement("Remove the unused `"+l.name+"`", binding.Shift(c.Offset), "")
		}
	}
	if !c.mentionsUnderscored(l.name) {
		d.Fixes = append(d.Fixes, replacement("Rename `"+l.name+"` to `_"+l.name+"`", d.Span, "_"+l.name)...)
	}
	c.report(d)
}

// isInert reports whether evaluating e can have no effect, not even a fault.
func isInert(e syntax.Expr) bool {
	inert := true
	eachEvaluated(e, func(part syntax.Expr) bool {
		switch part := part.(type) {
		case *syntax.Negate:
			inert = false
		case *syntax.Binary:
			inert = inert && part.Op < syntax.Add
		default:
			inert = inert && !computes(part)
		}
		return inert
	})
	return inert
}

func (m *member) hasComment(within syntax.Span) bool {
	next, _ := slices.BinarySearchFunc(m.Comments, within.Start, func(s syntax.Span, start int) int { return s.Start - start })
	return next < len(m.Comments) && m.Comments[next].Start < within.End
}

// mentionsUnderscored reports whether a new name "_"+text could capture a variable of m.
func (m *member) mentionsUnderscored(text string) bool {
	if m.underscored == nil {
		m.underscored = map[string]bool{}
		syntax.Inspect(m.Decl, func(n syntax.Node) bool {
			if _, isVar := n.(*syntax.Var); isVar || isPatVar(n) {
				if rest, ok := strings.CutPrefix(m.source(n), "_"); ok {
					m.underscored[rest] = true
				}
			}
			return true
		})
	}
	return m.underscored[text]
}

func isPatVar(n syntax.Node) bool {
	_, ok := n.(*syntax.PatVar)
	return ok
}

func (c *checker) discardedValue(e *syntax.Seq, t *term) {
	d := c.problem(e.First, "discarded-value", "this value of type %s is thrown away", c.spell(t)[0])
	d.Warning, d.Help = true, "use it with `let x = … in`, or drop it on purpose with `let _ = … in`"
	switch binary, _ := syntax.Unparen(e.First).(*syntax.Binary); {
	case t.kind == types.Func:
		d.Help = "it is a function, and has not been called; is an argument missing?"
	case isPrim(e.First, syntax.Return):
		d.Help = "`return` does not leave the function: `return M` is just `M`. Put the rest in an `else` branch"
	case binary != nil && binary.Op == syntax.Eq:
		d.Help = "`==` compares. To name a value, write `let x = … in`"
	}
	if gap := c.between(e.First, e.Rest); strings.HasPrefix(gap, ";") {
		d.Fixes = []syntax.Fix{{Title: "Drop the value with `let _`", Edits: []syntax.Edit{
			{Span: syntax.Span{Start: d.Start, End: d.Start}, Text: "let _ = "},
			{Span: syntax.Span{Start: d.End, End: d.End + 1}, Text: " in"},
		}}}
	}
	c.report(d)
}

func (c *checker) spawnedFunction(e *syntax.Prim) {
	d := c.problem(e.Args[0], "never-called", "this actor ends at once, with a function that it never calls")
	d.Warning, d.Label = true, "this is a value"
	switch operand := syntax.Unparen(e.Args[0]).(type) {
	case *syntax.Var:
		d.Help = "`spawn` takes the computation to run, not a function: `spawn " + operand.Name + "(…)`"
	case *syntax.Fun:
		d.Help = "`spawn` takes the computation to run, not a function; leave out the `fun … ->`"
	default:
		return
	}
	if !c.waits() {
		c.report(d)
	}
}

// waits reports whether m has a "wait", which could be there to fetch a function.
func (m *member) waits() bool {
	if m.isNew(syntax.Wait, "searched") {
		syntax.Inspect(m.Decl, func(n syntax.Node) bool {
			m.hasWait = m.hasWait || isPrim(n, syntax.Wait)
			return !m.hasWait
		})
	}
	return m.hasWait
}

func (c *checker) mainIsAFunction(def *syntax.Def) {
	d := c.problem(def.Name, "never-called", "this `main` is a function, so the file has nothing to run")
	d.Warning, d.Help = true, "the program is `def main = …`, without parentheses"
	d.Fixes = replacement("Remove the parentheses", c.span(def.Params[0]), "")
	if c.fragile = true; c.result.graph.main < 0 && len(c.result.graph.usersOf(c.outline().name)) == 0 {
		c.report(d)
	}
}
