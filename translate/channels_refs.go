package translate

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A shape is what a reference to an actor becomes in λch. The paper has only the first.
type shape uint8

const (
	single shape = iota // the channel that is its mailbox
	pair                // with wait: that, and a channel for its result
	boxed               // with wait, if main's value shows a reference: a channel that holds the pair
)

var pairHelpers = newLibrary(syntax.Channels, `
// A reference to an actor: a channel for its mailbox, and one for its result.
alias Actor(c, r) = ChanRef(c) * ChanRef(r)

// The channels of a new actor.
def newActor() = (newCh, newCh)

// The channel that holds an actor's messages.
def mailbox(messages, _) = messages

// The channel that an actor gives its value to when it ends.
def result(_, value) = value
`+awaitHelper)

var boxedHelpers = newLibrary(syntax.Channels, `
// A reference to an actor: a channel for its mailbox, and one for its result.
// The pair is kept in a third channel, so that it prints as one reference.
alias Actor(c, r) = ChanRef(ChanRef(c) * ChanRef(r))

// The channels of a new actor.
def newActor() =
  let box = newCh in
  give (newCh, newCh) box;
  box

// Reads a reference's pair of channels, and puts it back.
def open(box) =
  let channels = take box in
  give channels box;
  channels

// The channel that holds an actor's messages.
def mailbox(pid) =
  let (messages, _) = open(pid) in
  messages

// The channel that an actor gives its value to when it ends.
def result(pid) =
  let (_, value) = open(pid) in
  value
`+awaitHelper)

const awaitHelper = `
// Waits for an actor to end, and puts its value back for the next to wait.
def await(pid) =
  let done = result(pid) in
  let value = take done in
  give value done;
  value
`

func shapeFor(r *program) shape {
	if !r.uses(isPrim(syntax.Wait)) {
		return single
	}
	if value := typeOfMain(r); value != nil && r.holds(value, types.Actor) {
		return boxed
	}
	return pair
}

// typeOfMain returns the type of a λact program's value, or nil if it has no main.
func typeOfMain(r *program) (value *types.Type) {
	item, ok := r.Main()
	if !ok {
		return nil
	}
	syntax.Inspect(r.File.Items[item].Decl, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Def:
			value = r.Facts(item).TypeOf(n.Body)
		case *syntax.Actor:
			if n.Main {
				value = r.Facts(item).TypeOf(n.Body)
			}
		}
		return !is[syntax.Expr](n)
	})
	return value
}

func (s shape) library() library {
	if s == boxed {
		return boxedHelpers()
	}
	return pairHelpers()
}

// actorRef is ⟦ActorRef(C, R)⟧. The source may leave out R, or for an arrow both.
func (t *channels) actorRef(effects ...syntax.Type) syntax.Type {
	mailbox, result := inferred(), inferred()
	if len(effects) > 0 && effects[0] != nil {
		mailbox = t.typ(effects[0])
	}
	switch {
	case t.shape == single:
		return named("ChanRef", mailbox)
	case len(effects) > 1 && effects[1] != nil:
		result = t.typ(effects[1])
	case t.inDeclaration():
		result = named("Unit")
	}
	return named(t.helpers.name("Actor"), mailbox, result)
}

func (t *channels) newReference() syntax.Expr {
	if t.shape == single {
		return prim(syntax.NewCh)
	}
	return t.helpers.call("newActor", unit())
}

func (t *channels) mailboxOf(reference syntax.Expr) syntax.Expr {
	if t.shape == single {
		return reference
	}
	return t.helpers.call("mailbox", reference)
}

// channelsOf names the mailbox and the result channel of a configuration's actor.
func (t *channels) channelsOf(a string) (mailbox, result string) {
	if t.shape == boxed {
		return t.fresh(a + "Mailbox"), t.fresh(a + "Result")
	}
	return a, t.fresh(a + "Result")
}

// referenceTo is ⟦a⟧, for the name of a configuration's actor.
func (t *channels) referenceTo(a string) syntax.Expr {
	if t.shape != pair {
		return variable(a)
	}
	mailbox, result := t.channelsOf(a)
	return tuple(variable(mailbox), variable(result))
}

// restriction is ⟦new a: A in C⟧, given ⟦A⟧ and ⟦C⟧.
func (t *channels) restriction(n *syntax.New, carries syntax.Type, body syntax.Process) *syntax.New {
	mailbox, result := t.channelsOf(n.Name.Name)
	if t.shape != single {
		body = &syntax.New{Name: ident(result), Body: body, Tight: n.Tight}
	}
	if t.shape == boxed {
		carries, body = nil, &syntax.New{Name: ident(mailbox), Type: carries, Body: body, Tight: n.Tight}
	}
	return &syntax.New{Name: clone(n.Name), Type: carries, Body: body, Tight: n.Tight}
}

// buffers returns the buffers behind a configuration's actor, whose messages are given.
func (t *channels) buffers(n *syntax.Actor, messages []syntax.Expr) syntax.Process {
	mailbox, result := t.channelsOf(n.Name.Name)
	var all syntax.Process = buffer(mailbox, messages...)
	if t.shape != single {
		all = parallel(all, buffer(result))
	}
	if t.shape == boxed {
		all = parallel(buffer(n.Name.Name, tuple(variable(mailbox), variable(result))), all)
	}
	return all
}
