package paper

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/helpers"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/prepare"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// plainReceive encodes selective receive in plain λact (§7.2). Messages that were passed over wait
// in a save queue, mb, which every function takes as a second parameter and returns with its result.
// This file has the figure's types, values and configurations; plain_receive_terms.go has ⟦M⟧mb.
type plainReceive struct {
	*pass.Pass
	values   *pass.Values
	touching map[syntax.Node]bool // what touches has found out
	literals map[syntax.Node]bool // the names that a "let" binds to a "fun" that mentions no computed function
	queue    *syntax.Pattern      // what binds the queue in scope: "_" until something refers to it; nil in a guard
	timed    bool                 // mailboxes hold the markers of time-outs too
}

// PlainReceive translates λact into λact without selective receive. It returns a program that has none as it is.
func PlainReceive(program *pass.Program) (*pass.Program, error) {
	if !program.Uses(Is[*syntax.Select]) {
		return program, nil
	}
	if program.Uses(hasTimeout) {
		return pass.Then(prepare.Unhide("sleep"), threadSaveQueue)(program)
	}
	return threadSaveQueue(program)
}

func threadSaveQueue(program *pass.Program) (*pass.Program, error) {
	t := &plainReceive{values: pass.NewValues(program), timed: program.Uses(needsMarker)}
	t.Pass = pass.New(program, pass.LoadLibrary(helpers.Flags{"timed": t.timed}, "plain_receive.lact"))
	t.NeedInStates("Queued")
	return t.Run(syntax.Actors, t.node)
}

// node translates all but the terms that touch the queue.
func (t *plainReceive) node(n syntax.Node) syntax.Node {
	if _, starts := n.(syntax.Decl); starts {
		t.touching = map[syntax.Node]bool{}
		t.literals = nil
	}
	switch n := n.(type) {
	case *syntax.TypeArrow:
		return From(n, t.arrow(n))
	case *syntax.TypeName:
		if IsActorRef(n) {
			return t.withMailbox(n, n.Args[0])
		}
	case *syntax.New:
		return t.withMailbox(n, n.Type)
	case *syntax.Arm:
		return t.caseArm(n, t.Expr)
	case *syntax.Def:
		return t.definition(n)
	case *syntax.Fun:
		return t.function(n)
	case *syntax.Rec: // ⟦rec f(x). M⟧ = rec f(x). λmb. ⟦M⟧mb
		body := Fun(t.scope(n.Body, withQueue))
		return &syntax.Rec{Span: n.Span, Name: Clone(n.Name), Param: Translated(t.node, n.Param), Arrow: n.Arrow, Body: body}
	case *syntax.Var, *syntax.Ctor:
		if t.IsPrimitiveFunction(n.(syntax.Expr)) {
			return t.function(AsFunction(n.(syntax.Expr)))
		}
	case *syntax.Apply: // of a built-in or a constructor: any other touches the queue
		return &syntax.Apply{Span: n.Span, Fn: Clone(n.Fn), Arg: t.Expr(n.Arg), Style: n.Style}
	case *syntax.Prim:
		if n.Op.Does(syntax.Starts) { // ⟦spawn M⟧ = spawn ⟦M⟧[]
			return From(n, Prim(n.Op, t.actorBody(n.Args[0])))
		}
		return t.posted(syntax.Rewrite(n, t.node))
	case *syntax.Actor:
		return t.actor(n)
	}
	return syntax.Rewrite(n, t.node)
}

// arrow is ⟦A -{C}-> B⟧ = ⟦A⟧ -{⟦C⟧}-> List(⟦C⟧) -{⟦C⟧}-> ⟦B⟧ * List(⟦C⟧).
func (t *plainReceive) arrow(n *syntax.TypeArrow) syntax.Type {
	if hasArrow(n.Mailbox) || hasArrow(n.Result) {
		// Copies of copies would be exponential, so an alias makes them.
		result := t.Type(n.Result)
		if result == nil && t.InDeclaration() {
			result = Named("Unit")
		} else if result == nil {
			result = Inferred()
		}
		return Named(t.Helpers.Name("Queued"), t.Type(n.From), t.Type(n.Mailbox), result, t.Type(n.To))
	}
	withEffects := func(from, to syntax.Type) syntax.Type {
		return &syntax.TypeArrow{From: from, Mailbox: t.mailboxType(n.Mailbox), Result: t.Type(n.Result), To: to, Arrow: n.Arrow}
	}
	return withEffects(t.Type(n.From), withEffects(t.queueType(n.Mailbox), t.pairType(n.To, n.Mailbox)))
}

func hasArrow(a syntax.Type) bool { return Contains(a, Is[*syntax.TypeArrow]) }

// queueType is List(⟦C⟧), where C may be missing.
func (t *plainReceive) queueType(mailbox syntax.Type) syntax.Type {
	if mailbox == nil {
		return Named("List", Inferred())
	}
	return Named("List", t.Type(mailbox))
}

// pairType is ⟦B⟧ * List(⟦C⟧).
func (t *plainReceive) pairType(result, mailbox syntax.Type) syntax.Type {
	return &syntax.TypeBinary{Op: syntax.Mul, X: t.Type(result), Y: t.queueType(mailbox)}
}

func (t *plainReceive) definition(n *syntax.Def) *syntax.Def {
	if len(n.Params) > 1 {
		n = uncurried(n)
	}
	def := *n
	def.Name = Clone(n.Name)
	def.Result = t.Type(n.Result)
	def.Receives = t.mailboxType(n.Receives)
	switch {
	case len(n.Params) > 0:
		mb, body := t.scope(n.Body, withQueue)
		def.Params = []syntax.Pattern{Translated(t.node, n.Params[0]), mb}
		def.Body = body
		if n.Result != nil {
			def.Result = t.pairType(n.Result, n.Receives)
		}
	case t.IsMain():
		def.Body = t.actorBody(n.Body)
	default:
		def.Body = t.Expr(n.Body)
	}
	return &def
}

// uncurried rewrites "def f(x)(y): B receives C = M" as "def f(x): _ -{C}-> B = fun y -> M",
// since each application returns the queue.
func uncurried(n *syntax.Def) *syntax.Def {
	def := *n
	def.Params = n.Params[:1]
	def.Body = &syntax.Fun{Params: n.Params[1:], Body: n.Body}
	def.Receives = nil
	if n.Result == nil && n.Receives == nil {
		return &def
	}
	if def.Result == nil {
		def.Result = Inferred()
	}
	mailbox := n.Receives
	for range n.Params[1:] {
		def.Result = &syntax.TypeArrow{From: Inferred(), Mailbox: mailbox, To: def.Result}
		mailbox = nil
	}
	return &def
}

// function is ⟦λx. M⟧ = λx. λmb. ⟦M⟧mb.
func (t *plainReceive) function(n *syntax.Fun) syntax.Expr {
	body := n.Body
	if len(n.Params) > 1 {
		body = &syntax.Fun{Keyword: n.Keyword, Arrow: n.Arrow, Params: n.Params[1:], Body: body}
	}
	f := *n
	mb, body := t.scope(body, withQueue)
	f.Params = []syntax.Pattern{Translated(t.node, n.Params[0]), mb}
	f.Body = body
	return &f
}

// scope is ⟦M⟧mb, with the pattern that must bind mb for it.
func (t *plainReceive) scope(m syntax.Expr, want yield) (mb syntax.Pattern, body syntax.Expr) {
	outer := t.queue
	defer func() { t.queue = outer }()
	mb = Wildcard()
	t.queue = &mb
	body = t.term(m, want)
	return mb, body
}

// actor is ⟦⟨a, M, Vs·Ws⟩⟧ = ⟨a, ⟦M⟧[⟦Vs⟧], ⟦Ws⟧⟩. Only in a state are some messages saved already.
func (t *plainReceive) actor(n *syntax.Actor) *syntax.Actor {
	saved := 0
	if t.State != nil {
		saved = t.State.Saved[n.Name.Name]
	}
	actor := &syntax.Actor{Span: n.Span, Main: n.Main, Name: Clone(n.Name)}
	actor.Body = t.actorBody(n.Body, TranslatedAll(t.node, n.Values[:saved])...)
	if n.Values != nil {
		actor.Values = []syntax.Expr{} // so that the brackets stay
	}
	for _, message := range n.Values[saved:] {
		actor.Values = append(actor.Values, t.mail(t.Expr(message)))
	}
	return actor
}

// actorBody is ⟦M⟧[saved], less the queue that the figure would end the actor with.
func (t *plainReceive) actorBody(m syntax.Expr, saved ...syntax.Expr) syntax.Expr {
	if !t.touches(m) {
		return t.Expr(m)
	}
	mb, body := t.scope(m, alone)
	return Let(mb, List(saved...), body)
}
