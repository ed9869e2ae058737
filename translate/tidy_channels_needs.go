package translate

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// needs says which functions of a λact program must be given the mailbox of the actor that calls them.
// Functions that may take each other's place are called alike, so it answers for a pool of them.
type needs struct {
	*flow
	kinds map[*pool]*functionKind
}

// A functionKind is what the functions of one pool, and the calls of them, have in common.
type functionKind struct {
	convention
	callers  []*body
	literals []literal
	detached bool // one of them cannot borrow the mailbox of the place where it is written
}

// A convention says how a function is called.
type convention struct {
	withMailbox  bool // which comes first, so that f(x, y) and f(pair) both agree with "def f(me, x, y)"
	withArgument bool // otherwise it is always written "()", and the mailbox can take its place
}

// A literal is one arrow of a curried function as it is written: it holds the parameters before its own.
type literal struct {
	body    *body
	earlier []syntax.Pattern
}

// A body is code that runs in one actor: that of a function, a spawn or a declaration.
type body struct {
	outer    *body
	inner    []*body
	depth    int
	function *pool // nil if it is not a function's
	constant bool  // no actor runs it
	borrowed []borrowing
	uses     bool // its mailbox
	travels  bool // it may run in another actor than the code around it
}

// A borrowing is a use of a variable that is bound outside the body, at that depth.
type borrowing struct {
	value *pool
	depth int
}

// A survey is what one walk over the program gathers, before the pools are final.
type survey struct {
	*needs
	messages, results *pool // of all actors: they matter only for the functions in them
	spawned, users    []*body
	notes             []func() // they fill in the kinds

	item    int
	facts   *check.Facts
	binder  map[syntax.Node]syntax.Node
	local   map[syntax.Node]bool
	depthOf map[syntax.Node]int
	called  map[syntax.Node]bool
}

func findNeeds(r *program) *needs {
	all := &needs{&flow{source: r, nodes: map[syntax.Node]*pool{}, names: map[topLevel]*pool{}}, map[*pool]*functionKind{}}
	s := &survey{needs: all, messages: &pool{}, results: &pool{}}
	for i, decl := range r.declarations() {
		s.item, s.facts, s.binder, s.local = i, nil, map[syntax.Node]syntax.Node{}, map[syntax.Node]bool{}
		s.depthOf, s.called = map[syntax.Node]int{}, map[syntax.Node]bool{}
		check.Resolve(decl, func(name check.Name) {
			if name.Binder != nil {
				s.binder[name.Node], s.local[name.Node] = name.Binder, true
				s.same(name.Node, name.Binder)
			}
		})
		main, ok := r.Main()
		s.visit(decl, &body{constant: !ok || main != i || is[*syntax.Config](decl)})
	}
	for _, note := range s.notes {
		note()
	}
	s.findTravellers()
	s.spreadUses()
	return all
}

func (n *needs) kind(functions *pool) *functionKind {
	if functions = functions.root(); n.kinds[functions] == nil {
		n.kinds[functions] = &functionKind{}
	}
	return n.kinds[functions]
}

func (s *survey) note(functions *pool, record func(*functionKind)) {
	s.notes = append(s.notes, func() { record(s.kind(functions)) })
}

func (b *body) nest() *body {
	inner := &body{outer: b, depth: b.depth + 1}
	b.inner = append(b.inner, inner)
	return inner
}

func (s *survey) visit(n syntax.Node, in *body) {
	switch n := n.(type) {
	case syntax.Expr:
		in = s.visitExpr(n, in)
	case syntax.Pattern:
		s.pattern(n)
	case syntax.Type:
		s.visitType(n)
	case *syntax.Def:
		s.declaration(n)
		if flowInto(s.flow, s.messages, n.Receives); len(n.Params) > 0 {
			in = s.enter(in, s.named(n.Name.Name, false), n.Params, true)
		}
	case *syntax.New:
		flowInto(s.flow, s.messages, n.Type)
	case *syntax.Actor:
		flowInto(s.flow, s.messages, n.Values...)
		flowInto(s.flow, s.results, n.Body)
		for _, message := range n.Values {
			s.visit(message, in)
		}
		s.visit(n.Body, in.nest())
		return
	default:
		s.declaration(n)
	}
	if s.binder[n] == n {
		s.depthOf[n] = in.depth
	}
	syntax.Children(n, func(child syntax.Node) { s.visit(child, in) })
}

// visitExpr returns the body that e's parts are in.
func (s *survey) visitExpr(e syntax.Expr, in *body) *body {
	switch e := e.(type) {
	case *syntax.Prim:
		if e.Op.Does(syntax.Communicates) {
			return s.visitPrimitive(e, in)
		}
	case *syntax.Select:
		s.visitReceive(e, in)
	case *syntax.Var:
		s.visitName(e, in)
		return in
	case *syntax.Ctor:
		s.note(s.of(e), func(k *functionKind) { k.withArgument = true })
	case *syntax.Apply:
		s.called[syntax.Unparen(e.Fn)] = true
		s.call(in, s.of(e.Fn), !isUnit(e.Arg))
	case *syntax.Fun:
		in = s.enter(in, s.of(e), e.Params, !s.canBorrow(e, len(e.Params), in))
	case *syntax.Rec:
		in = s.enter(in, s.of(e), []syntax.Pattern{e.Param}, !s.canBorrow(e, 1, in))
	}
	s.expr(e, false)
	return in
}

func (s *survey) visitPrimitive(n *syntax.Prim, in *body) *body {
	switch n.Op {
	case syntax.Self:
		s.users = append(s.users, in)
	case syntax.Receive:
		s.users = append(s.users, in)
		flowInto(s.flow, s.messages, n)
	case syntax.Send:
		flowInto(s.flow, s.messages, n.Args[0])
	case syntax.Wait:
		flowInto(s.flow, s.results, n)
	case syntax.Spawn:
		flowInto(s.flow, s.results, n.Args[0])
		in = in.nest()
		s.spawned = append(s.spawned, in)
	default:
		panic(unhandled(n))
	}
	return in
}

func (s *survey) visitReceive(n *syntax.Select, in *body) {
	if len(n.Arms) > 0 {
		s.users = append(s.users, in)
	}
	for _, a := range n.Arms {
		flowInto(s.flow, s.messages, a.Pattern)
		s.same(n, a.Body)
	}
	if n.After != nil {
		s.same(n, n.After.Body)
	}
}

func (s *survey) visitName(n *syntax.Var, in *body) {
	value := s.of(n)
	if s.local[n] {
		in.borrowed = append(in.borrowed, borrowing{value, s.depthOf[s.binder[n]]})
		return
	}
	switch def := definitionOf(s.source, n.Name); {
	case def == nil:
		s.note(value, func(k *functionKind) { k.withArgument = true })
		if n.Name == "watch" {
			s.results.merge(value.part(partResult).part("Returned"))
		}
	case len(def.Params) == 1 && !s.called[n]:
		// It counts as "fun x -> f(x)", so that the company it keeps does not change how f is defined.
		defined := s.named(n.Name, false)
		value.part(partParam).merge(defined.part(partParam))
		value.part(partResult).merge(defined.part(partResult))
		s.call(s.enter(in, value, def.Params, !s.canBorrow(n, 1, in)), defined, false)
	default:
		s.expr(n, false)
	}
}

func (s *survey) visitType(t syntax.Type) {
	s.typ(t, s.local)
	switch t := t.(type) {
	case *syntax.TypeArrow:
		flowInto(s.flow, s.messages, t.Mailbox)
		flowInto(s.flow, s.results, t.Result)
		s.note(s.of(t), func(k *functionKind) { k.withArgument = k.withArgument || !isUnit(t.From) })
	case *syntax.TypeName:
		if isActorRef(t) {
			flowInto(s.flow, s.messages, t.Args[0])
			flowInto(s.flow, s.results, t.Args[1:]...)
		}
	}
}

func (s *survey) call(in *body, functions *pool, withArgument bool) {
	s.note(functions, func(k *functionKind) {
		k.callers, k.withArgument = append(k.callers, in), k.withArgument || withArgument
	})
}

// enter returns the body of a curried function.
func (s *survey) enter(outer *body, functions *pool, params []syntax.Pattern, detached bool) *body {
	in := outer.nest()
	for i, param := range params {
		s.note(functions, func(k *functionKind) {
			k.literals = append(k.literals, literal{in, params[:i]})
			k.withArgument = k.withArgument || !isUnit(param)
			k.detached = k.detached || detached && i == len(params)-1
		})
		in.function, functions = functions, functions.part(partResult)
	}
	return in
}

// canBorrow reports whether the mailbox around a function, which has so many parameters, is of the type that it wants.
func (s *survey) canBorrow(function syntax.Expr, params int, in *body) bool {
	if in.constant {
		return false
	}
	if s.facts == nil {
		s.facts = s.source.Facts(s.item)
	}
	arrow := s.facts.TypeOf(function)
	for range params - 1 {
		arrow = arrow.Args[1]
	}
	mailbox, result := s.facts.Actor(function)
	wantsMailbox, wantsResult := arrow.Effects()
	return types.Equal(mailbox, wantsMailbox) && types.Equal(result, wantsResult)
}

// findTravellers detaches the functions that can get to another actor: in a message or a result,
// or as a variable of a spawned body or of a function that travels.
func (s *survey) findTravellers() {
	pending := []*pool{s.messages, s.results}
	var travel func(b *body, depth int)
	travel = func(b *body, depth int) {
		if b.travels {
			return
		}
		b.travels = b.depth == depth
		for _, variable := range b.borrowed {
			if variable.depth < depth {
				pending = append(pending, variable.value)
			}
		}
		for _, inner := range b.inner {
			travel(inner, depth)
		}
	}
	for _, b := range slices.Backward(s.spawned) { // inner ones first, so that each is gone through once
		travel(b, b.depth)
	}
	for seen := map[*pool]bool{}; len(pending) > 0; pending = pending[1:] {
		values := pending[0].root()
		if s.source.checkpoint(); seen[values] {
			continue
		}
		seen[values], s.kind(values).detached = true, true
		for name, part := range values.parts {
			if name != partParam && name != partResult {
				pending = append(pending, part)
			}
		}
		for _, l := range s.kind(values).literals {
			travel(l.body, l.body.depth)
			for _, param := range l.earlier {
				pending = append(pending, s.of(param))
			}
		}
	}
}

// spreadUses follows each use of a mailbox back to where that comes from: a function's callers,
// or the code around it if it stays in that code's actor.
func (s *survey) spreadUses() {
	for pending := s.users; len(pending) > 0; pending = pending[1:] {
		b := pending[0]
		if b.uses || b.function == nil {
			continue
		}
		b.uses = true
		if k := s.kind(b.function); !k.detached {
			pending = append(pending, b.outer)
		} else if !k.withMailbox {
			k.withMailbox = true
			pending = append(pending, k.callers...)
		}
	}
}

// definitionOf returns the definition of a top-level name, or nil if it is built in.
func definitionOf(r *program, name string) *syntax.Def {
	if s, _ := r.Value(name); s.Item >= 0 {
		return r.File.Items[s.Item].Decl.(*syntax.Def)
	}
	return nil
}

// isUnit reports whether n is the value or pattern "()", or its type.
func isUnit(n syntax.Node) bool {
	switch n := syntax.Unparen(n).(type) {
	case *syntax.Tuple:
		return len(n.Items) == 0
	case *syntax.PatTuple:
		return len(n.Items) == 0
	case *syntax.TypeName:
		return n.Name.Name == "Unit"
	}
	return false
}
