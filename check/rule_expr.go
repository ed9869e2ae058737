package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// The rules for terms: Figure 5 for λch, Figure 8 for λact, and Figure 12 for pairs, sums and recursion.
// Both calculi share them, as Γ | C, R ⊢ M : A. Γ is c.byName, and C and R are c.actor, which λch lacks.

// infer returns the type of an expression of which nothing is expected.
func (c *checker) infer(e syntax.Expr) *term { return c.expr(e, expectation{}) }

// ignore checks an expression whose role is unknown because of an error.
func (c *checker) ignore(e syntax.Expr) { c.poison(c.infer(e)) }

// expr returns the type of e, having reported it if that is not what is wanted.
// Forms that end in another expression pass the expectation on, so that an error lands on its cause.
func (c *checker) expr(e syntax.Expr, want expectation) *term {
	c.Tick(1)
	noted := c.noteExpr(e, want.typ)
	switch e := e.(type) {
	case *syntax.Paren:
		return noted.has(c.expr(e.X, want))
	case *syntax.Let, *syntax.Seq:
		return c.chain(e, want)
	case *syntax.If:
		if !syntax.IsWhen(e) {
			return noted.has(c.conditional(e, want))
		}
	case *syntax.Case:
		return noted.has(c.caseOf(e, want))
	case *syntax.Select:
		return noted.has(c.selectiveReceive(e, want))
	case *syntax.Choice:
		return noted.has(c.choice(e, want))
	case *syntax.Prim:
		if e.Op == syntax.Return { // Return, EffReturn
			return noted.has(c.expr(e.Args[0], want))
		}
	}
	found := noted.has(c.form(e, want.typ))
	if want.typ != nil && !c.unify(want.typ, found, c.at(e)) {
		c.report.mismatch(e, want, found)
		return want.typ
	}
	return found
}

// form returns the type of any other expression. The hint, if there is one, is what will be expected.
func (c *checker) form(e syntax.Expr, hint *term) *term {
	switch e := e.(type) {
	case *syntax.Var:
		return c.variable(e)
	case *syntax.Ctor:
		_, t, _ := c.constructor(e, e.Name)
		return t
	case *syntax.Int:
		return intTerm
	case *syntax.String:
		return stringTerm
	case *syntax.Bool:
		return boolTerm
	case *syntax.Tuple:
		return c.tuple(e)
	case *syntax.List:
		return c.list(e, hint)
	case *syntax.Annotated:
		t := c.annotation(e.Type)
		c.expr(e.X, expectation{typ: t, role: asAnnotated, by: e.Type})
		return t
	case *syntax.Apply:
		return c.call(e)
	case *syntax.Record:
		return c.record(e)
	case *syntax.Access:
		return c.access(e)
	case *syntax.Prim:
		c.report.findTakeFromDone(e, e)
		return c.primitive(e, hint)
	case *syntax.If:
		return c.when(e)
	case *syntax.Negate:
		c.expr(e.X, expectation{typ: intTerm, role: asOperand, by: e})
		return intTerm
	case *syntax.Binary:
		return c.binary(e)
	case *syntax.Fun:
		return c.abstraction(e, e.Params, e.Body, hint)
	case *syntax.Rec:
		return c.abstraction(e, []syntax.Pattern{e.Param}, e.Body, hint)
	case *syntax.Hole:
		t := c.errorType()
		c.deferred.holes = append(c.deferred.holes, hole{c.at(e), t, c.actor, c.scope})
		return t
	case *syntax.Bad, nil:
		return c.errorType()
	}
	panic(unhandled(e))
}

// chain is the rule EffLet, for a run of "let" and ";" that may be very long.
func (c *checker) chain(e syntax.Expr, want expectation) *term {
	outer := c.scope
	var links []*note
	for {
		if c.recording {
			links = append(links, c.noteExpr(e, want.typ))
		}
		switch link := e.(type) {
		case *syntax.Let:
			c.let(link)
			e = link.Body
		case *syntax.Seq:
			c.report.sawStatement(link, c.infer(link.First))
			e = link.Rest
		default:
			t := c.expr(e, want)
			c.leave(outer)
			for _, noted := range links {
				noted.has(t)
			}
			return t
		}
	}
}

func (c *checker) let(e *syntax.Let) {
	if c.isNewSession(e.Value) {
		c.newSession(e)
		return
	}
	var t *term
	p := e.Pattern
	if annotated, ok := syntax.Unparen(p).(*syntax.PatTyped); ok {
		t = c.endAnnotation(annotated.Type)
		if c.isPoisoned(t) {
			defer c.mayBeEnd(annotated.X, c.errorType())
		}
		c.expr(e.Value, expectation{typ: t, role: asAnnotated, by: annotated.Type})
		c.noteType(p, t)
		c.noteType(annotated, t)
		p = annotated.X
	} else {
		c.report.enterLet(e)
		t = c.infer(e.Value)
		c.report.leaveLet()
	}
	c.irrefutable(p, t, e)
	if _, ok := syntax.Unparen(p).(*syntax.PatVar); ok {
		c.scope.let = e
	}
}

// conditional gives an "if" the one type of its branches.
func (c *checker) conditional(e *syntax.If, want expectation) *term {
	c.report.sawIf(e)
	c.expr(e.Cond, expectation{typ: boolTerm, role: asCondition, by: e})
	first, rest := c.branches(e, want)
	c.expr(e.Then, first)
	c.expr(e.Else, rest)
	c.report.findLongElse(e, first.typ)
	return first.typ
}

// when is the rule for an "if" whose "else" is "()".
func (c *checker) when(e *syntax.If) *term {
	c.expr(e.Cond, expectation{typ: boolTerm, role: asCondition, by: e})
	c.expr(e.Then, expectation{typ: unitTerm, role: asWhenBody, by: e})
	return c.infer(e.Else)
}

// branches returns what to expect of the first branch of an "if" or a match, and of the others.
func (c *checker) branches(e syntax.Expr, want expectation) (first, rest expectation) {
	if want.typ == nil {
		want.typ = c.fresh()
	}
	if c.isOpen(want.typ) {
		return want, expectation{typ: want.typ, role: asBranch, by: e}
	}
	return want, want
}

// tuple is the rules Unit and Pair.
func (c *checker) tuple(e *syntax.Tuple) *term {
	items := make([]*term, len(e.Items))
	for i, item := range e.Items {
		items[i] = c.infer(item)
	}
	return c.product(items)
}

func (c *checker) product(items []*term) *term {
	if len(items) == 0 {
		return unitTerm
	}
	t := items[len(items)-1]
	for _, item := range slices.Backward(items[:len(items)-1]) {
		t = c.newTerm(types.Product, item, t)
	}
	return t
}

func (c *checker) list(e *syntax.List, hint *term) *term {
	want := expectation{typ: c.fresh(), role: asItem, by: e}
	if known := c.ofKind(hint, types.List); known != nil && len(e.Items) > 1 && !c.isOpen(known.args[0]) {
		want.typ = known.args[0]
		want.role = asKnownItem
	}
	for _, item := range e.Items {
		c.expr(item, want)
	}
	return c.newTerm(types.List, want.typ)
}

// ofKind returns what t stands for if that is of the given kind, else nil.
func (c *checker) ofKind(t *term, kind types.Kind) *term {
	if t != nil {
		t = c.resolve(t)
		if t.kind == kind {
			return t
		}
	}
	return nil
}

// abstraction is the rules Abs and Rec.
func (c *checker) abstraction(e syntax.Expr, params []syntax.Pattern, body syntax.Expr, hint *term) *term {
	outer, outerActor := c.scope, c.actor
	var whole, arrow *term
	for _, p := range params {
		next := c.ofKind(hint, types.Func)
		if next == nil {
			next = c.arrow(c.fresh(), c.fresh(), c.newActor())
		}
		if whole == nil {
			whole = next
		} else if !c.unify(hint, next, c.at(e)) {
			c.report.mismatch(p, expectation{typ: hint, role: asFunctionResult, by: e}, next)
		}
		if rec, ok := e.(*syntax.Rec); ok {
			c.bind(rec.Name.Name, rec.Name, whole)
		}
		arrow = next
		hint = next.args[1]
		c.irrefutable(p, arrow.args[0], nil)
	}
	if c.actor != nil {
		c.actor = &actor{arrow.args[2], arrow.args[3]}
	}
	c.expr(body, expectation{typ: hint, role: asFunctionResult, by: e})
	c.leave(outer)
	c.actor = outerActor
	return whole
}
