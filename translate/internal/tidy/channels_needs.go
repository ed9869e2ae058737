package tidy

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/flow"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// needs says which functions of a λact program must be given the mailbox of the actor that calls them.
// Functions that may take each other's place are called alike, so it answers for a class of them.
type needs struct {
	*flow.Flow
	kinds map[*flow.Class]*functionKind

	awaited     map[*flow.Class]bool // the references that may come to a wait or a watch
	selfAwaited bool                 // "self" is among them
}

// A functionKind is what the functions of one class, and the calls of them, have in common.
type functionKind struct {
	convention
	callers         []*body
	literals        []literal
	needsOwnMailbox bool // one of them cannot capture the mailbox of the place where it is written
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
	function *flow.Class // nil if it is not a function's
	constant bool        // no actor runs it
	captures []capture
	uses     bool // its mailbox
	escapes  bool // it may run in another actor than the code around it
}

// A capture is a use of a variable that is bound outside the body, at that depth.
type capture struct {
	value *flow.Class
	depth int
}

// A needsAnalysis is what one walk over the program gathers, before the classes are final.
type needsAnalysis struct {
	*needs
	messages, results *flow.Class // of all actors: they matter only for the functions in them
	spawned, users    []*body
	selves, targets   []*flow.Class // of each "self", and of what each wait or watch is given
	notes             []func()      // they fill in the kinds

	item    int
	facts   *check.Facts
	binder  map[syntax.Node]syntax.Node
	local   map[syntax.Node]bool
	depthOf map[syntax.Node]int
	called  map[syntax.Node]bool
}

// findNeeds follows the flow of values as [flow.Analyse] does, with the messages and results of actors, and then finds who needs a mailbox.
func findNeeds(program *pass.Program) *needs {
	all := &needs{Flow: flow.New(program), kinds: map[*flow.Class]*functionKind{}, awaited: map[*flow.Class]bool{}}
	s := &needsAnalysis{needs: all, messages: &flow.Class{}, results: &flow.Class{}}
	for i, decl := range program.Declarations() {
		s.item = i
		s.facts = nil
		s.binder = map[syntax.Node]syntax.Node{}
		s.local = map[syntax.Node]bool{}
		s.depthOf = map[syntax.Node]int{}
		s.called = map[syntax.Node]bool{}
		check.Resolve(decl, func(name check.Name) {
			if name.Binder != nil {
				s.binder[name.Node] = name.Binder
				s.local[name.Node] = true
				s.Same(name.Node, name.Binder)
			}
		})
		main, ok := program.Main()
		s.visit(decl, &body{constant: !ok || main != i || Is[*syntax.Config](decl)})
	}
	for _, note := range s.notes {
		note()
	}
	s.findEscaping()
	s.spreadUses()
	s.findAwaited()
	return all
}

func (s *needsAnalysis) findAwaited() {
	for _, target := range s.targets {
		s.awaited[target.Root()] = true
	}
	s.selfAwaited = slices.ContainsFunc(s.selves, func(self *flow.Class) bool { return s.awaited[self.Root()] })
}

func (n *needs) kind(functions *flow.Class) *functionKind {
	functions = functions.Root()
	if n.kinds[functions] == nil {
		n.kinds[functions] = &functionKind{}
	}
	return n.kinds[functions]
}

// note puts off recording a fact about some functions until their class is final.
func (s *needsAnalysis) note(functions *flow.Class, record func(*functionKind)) {
	s.notes = append(s.notes, func() { record(s.kind(functions)) })
}

func (b *body) nest() *body {
	inner := &body{outer: b, depth: b.depth + 1}
	b.inner = append(b.inner, inner)
	return inner
}

func (s *needsAnalysis) visit(n syntax.Node, in *body) {
	switch n := n.(type) {
	case syntax.Expr:
		in = s.visitExpr(n, in)
	case syntax.Pattern:
		s.Pattern(n)
	case syntax.Type:
		s.visitType(n)
	case *syntax.Def:
		s.Declaration(n)
		flow.Into(s.Flow, s.messages, n.Receives)
		if len(n.Params) > 0 {
			in = s.enter(in, s.TopLevel(n.Name.Name, false), n.Params, true)
		}
	case *syntax.New:
		flow.Into(s.Flow, s.messages, n.Type)
	case *syntax.Actor:
		flow.Into(s.Flow, s.messages, n.Values...)
		flow.Into(s.Flow, s.results, n.Body)
		for _, message := range n.Values {
			s.visit(message, in)
		}
		s.visit(n.Body, in.nest())
		return
	default:
		s.Declaration(n)
	}
	if s.binder[n] == n {
		s.depthOf[n] = in.depth
	}
	syntax.Children(n, func(child syntax.Node) { s.visit(child, in) })
}

// visitExpr returns the body that e's parts are in.
func (s *needsAnalysis) visitExpr(e syntax.Expr, in *body) *body {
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
		s.note(s.Of(e), func(k *functionKind) { k.withArgument = true })
	case *syntax.Apply:
		s.called[syntax.Unparen(e.Fn)] = true
		s.call(in, s.Of(e.Fn), !IsUnit(e.Arg))
	case *syntax.Fun:
		in = s.enter(in, s.Of(e), e.Params, !s.canCaptureMailbox(e, len(e.Params), in))
	case *syntax.Rec:
		in = s.enter(in, s.Of(e), []syntax.Pattern{e.Param}, !s.canCaptureMailbox(e, 1, in))
	}
	s.Expr(e, false)
	return in
}

func (s *needsAnalysis) visitPrimitive(n *syntax.Prim, in *body) *body {
	switch n.Op {
	case syntax.Self:
		s.selves = append(s.selves, s.Of(n))
		s.users = append(s.users, in)
	case syntax.Receive:
		s.users = append(s.users, in)
		flow.Into(s.Flow, s.messages, n)
	case syntax.Send:
		flow.Into(s.Flow, s.messages, n.Args[0])
	case syntax.Wait:
		s.targets = append(s.targets, s.Of(n.Args[0]))
		flow.Into(s.Flow, s.results, n)
	case syntax.Spawn:
		flow.Into(s.Flow, s.results, n.Args[0])
		in = in.nest()
		s.spawned = append(s.spawned, in)
	default:
		panic(Unhandled(n))
	}
	return in
}

func (s *needsAnalysis) visitReceive(n *syntax.Select, in *body) {
	if len(n.Arms) > 0 {
		s.users = append(s.users, in)
	}
	for _, a := range n.Arms {
		flow.Into(s.Flow, s.messages, a.Pattern)
		s.Same(n, a.Body)
	}
	if n.After != nil {
		s.Same(n, n.After.Body)
	}
}

func (s *needsAnalysis) visitName(n *syntax.Var, in *body) {
	value := s.Of(n)
	if s.local[n] {
		in.captures = append(in.captures, capture{value, s.depthOf[s.binder[n]]})
		return
	}
	def := pass.DefinitionOf(s.Source, n.Name)
	switch {
	case def == nil:
		s.note(value, func(k *functionKind) { k.withArgument = true })
		if n.Name == "watch" {
			s.targets = append(s.targets, value.Part(flow.PartParam))
			s.results.Merge(value.Part(flow.PartResult).Part("Returned"))
		}
	case len(def.Params) == 1 && !s.called[n]:
		// It counts as "fun x -> f(x)", so that the company it keeps does not change how f is defined.
		defined := s.TopLevel(n.Name, false)
		value.Part(flow.PartParam).Merge(defined.Part(flow.PartParam))
		value.Part(flow.PartResult).Merge(defined.Part(flow.PartResult))
		s.call(s.enter(in, value, def.Params, !s.canCaptureMailbox(n, 1, in)), defined, false)
	default:
		s.Expr(n, false)
	}
}

func (s *needsAnalysis) visitType(t syntax.Type) {
	s.Type(t, s.local)
	switch t := t.(type) {
	case *syntax.TypeArrow:
		flow.Into(s.Flow, s.messages, t.Mailbox)
		flow.Into(s.Flow, s.results, t.Result)
		s.note(s.Of(t), func(k *functionKind) { k.withArgument = k.withArgument || !IsUnit(t.From) })
	case *syntax.TypeName:
		if IsActorRef(t) {
			flow.Into(s.Flow, s.messages, t.Args[0])
			flow.Into(s.Flow, s.results, t.Args[1:]...)
		}
	}
}

func (s *needsAnalysis) call(in *body, functions *flow.Class, withArgument bool) {
	s.note(functions, func(k *functionKind) {
		k.callers = append(k.callers, in)
		k.withArgument = k.withArgument || withArgument
	})
}

// enter returns the body of a curried function.
func (s *needsAnalysis) enter(outer *body, functions *flow.Class, params []syntax.Pattern, needsOwnMailbox bool) *body {
	in := outer.nest()
	for i, param := range params {
		s.note(functions, func(k *functionKind) {
			k.literals = append(k.literals, literal{in, params[:i]})
			k.withArgument = k.withArgument || !IsUnit(param)
			k.needsOwnMailbox = k.needsOwnMailbox || needsOwnMailbox && i == len(params)-1
		})
		in.function = functions
		functions = functions.Part(flow.PartResult)
	}
	return in
}

// canCaptureMailbox reports whether the mailbox around a function, which has so many parameters, is of the type that it wants.
func (s *needsAnalysis) canCaptureMailbox(function syntax.Expr, params int, in *body) bool {
	if in.constant {
		return false
	}
	if s.facts == nil {
		s.facts = s.Source.Facts(s.item)
	}
	arrow := s.facts.TypeOf(function)
	for range params - 1 {
		arrow = arrow.Args[1]
	}
	mailbox, result := s.facts.Actor(function)
	wantsMailbox, wantsResult := arrow.Effects()
	return types.Equal(mailbox, wantsMailbox) && types.Equal(result, wantsResult)
}
