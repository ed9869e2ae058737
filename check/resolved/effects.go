package resolved

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// Effects are those of the table of primitives. Among them, [syntax.Calls] stands for a call of a
// function that is not known by its name, such as a parameter. That may do anything.

// Reaches returns the effects of all that a top-level name leads to: of a built-in, or of every
// primitive in a def and in the defs that it mentions, whether that ever runs or not.
func (p *Program) Reaches(s check.Symbol) syntax.Effect {
	if op, ok := BuiltinOf(s); ok {
		return op.Primitive().Effects
	}
	if s.Kind != check.Definition || s.Item < 0 {
		return 0
	}
	p = p.home(s)
	if p.search != nil { // s is met on the way from another def
		return p.groupReaches(s.Item)
	}
	p.search = &reachSearch{open: map[int]bool{}}
	effects := p.groupReaches(s.Item)
	if p.search.cyclic {
		clear(p.groups) // a group inside the cycle was finished without the effects of the rest
	}
	p.search = nil
	return effects
}

// A reachSearch goes from one def through the groups that it mentions. Those form no cycle,
// unless one has a syntax error or is main: the checker then leaves it out of the others' group.
type reachSearch struct {
	open    map[int]bool // the groups on the way to the current one
	current int
	cyclic  bool
}

// groupReaches returns the effects of an item's recursive group, whose members all reach each other.
func (p *Program) groupReaches(item int) syntax.Effect {
	group := p.Group(item)
	first := group[0]
	if effects, known := p.groups[first]; known {
		return effects
	}
	search := p.search
	if search.open[first] {
		search.cyclic = search.cyclic || first != search.current
		return 0
	}
	outer := search.current
	search.open[first] = true
	search.current = first
	var effects syntax.Effect
	for _, member := range group {
		d := p.Decl(member)
		syntax.Inspect(d.Decl, func(n syntax.Node) bool {
			effects |= d.OwnEffects(n) | d.mentioned(n)
			return true
		})
	}
	delete(search.open, first)
	search.current = outer
	p.groups[first] = effects
	return effects
}

// mentioned returns what n reaches if it is a top-level name.
func (d *Decl) mentioned(n syntax.Node) syntax.Effect {
	name, ok := n.(*syntax.Var)
	if !ok {
		return 0
	}
	s, ok := d.Global(name)
	if !ok {
		return 0
	}
	return d.program.Reaches(s)
}

// Effects returns what the evaluation of n may do. That leaves out the functions that it only builds,
// and takes in the processes that it starts.
func (d *Decl) Effects(n syntax.Node) syntax.Effect {
	if effects, known := d.effects[n]; known {
		return effects
	}
	effects := d.OwnEffects(n)
	switch n := n.(type) {
	case *syntax.Fun, *syntax.Rec:
		return 0
	case *syntax.Var:
		if def := d.Def(n); def != nil && len(def.Params) == 0 {
			effects |= d.mentioned(n) & (syntax.Computes | syntax.Faults) // a constant is evaluated where it is used
		}
	case *syntax.Apply:
		callee, applications := spine(n)
		if def := d.Def(callee); def != nil && applications == len(def.Params) {
			effects |= d.mentioned(callee)
		}
	}
	syntax.Children(n, func(child syntax.Node) { effects |= d.Effects(child) })
	d.effects[n] = effects
	return effects
}

// OwnEffects returns what n itself may do, apart from its operands and from the body of a def that it calls.
func (d *Decl) OwnEffects(n syntax.Node) syntax.Effect {
	switch n := n.(type) {
	case *syntax.Prim:
		return n.Op.Primitive().Effects
	case *syntax.Binary:
		return n.Op.Primitive().Effects
	case *syntax.Offer:
		return n.Op.Primitive().Effects
	case *syntax.Negate:
		return syntax.Sub.Primitive().Effects
	case *syntax.Select:
		return syntax.Receive.Primitive().Effects
	case *syntax.Choice:
		return syntax.Choose.Primitive().Effects
	case *syntax.Let, *syntax.Seq, *syntax.If, *syntax.Case, *syntax.Access:
		return syntax.Computes
	case *syntax.Record:
		if n.Base != nil {
			return syntax.Computes
		}
	case *syntax.Apply:
		return d.callEffects(n)
	case *syntax.Var:
		if d.IsBuiltin(n, syntax.NewSession) {
			return syntax.NewSession.Primitive().Effects
		}
	}
	return 0
}

func (d *Decl) callEffects(call *syntax.Apply) syntax.Effect {
	callee, applications := spine(call)
	if _, constructs := callee.(*syntax.Ctor); constructs {
		return 0
	}
	if op, ok := d.Builtin(callee); ok && applications == 1 {
		return op.Primitive().Effects
	}
	if def := d.Def(callee); def != nil && applications <= len(def.Params) {
		return syntax.Computes
	}
	return syntax.Computes | syntax.Calls
}

// spine returns the f of f(a)(b)…, and how many times it is applied.
func spine(call *syntax.Apply) (callee syntax.Expr, applications int) {
	callee = call
	for {
		inner, ok := callee.(*syntax.Apply)
		if !ok {
			return callee, applications
		}
		callee = syntax.Bare(inner.Fn)
		applications++
	}
}
