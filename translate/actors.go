package translate

import (
	"errors"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// actors is the translation from λch into λact: an actor stands for each channel.
// Without wait (§6) a thread hears from channels in its own mailbox, so they must all
// carry one type. With wait (§7.1) it asks in an actor of its own.
type actors struct {
	*pass
	withWait   bool
	withChoose bool
	carried    *types.Type // without wait, the one type that channels carry
	lots       *common

	added     map[string]string // see [addedNames]
	meanwhile syntax.Expr       // what the take at hand does between asking and hearing, or nil
}

const channelHelpers = `
// A channel: it keeps the values that nobody has taken, and the actors waiting for one.
def body(vals, pids) =
  case receive {
  | inl v -> body(drain(vals ++ [v], pids))
  | inr pid -> body(drain(vals, pids ++ [pid]))
  }

// Sends the oldest value to the actor that has waited longest, if there are both.
def drain(vals, pids) =
  case (vals, pids) {
  | (v :: vs, pid :: rest) -> send v pid; (vs, rest)
  | _ -> (vals, pids)
  }
`

var actorHelpers = newLibrary(syntax.Actors, `
// What a channel is asked: to store a value (inl), or to send one to an actor (inr).
alias Request(a) = a + ActorRef(a)
`+channelHelpers+recoverHelpers)

var actorWaitHelpers = newLibrary(syntax.Actors, `
// What a channel is asked: to store a value (inl), or to send one to an actor (inr).
// That actor ends with the value, for the taker that waits for it.
alias Request(a) = a + ActorRef(a, a)
`+channelHelpers+recoverHelpers)

// toActors coalesces first, if the program needs it.
func toActors(r *program) (*program, error) {
	plan, err := planCoalescing(r)
	if err != nil {
		return nil, err
	}
	if only, ok := plan.onlyType(); ok {
		// This can still fail: a definition that nothing uses may be polymorphic in two channels.
		if out, err := encodeChannels(r, only); !errors.Is(err, errIllTyped) {
			return out, err
		}
	}
	coalesced, err := plan.apply()
	if err != nil {
		return nil, err
	}
	return encodeChannels(coalesced, plan.any)
}

func toActorsWithWait(r *program) (*program, error) { return encodeChannels(r, nil) }

// encodeChannels translates with respect to the type that all channels carry, or if that is nil, with wait.
func encodeChannels(r *program, carried *types.Type) (*program, error) {
	t := &actors{withWait: carried == nil, withChoose: r.uses(isPrim(syntax.Choose)), carried: carried, added: addedNames(r)}
	lib := actorHelpers
	switch {
	case t.withChoose && t.withWait:
		lib = chooseWaitHelpers
	case t.withChoose:
		lib = chooseHelpers
	case t.withWait:
		lib = actorWaitHelpers
	}
	t.pass = newPass(r, lib())
	t.lots = t.newLots()
	return t.run(syntax.Actors, t.node)
}

func (t *actors) node(n syntax.Node) syntax.Node {
	if helper := t.keeperHelper(n); helper != nil {
		return helper
	}
	switch n := n.(type) {
	case *syntax.TypeName:
		if n.Name.Name == "ChanRef" && len(n.Args) > 0 { // ⟦ChanRef(A)⟧ = ActorRef(⟦A⟧ + ActorRef(⟦A⟧))
			return from(n, named("ActorRef", named(t.helpers.name("Request"), t.typ(n.Args[0]))))
		}
	case *syntax.TypeArrow: // ⟦A -> B⟧ = ⟦A⟧ -{C}-> ⟦B⟧
		arrow := syntax.Rewrite(n, t.node)
		if t.inDeclaration() {
			arrow.Mailbox = t.threadMailbox()
		}
		return arrow
	case *syntax.Var:
		if n.Name == "recover" && t.isBuiltin(n, syntax.Recover) {
			return from(n, variable(t.helpers.name("attempt")))
		} else if t.lots.neededBy[n.Name] && t.scoping().binder[n] == nil {
			return from(n, call(clone(n), variable(t.lots.name)))
		}
	case *syntax.Def:
		return t.supply(t.lots, syntax.Rewrite(n, t.node))
	case *syntax.Config:
		config := syntax.Rewrite(n, t.node)
		if t.lots.isNeededIn(n) {
			t.lots.declareActor(config, t.helpers.call("serveLots", integer(firstLot)))
		}
		return config
	case *syntax.Choice:
		panic(unhandled(n))
	case *syntax.Case:
		match := syntax.Rewrite(n, t.node)
		match.Subject = fenced(match.Subject)
		return match
	case *syntax.If:
		conditional := syntax.Rewrite(n, t.node)
		conditional.Cond = fenced(conditional.Cond)
		return conditional
	case *syntax.Seq:
		return t.statement(n)
	case *syntax.Prim:
		return t.primitive(n)
	case *syntax.New:
		restriction := syntax.Rewrite(n, t.node)
		if n.Type != nil {
			restriction.Type = named(t.helpers.name("Request"), restriction.Type)
		}
		return restriction
	case *syntax.Buffer: // ⟦a(Vs)⟧ = ⟨a, body (⟦Vs⟧, []), ε⟩
		return from(n, &syntax.Actor{Name: clone(n.Name), Body: t.channel(applyAll(t.node, n.Values)...)})
	case *syntax.Thread:
		return t.threadAsActor(n)
	}
	return syntax.Rewrite(n, t.node)
}

// threadAsActor is ⟦M⟧ = new a in ⟨a, ⟦M⟧, ε⟩.
func (p *pass) threadAsActor(n *syntax.Thread) syntax.Process {
	a := p.fresh("pid")
	actor := &syntax.Actor{Main: n.Main, Name: ident(a), Body: p.expr(n.Body)}
	return from(n, &syntax.Group{X: &syntax.New{Name: ident(a), Body: actor}})
}

// fenced puts a "let" in parentheses, which after "case" or "if" only the reader needs.
func fenced(e syntax.Expr) syntax.Expr {
	if is[*syntax.Let](e) {
		return &syntax.Paren{X: e}
	}
	return e
}

// threadMailbox is the mailbox of the actors that stand for threads.
func (t *actors) threadMailbox() syntax.Type {
	switch {
	case t.withWait:
		return named("Unit")
	case t.withChoose:
		return named(t.helpers.name("Reply"), spell(t.carried))
	}
	return spell(t.carried)
}

// statement is ⟦M; N⟧. Where M is a fork, N takes the place of its "()".
func (t *actors) statement(n *syntax.Seq) syntax.Expr {
	if fork, ok := n.First.(*syntax.Prim); ok && fork.Op == syntax.Fork {
		return from(n, let(wildcard(), from(fork, t.spawn(fork)), t.expr(n.Rest)))
	}
	return t.sequence(n, t.expr(n.First), t.expr(n.Rest))
}

func (t *actors) spawn(fork *syntax.Prim) syntax.Expr {
	return prim(syntax.Spawn, t.expr(fork.Args[0]))
}

func (t *actors) primitive(n *syntax.Prim) syntax.Expr {
	switch n.Op {
	case syntax.Fork: // ⟦fork M⟧ = let x = spawn ⟦M⟧ in ()
		return from(n, let(wildcard(), t.spawn(n), unit()))
	case syntax.NewCh: // ⟦newCh⟧ = spawn body ([], [])
		return from(n, prim(syntax.Spawn, t.channel()))
	case syntax.Give: // ⟦give V W⟧ = send (inl ⟦V⟧) ⟦W⟧
		return from(n, prim(syntax.Send, t.request(syntax.Inl, "Give", t.expr(n.Args[0])), t.expr(n.Args[1])))
	case syntax.Take:
		if t.withWait {
			return from(n, t.takeWithWait(n.Args[0]))
		}
		return from(n, t.take(t.expr(n.Args[0])))
	case syntax.Choose:
		return from(n, t.helpers.call("chooseBetween", tuple(variable(t.lots.name), t.expr(n.Args[0]), t.expr(n.Args[1]))))
	}
	if n.Op.Does(syntax.Communicates) {
		panic(unhandled(n))
	}
	return syntax.Rewrite(n, t.node)
}

// channel is the body of an actor that stands for a channel with these values.
func (t *actors) channel(values ...syntax.Expr) syntax.Expr {
	state := tuple(list(values...), list())
	if t.withChoose {
		state.Items = append(state.Items, list())
	}
	return t.helpers.call("body", state)
}

// request tags a message to a channel: as in the paper, or by name where there are more kinds.
func (t *actors) request(side syntax.Op, name string, payload syntax.Expr) syntax.Expr {
	if t.withChoose {
		return call(constructor(t.helpers.name(name)), payload)
	}
	return prim(side, payload)
}

// take is ⟦take V⟧ = let selfPid = self in send (inr selfPid) ⟦V⟧; receive.
func (t *actors) take(channel syntax.Expr) syntax.Expr {
	selfPid := t.fresh("selfPid")
	ask := prim(syntax.Send, t.request(syntax.Inr, "Take", variable(selfPid)), channel)
	answer := t.answer()
	if t.meanwhile != nil {
		answer = seq(t.meanwhile, answer)
	}
	return let(bind(selfPid), prim(syntax.Self), seq(ask, answer))
}

// answer receives the value that a channel was asked for.
func (t *actors) answer() syntax.Expr {
	if t.withChoose {
		return t.helpers.call("answer", unit())
	}
	return prim(syntax.Receive)
}

// takeWithWait is ⟦take V⟧ = let requestorPid = spawn (…as without wait…) in wait requestorPid.
// An operand that computes must do so here, not in the new actor.
func (t *actors) takeWithWait(operand syntax.Expr) syntax.Expr {
	var before block
	channel := t.expr(operand)
	if !is[*syntax.Var](syntax.Unparen(operand)) {
		ch := t.fresh("ch")
		before.add(let(bind(ch), channel, nil))
		channel = variable(ch)
	}
	requestorPid := t.fresh("requestorPid")
	before.add(let(bind(requestorPid), prim(syntax.Spawn, t.take(channel)), nil))
	return before.end(prim(syntax.Wait, variable(requestorPid)))
}
