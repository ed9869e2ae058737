package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A spawnedSelf is a "spawn" whose operand hands on "self" where the parent was probably meant.
type spawnedSelf struct {
	origin
	selves        []syntax.Expr // in order
	parent, child *actor
}

// A selfFinder goes through the operand of a "spawn" from its last step to its first. An actor
// that gives out its address and then listens means itself. One that passes "self" to the last
// thing that could listen, or never listens again, was probably written as in Erlang.
type selfFinder struct {
	*reporter
	found []syntax.Expr
}

// visit returns whether e, or what runs after it, may receive. If handed, e's value goes to a call or a "send".
func (f *selfFinder) visit(e syntax.Expr, listens, handed bool) bool {
	switch e := e.(type) {
	case *syntax.Fun, *syntax.Rec:
		return listens
	case *syntax.Let, *syntax.Seq:
		return f.steps(e, listens, handed)
	case *syntax.If:
		then := f.visit(e.Then, listens, handed)
		otherwise := f.visit(e.Else, listens, handed)
		return f.visit(e.Cond, then || otherwise, false)
	case *syntax.Case:
		return f.visit(e.Subject, f.arms(e.Arms, listens, handed), false)
	case *syntax.Select:
		f.arms(e.Arms, listens, handed)
		if e.After == nil {
			return true
		}
		listens = f.visit(e.After.Body, listens, handed) || len(e.Arms) > 0
		return f.visit(e.After.Args[0], listens, false)
	case *syntax.Apply:
		return f.visit(e.Fn, f.visit(e.Arg, listens, handed || computes(e)), false) || f.mayListen(e.Fn)
	case *syntax.Prim:
		if e.Op == syntax.Self && handed && !listens {
			f.found = append(f.found, e)
		}
		if e.Op == syntax.Spawn || e.Op == syntax.Receive {
			return listens || e.Op == syntax.Receive
		}
		handed = handed || e.Op == syntax.Send
	}
	var parts []syntax.Expr
	syntax.Children(e, func(n syntax.Node) {
		if part, ok := n.(syntax.Expr); ok {
			parts = append(parts, part)
		}
	})
	for _, part := range slices.Backward(parts) {
		listens = f.visit(part, listens, handed)
	}
	return listens
}

func (f *selfFinder) steps(e syntax.Expr, listens, handed bool) bool {
	var before []syntax.Expr
	for {
		switch link := e.(type) {
		case *syntax.Let:
			before = append(before, link.Value)
			e = link.Body
		case *syntax.Seq:
			before = append(before, link.First)
			e = link.Rest
		default:
			listens = f.visit(e, listens, handed)
			for _, step := range slices.Backward(before) {
				listens = f.visit(step, listens, false)
			}
			return listens
		}
	}
}

func (f *selfFinder) arms(arms []*syntax.Arm, listens, handed bool) (some bool) {
	for _, arm := range arms {
		some = f.visit(arm.Body, listens, handed) || some
	}
	return some
}

func (f *selfFinder) mayListen(fn syntax.Expr) bool {
	switch fn := fn.(type) {
	case *syntax.Ctor:
		return false
	case *syntax.Var:
		g, ok := f.result.lookup(name{text: fn.Name})
		return !ok || !g.isBuiltin() || f.byName.Lookup(fn.Name) != nil
	}
	return true
}

const selfIsTheChild = "the operand of `spawn` runs in the new actor, so `self` there is the new actor"

// sawAwaited notes the operand of a "wait" or a "watch", before it is checked.
func (c *reporter) sawAwaited(operand syntax.Expr) { c.seen.awaited[syntax.Unparen(operand)] = true }

// sawSpawn looks at a "spawn" that has been checked, and at the diagnostics that its operand drew.
func (c *reporter) sawSpawn(e *syntax.Prim, child *actor, drawn []syntax.Diagnostic) {
	c.findSpawnedSelf(e, child, drawn)
	c.seen.spawned = append(c.seen.spawned, typed{c.at(e), child.result})
}

func (c *reporter) findSpawnedSelf(e *syntax.Prim, child *actor, drawn []syntax.Diagnostic) {
	if c.recording || c.outline().mailbox&usesSelf == 0 {
		return
	}
	f := selfFinder{reporter: c}
	f.visit(e.Args[0], false, false)
	if len(f.found) == 0 {
		return
	}
	// In `wait spawn ask(self)` the parent cannot listen, and the new actor is there to do so.
	if _, calls := syntax.Unparen(e.Args[0]).(*syntax.Apply); calls && c.seen.awaited[e] {
		return
	}
	slices.SortFunc(f.found, func(a, b syntax.Expr) int { return a.Pos().Start - b.Pos().Start })
	c.seen.selves = append(c.seen.selves, spawnedSelf{c.at(e), f.found, c.actor, child})
	for i, d := range drawn {
		if self := c.Place(f.found[0]); (d.Code == codeMailboxMismatch || d.Code == codeInfiniteType) && d.Start <= self.Start && self.Start < d.End {
			drawn[i].Help = selfIsTheChild + ".\n" +
				"If you mean the one that spawns it, name that before the `spawn`: `let " + c.unusedName("me") + " = self in`"
			drawn[i].Fixes = nil
		}
	}
}

func (c *reporter) spawnedSelf(s spawnedSelf) {
	d := c.problem(s.selves[0], codeSpawnedSelf, "this `self` is the new actor, not the one that spawns it")
	d.Warning = true
	d.Label = "the new actor"
	c.relate(&d, c.keyword(s.node, "spawn"), "its operand runs in the new actor")
	me := c.unusedName("me")
	inside := "name it inside: `spawn (let " + me + " = self in …)`"
	if !c.parentFits(s) {
		spelt := c.spell(c.addressOf(s.parent), c.addressOf(s.child))
		d.Help = "the actor that spawns it is " + spelt[0] + ", and this one is " + spelt[1] + ".\n" +
			"If you mean the new one, " + inside
	} else if edits := c.nameParent(s, me); edits != nil {
		d.Help = "to pass the actor that spawns it, write `let " + me + " = self in` before the `spawn`, and use `" + me + "`.\n" +
			"If you mean the new one, " + inside
		d.Fixes = []syntax.Fix{{Title: "Pass the actor that spawns it", Edits: edits}}
	}
	operand := s.node.(*syntax.Prim).Args[0].Pos()
	keep := []syntax.Edit{c.insertion(operand.Start, " (let "+me+" = self in "), c.insertion(operand.End, ")")}
	if slice(c.Text, operand.Start-1, operand.Start) == " " {
		keep[0].Text = keep[0].Text[1:]
	}
	d.Fixes = append(d.Fixes, syntax.Fix{Title: "Keep the new actor, and name it", Edits: append(keep, c.renameSelves(s, me)...)})
	c.add(d)
}

// parentFits reports whether the parent's address has a type that could stand for each "self".
func (c *reporter) parentFits(s spawnedSelf) bool {
	return c.agree(c.addressOf(s.parent), c.addressOf(s.child)) ||
		c.agree(s.parent.mailbox, s.child.mailbox) && !slices.ContainsFunc(s.selves, c.endingMatters)
}

// endingMatters reports whether the place of an address may depend on what its actor ends with.
// It does not for the destination of a "send", or a parameter whose R is used nowhere else.
func (c *reporter) endingMatters(address syntax.Expr) bool {
	items := []syntax.Expr{address}
	around := c.parent(address)
	if tuple, ok := around.(*syntax.Tuple); ok {
		items = tuple.Items
		around = c.parent(tuple)
	}
	if prim, ok := around.(*syntax.Prim); ok {
		return prim.Op != syntax.Send || prim.Args[1] != address
	}
	call, ok := around.(*syntax.Apply)
	if !ok {
		return true
	}
	g, ok := c.result.lookup(name{text: c.source(call.Fn)})
	if !ok || !slices.Contains(c.outline().uses, g.name) || c.memberAt(g.item) != nil || g.unreliable() || g.typ.Kind != types.Func {
		return true
	}
	param := g.typ.Args[0]
	for i := 0; i < len(items)-1 && param.Kind == types.Product; i++ {
		if items[i] == address {
			param = param.Args[0]
			break
		}
		param = param.Args[1]
	}
	if param.Kind != types.Actor || param.Args[1].Kind != types.Var {
		return true
	}
	uses := 0
	types.Inspect(g.typ, func(part *types.Type) bool {
		if part.Kind == types.Var && part.ID == param.Args[1].ID {
			uses++
		}
		return true
	})
	return uses > 1
}

// nameParent returns the edits that bind "self" in front of the step that spawns.
func (c *reporter) nameParent(s spawnedSelf, me string) []syntax.Edit {
	binding, step := "let "+me+" = self in", s.node
	for _, around := range c.ancestors(s.node) {
		switch around := around.(type) {
		case *syntax.Let:
			if around.Body != step {
				step = around
			}
		case *syntax.Prim:
			if around.Op != syntax.Spawn {
				step = around
				continue
			}
			wrap := []syntax.Edit{c.insertion(step.Pos().Start, "("+binding+" "), c.insertion(step.Pos().End, ")")}
			return append(wrap, c.renameSelves(s, me)...)
		case *syntax.Seq, *syntax.Def, *syntax.Fun, *syntax.Rec, *syntax.Arm, *syntax.If, *syntax.Actor:
		default:
			step = around
			continue
		}
		at := step.Pos().Start
		return append([]syntax.Edit{c.insertion(at, binding+c.separatorBefore(at))}, c.renameSelves(s, me)...)
	}
	return nil
}

func (c *reporter) renameSelves(s spawnedSelf, me string) (edits []syntax.Edit) {
	for _, self := range s.selves {
		edits = append(edits, syntax.Edit{Span: c.Place(self), Text: me})
	}
	return edits
}
