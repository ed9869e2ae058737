package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// An endChecker follows the ends of one declaration along their protocols, in the order of evaluation.
// This file has its way through the tree, rule_ends_actions.go what moves an end,
// rule_ends_results.go how one is returned, and rule_ends_paths.go how branches join.
type endChecker struct {
	*checker
	ends      map[syntax.Node]*end // by binder
	inner     []*end               // those in scope, innermost last
	moves     *move                // the last on this path
	failed    bool                 // this path has called "fail"
	enclosing syntax.Node          // the innermost function or guard
	results   map[syntax.Node]bool // the def, if it may return ends, and the tuples that it returns
}

// followEnds is the pass on ends. A declaration with an error is followed only for its types.
func (c *checker) followEnds() {
	if !c.sessions.active {
		return
	}
	for _, m := range c.members {
		c.member = m
		reported, errors := len(c.diagnostics), c.errors
		w := endChecker{checker: c, ends: map[syntax.Node]*end{}}
		if def, ok := c.Decl.(*syntax.Def); ok {
			for _, p := range def.Params {
				w.bindFields(p, false)
			}
			if c.returnsEnds {
				w.results = map[syntax.Node]bool{def: true}
			}
			w.walk(def.Body, def)
			w.leaveEnds(0, def.Body)
		} else {
			w.children(c.Decl)
		}
		if errors > 0 {
			c.diagnostics = c.diagnostics[:reported]
			c.errors = errors
		}
	}
}

// findStrayEnds reports a protocol that inference has put where the pass saw no end.
func (c *checker) findStrayEnds() {
	if !c.sessions.active {
		return
	}
	for _, use := range c.sessions.guarded {
		c.member = use.member
		if c.errors == 0 {
			c.report.endInGuard(use.node.(*syntax.Var))
		}
	}
	for _, taken := range c.sessions.taken {
		c.member = taken.member
		if c.errors == 0 && !c.sessions.bound[taken.node] && c.holdsEnd(taken.typ) {
			c.report.unnamedEnd(taken.node.(*syntax.Prim), taken.typ)
		}
	}
	for _, instance := range c.sessions.instances {
		c.member = instance.member
		if c.errors == 0 && !c.sessions.noResult[instance.node] && c.holdsEnd(instance.typ) {
			c.report.genericEnd(instance.node, instance.typ)
		}
	}
	for l := range c.locals.all {
		c.member = l.owner
		if c.errors == 0 && !l.isEnd && c.holdsEnd(l.typ) {
			c.report.misplacedEnd(l.node, l.typ)
		}
	}
}

// walk follows an expression whose value goes to parent. That value holds no end, unless it is being returned.
func (c *endChecker) walk(e syntax.Expr, parent syntax.Node) {
	c.arrive(e)
	if c.results[parent] && c.returned(e, parent) {
		return
	}
	switch e := e.(type) {
	case *syntax.Paren:
		c.walk(e.X, parent)
	case *syntax.Var:
		c.value(e, parent)
	case *syntax.Let, *syntax.Seq:
		c.steps(e, parent)
	case *syntax.Apply:
		if returned := c.endsReturnedBy(e); returned != nil {
			c.report.unboundResult(e, returned, parent)
		}
		c.application(e)
	case *syntax.Prim:
		c.keywordForm(e, parent)
	case *syntax.If:
		c.walk(e.Cond, e)
		paths := c.split()
		paths.follow(e.Then, func() { c.walk(e.Then, parent) })
		paths.follow(e.Else, func() { c.walk(e.Else, parent) })
		paths.join()
	case *syntax.Binary:
		c.operands(e)
	case *syntax.Case:
		c.matching(e, parent)
	case *syntax.Choice:
		c.choosing(e, parent)
	case *syntax.Fun:
		c.enclose(e, e.Params, e.Body)
	case *syntax.Rec:
		c.enclose(e, []syntax.Pattern{e.Param}, e.Body)
	case *syntax.Hole, *syntax.Bad:
		c.failed = true // what is still to be written may finish any end
	default:
		c.children(e)
	}
}

func (c *endChecker) arrive(e syntax.Expr) {
	c.Tick(1)
	if c.recording && e != nil {
		c.note(e).moved = c.moves
	}
}

func (c *endChecker) children(n syntax.Node) {
	syntax.Children(n, func(child syntax.Node) {
		switch child := child.(type) {
		case syntax.Expr:
			c.walk(child, n)
		case *syntax.Thread:
			c.enclose(child, nil, child.Body)
		default:
			c.children(child)
		}
	})
}

func (c *endChecker) value(v *syntax.Var, parent syntax.Node) {
	if callee, takesEnds := c.sessions.callees[v]; takesEnds {
		c.report.defAsValue(v, c.holdsEnd(c.resultOf(callee)))
		return
	}
	e := c.use(v)
	if e == nil {
		return
	}
	if !c.isPoisoned(c.sessions.uses[v].typ) {
		c.report.endAsValue(v, e, parent)
		c.poison(c.sessions.uses[v].typ) // or a def that returns it would seem generic
	}
	e.silence()
}

func (c *endChecker) steps(e syntax.Expr, parent syntax.Node) {
	outer := len(c.inner)
	for {
		c.arrive(e)
		switch link := e.(type) {
		case *syntax.Let:
			c.binding(link)
			e = link.Body
		case *syntax.Seq:
			c.walk(link.First, link)
			e = link.Rest
		default:
			c.walk(e, parent)
			c.leaveEnds(outer, e)
			return
		}
	}
}

func (c *endChecker) binding(e *syntax.Let) {
	if c.sessions.opened[e] {
		first := len(c.inner)
		c.bindFields(e.Pattern, true)
		if pair := c.inner[first:]; len(pair) == 2 {
			pair[0].peer, pair[1].peer = pair[1], pair[0]
		}
		return
	}
	if call, ok := syntax.Unparen(e.Value).(*syntax.Apply); ok && c.endsReturnedBy(call) != nil {
		c.arrive(call)
		c.application(call)
		c.bindResult(e.Pattern, c.endsReturnedBy(call), call)
		return
	}
	c.walk(e.Value, e)
	binder, _ := annotatedPattern(e.Pattern)
	head, _ := callsOf(syntax.Unparen(e.Value))
	if _, takesEnds := c.sessions.callees[head]; takesEnds && c.positionOf(head) < 0 {
		return // if the pattern binds an end, the def has been blamed for it
	}
	if c.sessions.bound[syntax.Unparen(e.Value)] {
		c.bindEnd(binder)
	} else {
		c.bindNone(e.Pattern)
	}
}

// callsOf returns the name at the head of a run of applications, or nil, and the applications in order.
func callsOf(e syntax.Expr) (head *syntax.Var, calls []*syntax.Apply) {
	for call, ok := e.(*syntax.Apply); ok; call, ok = e.(*syntax.Apply) {
		calls = append(calls, call)
		e = syntax.Unparen(call.Fn)
	}
	slices.Reverse(calls)
	head, _ = e.(*syntax.Var)
	return head, calls
}

func (c *endChecker) application(e *syntax.Apply) {
	head, calls := callsOf(e)
	callee, takesEnds := c.sessions.callees[head]
	if takesEnds && len(calls) >= callee.calls {
		c.arrive(head)
		for _, call := range calls {
			c.fields(call.Arg, e)
		}
		return
	}
	c.walk(calls[0].Fn, calls[0])
	for _, call := range calls {
		if tuple, ok := call.Arg.(*syntax.Tuple); ok {
			c.arrive(tuple)
			for _, item := range tuple.Items {
				c.walk(item, call)
			}
		} else {
			c.walk(call.Arg, call)
		}
	}
	c.failed = c.failed || c.sessions.fails[head]
}

func (c *endChecker) keywordForm(e *syntax.Prim, parent syntax.Node) {
	switch e.Op {
	case syntax.Fork:
		c.fork(e)
	case syntax.Give:
		c.give(e)
	case syntax.Take:
		c.take(e, parent)
	default:
		c.children(e)
	}
}

func (c *endChecker) operands(e *syntax.Binary) {
	c.walk(e.X, e)
	if e.Op != syntax.And && e.Op != syntax.Or {
		c.walk(e.Y, e)
		return
	}
	paths := c.split()
	paths.follow(e.X, func() {})
	paths.follow(e.Y, func() { c.walk(e.Y, e) })
	paths.join()
}

func (c *endChecker) matching(e *syntax.Case, parent syntax.Node) {
	var offered *offering
	if c.hasLabels(e.Arms) {
		offered = c.offer(e)
	} else {
		c.walk(e.Subject, e)
	}
	paths := c.split()
	for _, arm := range e.Arms {
		paths.follow(arm.Body, func() {
			outer := len(c.inner)
			c.enterArm(offered, arm)
			if arm.Guard != nil {
				c.enclose(arm, nil, arm.Guard)
			}
			c.walk(arm.Body, parent)
			c.leaveEnds(outer, arm.Body)
		})
	}
	paths.join()
}

func (c *endChecker) choosing(e *syntax.Choice, parent syntax.Node) {
	for _, offer := range e.Offers {
		for _, operand := range offer.Args {
			c.walk(operand, offer)
		}
	}
	paths := c.split()
	for _, offer := range e.Offers {
		paths.follow(offer.Body, func() {
			c.bindNone(offer.Pattern)
			c.walk(offer.Body, parent)
		})
	}
	paths.join()
}

// enclose follows code that may run any number of times, and so may use no end from outside.
func (c *endChecker) enclose(enclosing syntax.Node, params []syntax.Pattern, body syntax.Expr) {
	outer, failed := c.enclosing, c.failed
	c.enclosing = enclosing
	c.failed = false
	for _, p := range params {
		c.bindNone(p)
	}
	c.walk(body, enclosing)
	c.enclosing = outer
	c.failed = failed
}

// bindFields binds the ends that are all of p, or items of its tuple. Unless known, each needs its protocol written.
func (c *endChecker) bindFields(p syntax.Pattern, known bool) {
	fields := []syntax.Pattern{p}
	if tuple, ok := syntax.Unparen(p).(*syntax.PatTuple); ok {
		fields = tuple.Items
	}
	for _, field := range fields {
		if binder, written := annotatedPattern(field); c.sessions.binders[binder] != nil && (known || written != nil) {
			c.bindEnd(binder)
		} else {
			c.bindNone(field)
		}
	}
}

func (c *endChecker) bindEnd(binder syntax.Node) {
	t := c.sessions.binders[binder]
	if t == nil || !c.holdsEnd(t) {
		return
	}
	e := &end{binder: binder, depth: len(c.inner), enclosing: c.enclosing, position: c.advance(position{}, t, nil)}
	c.ends[binder] = e
	c.inner = append(c.inner, e)
}

// bindNone checks a pattern that may bind no end.
func (c *endChecker) bindNone(p syntax.Pattern) {
	c.inspect(p, func(n syntax.Node) bool {
		if t := c.sessions.binders[n]; t != nil && c.resolve(t).kind.IsProtocol() {
			c.report.misplacedEnd(n, t)
		}
		return true
	})
}

// leaveEnds checks the ends whose scope closes after last, which are all but the first few.
func (c *endChecker) leaveEnds(few int, last syntax.Expr) {
	for _, e := range c.inner[few:] {
		c.finish(e, last)
	}
	c.inner = c.inner[:few]
}

func (c *endChecker) finish(e *end, last syntax.Expr) {
	if !e.silenced && !c.failed && !e.isDone() {
		c.report.unfinished(e, last)
		e.silence()
	}
}

func (p position) isDone() bool {
	return p.diverged == nil && (p.handed != nil || p.step.kind == types.End || p.step.kind == types.Var)
}
