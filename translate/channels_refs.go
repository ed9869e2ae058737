package translate

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A shape is what a reference to an actor becomes in λch. The paper has only the first.
type shape uint8

const (
	single shape = iota // the channel that is its mailbox
	pair                // with wait or watch: that, and a channel for its result
	boxed               // the same, if main's value shows a reference: a channel that holds the pair
)

func shapeFor(r *program) shape {
	if !r.uses(isPrim(syntax.Wait)) && !r.mentions("watch") {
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
