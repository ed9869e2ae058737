package translate

import "github.com/metaphor/metaphor/syntax"

// plainReceive encodes selective receive in plain λact (§7.2). Messages that were passed over wait
// in a save queue, mb, which every function takes as a second parameter and returns with its result.
// This file has the figure's types, values and configurations; plain_receive_terms.go has ⟦M⟧mb.
type plainReceive struct {
	*pass
	values   *values
	touching map[syntax.Node]bool // what touches has found out
	literals map[syntax.Node]bool // the names that a "let" binds to a "fun" that mentions no computed function
	queue    *syntax.Pattern      // what binds the queue in scope: "_" until something refers to it; nil in a guard
	timed    bool                 // mailboxes hold the markers of time-outs too
}

func toPlainReceive(r *program) (*program, error) {
	if !r.uses(is[*syntax.Select]) {
		return r, nil
	}
	if r.uses(hasTimeout) {
		return then(unhide("sleep"), threadSaveQueue)(r)
	}
	return threadSaveQueue(r)
}

func threadSaveQueue(r *program) (*program, error) {
	t := &plainReceive{values: newValues(r), timed: r.uses(needsMarker)}
	if t.timed {
		t.pass = newPass(r, timerHelpers())
	} else {
		t.pass = newPass(r, saveQueueHelpers())
	}
	return t.run(syntax.Actors, t.node)
}

// node translates all but the terms that touch the queue.
func (t *plainReceive) node(n syntax.Node) syntax.Node {
	if _, starts := n.(syntax.Decl); starts {
		t.touching, t.literals = map[syntax.Node]bool{}, nil
	}
	switch n := n.(type) {
	case *syntax.TypeArrow:
		return from(n, t.arrow(n))
	case *syntax.TypeName:
		if isActorRef(n) {
			return t.withMailbox(n, n.Args[0])
		}
	case *syntax.New:
		return t.withMailbox(n, n.Type)
	case *syntax.Arm:
		return t.caseArm(n, t.expr)
	case *syntax.Def:
		return t.definition(n)
	case *syntax.Fun:
		return t.function(n)
	case *syntax.Rec: // ⟦rec f(x). M⟧ = rec f(x). λmb. ⟦M⟧mb
		body := fun(t.scope(n.Body, withQueue))
		return &syntax.Rec{Span: n.Span, Name: clone(n.Name), Param: apply(t.node, n.Param), Arrow: n.Arrow, Body: body}
	case *syntax.Var, *syntax.Ctor:
		if t.isPrimitiveFunction(n.(syntax.Expr)) {
			return t.function(asFunction(n.(syntax.Expr)))
		}
	case *syntax.Apply: // of a built-in or a constructor: any other touches the queue
		return &syntax.Apply{Span: n.Span, Fn: clone(n.Fn), Arg: t.expr(n.Arg), Style: n.Style}
	case *syntax.Prim:
		if n.Op.Does(syntax.Starts) { // ⟦spawn M⟧ = spawn ⟦M⟧[]
			return from(n, prim(n.Op, t.actorBody(n.Args[0])))
		}
		return t.posted(syntax.Rewrite(n, t.node))
	case *syntax.Actor: // ⟦⟨a, M, Vs⟩⟧ = ⟨a, ⟦M⟧[], ⟦Vs⟧⟩
		return syntax.Rewrite(n, func(child syntax.Node) syntax.Node {
			if child == syntax.Node(n.Body) {
				return t.actorBody(n.Body)
			} else if message, ok := child.(syntax.Expr); ok {
				return t.mail(t.expr(message))
			}
			return t.node(child)
		})
	}
	return syntax.Rewrite(n, t.node)
}

// arrow is ⟦A -{C}-> B⟧ = ⟦A⟧ -{⟦C⟧}-> List(⟦C⟧) -{⟦C⟧}-> ⟦B⟧ * List(⟦C⟧).
func (t *plainReceive) arrow(n *syntax.TypeArrow) syntax.Type {
	if hasArrow(n.Mailbox) || hasArrow(n.Result) {
		// Copies of copies would be exponential, so an alias makes them.
		result := t.typ(n.Result)
		if result == nil && t.inDeclaration() {
			result = named("Unit")
		} else if result == nil {
			result = inferred()
		}
		return named(t.helpers.name("Queued"), t.typ(n.From), t.typ(n.Mailbox), result, t.typ(n.To))
	}
	withEffects := func(from, to syntax.Type) syntax.Type {
		return &syntax.TypeArrow{From: from, Mailbox: t.mailboxType(n.Mailbox), Result: t.typ(n.Result), To: to, Arrow: n.Arrow}
	}
	return withEffects(t.typ(n.From), withEffects(t.queueType(n.Mailbox), t.pairType(n.To, n.Mailbox)))
}

func hasArrow(a syntax.Type) bool { return contains(a, is[*syntax.TypeArrow]) }

// queueType is List(⟦C⟧), where C may be missing.
func (t *plainReceive) queueType(mailbox syntax.Type) syntax.Type {
	if mailbox == nil {
		return named("List", inferred())
	}
	return named("List", t.typ(mailbox))
}

// pairType is ⟦B⟧ * List(⟦C⟧).
func (t *plainReceive) pairType(result, mailbox syntax.Type) syntax.Type {
	return &syntax.TypeBinary{Op: syntax.Mul, X: t.typ(result), Y: t.queueType(mailbox)}
}

func (t *plainReceive) definition(n *syntax.Def) *syntax.Def {
	if len(n.Params) > 1 {
		n = uncurried(n)
	}
	def := *n
	def.Name, def.Result, def.Receives = clone(n.Name), t.typ(n.Result), t.mailboxType(n.Receives)
	switch {
	case len(n.Params) > 0:
		mb, body := t.scope(n.Body, withQueue)
		def.Params, def.Body = []syntax.Pattern{apply(t.node, n.Params[0]), mb}, body
		if n.Result != nil {
			def.Result = t.pairType(n.Result, n.Receives)
		}
	case t.isMain():
		def.Body = t.actorBody(n.Body)
	default:
		def.Body = t.expr(n.Body)
	}
	return &def
}

// uncurried rewrites "def f(x)(y): B receives C = M" as "def f(x): _ -{C}-> B = fun y -> M",
// since each application returns the queue.
func uncurried(n *syntax.Def) *syntax.Def {
	def := *n
	def.Params, def.Body, def.Receives = n.Params[:1], &syntax.Fun{Params: n.Params[1:], Body: n.Body}, nil
	if n.Result == nil && n.Receives == nil {
		return &def
	}
	if def.Result == nil {
		def.Result = inferred()
	}
	mailbox := n.Receives
	for range n.Params[1:] {
		def.Result, mailbox = &syntax.TypeArrow{From: inferred(), Mailbox: mailbox, To: def.Result}, nil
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
	f.Params, f.Body = []syntax.Pattern{apply(t.node, n.Params[0]), mb}, body
	return &f
}

// scope is ⟦M⟧mb, with the pattern that must bind mb for it.
func (t *plainReceive) scope(m syntax.Expr, want yield) (mb syntax.Pattern, body syntax.Expr) {
	outer := t.queue
	defer func() { t.queue = outer }()
	mb = wildcard()
	t.queue = &mb
	body = t.term(m, want)
	return mb, body
}

// actorBody is ⟦M⟧[], less the queue that the figure would end the actor with.
func (t *plainReceive) actorBody(m syntax.Expr) syntax.Expr {
	if !t.touches(m) {
		return t.expr(m)
	}
	mb, body := t.scope(m, alone)
	return let(mb, list(), body)
}
