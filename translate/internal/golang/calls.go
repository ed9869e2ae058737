package golang

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A result is a value, or a call that has yet to hand one over.
type result struct {
	value
	returning
}

// force makes a value of r. It runs a trampoline, and adds a call with no result as a statement.
func (w *writer) force(b *block, r result) value {
	if r.results > 0 {
		return w.joinResults(b, r)
	}
	v := r.value
	if r.trampolined() {
		v.text = fill("§.§()", v.text, method("Run"))
	} else if !r.void {
		return v
	}
	if r.void {
		b.add("§", v.text)
		if !w.isEmptyStruct(v.typ) {
			b.end(`panic("unreachable")`)
		}
		return unitOf(v.typ)
	}
	return v
}

func (w *writer) tailCall(b *block, e syntax.Expr, d destination) {
	before := b.count
	r := w.call(b, e)
	w.mapLastStatement(b, before, e)
	r.text = w.from(e, r.text)
	w.returnResult(b, r, d)
}

// returnResult ends a function with r. On a cycle of tail calls, the caller's caller makes the call.
func (w *writer) returnResult(b *block, r result, d destination) {
	switch {
	case r.results > 0 && r.results == w.fn.results:
		b.end("return §", r.text)
	case !r.trampolined() || !w.fn.trampolined() || r.never && !w.isEmptyStruct(r.typ):
		w.deliver(b, w.force(b, r), d)
	case r.cycle == w.fn.cycle:
		b.end("return §(func()§ { return § })", helper("tailCall"), w.resultType(r.returning, r.typ), r.text)
	default:
		b.end("return §", r.text)
	}
}

// A callee is a def, a built-in function or a constructor, which Go can only call with all its arguments.
type callee struct {
	parameters int
	call       func(b *block, args []value) result

	conventions []*convention // that a helper expects of each item of its argument; nil for one that is no function
}

// call translates a name with any number of applications.
func (w *writer) call(b *block, e syntax.Expr) result {
	head, applications := spine(e)
	var r result
	if f, ok := w.calleeNamed(head, len(applications)); !ok {
		r.value = w.function(b, head)
	} else {
		given := min(f.parameters, len(applications))
		args := w.inOrder(b, given, func(i int, b *block) []value {
			return []value{w.argument(b, f, applications[i].Arg)}
		})
		if given < f.parameters {
			for i, arg := range args {
				args[i] = w.snapshot(b, arg)
			}
			return result{value: w.partialApplication(w.typeOf(syntax.Bare(e)), f, args)}
		}
		r = f.call(b, args)
		applications = applications[given:]
	}
	for _, application := range applications {
		r = w.apply(b, w.force(b, r), func(b *block) value { return w.value(b, application.Arg) })
	}
	return r
}

// argument translates what a callee is given. A function that is written out there gets the signature that its helper wants.
func (w *writer) argument(b *block, f callee, arg syntax.Expr) value {
	items := []syntax.Expr{arg}
	if tuple, ok := syntax.Bare(arg).(*syntax.Tuple); ok && len(f.conventions) > 1 {
		items = tuple.Items
	}
	if len(items) != len(f.conventions) {
		return w.value(b, arg)
	}
	return w.tupleOf(w.typeOf(arg), w.inOrder(b, len(items), func(i int, b *block) []value {
		literal, ok := syntax.Bare(items[i]).(*syntax.Fun)
		if !ok || f.conventions[i] == nil || len(literal.Params) > 1 {
			return []value{w.value(b, items[i])}
		}
		s := w.typeOf(literal)
		s.imposed = f.conventions[i]
		v := w.closure(b, literal, s, literal.Params, literal.Body, self{})
		v.text = w.from(literal, v.text)
		return []value{v}
	}))
}

// adapted returns f as a function with the wanted convention, if one is wanted.
func (w *writer) adapted(b *block, f value, wanted *convention) value {
	if wanted == nil {
		return f
	}
	if own := w.convention(f.typ); own.arity == wanted.arity && own.returning == wanted.returning {
		return f
	}
	inner := w.snapshot(b, f)
	s := f.typ
	s.imposed = wanted
	return w.literalFunction(s, nil, self{}, func(b *block, arg value, d destination) {
		w.returnResult(b, w.apply(b, inner, func(*block) value { return arg }), d)
	})
}

// function returns what is applied, if that is no callee.
func (w *writer) function(b *block, head syntax.Expr) value {
	switch n := head.(type) {
	case *syntax.Ctor:
		s := w.typeOf(n)
		return w.construct(b, w.dataType(s.Type).constructors[n.Name], s, unitValue)
	case *syntax.Var:
		if d := w.definitionOf(n); d != nil {
			return w.global(d, w.typeOf(n))
		}
		return w.values[w.item.Binder(n)]
	}
	return w.value(b, head)
}

// apply calls a function value.
func (w *writer) apply(b *block, f value, argument func(*block) value) result {
	convention := w.convention(f.typ)
	both := w.inOrder(b, 2, func(i int, b *block) []value {
		if i == 0 {
			return []value{f}
		}
		return []value{argument(b)}
	})
	all := w.spread(b, both, []int{1, convention.arity})
	v := compound(w.arg(f.typ, 1), fill("§(§)", all[0].at(precPrimary), commas(texts(all[1:]))), all...)
	return result{v.withEffect(), convention.returning}
}

func (w *writer) calleeNamed(head syntax.Expr, applications int) (callee, bool) {
	s := w.typeOf(head)
	if op, ok := w.item.Builtin(head); ok {
		f := callee{parameters: 1, call: func(b *block, args []value) result {
			return result{value: w.builtinCall(b, op, w.arg(s, 1), args[0])}
		}}
		if op == syntax.Recover {
			f.conventions = []*convention{thunk}
		}
		return f, true
	}
	if n, ok := head.(*syntax.Ctor); ok && s.Kind == types.Func {
		made := w.arg(s, 1)
		return callee{parameters: 1, call: func(b *block, args []value) result {
			return result{value: w.construct(b, w.dataType(made.Type).constructors[n.Name], made, args[0])}
		}}, true
	}
	d := w.definitionOf(head)
	if d == nil || len(d.params) == 0 || applications == 0 && w.followsConvention(d) {
		return callee{}, false
	}
	return w.calleeOfDef(d, s), true
}

// calleeOfDef is for a def with parameters, where it is used with type s.
func (w *writer) calleeOfDef(d *definition, s flowType) callee {
	if d.native != nil {
		return w.nativeCallee(d, s)
	}
	if w.isProjection(d) {
		return callee{parameters: 1, call: func(b *block, args []value) result {
			return result{value: w.project(b, d.params[0], syntax.Bare(d.body).(*syntax.Var).Name, args[0])}
		}}
	}
	return callee{parameters: len(d.params), call: func(b *block, args []value) result {
		args = w.spread(b, args, d.arities())
		w.beforeCall(b, d)
		name := text(w.valueNames[d.name])
		if !w.canInfer(d, args) {
			name = indexed(name, w.instance(d, s))
		}
		return result{effectfulCall(w.resultAfter(s, len(d.params)), name, args...), d.returning}
	}}
}

// followsConvention reports whether the Go function for d can serve as a value of its class.
func (w *writer) followsConvention(d *definition) bool {
	if d.native != nil || len(d.params) != 1 || w.isProjection(d) {
		return false
	}
	convention := w.convention(d.typ)
	return convention.arity == d.arities()[0] && convention.void == d.void && convention.trampolined() == d.trampolined()
}

// partialApplication returns a function of type s, that calls f once it has the rest of its arguments.
func (w *writer) partialApplication(s flowType, f callee, args []value) value {
	return w.literalFunction(s, nil, self{}, func(b *block, arg value, d destination) {
		if args := append(slices.Clip(args), arg); len(args) < f.parameters {
			w.deliver(b, w.partialApplication(w.arg(s, 1), f, args), d)
		} else {
			w.returnResult(b, f.call(b, args), d)
		}
	})
}
