package erlang

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// An Erlang guard can call no function of the program, and it hides a fault. So a guard of the source becomes one
// only if it cannot fault, and each call in it is either written out in place, or computed before the receive.

const unfit = -1 // the size of what cannot be in a guard

// How many nodes one call or branch may grow to. A case can do without, so it takes only what stays easy to read.
const (
	maxInReceive = 400
	maxInCase    = 30
)

// A guardFit works out whether an expression can be a guard.
type guardFit struct {
	*writer
	most    int                    // nodes that a def or a branch may be written out to; with 0, none is
	isEarly func(syntax.Expr) bool // which parts may be computed beforehand, if it is not nil
	parts   []syntax.Expr          // those that are to be
}

// isGuard reports whether e is a guard as it stands.
func (w *writer) isGuard(e syntax.Expr) bool { return (&guardFit{writer: w}).size(e) != unfit }

// fitsGuard reports whether e is a guard once its simple defs are written out, or has been fitted to its receive.
func (w *writer) fitsGuard(e syntax.Expr) bool {
	return w.fitted[e] || (&guardFit{writer: w, most: maxInCase}).size(e) != unfit
}

// size returns how many nodes e has as a guard, or unfit.
func (g *guardFit) size(e syntax.Expr) int {
	g.Tick(1)
	e = syntax.Bare(e)
	if g.early[e] != nil {
		return 1
	}
	if operands, ok := g.guardOperands(e); ok {
		return g.sizeAround(operands)
	}
	if g.isEarly != nil && g.isEarly(e) {
		g.parts = append(g.parts, e)
		return 1
	}
	if g.most == 0 {
		return unfit
	}
	if branches(e) {
		return g.sizeOfBranches(e)
	}
	d, args := g.calledDef(e)
	if d == nil {
		return unfit
	}
	return g.inlinedSize(g.sizeOfBody(d), g.sizeAround(args))
}

// inlinedSize returns the size of a body that may repeat an argument at each of its nodes.
func (g *guardFit) inlinedSize(body, argument int) int {
	if body == unfit || argument == unfit || body*argument > g.most {
		return unfit
	}
	return body * argument
}

func (g *guardFit) sizeAround(operands []syntax.Expr) int {
	total := 1
	for _, operand := range operands {
		size := g.size(operand)
		if size == unfit {
			return unfit
		}
		total += size
	}
	return total
}

// guardOperands returns the operands of e, if Erlang allows its form in a guard and that cannot fault.
func (w *writer) guardOperands(e syntax.Expr) ([]syntax.Expr, bool) {
	switch e := e.(type) {
	case *syntax.Int, *syntax.Bool, *syntax.String:
		return nil, true
	case *syntax.Var:
		return nil, w.item.Binder(e) != nil
	case *syntax.Ctor:
		return nil, w.constructors[e.Name].fields == 0
	case *syntax.Tuple:
		return e.Items, true
	case *syntax.List:
		return e.Items, true
	case *syntax.Negate:
		return []syntax.Expr{e.X}, true
	case *syntax.Access:
		return []syntax.Expr{e.X}, true
	case *syntax.Record:
		return e.Values, e.Base == nil
	case *syntax.Binary:
		return []syntax.Expr{e.X, e.Y}, e.Op != syntax.Append && w.ownEffect(e) == pure
	case *syntax.Apply:
		if c, ok := syntax.Bare(e.Fn).(*syntax.Ctor); ok {
			fields := w.constructors[c.Name].fields
			return []syntax.Expr{e.Arg}, len(split(e.Arg, fields)) == fields
		}
		op, _ := w.builtin(e.Fn)
		return []syntax.Expr{e.Arg}, op == syntax.Not
	}
	return nil, false
}

// calledDef returns the constant that e names, or the def that it calls with each argument written out; or else nil.
func (w *writer) calledDef(e syntax.Expr) (*definition, []syntax.Expr) {
	apply, ok := e.(*syntax.Apply)
	if !ok {
		if d := w.definition(e); d != nil && len(d.params) == 0 {
			return d, nil
		}
		return nil, nil
	}
	d := w.function(apply.Fn)
	if d == nil || len(d.params) > 1 {
		return nil, nil
	}
	args := split(apply.Arg, d.arity)
	if len(args) < d.arity {
		return nil, nil
	}
	return d, args
}

// sizeOfBody returns the size of a def's body as a guard. It is unfit unless the parameters are plain names.
func (w *writer) sizeOfBody(d *definition) int {
	size, known := w.guardSizes[d]
	if known {
		return size
	}
	w.guardSizes[d] = unfit // as it is if it comes back to itself
	takesApart := func(p syntax.Pattern) bool { return nameOf(p) == "" && !tree.Is[*syntax.PatWild](syntax.Bare(p)) }
	if d.native != nil || slices.ContainsFunc(d.paramPatterns(), takesApart) {
		return unfit
	}
	caller := w.declaration
	w.enter(d.item)
	w.guardSizes[d] = (&guardFit{writer: w, most: maxInReceive}).size(d.body)
	w.declaration = caller
	return w.guardSizes[d]
}

// paramPatterns returns a pattern for each argument of d's function.
func (d *definition) paramPatterns() []syntax.Pattern {
	if d.arity == 0 {
		return nil
	}
	return splitPattern(d.params[0], d.arity)
}

// when writes a guard that fits, or nothing for nil.
func (w *writer) when(guard syntax.Expr) *code.Doc {
	if guard == nil {
		return nil
	}
	return code.Cat(" when ", w.guard(guard))
}

func (w *writer) guard(e syntax.Expr) *code.Doc {
	w.inGuard = true
	written := w.expression(nil, e).Doc
	w.inGuard = false
	return written
}

// inline writes the body of a def in a guard, with each argument wherever its parameter is used.
func (w *writer) inline(d *definition, args []syntax.Expr) value {
	caller := w.declaration
	w.enter(d.item)
	callee := w.declaration
	w.inGuard = true
	for i, p := range d.paramPatterns() {
		w.scope.Bind(nameOf(p), &variable{argument: func() value {
			w.declaration = caller
			argument := w.expression(nil, args[i])
			w.declaration = callee
			return argument
		}})
	}
	body := w.expression(nil, d.body)
	w.declaration = caller
	return body
}

// earlyParts returns what must be computed before a receive for its guards to fit. It reports false if that is not enough.
func (w *writer) earlyParts(arms []*syntax.Arm) (parts []syntax.Expr, ok bool) {
	for _, a := range arms {
		if a.Guard == nil {
			continue
		}
		bound := namesIn(a.Pattern)
		isBound := func(n syntax.Node) bool {
			name, ok := n.(*syntax.Var)
			return ok && slices.Contains(bound, name.Name)
		}
		fit := &guardFit{writer: w, most: maxInReceive}
		fit.isEarly = func(e syntax.Expr) bool { return !tree.Contains(e, isBound) && w.isTotal(e) }
		if fit.size(a.Guard) == unfit || !areDisjoint(syntax.Alternatives(a.Pattern)) {
			return nil, false
		}
		parts = append(parts, fit.parts...)
	}
	return parts, true
}
