package check

import (
	"slices"
	"strconv"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// An uncalledFinder finds the values that a guard only passes around, so that the rule for guards
// still holds when a function is put in place of a variable of any type.
//
// It infers the guard's type again, with a new type variable for each value and no look inside.
// A value whose variable comes to hold a function is needed: it is inferred in the same way, and
// so on. By parametricity, the guard calls nothing in the values that are left.
type uncalledFinder struct {
	guard   *guardChecker
	again   *checker // shares no term with the first inference
	pending []sealed
	typeOf  map[syntax.Node]*term // by a local's binder
	opened  []*local
}

// A sealed value has not been looked into.
type sealed struct {
	expr  syntax.Expr
	local *local // if expr is a name bound outside
	typ   *term
}

// judgeNeeded is judge, for only the parts of a guard that it may run.
// It reports false if it cannot tell which those are.
func (c *guardChecker) judgeNeeded(guard syntax.Expr) (*purity, bool) {
	f := uncalledFinder{guard: c, again: newChecker(c.result), typeOf: map[syntax.Node]*term{}}
	budget := c.budget
	f.again.member = &member{Item: c.Item, item: c.item}
	f.again.budget = budget
	f.again.meter = c.meter
	solved := f.solve(guard)
	c.charge(budget - f.again.budget)
	if !solved {
		return nil, false
	}
	uncalled := map[syntax.Node]bool{}
	for _, s := range f.pending {
		if s.local != nil {
			uncalled[s.local.node] = true
		} else {
			uncalled[s.expr] = true
		}
	}
	// What is uncalled in a let-bound function differs from guard to guard.
	forget := func() {
		for _, l := range f.opened {
			l.purity = nil
		}
	}
	forget()
	defer forget()
	return c.judge(guard, uncalled), true
}

// solve leaves the uncalled values in f.pending.
func (f *uncalledFinder) solve(guard syntax.Expr) bool {
	c := f.again
	f.infer(guard, boolTerm)
	for changed := true; changed && c.errors == 0; {
		folds := len(c.deferred.folds)
		c.charge(folds)
		c.deferred.folds = slices.DeleteFunc(c.deferred.folds, c.solveFold)
		changed = len(c.deferred.folds) < folds
		var uncalled []sealed
		for i := 0; i < len(f.pending); i++ { // opening one adds more
			if s := f.pending[i]; f.guard.typeHoldsFunction(c.freezer(c.member, showAll).freeze(s.typ), func(int) {}) {
				f.open(s)
				changed = true
			} else {
				uncalled = append(uncalled, s)
			}
		}
		f.pending = uncalled
	}
	return c.errors == 0 && len(c.deferred.folds) == 0
}

// open infers a value that is needed, unless judge will refuse it as it stands.
func (f *uncalledFinder) open(s sealed) {
	v, isName := s.expr.(*syntax.Var)
	switch {
	case s.local != nil:
		if f.guard.isLetFunction(s.local) {
			f.opened = append(f.opened, s.local)
			f.infer(s.local.let.Value, s.typ)
		}
	case !isName || f.guard.judgeGlobal(v).at == nil:
		f.infer(s.expr, s.typ)
	}
}

// infer gives e the type t, with the values inside it sealed.
func (f *uncalledFinder) infer(e syntax.Expr, t *term) {
	c := f.again
	equate := func(a, b *term) {
		if !c.unify(a, b, c.at(e)) {
			c.errors++
		}
	}
	c.actor = c.newActor()
	equate(t, c.infer(f.sealInside(e).(syntax.Expr)))
	for l := range c.locals.all {
		if shared := f.typeOf[l.node]; shared != nil {
			equate(shared, l.typ)
		}
	}
	c.leave(nil)
	c.locals.reset()
}

func (f *uncalledFinder) seal(n syntax.Node) syntax.Node {
	switch n.(type) {
	case *syntax.Var, *syntax.Ctor, *syntax.Fun, *syntax.Rec, *syntax.Apply, *syntax.Record, *syntax.Annotated, *syntax.Prim:
		if e := n.(syntax.Expr); f.localAt(e) == nil && firstComputation(e) == nil {
			t := f.again.fresh()
			f.pending = append(f.pending, sealed{expr: e, typ: t})
			return f.standIn(e, t)
		}
	}
	return f.sealInside(n)
}

// sealInside copies n with stand-ins for its locals and the values in it. It drops annotations,
// which could only make a type less general.
func (f *uncalledFinder) sealInside(n syntax.Node) syntax.Node {
	c := f.again
	c.charge(1)
	if communicates(n) {
		return f.standIn(n, c.fresh()) // judge will refuse it
	}
	switch n := n.(type) {
	case *syntax.PatVar, *syntax.Ident:
		f.typeOf[n] = c.fresh()
		return n
	case *syntax.PatTyped:
		return f.seal(n.X)
	case *syntax.Annotated:
		return f.keepMu(n, f.seal(n.X).(syntax.Expr))
	case *syntax.Var:
		if l := f.localAt(n); l != nil {
			if f.typeOf[l.node] == nil {
				f.typeOf[l.node] = c.fresh()
				f.pending = append(f.pending, sealed{n, l, f.typeOf[l.node]})
			}
			return f.standIn(n, f.typeOf[l.node])
		}
		if position := f.guard.positionOf(n); position >= 0 { // it has its type, but no signature yet
			m := f.guard.members[position]
			in := instantiation{checker: c}
			return f.standIn(n, in.term(f.guard.freezer(m, showAll).freeze(m.typ)))
		}
	case *syntax.Access:
		if owner := f.guard.deferred.owners[n]; owner != nil {
			whole, part := c.fieldOf(owner, n.Name.Name)
			return &syntax.Apply{Span: n.Span, Fn: f.standIn(n, c.arrow(whole, part, c.newActor())), Arg: f.seal(n.X).(syntax.Expr)}
		}
	case *syntax.Prim:
		if n.Op == syntax.Unroll {
			unroll := syntax.Rewrite(n, f.seal)
			unroll.Args[0] = f.keepMu(n.Args[0], unroll.Args[0])
			return unroll
		}
	}
	return syntax.Rewrite(n, f.seal)
}

func (f *uncalledFinder) localAt(e syntax.Expr) *local {
	v, _ := e.(*syntax.Var)
	return f.guard.localOf[v]
}

// standIn returns a variable of type t, with a name that no program can write.
func (f *uncalledFinder) standIn(at syntax.Node, t *term) *syntax.Var {
	v := &syntax.Var{Span: at.Pos(), Name: "#" + strconv.Itoa(f.again.byName.Depth())}
	f.again.bind(v.Name, v, t)
	return v
}

// keepMu gives the copy of e what "roll" and "unroll" need to know of e's type, if that is a mu.
func (f *uncalledFinder) keepMu(e, copied syntax.Expr) syntax.Expr {
	c := f.again
	var mu *term
	if annotated, ok := syntax.Unparen(e).(*syntax.Annotated); ok {
		mu = c.ofKind(c.annotation(annotated.Type), types.Mu)
	} else if l := f.localAt(syntax.Unparen(e)); l != nil {
		mu = f.guard.ofKind(l.typ, types.Mu)
	}
	if mu == nil {
		return copied
	}
	t := c.recursivePart(mu)
	return &syntax.Apply{Span: e.Pos(), Fn: f.standIn(e, c.arrow(t, t, c.newActor())), Arg: copied}
}

// recursivePart copies t with a new variable for each part that mentions no enclosing mu.
func (s *solver) recursivePart(t *term) *term {
	args := make([]*term, len(t.args))
	for i, arg := range t.args {
		if arg.open > 0 {
			args[i] = s.recursivePart(arg)
		} else {
			args[i] = s.fresh()
		}
	}
	made := s.newTerm(t.kind, args...)
	made.name = t.name
	made.id = t.id
	made.open = t.open
	return made
}
