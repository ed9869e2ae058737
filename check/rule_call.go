package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A callee is what stands at the head of a run of applications, such as f in f(x)(y).
type callee struct {
	syntax.Expr
	name    string // empty unless it is a variable or a constructor
	typ     *term
	global  *global   // unless it is built in
	arity   []int     // how its parameters were written, if that is known
	builtin syntax.Op // if it is a built-in function
	isLocal bool
	calls   []*syntax.Apply // innermost first
}

func (f *callee) isConstructor() bool {
	_, ok := f.Expr.(*syntax.Ctor)
	return ok
}

// call is the rule App (Figures 5 and 8), for each application in a run of them.
func (c *checker) call(e *syntax.Apply) *term {
	f := &callee{Expr: e}
	for apply, ok := e, true; ok; apply, ok = f.Expr.(*syntax.Apply) {
		f.calls = append(f.calls, apply)
		f.Expr = apply.Fn
	}
	slices.Reverse(f.calls)
	f.typ = c.infer(f.Expr)
	c.identify(f)
	if f.builtin == syntax.Watch {
		c.report.sawAwaited(f.calls[0].Arg)
	}
	t := f.typ
	for i, apply := range f.calls {
		t = c.apply(f, i, t)
		if apply != e {
			c.noteExpr(apply, nil).has(t)
		}
	}
	c.report.sawCall(f, t)
	return t
}

func (c *checker) identify(f *callee) {
	switch head := f.Expr.(type) {
	case *syntax.Var:
		f.name = head.Name
		f.isLocal = c.byName.Lookup(head.Name) != nil
	case *syntax.Ctor:
		f.name = head.Name
	}
	g, ok := c.result.lookup(name{text: f.name})
	if !ok || f.isLocal || g.ambiguous || c.result.isProgram(g) {
		return
	}
	m := c.memberAt(g.item)
	switch {
	case m != nil:
		f.arity = m.arity
	case g.part > 0:
		f.arity = []int{g.constructor().fields}
	default:
		f.arity = g.arity
	}
	if !g.isBuiltin() {
		f.global = &g
	} else {
		f.builtin, _ = syntax.Spelt(syntax.Function, f.name)
	}
}

// apply returns the type of the ith call of f, where what is called has the type fn.
func (c *checker) apply(f *callee, i int, fn *term) *term {
	e := f.calls[i]
	arrow := c.resolve(fn)
	if arrow.kind == types.Var && arrow.poisoned || c.isStrayAs(e.Arg) {
		c.ignore(e.Arg)
		return c.errorType()
	}
	if arrow.kind != types.Func {
		arrow = c.arrow(c.fresh(), c.fresh(), c.newActor())
		if !c.unify(arrow, fn, c.at(e)) {
			c.report.notAFunction(f, i, fn)
			c.ignore(e.Arg)
			return c.errorType()
		}
		c.report.findSwallowedLine(f, i)
	}
	errors := c.errors
	if !c.arguments(f, i, arrow.args[0]) {
		return c.errorType()
	}
	if c.errors > errors && i+1 < len(f.calls) && c.ofKind(arrow.args[1], types.Func) == nil {
		return c.errorType() // as in `print show x`, where the next argument is part of the same mistake
	}
	if c.actor != nil {
		c.effects(f, e, arrow)
	}
	return arrow.args[1]
}

// arguments checks the argument of the ith call of f, item by item if it is written as several.
// It reports false if their number is wrong.
func (c *checker) arguments(f *callee, i int, param *term) bool {
	arg := f.calls[i].Arg
	want := expectation{typ: param, role: asArgument, by: f.calls[i], callee: f}
	if i < len(f.arity) && f.arity[i] != itemsIn(arg) {
		// This may still be right: one variable can hold a pair, and one parameter take a pair.
		found := c.infer(arg)
		if c.recording {
			c.expectItems(arg, param)
		}
		if c.unify(param, found, c.at(arg)) {
			return true
		}
		if c.resolve(param).kind == c.resolve(found).kind && (f.arity[i] == 1 || itemsIn(arg) == 1) {
			c.report.mismatch(arg, want, found)
			return true
		}
		c.report.wrongArity(f, i, param, found)
		return false
	}
	tuple, ok := syntax.Unparen(arg).(*syntax.Tuple)
	if !ok || len(tuple.Items) == 0 || c.width(param, len(tuple.Items)) < len(tuple.Items) {
		c.expr(arg, want)
		return true
	}
	for wrapped := arg; wrapped != syntax.Expr(tuple); wrapped = wrapped.(*syntax.Paren).X {
		c.noteExpr(wrapped, param).has(param)
	}
	c.noteExpr(tuple, param).has(param)
	for k, item := range tuple.Items {
		want.typ = param
		want.position = k + 1
		if k < len(tuple.Items)-1 {
			pair := c.resolve(param)
			want.typ = pair.args[0]
			param = pair.args[1]
		}
		c.expr(item, want)
	}
	return true
}

// width returns how many items a tuple of type t can be written with, counting no further than most.
func (c *checker) width(t *term, most int) int {
	n := 1
	for t = c.resolve(t); t.kind == types.Product && n < most; t = c.resolve(t.args[1]) {
		n++
	}
	return n
}

// expectItems notes what each argument of a call is for, though some may not be typed yet.
func (c *checker) expectItems(arg syntax.Expr, param *term) {
	c.note(arg).wanted = param
	tuple, ok := syntax.Unparen(arg).(*syntax.Tuple)
	if !ok {
		return
	}
	for _, item := range tuple.Items {
		pair := c.ofKind(param, types.Product)
		if pair == nil {
			return
		}
		c.note(item).wanted = pair.args[0]
		param = pair.args[1]
	}
}

// effects is the part of App in λact: the function runs in the caller's actor.
func (c *checker) effects(f *callee, e *syntax.Apply, arrow *term) {
	if !c.unify(c.actor.mailbox, arrow.args[2], c.at(e)) {
		c.report.callMailboxMismatch(f, e, arrow)
	} else if !c.unify(c.actor.result, arrow.args[3], c.at(e)) {
		c.report.callResultMismatch(f, e, arrow)
	}
}

// isStrayAs reports whether e is the "as" of `take c as x`, outside the arms of a "choose".
func (c *checker) isStrayAs(e syntax.Expr) bool {
	v, ok := e.(*syntax.Var)
	if !ok || v.Name != "as" || c.byName.Lookup(v.Name) != nil {
		return false
	}
	_, isDeclared := c.result.lookup(name{text: v.Name})
	return !isDeclared
}
