package paper

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/helpers"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// A Representation is what a reference to an actor becomes in λch. The paper has only the first.
type Representation uint8

const (
	Single Representation = iota // the channel that is its mailbox
	Pair                         // with wait or watch: that, and a channel for its result
	Boxed                        // the same, if main's value shows a reference: a channel that holds the pair
)

func representationFor(program *pass.Program) Representation {
	if !program.Uses(IsPrim(syntax.Wait)) && !program.UsesBuiltin("watch") {
		return Single
	}
	if value := typeOfMain(program); value != nil && program.Holds(value, types.Actor) {
		return Boxed
	}
	return Pair
}

// typeOfMain returns the type of a λact program's value, or nil if it has no main.
func typeOfMain(program *pass.Program) (value *types.Type) {
	item, ok := program.Main()
	if !ok {
		return nil
	}
	syntax.Inspect(program.File.Items[item].Decl, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Def:
			value = program.Facts(item).TypeOf(n.Body)
		case *syntax.Actor:
			if n.Main {
				value = program.Facts(item).TypeOf(n.Body)
			}
		}
		return !Is[syntax.Expr](n)
	})
	return value
}

// ActorRef is ⟦ActorRef(C, R)⟧. The source may leave out R, or for an arrow both.
func (t *Mailboxes) ActorRef(effects ...syntax.Type) syntax.Type {
	mailbox := Inferred()
	result := Inferred()
	if len(effects) > 0 && effects[0] != nil {
		mailbox = t.Type(effects[0])
	}
	switch {
	case t.Representation == Single:
		return Named("ChanRef", mailbox)
	case len(effects) > 1 && effects[1] != nil:
		result = t.Type(effects[1])
	case t.InDeclaration():
		result = Named("Unit")
	}
	return Named(t.Helpers.Name("Actor"), mailbox, result)
}

func (t *Mailboxes) newReference() syntax.Expr {
	if t.Representation == Single {
		return Prim(syntax.NewCh)
	}
	return t.Helpers.Call("newActor", Unit())
}

// MailboxOf returns the channel that holds the messages of the actor referred to.
func (t *Mailboxes) MailboxOf(reference syntax.Expr) syntax.Expr {
	if t.Representation == Single {
		return reference
	}
	return t.Helpers.Call("mailbox", reference)
}

// channelsOf names the mailbox and the result channel of a configuration's actor.
func (t *Mailboxes) channelsOf(a string) (mailbox, result string) {
	if t.Representation == Boxed {
		return t.Fresh(a + "Mailbox"), t.Fresh(a + "Result")
	}
	return a, t.Fresh(a + "Result")
}

// ReferenceTo is ⟦a⟧, for the name of a configuration's actor.
func (t *Mailboxes) ReferenceTo(a string) syntax.Expr {
	if t.Representation != Pair {
		return Variable(a)
	}
	mailbox, result := t.channelsOf(a)
	return Tuple(Variable(mailbox), Variable(result))
}

// Restriction is ⟦new a: A in C⟧, given ⟦A⟧ and ⟦C⟧.
func (t *Mailboxes) Restriction(n *syntax.New, carries syntax.Type, body syntax.Process) *syntax.New {
	mailbox, result := t.channelsOf(n.Name.Name)
	if t.Representation != Single {
		body = &syntax.New{Name: Ident(result), Body: body, Tight: n.Tight}
	}
	if t.Representation == Boxed {
		body = &syntax.New{Name: Ident(mailbox), Type: carries, Body: body, Tight: n.Tight}
		carries = nil
	}
	return &syntax.New{Name: Clone(n.Name), Type: carries, Body: body, Tight: n.Tight}
}

// Buffers returns the buffers behind a configuration's actor, whose messages are given.
func (t *Mailboxes) Buffers(n *syntax.Actor, messages []syntax.Expr) syntax.Process {
	mailbox, result := t.channelsOf(n.Name.Name)
	var all syntax.Process = Buffer(mailbox, messages...)
	if t.Representation != Single {
		all = Parallel(all, Buffer(result))
	}
	if t.Representation == Boxed {
		all = Parallel(Buffer(n.Name.Name, Tuple(Variable(mailbox), Variable(result))), all)
	}
	return all
}

// HelperFlags picks the variant of the helpers for references and results.
func (t *Mailboxes) HelperFlags() helpers.Flags {
	return helpers.Flags{
		"single":     t.Representation == Single,
		"boxed":      t.Representation == Boxed,
		"valueOnly":  t.ResultKind == ValueOnly,
		"endingOnly": t.ResultKind == EndingOnly,
	}
}

// NamesActorRef reports whether n is the built-in type, and not a mu's variable of that name.
func (t *Mailboxes) NamesActorRef(n *syntax.TypeName) bool {
	return n.Name.Name == "ActorRef" && (len(n.Args) > 0 || t.State == nil && t.Facts().TypeOf(n).Kind == types.Actor)
}

// NewMailboxes chooses what a program's references become. The caller must give it a pass.
func NewMailboxes(program *pass.Program) *Mailboxes {
	return &Mailboxes{
		Representation: representationFor(program),
		ResultKind:     resultKindFor(program),
		Restricted:     map[syntax.Node]bool{},
		exposedBy:      map[int]map[int]bool{},
	}
}
