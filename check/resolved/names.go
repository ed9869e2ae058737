package resolved

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A Decl is the part of the table that is about one item. Its methods take the nodes of that item.
type Decl struct {
	syntax.Item
	Index int

	program  *Program
	known    *locals
	forSugar *surroundings
	effects  map[syntax.Node]syntax.Effect
}

type locals struct {
	binders map[syntax.Node]syntax.Node // by each occurrence of a local name
	uses    map[syntax.Node]int         // by binder
}

// Decl returns what is known about an item.
func (p *Program) Decl(item int) *Decl {
	if p.decls[item] == nil {
		p.decls[item] = &Decl{Item: p.File.Items[item], Index: item, program: p, effects: map[syntax.Node]syntax.Effect{}}
	}
	return p.decls[item]
}

// InPlaceOf returns the names of a declaration that is not in the file, as if it stood in the place of an item.
// It has not been checked, so there are no facts about its nodes.
func (p *Program) InPlaceOf(item int, decl syntax.Decl) *Decl {
	unchecked := syntax.Item{Chunk: &syntax.Chunk{Decl: decl}}
	return &Decl{Item: unchecked, Index: item, program: p, effects: map[syntax.Node]syntax.Effect{}}
}

// locals resolves the item's local names when they are first needed.
func (d *Decl) locals() *locals {
	if d.known == nil {
		d.known = &locals{binders: map[syntax.Node]syntax.Node{}, uses: map[syntax.Node]int{}}
		check.Resolve(d.Decl, d.known.record)
	}
	return d.known
}

func (l *locals) record(name check.Name) {
	if name.Binder == nil {
		return
	}
	l.binders[name.Node] = name.Binder
	if !name.Declares {
		l.uses[name.Binder]++
	}
}

// Facts returns the types of the item's nodes.
func (d *Decl) Facts() *check.Facts { return d.program.Facts(d.Index) }

// Binder returns the node that introduces a local name or a type variable, given any occurrence of it.
// It returns nil for any other node.
func (d *Decl) Binder(name syntax.Node) syntax.Node { return d.locals().binders[name] }

// Uses returns how often a binder's name is used.
func (d *Decl) Uses(binder syntax.Node) int { return d.locals().uses[binder] }

// Global returns the def, constructor or built-in that e names, with or without parentheses.
// It reports false for a local, and for what is no name.
func (d *Decl) Global(e syntax.Expr) (check.Symbol, bool) {
	switch e := syntax.Unparen(e).(type) {
	case *syntax.Ctor:
		return d.program.Value(e.Name)
	case *syntax.Var:
		if d.Binder(e) == nil {
			return d.program.Value(e.Name)
		}
	}
	return check.Symbol{}, false
}

// Def returns the def that e names, or nil.
func (d *Decl) Def(e syntax.Expr) *syntax.Def {
	s, ok := d.Global(e)
	if !ok || s.Item < 0 {
		return nil
	}
	def, _ := d.program.home(s).File.Items[s.Item].Decl.(*syntax.Def)
	return def
}

// Builtin returns the built-in function or value that e names, unless a declaration or a local hides it.
func (d *Decl) Builtin(e syntax.Expr) (syntax.Op, bool) {
	s, ok := d.Global(e)
	if !ok {
		return 0, false
	}
	return BuiltinOf(s)
}

// IsBuiltin reports whether e names the built-in op.
func (d *Decl) IsBuiltin(e syntax.Expr, op syntax.Op) bool {
	named, ok := d.Builtin(e)
	return ok && named == op
}

// BuiltinOf returns the built-in function or value that a symbol is.
func BuiltinOf(s check.Symbol) (syntax.Op, bool) {
	if s.Kind != check.Definition || s.Item >= 0 {
		return 0, false
	}
	if op, ok := syntax.Spelt(syntax.Function, s.Name); ok {
		return op, true
	}
	return syntax.Spelt(syntax.Value, s.Name)
}
