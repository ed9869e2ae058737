package check

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A def hands on ends by returning them, alone or in a tuple. No value ever holds one, since the
// caller must take the result apart at once, or return it in turn.

// resultAnnotation returns the term for the result type of a def.
func (c *checker) resultAnnotation(def *syntax.Def) *term {
	r := typeReader{checker: c, in: &instantiation{checker: c}}
	t := r.in.term(r.readResult(def.Result))
	if len(def.Params) == 0 && c.holdsEnd(t) {
		c.report.endWithoutCaller(def)
		return c.errorType()
	}
	return c.settledBy(def.Result, t)
}

// readResult reads a type that may be a protocol, or a tuple with some in it.
func (r *typeReader) readResult(written syntax.Type) *types.Type {
	var t *types.Type
	switch w := written.(type) {
	case *syntax.TypeParen:
		t = r.readResult(w.X)
	case *syntax.TypeBinary:
		if w.Op == syntax.Add {
			return r.readAny(w)
		}
		t = types.New(types.Product, r.readResult(w.X), r.readResult(w.Y))
	default:
		return r.readAny(w)
	}
	return r.accept(written, t)
}

// resultOf returns the type of a full call.
func (c *checker) resultOf(callee endCallee) *term {
	t := callee.typ
	for range callee.calls {
		t = c.resolve(t).args[1]
	}
	return t
}

// endsReturnedBy returns the type of a call if it is a full one that returns ends, and else nil.
func (c *endChecker) endsReturnedBy(e *syntax.Apply) *term {
	head, calls := callsOf(e)
	callee, ok := c.sessions.callees[head]
	if !ok || len(calls) != callee.calls || !c.holdsEnd(c.resultOf(callee)) {
		return nil
	}
	return c.resultOf(callee)
}

// returned is the rule Hand-On, for a part of the def's result. It reports false if e is left to walk.
func (c *endChecker) returned(e syntax.Expr, parent syntax.Node) bool {
	switch e := e.(type) {
	case *syntax.Var:
		if c.endNamed(e) == nil {
			return false
		}
		wanted := c.resolve(c.sessions.uses[e].typ)
		if !wanted.kind.IsProtocol() {
			return false
		}
		c.hand(e, wanted, e)
	case *syntax.Tuple:
		c.results[e] = true
		c.children(e)
	case *syntax.Prim:
		if e.Op != syntax.Return {
			return false
		}
		c.walk(e.Args[0], parent)
	case *syntax.Apply:
		if head, calls := callsOf(e); c.sessions.fails[head] && len(calls) == 1 {
			c.sessions.noResult[head] = true
		}
		c.application(e)
	default:
		return false
	}
	return true
}

// bindResult is the rule Bind-Result: p gives each end in t, which is a part of what a call returns, a name and a protocol.
func (c *endChecker) bindResult(p syntax.Pattern, t *term, call *syntax.Apply) {
	t = c.resolve(t)
	if !c.holdsEnd(t) {
		c.bindNone(p)
		return
	}
	binder, written := annotatedPattern(p)
	tuple, isTuple := binder.(*syntax.PatTuple)
	_, isWild := binder.(*syntax.PatWild)
	switch {
	case isTuple && t.kind == types.Product:
		c.bindItems(tuple.Items, t, call)
	case isWild || isPatVar(binder) && t.kind.IsProtocol():
		if !isWild && written == nil {
			c.report.resultWithoutProtocol(binder, t)
		}
		c.bindEnd(binder)
	default:
		c.report.resultKeptWhole(p, call, c.endsReturnedBy(call))
	}
}

// bindItems is bindResult for the items of a tuple, of which the last stands for all that is left.
func (c *endChecker) bindItems(items []syntax.Pattern, t *term, call *syntax.Apply) {
	last := len(items) - 1
	for _, item := range items[:last] {
		pair := c.ofKind(t, types.Product)
		if pair == nil { // the pattern has an error
			return
		}
		c.bindResult(item, pair.args[0], call)
		t = pair.args[1]
	}
	c.bindResult(items[last], t, call)
}
