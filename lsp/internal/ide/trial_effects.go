package ide

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// An effect is a place where a program may communicate, print, sleep, fault or run on for ever.
type effect struct {
	syntax.Span        // of its keyword or name, in the file
	name        string // that keyword or name
	within      setting
}

// impure is every effect in the table that a pure computation cannot have, so a new one counts from the start.
const impure = ^(syntax.Computes | syntax.Faults | syntax.Calls)

// A setting identifies the functions and new processes around a node, as a hash of their sequence.
type setting uint64

// function and process return the setting inside one more of either.
func (n setting) function() setting { return 31*n + 1 }
func (n setting) process() setting  { return 31*n + 2 }

// An effectFinder lists the effects of some declarations in the order of the text.
type effectFinder struct {
	*trial
	ctx      context.Context
	program  *resolved.Program // the file before the edits
	isAfter  bool              // it reads the file after the edits
	deleted  []syntax.Edit
	effects  []effect
	literals int

	item  syntax.Item
	names map[syntax.Node]check.Name
}

// compareEffects says which effect the edits drop, repeat, reorder or move, if any.
func (t *trial) compareEffects(ctx context.Context) error {
	program := resolved.Of(t.before)
	deletions := slices.DeleteFunc(slices.Clone(t.edits), func(e syntax.Edit) bool { return e.Text != "" })
	was := effectFinder{trial: t, ctx: ctx, program: program, deleted: deletions}
	is := effectFinder{trial: t, ctx: ctx, program: program, isAfter: true}
	before, after := t.changed()
	was.find(t.before.File, before)
	is.find(t.after.File, after)
	if t.corrects() {
		if is.literals < was.literals && t.mends.Code != "duplicate" { // of two values for a field, one must go
			return errors.New("a value would be lost")
		}
		was.effects, is.effects = t.withoutCorrection(was.effects, is.effects)
	}
	for i, e := range was.effects {
		switch {
		case i >= len(is.effects) || is.effects[i].name != e.name:
			return fmt.Errorf("`%s` would be dropped, or run out of turn", e.name)
		case is.effects[i].within != e.within:
			return fmt.Errorf("`%s` would move to another process or function", e.name)
		}
	}
	if len(is.effects) > len(was.effects) {
		return fmt.Errorf("`%s` would run once more", is.effects[len(was.effects)].name)
	}
	return nil
}

// withoutCorrection leaves out the effects that a fix brings in at its diagnostic, such as a "send" for a "give".
// The one effect that the diagnostic blames may give way to them.
func (t *trial) withoutCorrection(was, is []effect) (_, _ []effect) {
	for i, edit := range t.edits {
		if !overlaps(edit.Span, t.mends.Span) {
			continue
		}
		replaced := map[string]bool{}
		for _, e := range was {
			if overlaps(e.Span, edit.Span) {
				replaced[e.name] = true
			}
		}
		count := len(is)
		is = slices.DeleteFunc(is, func(e effect) bool { return overlaps(e.Span, t.written[i]) && !replaced[e.name] })
		blamed := slices.IndexFunc(was, func(e effect) bool { return e.Start == t.mends.Start })
		if blamed >= 0 && len(is) < count && len(is) < len(was) {
			was = slices.Delete(was, blamed, blamed+1)
		}
	}
	return was, is
}

func (f *effectFinder) find(file *syntax.File, items []int) {
	for _, i := range each(f.ctx, items) {
		f.item = file.Items[i]
		if f.item.Decl != nil {
			f.names = treeOf(f.item.Chunk).names()
			f.walk(f.item.Decl, 0, false)
		}
	}
}

func (f *effectFinder) walk(n syntax.Node, within setting, called bool) {
	add := func(start int, name string) {
		f.effects = append(f.effects, effect{f.item.Place(span(start, start+len(name))), name, within})
	}
	if call := f.movedToOwnActor(n); call != nil {
		f.walk(call, within, false)
		return
	}
	var callees [2]syntax.Node
	switch n := n.(type) {
	case *syntax.Def:
		if len(n.Params) > 0 {
			within = within.function()
		}
	case *syntax.Fun, *syntax.Rec:
		if f.isDeleted(n) { // nothing can have called it
			return
		}
		if !called || !f.corrects() { // one that is called where it stands, as by "recover", still runs there
			within = within.function()
		}
	case *syntax.Int, *syntax.String, *syntax.Bool:
		f.literals++
	case *syntax.Apply:
		callees[0] = n.Fn
		if f.callsItsOperand(n.Fn) {
			callees[1] = n.Arg
		}
	case *syntax.Paren:
		if called {
			callees[0] = n.X
		}
	case *syntax.Var:
		if f.counts(n, called) {
			add(n.Start, n.Name)
		}
	}
	if op, _, ok := operation(n); ok {
		start := n.Pos().Start
		if binary, ok := n.(*syntax.Binary); ok {
			start = binary.OpSpan.Start
		}
		if f.matters(op) && !comparesLiterals(n) {
			add(start, op.String())
		}
		if op.Does(syntax.Starts) {
			within = within.process()
		}
	}
	syntax.Children(n, func(child syntax.Node) { f.walk(child, within, slices.Contains(callees[:], child)) })
}

// movedToOwnActor returns the M of a "wait spawn M" whose keywords a fix for a mailbox has written, or nil.
// M still runs in its turn, and the fix's title says where.
func (f *effectFinder) movedToOwnActor(n syntax.Node) syntax.Expr {
	wait, ok := n.(*syntax.Prim)
	if !ok || wait.Op != syntax.Wait || !f.isAfter || !f.corrects() || f.mends.Code != "mailbox-mismatch" {
		return nil
	}
	spawn, ok := wait.Args[0].(*syntax.Prim)
	if !ok || spawn.Op != syntax.Spawn || !f.wrote(f.item.Place(span(wait.Start, spawn.Args[0].Pos().Start))) {
		return nil
	}
	if !f.callsAsker(spawn.Args[0]) {
		return nil
	}
	return spawn.Args[0]
}

// callsAsker reports whether e calls a def that hands out its own address, so that its answers follow it to another mailbox.
func (f *effectFinder) callsAsker(e syntax.Expr) bool {
	for call, ok := syntax.Bare(e).(*syntax.Apply); ok; call, ok = syntax.Bare(e).(*syntax.Apply) {
		e = call.Fn
	}
	name, ok := syntax.Bare(e).(*syntax.Var)
	if !ok {
		return false
	}
	asks := false
	for _, item := range f.program.File.Items {
		if def, ok := item.Decl.(*syntax.Def); ok && def.Name.Name == name.Name {
			syntax.Inspect(def, func(n syntax.Node) bool {
				prim, isPrim := n.(*syntax.Prim)
				asks = asks || isPrim && prim.Op == syntax.Self
				return !asks
			})
		}
	}
	return asks
}

// comparesLiterals reports whether n is an equality that cannot meet a function, and so cannot fault.
func comparesLiterals(n syntax.Node) bool {
	op, _, _ := operation(n)
	if op != syntax.Eq && op != syntax.NotEq {
		return false
	}
	plain := true
	syntax.Inspect(n, func(part syntax.Node) bool {
		switch part := part.(type) {
		case *syntax.Apply:
			_, constructs := part.Fn.(*syntax.Ctor)
			plain = plain && constructs
		case *syntax.Ctor, *syntax.Int, *syntax.String, *syntax.Bool, *syntax.Tuple, *syntax.List, *syntax.Paren:
		default:
			plain = plain && part == n
		}
		return plain
	})
	return plain
}

// matters reports whether a keyword or an operator is an effect.
func (f *effectFinder) matters(op syntax.Op) bool {
	if op == syntax.Self && f.corrects() && f.mends.Warning {
		return false // which actor it means can itself be the mistake, and asking for it changes nothing
	}
	return op.Does(impure) || op.Primitive().Notation == syntax.ArmHead || op.Does(syntax.Faults) && !f.corrects()
}

func (f *effectFinder) callsItsOperand(fn syntax.Expr) bool {
	s, known := f.before.Value(nameOf(fn))
	op, builtin := resolved.BuiltinOf(s)
	return known && builtin && f.names[fn].Binder == nil && op.Does(syntax.Calls)
}

func (f *effectFinder) isDeleted(n syntax.Node) bool {
	s := f.item.Place(n)
	return slices.ContainsFunc(f.deleted, func(edit syntax.Edit) bool { return edit.Contains(s) })
}

// counts reports whether a name is an effect. In a program that runs, any call is, since it may fault or
// never return. A correction may move a pure computation, as when it turns a constant into a function.
func (f *effectFinder) counts(v *syntax.Var, called bool) bool {
	if !f.corrects() || f.names[v].Binder != nil {
		return called
	}
	s, declared := f.program.Value(v.Name)
	return declared && f.program.Reaches(s)&impure != 0
}

// discardsValue reports whether the edits write a ";" after something that has a value to lose.
func (t *trial) discardsValue() bool {
	for i, edit := range t.edits {
		for _, token := range syntax.Tokens(edit.Text) {
			if edit.Text[token.Start:token.End] == ";" && discards(t.after, t.written[i].Start+token.Start) {
				return true
			}
		}
	}
	return false
}

// discards reports whether the ";" at offset drops a value other than (), or the address of a new actor.
func discards(r *check.Result, offset int) bool {
	c := cursorAt(r.File, offset)
	for n := range c.around() {
		if seq, ok := n.(*syntax.Seq); ok && seq.First.Pos().End <= c.at && c.at < seq.Rest.Pos().Start {
			prim, isPrim := syntax.Unparen(seq.First).(*syntax.Prim)
			value := r.Facts(c.index).TypeOf(seq.First)
			return !isUnknown(value) && value.Kind != types.Unit && (!isPrim || prim.Op != syntax.Spawn)
		}
	}
	return false
}
