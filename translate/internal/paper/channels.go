package paper

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/prepare"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// Mailboxes is the translation from λact into λch (§5): a channel stands for each mailbox,
// and every function takes the running actor's channel as a second parameter.
type Mailboxes struct {
	*pass.Pass
	Representation Representation
	ResultKind     ResultKind
	Own            *Mailbox             // the "ch" of ⟦M⟧ch
	Restricted     map[syntax.Node]bool // the names that a configuration's "new"s bind
	exposedBy      map[int]map[int]bool // by the first item of a recursive group
	dropsResults   bool                 // some actor of the program ends with a value, which its thread drops
}

// A Mailbox is the variable that holds the running actor's reference to itself.
type Mailbox struct {
	Name string
	Uses []syntax.Expr
}

// Channels translates λact without selective receive into λch.
func Channels(program *pass.Program) (*pass.Program, error) {
	if program.UsesBuiltin("watch") {
		return pass.Then(prepare.Unhide("recover", "fail", "Ending"), encodeMailboxes)(program)
	}
	return encodeMailboxes(program)
}

func encodeMailboxes(program *pass.Program) (*pass.Program, error) {
	t := NewMailboxes(program)
	t.Pass = pass.New(program, pass.LoadLibrary(t.HelperFlags(), "channels_references.lch", "channels_results.lch"))
	if t.Representation != Single {
		t.NeedInStates("Actor", "result", "runMain")
	}
	return t.Run(syntax.Channels, t.node)
}

// Term is ⟦M⟧ch. It also reports whether the result mentions ch.
func (t *Mailboxes) Term(m syntax.Expr, ch string) (syntax.Expr, bool) {
	outer := t.Own
	t.Own = &Mailbox{Name: ch}
	defer func() { t.Own = outer }()
	translated := t.Expr(m)
	return translated, len(t.Own.Uses) > 0
}

// Ch refers to the running actor's channel.
func (t *Mailboxes) Ch() syntax.Expr {
	use := Variable(t.Own.Name)
	t.Own.Uses = append(t.Own.Uses, use)
	return use
}

// node is the rule of the translation. A form that it does not list is copied, with its parts translated.
func (t *Mailboxes) node(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.TypeName: // ⟦ActorRef(A)⟧ = ChanRef(⟦A⟧)
		if t.NamesActorRef(n) {
			return From(n, t.ActorRef(n.Args...))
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
		return t.Name(n.(syntax.Expr))
	case *syntax.Apply:
		return t.application(n)
	case *syntax.Prim:
		return t.primitive(n)
	case *syntax.Config:
		clear(t.Restricted)
	case *syntax.New: // ⟦(νa)C⟧ = (νa)⟦C⟧
		t.Restricted[n.Name] = true
		return From(n, t.Restriction(n, t.Type(n.Type), Translated(t.node, n.Body)))
	case *syntax.Par: // ⟦C ∥ D⟧ = ⟦C⟧ ∥ ⟦D⟧
		return From(n, Parallel(Translated(t.node, n.Left), Translated(t.node, n.Right)))
	case *syntax.Actor:
		return t.actor(n)
	}
	return syntax.Rewrite(n, t.node)
}

// arrow is ⟦A -{C}-> B⟧ = ⟦A⟧ -> ChanRef(⟦C⟧) -> ⟦B⟧.
func (t *Mailboxes) arrow(n *syntax.TypeArrow) syntax.Type {
	ch := t.ActorRef(n.Mailbox, n.Result)
	param := t.Type(n.From)
	withChannel := &syntax.TypeArrow{From: ch, Arrow: n.Arrow, To: t.Type(n.To)}
	return From(n, &syntax.TypeArrow{From: param, Arrow: n.Arrow, To: withChannel})
}

// abstraction is ⟦λx. M⟧ = λx. λch. ⟦M⟧ch, for each of several parameters. Only the last one's ch is used.
func (t *Mailboxes) abstraction(params []syntax.Pattern, ownType syntax.Type, m syntax.Expr) ([]syntax.Pattern, syntax.Expr) {
	var all []syntax.Pattern
	for _, param := range params {
		all = append(all, Translated(t.node, param), Wildcard())
	}
	ch := t.Fresh("ch")
	body, used := t.Term(m, ch)
	if !used {
		ch = t.Fresh("_ch")
	}
	all[len(all)-1] = Typed(Bind(ch), ownType)
	return all, body
}

func (t *Mailboxes) function(n *syntax.Fun) syntax.Expr {
	f := *n
	f.Params, f.Body = t.abstraction(n.Params, nil, n.Body)
	return &f
}

// recursive is ⟦rec f(x). M⟧ = rec f(x). λch. ⟦M⟧ch.
func (t *Mailboxes) recursive(n *syntax.Rec) syntax.Expr {
	params, body := t.abstraction([]syntax.Pattern{n.Param}, nil, n.Body)
	return &syntax.Rec{Span: n.Span, Name: Clone(n.Name), Param: params[0], Arrow: n.Arrow, Body: Fun(params[1], body)}
}

// application is ⟦V W⟧ch = ⟦V⟧ ⟦W⟧ ch.
func (t *Mailboxes) application(n *syntax.Apply) syntax.Expr {
	if t.Current.IsBuiltin(n.Fn, syntax.Watch) {
		return From(n, t.Helpers.Call("awaitEnding", t.Expr(n.Arg)))
	}
	if t.IsPrimitiveFunction(n.Fn) {
		return &syntax.Apply{Span: n.Span, Fn: Clone(n.Fn), Arg: t.Expr(n.Arg), Style: n.Style}
	}
	partial := &syntax.Apply{Fn: t.Expr(n.Fn), Arg: t.Expr(n.Arg), Style: n.Style}
	return &syntax.Apply{Span: n.Span, Fn: partial, Arg: t.Ch(), Style: n.Style}
}

func (t *Mailboxes) primitive(n *syntax.Prim) syntax.Expr {
	switch n.Op {
	case syntax.Self: // ⟦self⟧ch = ch
		return From(n, t.Ch())
	case syntax.Receive: // ⟦receive⟧ch = take ch
		return From(n, Prim(syntax.Take, t.MailboxOf(t.Ch())))
	case syntax.Send: // ⟦send V W⟧ch = give ⟦V⟧ ⟦W⟧
		return From(n, Prim(syntax.Give, t.Expr(n.Args[0]), t.MailboxOf(t.Expr(n.Args[1]))))
	case syntax.Spawn: // ⟦spawn M⟧ch = let chMb = newCh in fork ⟦M⟧chMb; chMb
		chMb := t.Fresh("chMb")
		body, _ := t.Term(n.Args[0], chMb)
		fork := Prim(syntax.Fork, t.End(n.Args[0], body, chMb))
		return From(n, Let(Bind(chMb), t.newReference(), Seq(fork, Variable(chMb))))
	case syntax.Wait:
		return From(n, t.Helpers.Call("await", t.Expr(n.Args[0])))
	}
	if n.Op.Does(syntax.Communicates) {
		panic(Unhandled(n))
	}
	return syntax.Rewrite(n, t.node)
}

// actor is ⟦⟨a, M, Vs⟩⟧ = a(⟦Vs⟧) || ⟦M⟧a.
func (t *Mailboxes) actor(n *syntax.Actor) syntax.Process {
	a := n.Name.Name
	ch := a
	if t.Representation == Pair || Rebinds(n.Body, a) {
		ch = t.Fresh("ch")
	}
	body, used := t.Term(n.Body, ch)
	if n.Main {
		body = t.EndMain(n.Body, body, ch)
	} else {
		body = t.End(n.Body, body, ch)
	}
	if ch != a && (used || t.Representation != Single) {
		body = Let(Bind(ch), t.ReferenceTo(a), body)
	}
	thread := From(n, &syntax.Thread{Main: n.Main, Body: body})
	return Parallel(t.Buffers(n, TranslatedAll(t.node, n.Values)), thread)
}
