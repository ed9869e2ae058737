package check

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// sawStatement notes the type of the value that a ";" drops.
func (c *reporter) sawStatement(e *syntax.Seq, dropped *term) {
	c.findShortWhen(e)
	if dropped != unitTerm {
		c.seen.discarded = append(c.seen.discarded, typed{c.at(e), dropped})
	}
}

// warn adds the warnings of each member that has no error, since an error is their likeliest cause.
func (c *reporter) warn() {
	if c.recording {
		return
	}
	for _, long := range c.seen.longElses {
		c.member = long.member
		c.longElse(long)
	}
	for _, short := range c.seen.shortWhens {
		c.member = short.member
		c.shortWhen(short.node.(*syntax.Seq))
	}
	for _, take := range c.seen.doneTakes {
		c.member = take.member
		c.takeFromDone(take.node)
	}
	for _, spawned := range c.seen.selves {
		c.member = spawned.member
		c.spawnedSelf(spawned)
	}
	explained := c.warnOfRebindings()
	for l := range c.locals.all {
		c.Tick(8)
		if v, ok := l.node.(*syntax.PatVar); ok && !l.used && !explained[l] && !strings.HasPrefix(l.name, "_") {
			c.member = l.owner
			c.unused(l, v)
		}
	}
	for _, discarded := range c.seen.discarded {
		c.Tick(8)
		c.member = discarded.member
		if t := c.resolve(discarded.typ); t.kind != types.Unit && t.kind != types.Var && !c.spawns(discarded.node.(*syntax.Seq).First) {
			c.discardedValue(discarded.node.(*syntax.Seq), t)
		}
	}
	for _, spawned := range c.seen.spawned {
		c.member = spawned.member
		if c.ofKind(spawned.typ, types.Func) != nil {
			c.spawnedFunction(spawned.node.(*syntax.Prim))
		}
	}
	for _, m := range c.members {
		c.member = m
		if def, ok := c.Decl.(*syntax.Def); ok && def.Name.Name == "main" && len(def.Params) == 1 && itemsIn(def.Params[0]) == 0 {
			c.mainIsAFunction(def)
		}
		if c.errors > 0 {
			c.diagnostics = slices.DeleteFunc(c.diagnostics, func(d syntax.Diagnostic) bool { return d.Warning })
		}
	}
}

func (c *reporter) unused(l *local, v *syntax.PatVar) {
	d := c.problem(v, codeUnusedName, "`%s` is never used", l.name)
	d.Warning = true
	d.Help = "if that is intended, write `_`"
	d.Fixes = []syntax.Fix{{Title: "Replace `" + l.name + "` by `_`", Edits: c.rebind(l, "_")}}
	if l.let != nil && c.isRemovable(l.let) {
		if binding := (syntax.Span{Start: l.let.Start, End: l.let.Body.Pos().Start}); !c.hasComment(binding) {
			d.Fixes = replacement("Remove the unused `"+l.name+"`", c.Place(binding), "")
		}
	}
	if c.unusedName("_"+l.name) == "_"+l.name {
		d.Help += " or `_" + l.name + "`"
		d.Fixes = append(d.Fixes, syntax.Fix{Title: "Rename `" + l.name + "` to `_" + l.name + "`", Edits: c.rebind(l, "_"+l.name)})
	}
	c.add(d)
}

// isRemovable reports whether a binding has no effect, and settles the type of nothing outside it.
func (c *reporter) isRemovable(let *syntax.Let) bool {
	if _, renames := let.Value.(*syntax.Var); renames && isPatVar(let.Pattern) {
		g, isGlobal := c.result.lookup(name{text: c.source(let.Value)})
		c.readsAllSignatures = true
		return !isGlobal || g.isBuiltin()
	}
	closed := true
	Resolve(let.Value, func(n Name) {
		_, isVar := n.Node.(*syntax.Var)
		closed = closed && (!isVar || !n.isFree())
	})
	return closed && c.isInert(let.Value)
}

// spawns reports whether e ends by starting an actor, whose address is often not needed, or else faults.
func (c *reporter) spawns(e syntax.Expr) bool {
	switch last := lastStep(e).(type) {
	case *syntax.If:
		return c.spawns(last.Then) && c.spawns(last.Else)
	case *syntax.Case, *syntax.Select:
		return !slices.ContainsFunc(bodiesOf(last), func(body syntax.Expr) bool { return !c.spawns(body) })
	default:
		return isPrim(last, syntax.Spawn) || c.endsInFail(last)
	}
}

// namesBuiltin reports whether n is spelt as a built-in function that the member uses and the file does not hide.
func (c *reporter) namesBuiltin(n syntax.Node, op syntax.Op) bool {
	v, ok := n.(*syntax.Var)
	if !ok || v.Name != op.String() {
		return false
	}
	g, ok := c.result.lookup(name{text: v.Name})
	return ok && g.isBuiltin() && slices.Contains(c.outline().uses, g.name)
}

func (c *reporter) discardedValue(e *syntax.Seq, t *term) {
	d := c.problem(e.First, codeDiscardedValue, "this value of type %s is thrown away", c.spell(t)[0])
	d.Warning = true
	d.Help = "use it with `let x = … in`, or drop it on purpose with `let _ = … in`"
	binary, _ := syntax.Unparen(e.First).(*syntax.Binary)
	switch {
	case t.kind == types.Func:
		d.Help = "it is a function, and has not been called; is an argument missing?"
	case isEnding(t):
		d.Help = "it says whether there was a fault. Look at it with `case`, or drop it on purpose with `let _ = … in`"
	case isPrim(e.First, syntax.Return):
		d.Help = "`return` does not leave the function: `return M` is just `M`. Put the rest in an `else` branch"
	case c.isArrow(binary):
		d.Help, _ = c.adviseArrow(binary)
		c.add(d)
		return
	case binary != nil && binary.Op == syntax.Eq:
		d.Help = "`==` compares. To name a value, write `let x = … in`"
	}
	if gap := c.between(e.First, e.Rest); strings.HasPrefix(gap, ";") {
		d.Fixes = []syntax.Fix{{Title: "Drop the value with `let _`", Edits: []syntax.Edit{
			{Span: syntax.Span{Start: d.Start, End: d.Start}, Text: "let _ = "},
			{Span: syntax.Span{Start: d.End, End: d.End + 1}, Text: c.apart(" in", e.First.Pos().End+1)},
		}}}
	}
	c.add(d)
}

func (c *reporter) spawnedFunction(e *syntax.Prim) {
	d := c.problem(e.Args[0], codeNeverCalled, "this actor ends at once, with a function that it never calls")
	d.Warning = true
	d.Label = "this is a value"
	switch operand := syntax.Unparen(e.Args[0]).(type) {
	case *syntax.Var:
		d.Help = "`spawn` takes the computation to run, not a function: `spawn " + operand.Name + "(…)`"
	case *syntax.Fun:
		d.Help = "`spawn` takes the computation to run, not a function; leave out the `fun … ->`"
	default:
		return
	}
	if !c.waits() {
		c.add(d)
	}
}

// waits reports whether the member has a "wait" or a "watch", which could be there to fetch a function.
func (c *reporter) waits() bool {
	if c.isNew(syntax.Wait, "searched") {
		c.memory.hasWait = c.first(c.Decl,
			func(n syntax.Node) bool { return isPrim(n, syntax.Wait) || c.namesBuiltin(n, syntax.Watch) }) != nil
	}
	return c.memory.hasWait
}

func (c *reporter) mainIsAFunction(def *syntax.Def) {
	d := c.problem(def.Name, codeNeverCalled, "this `main` is a function, so the file has nothing to run")
	d.Warning = true
	d.Help = "the program is `def main = …`, without parentheses"
	if c.runsIn != nil && !c.agree(c.runsIn.result, unitTerm) {
		d.Help = "the program is a `def main` without parameters. Give this function another name, and start it from there"
	} else if parens := def.Params[0].Pos(); !c.hasComment(parens) {
		d.Fixes = replacement("Remove the parentheses", c.Place(parens), c.apart("", parens.End))
	}
	c.readsAllSignatures = true
	if c.result.graph.main < 0 && len(c.result.graph.usersOf(c.outline().name)) == 0 {
		c.add(d)
	}
}
