package tidy

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/paper"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// variables counts, by name, the binders in one declaration and their uses.
type variables struct {
	program       *pass.Program
	binders, uses map[string]int
}

func variablesOf(program *pass.Program, decl syntax.Decl) variables {
	all := variables{program: program, binders: map[string]int{}, uses: map[string]int{}}
	check.Resolve(decl, func(name check.Name) {
		switch {
		case name.Binder == nil || name.IsType:
		case name.Declares:
			all.binders[name.Text]++
		default:
			all.uses[name.Text]++
		}
	})
	return all
}

// isUnique reports whether a variable's name means nothing else in the declaration, so that its scope can be widened.
func (all variables) isUnique(v *syntax.PatVar) bool {
	_, isTopLevel := all.program.Value(v.Name)
	return all.binders[v.Name] == 1 && !isTopLevel
}

// ownName is what an actor calls its mailbox: by a name that the declaration does not have, if there is one.
func (t *tidyChannels) ownName() string {
	usual := "inbox"
	other := "me"
	if t.allAwaitable || t.queued {
		usual, other = other, usual
	}
	if t.Local[usual] && !t.Local[other] {
		return other
	}
	return t.Fresh(usual)
}

// nameFor names the mailbox of a body. If one of its steps is "let x = self", and the two are the same thing, that is x.
func (t *tidyChannels) nameFor(body syntax.Expr) string {
	for step := body; step != nil && !t.queued; step = nextStep(step) {
		binding, ok := step.(*syntax.Let)
		if !ok || !IsPrim(syntax.Self)(binding.Value) {
			continue
		}
		if x, ok := binding.Pattern.(*syntax.PatVar); ok && t.variables.isUnique(x) {
			t.absorbed[binding] = true
			return x.Name
		}
	}
	return t.ownName()
}

// nextStep returns what follows a "let" or a ";", or what stands in parentheses. Otherwise it returns nil.
func nextStep(e syntax.Expr) syntax.Expr {
	switch e := e.(type) {
	case *syntax.Let:
		return e.Body
	case *syntax.Seq:
		return e.Rest
	case *syntax.Paren:
		return e.X
	}
	return nil
}

// withOwn builds code that has a mailbox of its own.
func (t *tidyChannels) withOwn(name string, build func() syntax.Expr) (*paper.Mailbox, syntax.Expr) {
	outer := t.Own
	defer func() { t.Own = outer }()
	own := &paper.Mailbox{Name: name}
	t.Own = own
	return own, build()
}

// patternOf binds a mailbox: it is "_" if that is not used.
func patternOf(own *paper.Mailbox) syntax.Pattern {
	if len(own.Uses) == 0 {
		return Wildcard()
	}
	return Bind(own.Name)
}

// soleUse returns the place where a translated body hands its mailbox to its last call, if it uses it nowhere else.
func soleUse(own *paper.Mailbox, body syntax.Expr) *syntax.Expr {
	for nextStep(body) != nil {
		body = nextStep(body)
	}
	call, ok := body.(*syntax.Apply)
	if !ok || len(own.Uses) != 1 {
		return nil
	}
	first := &call.Arg
	if all, ok := call.Arg.(*syntax.Tuple); ok && len(all.Items) > 0 {
		first = &all.Items[0]
	}
	if *first != own.Uses[0] {
		return nil
	}
	return first
}

// ownType is the type of the mailbox of an actor with this C and R, either of which may be missing.
func (t *tidyChannels) ownType(effects ...syntax.Type) syntax.Type {
	own := t.referenceType(t.allAwaitable, effects...)
	if t.queued {
		own.Name = Ident(t.Helpers.Name("Mailbox"))
	}
	return own
}

// ownChannel is where the messages of the running actor arrive, in a program without save queues.
func (t *tidyChannels) ownChannel() syntax.Expr {
	if t.allAwaitable {
		return t.MailboxOf(t.Ch())
	}
	return t.Ch()
}

// newMailbox makes the mailbox of an actor that nothing can wait for.
func (t *tidyChannels) newMailbox() syntax.Expr {
	if t.queued {
		return t.Helpers.Call("newMailbox", Unit())
	}
	return Prim(syntax.NewCh)
}
