package translate

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// channels is the translation from λact into λch (§5): a channel stands for each mailbox,
// and every function takes the running actor's channel as a second parameter.
type channels struct {
	*pass
	shape      shape
	report     report
	own        *mailbox             // the "ch" of ⟦M⟧ch
	restricted map[syntax.Node]bool // the names that a configuration's "new"s bind
	exposedBy  map[int]map[int]bool // by the first item of a recursive group
}

// A mailbox is the variable that holds the running actor's reference to itself.
type mailbox struct {
	name string
	used bool
}

func toChannels(r *program) (*program, error) {
	if r.mentions("watch") {
		return then(unhide("recover", "fail", "Ending"), encodeMailboxes)(r)
	}
	return encodeMailboxes(r)
}

func encodeMailboxes(r *program) (*program, error) {
	t := &channels{shape: shapeFor(r), report: reportFor(r), restricted: map[syntax.Node]bool{}, exposedBy: map[int]map[int]bool{}}
	t.pass = newPass(r, referenceHelpers[t.report][t.shape == boxed]())
	return t.run(syntax.Channels, t.node)
}

// term is ⟦M⟧ch. It also reports whether the result mentions ch.
func (t *channels) term(m syntax.Expr, ch string) (syntax.Expr, bool) {
	outer := t.own
	t.own = &mailbox{name: ch}
	defer func() { t.own = outer }()
	translated := t.expr(m)
	return translated, t.own.used
}

func (t *channels) ch() syntax.Expr {
	t.own.used = true
	return variable(t.own.name)
}

func (t *channels) node(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.TypeName:
		if n.Name.Name == "ActorRef" && (len(n.Args) > 0 || t.facts().TypeOf(n).Kind == types.Actor) { // ⟦ActorRef(A)⟧ = ChanRef(⟦A⟧)
			return from(n, t.actorRef(n.Args...))
		}
	case *syntax.TypeArrow:
		return t.arrow(n)
	case *syntax.Def:
		return t.definition(n)
	case *syntax.Fun:
		return t.function(n)
	case *syntax.Rec:
		return t.recursive(n)
	case *syntax.Var, *syntax.Ctor:
		return t.name(n.(syntax.Expr))
	case *syntax.Apply:
		return t.application(n)
	case *syntax.Prim:
		return t.primitive(n)
	case *syntax.New:
		t.restricted[n.Name] = true
		return from(n, t.restriction(n, t.typ(n.Type), apply(t.node, n.Body)))
	case *syntax.Par:
		return from(n, parallel(apply(t.node, n.Left), apply(t.node, n.Right)))
	case *syntax.Actor:
		return t.actor(n)
	}
	return syntax.Rewrite(n, t.node)
}

// arrow is ⟦A -{C}-> B⟧ = ⟦A⟧ -> ChanRef(⟦C⟧) -> ⟦B⟧.
func (t *channels) arrow(n *syntax.TypeArrow) syntax.Type {
	ch := t.actorRef(n.Mailbox, n.Result)
	return from(n, &syntax.TypeArrow{From: t.typ(n.From), Arrow: n.Arrow, To: &syntax.TypeArrow{From: ch, Arrow: n.Arrow, To: t.typ(n.To)}})
}

func (t *channels) definition(n *syntax.Def) *syntax.Def {
	def := *n
	def.Name, def.Result, def.Receives = clone(n.Name), t.typ(n.Result), nil
	var ownType syntax.Type
	if n.Receives != nil {
		ownType = t.actorRef(n.Receives)
	}
	switch {
	case len(n.Params) > 0:
		def.Params, def.Body = t.abstraction(n.Params, ownType, n.Body)
	case t.isMain():
		def.Body = t.program(n.Body, ownType)
	default:
		def.Body = t.expr(n.Body)
	}
	return &def
}

// program gives main a mailbox, if it needs one.
func (t *channels) program(m syntax.Expr, ownType syntax.Type) syntax.Expr {
	ch := t.fresh("ch")
	body, used := t.term(m, ch)
	switch {
	case used:
		return let(typed(bind(ch), ownType), t.newReference(), t.endMain(m, body, ch))
	case ownType != nil:
		return let(typed(wildcard(), ownType), t.newReference(), body)
	}
	return body
}

// abstraction is ⟦λx. M⟧ = λx. λch. ⟦M⟧ch, for each of several parameters. Only the last one's ch is used.
func (t *channels) abstraction(params []syntax.Pattern, ownType syntax.Type, m syntax.Expr) ([]syntax.Pattern, syntax.Expr) {
	var all []syntax.Pattern
	for _, param := range params {
		all = append(all, apply(t.node, param), wildcard())
	}
	ch := t.fresh("ch")
	body, used := t.term(m, ch)
	if !used {
		ch = t.fresh("_ch")
	}
	all[len(all)-1] = typed(bind(ch), ownType)
	return all, body
}

func (t *channels) function(n *syntax.Fun) syntax.Expr {
	f := *n
	f.Params, f.Body = t.abstraction(n.Params, nil, n.Body)
	return &f
}

func (t *channels) recursive(n *syntax.Rec) syntax.Expr {
	params, body := t.abstraction([]syntax.Pattern{n.Param}, nil, n.Body)
	return &syntax.Rec{Span: n.Span, Name: clone(n.Name), Param: params[0], Arrow: n.Arrow, Body: fun(params[1], body)}
}

func (t *channels) name(n syntax.Expr) syntax.Expr {
	if t.isPrimitiveFunction(n) {
		return t.function(asFunction(n))
	}
	if t.shape == pair && len(t.restricted) > 0 && t.isMain() {
		if binder := t.scoping().binder[n]; t.restricted[binder] {
			return from(n, t.referenceTo(binder.(*syntax.Ident).Name))
		}
	}
	return clone(n)
}

// application is ⟦V W⟧ch = ⟦V⟧ ⟦W⟧ ch.
func (t *channels) application(n *syntax.Apply) syntax.Expr {
	if t.isBuiltin(n.Fn, syntax.Watch) {
		return from(n, t.helpers.call("awaitEnding", t.expr(n.Arg)))
	}
	if t.isPrimitiveFunction(n.Fn) {
		return &syntax.Apply{Span: n.Span, Fn: clone(n.Fn), Arg: t.expr(n.Arg), Style: n.Style}
	}
	partial := &syntax.Apply{Fn: t.expr(n.Fn), Arg: t.expr(n.Arg), Style: n.Style}
	return &syntax.Apply{Span: n.Span, Fn: partial, Arg: t.ch(), Style: n.Style}
}

func (t *channels) primitive(n *syntax.Prim) syntax.Expr {
	switch n.Op {
	case syntax.Self: // ⟦self⟧ch = ch
		return from(n, t.ch())
	case syntax.Receive: // ⟦receive⟧ch = take ch
		return from(n, prim(syntax.Take, t.mailboxOf(t.ch())))
	case syntax.Send: // ⟦send V W⟧ch = give ⟦V⟧ ⟦W⟧
		return from(n, prim(syntax.Give, t.expr(n.Args[0]), t.mailboxOf(t.expr(n.Args[1]))))
	case syntax.Spawn: // ⟦spawn M⟧ch = let chMb = newCh in fork ⟦M⟧chMb; chMb
		chMb := t.fresh("chMb")
		body, _ := t.term(n.Args[0], chMb)
		fork := prim(syntax.Fork, t.end(n.Args[0], body, chMb))
		return from(n, let(bind(chMb), t.newReference(), seq(fork, variable(chMb))))
	case syntax.Wait:
		return from(n, t.helpers.call("await", t.expr(n.Args[0])))
	}
	if n.Op.Does(syntax.Communicates) {
		panic(unhandled(n))
	}
	return syntax.Rewrite(n, t.node)
}

// actor is ⟦⟨a, M, Vs⟩⟧ = a(⟦Vs⟧) || ⟦M⟧a.
func (t *channels) actor(n *syntax.Actor) syntax.Process {
	a := n.Name.Name
	ch, rebound := a, false
	check.Resolve(n.Body, func(name check.Name) { rebound = rebound || name.Declares && !name.IsType && name.Text == a })
	if t.shape == pair || rebound {
		ch = t.fresh("ch")
	}
	body, used := t.term(n.Body, ch)
	if n.Main {
		body = t.endMain(n.Body, body, ch)
	} else {
		body = t.end(n.Body, body, ch)
	}
	if ch != a && (used || t.shape != single) {
		body = let(bind(ch), t.referenceTo(a), body)
	}
	thread := from(n, &syntax.Thread{Main: n.Main, Body: body})
	return parallel(t.buffers(n, applyAll(t.node, n.Values)), thread)
}
