package tidy

import (
	"maps"
	"slices"

	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// A server's loop has no way to return, which is how docs/verdicts.md tells it from a livelock. That cannot be seen
// of a loop that goes round through the functions given to select, so its arms stay in a case of their own.

// endlessChoice is ⟦choose { take c as x -> M | … }⟧ = case select([onTake(c, fun x -> inl x), …]) { inl x -> ⟦M⟧ | … }.
func (t *tidyActors) endlessChoice(n *syntax.Choice) syntax.Expr {
	offers := make([]syntax.Expr, len(n.Offers))
	arms := make([]*syntax.Arm, len(n.Offers))
	for i, o := range n.Offers {
		pattern := t.armParameter(o)
		param := Clone(pattern)
		answer := Unit()
		if o.Pattern != nil {
			name := t.Fresh("value")
			if own, ok := o.Pattern.(*syntax.PatVar); ok {
				name = own.Name
			}
			param = Bind(name)
			answer = Variable(name)
		}
		for _, side := range Injections(i, len(n.Offers)) {
			answer = Prim(side, answer)
			pattern = BindInjection(side, pattern)
		}
		offers[i] = From(o, CallWith(t.operation(armHelpers[o.Op], o), append(t.operands(o.Args), Fun(param, answer))...))
		arms[i] = From(o, Arm(pattern, t.Expr(o.Body)))
	}
	return From(n, CaseOf(t.selection(offers), arms...))
}

// A function is a def or a "rec".
type function struct {
	decl      *resolved.Decl
	params    int
	body      syntax.Expr
	canReturn bool
	callers   []*function // that must be looked at again if it can
}

// functions has each function by the name that declares it.
type functions map[syntax.Node]*function

// endlessChoices finds the choices of which no arm has a way to return.
func endlessChoices(program *pass.Program) map[*syntax.Choice]bool {
	all := functions{}
	choices := map[*syntax.Choice]*resolved.Decl{}
	for i, declaration := range program.Declarations() {
		decl := program.Decl(i)
		syntax.Inspect(declaration, func(n syntax.Node) bool {
			switch n := n.(type) {
			case *syntax.Def:
				all[n.Name] = &function{decl: decl, params: len(n.Params), body: n.Body}
			case *syntax.Rec:
				all[n.Name] = &function{decl: decl, params: 1, body: n.Body}
			case *syntax.Choice:
				choices[n] = decl
			}
			return true
		})
	}
	all.findReturns()
	endless := map[*syntax.Choice]bool{}
	for choice, decl := range choices {
		endless[choice] = !all.canReturn(&function{decl: decl}, choice)
	}
	return endless
}

// findReturns finds the least fixed point, starting from the assumption that no function returns.
func (all functions) findReturns() {
	pending := slices.Collect(maps.Values(all))
	for len(pending) > 0 {
		f := pending[0]
		pending = pending[1:]
		if !f.canReturn && all.canReturn(f, f.body) {
			f.canReturn = true
			pending = append(pending, f.callers...)
		}
	}
}

// canReturn goes by what is known so far of the functions that e calls. It is a part of the function within.
func (all functions) canReturn(within *function, e syntax.Expr) bool {
	switch e := syntax.Unparen(e).(type) {
	case *syntax.Annotated:
		return all.canReturn(within, e.X)
	case *syntax.Let:
		return all.canReturn(within, e.Value) && all.canReturn(within, e.Body)
	case *syntax.Seq:
		return all.canReturn(within, e.First) && all.canReturn(within, e.Rest)
	case *syntax.If:
		return all.canReturn(within, e.Then) || all.canReturn(within, e.Else)
	case *syntax.Case:
		return slices.ContainsFunc(e.Arms, func(arm *syntax.Arm) bool { return all.canReturn(within, arm.Body) })
	case *syntax.Choice:
		return slices.ContainsFunc(e.Offers, func(o *syntax.Offer) bool { return all.canReturn(within, o.Body) })
	case *syntax.Apply:
		return all.callCanReturn(within, e)
	}
	return true
}

func (all functions) callCanReturn(within *function, call *syntax.Apply) bool {
	callee, arguments := syntax.Unparen(call.Fn), 1
	for Is[*syntax.Apply](callee) {
		callee = syntax.Unparen(callee.(*syntax.Apply).Fn)
		arguments++
	}
	name := within.decl.Binder(callee)
	if def := within.decl.Def(callee); def != nil {
		name = def.Name
	}
	f := all[name]
	if f == nil {
		return !within.decl.IsBuiltin(callee, syntax.Fail)
	}
	if f.canReturn || arguments < f.params {
		return true
	}
	f.callers = append(f.callers, within)
	return false
}
