package golang

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// A result is a value, or a call that has yet to hand one over.
type result struct {
	value
	returning
}

// settle makes a value of r.
func (w *writer) settle(b *block, r result) value {
	v := r.value
	if r.bounces() {
		v.text = fill("§.§()", v.text, method("Run"))
	} else if !r.void {
		return v
	}
	if r.void {
		b.add("§", v.text)
		if !w.isEmpty(v.sort) {
			b.end(`panic("unreachable")`)
		}
		return unitOf(v.sort)
	}
	return v
}

func (w *writer) tailCall(b *block, e syntax.Expr, d destination) {
	before := b.count
	r := w.call(b, e)
	w.mapLastStatement(b, before, e)
	r.text = w.from(e, r.text)
	w.handOn(b, r, d)
}

// handOn ends a function with r. On a circle of tail calls, the caller's caller makes the call.
func (w *writer) handOn(b *block, r result, d destination) {
	switch {
	case !r.bounces() || !w.fn.bounces() || r.never && !w.isEmpty(r.sort):
		w.deliver(b, w.settle(b, r), d)
	case r.circle == w.fn.circle:
		b.end("return §(func()§ { return § })", helper("tailCall"), resultType(r.returning, r.sort), r.text)
	default:
		b.end("return §", r.text)
	}
}

// A callee is a def, a built-in function or a constructor, which Go can only call with all its arguments.
type callee struct {
	parameters int
	call       func(b *block, args []value) result
}

// call translates a name with any number of applications.
func (w *writer) call(b *block, e syntax.Expr) result {
	head, applications := spine(e)
	var r result
	if f, ok := w.calleeNamed(head, applications); !ok {
		r.value = w.function(b, head)
	} else {
		given := min(f.parameters, len(applications))
		args := w.inOrder(b, given, func(i int, b *block) []value {
			return []value{w.argument(b, head, applications[i].Arg)}
		})
		if given < f.parameters {
			for i, arg := range args {
				args[i] = w.freeze(b, arg)
			}
			return result{value: w.awaiting(w.sortOf(syntax.Bare(e)), f, args)}
		}
		r = f.call(b, args)
		applications = applications[given:]
	}
	for _, application := range applications {
		r = w.apply(b, w.settle(b, r), func(b *block) value { return w.value(b, application.Arg) })
	}
	return r
}

// argument translates what a callee is given. That of "recover" gets the signature that Go's helper wants.
func (w *writer) argument(b *block, head, arg syntax.Expr) value {
	f, isLiteral := syntax.Bare(arg).(*syntax.Fun)
	if op, ok := w.builtin(head); !ok || op != syntax.Recover || !isLiteral || len(f.Params) > 1 {
		return w.value(b, arg)
	}
	s := w.sortOf(f)
	s.pool = thunks{s.pool}
	return w.closure(b, f, s, f.Params, f.Body, self{})
}

// function returns what is applied, if that is no callee.
func (w *writer) function(b *block, head syntax.Expr) value {
	switch n := head.(type) {
	case *syntax.Ctor:
		s := w.sortOf(n)
		return w.construct(b, w.dataType(s.Type).constructors[n.Name], s, unitValue)
	case *syntax.Var:
		if d := w.definitionOf(n); d != nil {
			return w.global(d, w.sortOf(n))
		}
		return w.values[w.binders[n]]
	}
	return w.value(b, head)
}

// apply calls a function value.
func (w *writer) apply(b *block, f value, argument func(*block) value) result {
	shape := w.shape(f.sort.pool)
	both := w.inOrder(b, 2, func(i int, b *block) []value {
		if i == 0 {
			return []value{f}
		}
		return []value{argument(b)}
	})
	all := w.spread(b, both, []int{1, shape.arity})
	v := built(w.arg(f.sort, 1), fill("§(§)", all[0].at(precPrimary), commas(texts(all[1:]))), all...)
	return result{v.acting(), shape.returning}
}

func (w *writer) calleeNamed(head syntax.Expr, applications []*syntax.Apply) (callee, bool) {
	s := w.sortOf(head)
	if op, ok := w.builtin(head); ok {
		return callee{1, func(b *block, args []value) result {
			return result{value: w.builtinCall(b, op, w.arg(s, 1), args[0])}
		}}, true
	}
	if n, ok := head.(*syntax.Ctor); ok && s.Kind == types.Func {
		made := w.arg(s, 1)
		return callee{1, func(b *block, args []value) result {
			return result{value: w.construct(b, w.dataType(made.Type).constructors[n.Name], made, args[0])}
		}}, true
	}
	d := w.definitionOf(head)
	if d == nil || len(d.params) == 0 || len(applications) == 0 && w.fitsShape(d) {
		return callee{}, false
	}
	return callee{len(d.params), func(b *block, args []value) result {
		args = w.spread(b, args, d.arities())
		name := text(w.valueNames[d.name])
		if !w.canInfer(d, args) {
			name = indexed(name, w.instance(d, s))
		}
		return result{performed(w.after(s, len(d.params)), name, args...), d.returning}
	}}, true
}

// fitsShape reports whether the Go function for d can serve as a value of its pool.
func (w *writer) fitsShape(d *definition) bool {
	shape := w.shape(d.sort.pool)
	return len(d.params) == 1 && shape.arity == d.arities()[0] && shape.void == d.void && shape.bounces() == d.bounces()
}

// awaiting returns a function of sort s, that calls f once it has the rest of its arguments.
func (w *writer) awaiting(s sort, f callee, args []value) value {
	return w.literalFunction(s, nil, self{}, func(b *block, arg value, d destination) {
		if args := append(slices.Clip(args), arg); len(args) < f.parameters {
			w.deliver(b, w.awaiting(w.arg(s, 1), f, args), d)
		} else {
			w.handOn(b, f.call(b, args), d)
		}
	})
}

// instance returns the type arguments of d, where it is used with sort s.
func (w *writer) instance(d *definition, s sort) []sort {
	found := map[int]sort{}
	var pairUp func(general *types.Type, s sort)
	pairUp = func(general *types.Type, s sort) {
		if general.Kind == types.Var {
			found[general.ID] = s
		} else if !general.Ground() {
			for i, arg := range general.Args {
				pairUp(arg, w.arg(s, i))
			}
		}
	}
	checkSize(d.sort.Type)
	pairUp(d.sort.Type, s)
	args := make([]sort, len(d.variables))
	for i, v := range d.variables {
		args[i] = found[v.ID]
	}
	return args
}

// canInfer reports whether Go finds the type arguments of d from these arguments.
func (w *writer) canInfer(d *definition, args []value) bool {
	if len(d.variables) == 0 {
		return true
	}
	inferred := map[int]bool{}
	for i, param := range w.parameterSorts(d) {
		if args[i].loose && param.Kind == types.Var {
			return false
		}
		types.Inspect(param.Type, func(t *types.Type) bool {
			if t.Kind == types.Var {
				inferred[t.ID] = true
			}
			return !args[i].loose && (t.Kind != types.Data || !w.dataType(t).erased)
		})
	}
	return !slices.ContainsFunc(d.variables, func(v *types.Type) bool { return !inferred[v.ID] })
}

func (w *writer) parameterSorts(d *definition) (all []sort) {
	for i, arity := range d.arities() {
		all = append(all, w.items(w.arg(w.after(d.sort, i), 0), arity)...)
	}
	return all
}

// builtinCall returns a value of sort s.
func (w *writer) builtinCall(b *block, op syntax.Op, s sort, arg value) value {
	var action value
	switch op {
	case syntax.IntToString:
		return invoked(s, fill("§.Itoa", helper("strconv")), arg)
	case syntax.Not:
		return not(arg)
	case syntax.Recover:
		return w.recovery(b, s, arg)
	case syntax.Fail:
		b.end("panic(§)", arg.text)
		return unitOf(s)
	case syntax.PrintLine:
		action = performed(s, helper("printLine"), arg)
	case syntax.Assert, syntax.Sleep:
		action = performed(s, helper(op.String()), arg)
	case syntax.Close:
		action = w.closing(arg)
	default:
		panic("golang: no rule for " + op.String())
	}
	b.add("§", action.text)
	return unitValue
}

// thunks stands for a pool of functions, where they must take nothing and return their value.
type thunks struct{ Pool }

func (w *writer) recovery(b *block, s sort, f value) value {
	if shape := w.shape(f.sort.pool); shape.arity != 0 || shape.returning != (returning{}) {
		inner := w.freeze(b, f)
		thunk := f.sort
		thunk.pool = thunks{f.sort.pool}
		f = w.literalFunction(thunk, nil, self{}, func(b *block, arg value, d destination) {
			w.handOn(b, w.apply(b, inner, func(*block) value { return arg }), d)
		})
	}
	if def, ok := w.item.Decl.(*syntax.Def); ok && def.Name.Name == w.RunActor {
		return performed(s, helper("tryActor"), w.actorOf(def), f)
	}
	return performed(s, helper("try"), f)
}

// actorOf returns the first argument of [Program.RunActor] or [Program.Watch].
func (w *writer) actorOf(def *syntax.Def) value {
	return w.values[itemPatterns(def.Params[0], code.Arity(def.Params[0]))[0]]
}
