package paper

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/helpers"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// actors is the translation from λch into λact: an actor stands for each channel.
// Without wait (§6) a thread hears from channels in its own mailbox, so they must all
// carry one type. With wait (§7.1) it asks in an actor of its own.
type actors struct {
	*pass.Pass
	withWait   bool
	withChoose bool
	carried    *types.Type // without wait, the one type that channels carry
	lots       *pass.Shared

	added        map[string]string // see [addedNames]
	beforeAnswer syntax.Expr       // what the take at hand does between asking and hearing, or nil
}

// Actors translates λch into λact without wait. It coalesces first, if the program needs it.
func Actors(program *pass.Program) (*pass.Program, error) {
	plan, err := PlanCoalescing(program)
	if err != nil {
		return nil, err
	}
	only := plan.OnlyType(TakenTypes)
	if only != nil {
		return encodeChannels(program, only)
	}
	coalesced, err := plan.apply()
	if err != nil {
		return nil, err
	}
	coalesced.Coalesced = true
	return encodeChannels(coalesced, plan.Any)
}

// encodeChannels translates with respect to the type that all channels carry, or if that is nil, with wait.
func encodeChannels(program *pass.Program, carried *types.Type) (*pass.Program, error) {
	t := &actors{
		withWait:   carried == nil,
		withChoose: program.Uses(IsPrim(syntax.Choose)),
		carried:    carried,
		added:      addedNames(program),
	}
	files := []string{"actors.lact", "recover.lact"}
	if t.withChoose {
		files = []string{"actors_choose.lact", "either.lact", "lots.lact", "recover.lact"}
	}
	t.Pass = pass.New(program, pass.LoadLibrary(helpers.Flags{"wait": t.withWait}, files...))
	t.lots = t.NewLots()
	t.NeedInStates("Request", "serveLots")
	out, err := t.Run(syntax.Actors, t.node)
	if err != nil {
		return nil, err
	}
	out.Requests = t.requests()
	return out, nil
}

// figure has the rules of §6.
func (t *actors) figure(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.TypeName:
		if n.Name.Name == "ChanRef" && len(n.Args) > 0 { // ⟦ChanRef(A)⟧ = ActorRef(⟦A⟧ + ActorRef(⟦A⟧))
			return From(n, Named("ActorRef", Named(t.Helpers.Name("Request"), t.Type(n.Args[0]))))
		}
	case *syntax.TypeArrow: // ⟦A -> B⟧ = ⟦A⟧ -{C}-> ⟦B⟧
		arrow := syntax.Rewrite(n, t.node)
		if t.InDeclaration() {
			arrow.Mailbox = t.threadMailbox()
		}
		return arrow
	case *syntax.Prim:
		return t.primitive(n)
	case *syntax.New:
		restriction := syntax.Rewrite(n, t.node)
		if n.Type != nil {
			restriction.Type = Named(t.Helpers.Name("Request"), restriction.Type)
		}
		return restriction
	case *syntax.Buffer: // ⟦a(Vs)⟧ = ⟨a, body (⟦Vs⟧, []), ε⟩
		return From(n, &syntax.Actor{Name: Clone(n.Name), Body: t.channel(TranslatedAll(t.node, n.Values)...)})
	case *syntax.Thread:
		return ThreadAsActor(t.Pass, n)
	}
	return t.beyondFigure(n)
}

// ThreadAsActor is ⟦M⟧ = new a in ⟨a, ⟦M⟧, ε⟩.
func ThreadAsActor(p *pass.Pass, n *syntax.Thread) syntax.Process {
	a := p.Fresh("pid")
	if p.State != nil { // it is numbered as the stepper numbers the thread
		a = p.ThreadName(n)
	}
	actor := &syntax.Actor{Main: n.Main, Name: Ident(a), Body: p.Expr(n.Body)}
	return From(n, &syntax.Group{X: &syntax.New{Name: Ident(a), Body: actor}})
}

func (t *actors) spawn(fork *syntax.Prim) syntax.Expr {
	return Prim(syntax.Spawn, t.Expr(fork.Args[0]))
}

func (t *actors) primitive(n *syntax.Prim) syntax.Expr {
	switch n.Op {
	case syntax.Fork: // ⟦fork M⟧ = let x = spawn ⟦M⟧ in ()
		return From(n, Let(Wildcard(), t.spawn(n), Unit()))
	case syntax.NewCh: // ⟦newCh⟧ = spawn body ([], [])
		return From(n, Prim(syntax.Spawn, t.channel()))
	case syntax.Give: // ⟦give V W⟧ = send (inl ⟦V⟧) ⟦W⟧
		return From(n, Prim(syntax.Send, t.request(syntax.Inl, "Give", t.Expr(n.Args[0])), t.Expr(n.Args[1])))
	case syntax.Take:
		if t.withWait {
			return From(n, t.withChannel(n.Args[0], t.takeWithWait))
		}
		return From(n, t.withChannel(n.Args[0], t.take))
	case syntax.Choose:
		return From(n, t.Helpers.Call("chooseBetween", Tuple(Variable(t.lots.Name), t.Expr(n.Args[0]), t.Expr(n.Args[1]))))
	}
	if n.Op.Does(syntax.Communicates) {
		panic(Unhandled(n))
	}
	return syntax.Rewrite(n, t.node)
}

// channel is the body of an actor that stands for a channel with these values.
func (t *actors) channel(values ...syntax.Expr) syntax.Expr {
	state := Tuple(List(values...), List())
	if t.withChoose {
		state.Items = append(state.Items, List())
	}
	return t.Helpers.Call("body", state)
}

// withChannel gives take the value of its operand. One that computes does so first, before any of the steps that ask.
func (t *actors) withChannel(operand syntax.Expr, take func(channel syntax.Expr) syntax.Expr) syntax.Expr {
	channel := t.Expr(operand)
	if Is[*syntax.Var](syntax.Unparen(operand)) {
		return take(channel)
	}
	ch := t.Fresh("ch")
	return Let(Bind(ch), channel, take(Variable(ch)))
}

// take is ⟦take V⟧ = let selfPid = self in send (inr selfPid) ⟦V⟧; receive.
func (t *actors) take(channel syntax.Expr) syntax.Expr {
	selfPid := t.Fresh("selfPid")
	ask := Prim(syntax.Send, t.request(syntax.Inr, "Take", Variable(selfPid)), channel)
	answer := t.answer()
	if t.beforeAnswer != nil {
		answer = Seq(t.beforeAnswer, answer)
	}
	return Let(Bind(selfPid), Prim(syntax.Self), Seq(ask, answer))
}
