package paper

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// End makes a thread of an actor's body, which is ⟦m⟧ch.
// The body's value goes to those who wait; in a program without wait it is dropped.
func (t *Mailboxes) End(m, body syntax.Expr, ch string) syntax.Expr {
	if t.ResultKind != ValueOnly {
		return t.reporting("runActor", body, ch)
	}
	if t.Representation == Single && t.CanBeUnit(m) {
		return body
	}
	t.dropsResults = true
	return atEnd(m, body, func(last syntax.Expr) syntax.Expr {
		if t.Representation == Single {
			return Let(Wildcard(), last, Unit())
		}
		return Prim(syntax.Give, last, t.Helpers.Call("result", Variable(ch)))
	})
}

// EndMain is end for main, which keeps its value and gives () to those who wait.
func (t *Mailboxes) EndMain(m, body syntax.Expr, ch string) syntax.Expr {
	if t.Representation == Single {
		return body
	}
	if t.ResultKind != ValueOnly {
		return t.reporting("runMain", body, ch)
	}
	return atEnd(m, body, func(last syntax.Expr) syntax.Expr {
		value := t.Fresh("value")
		ended := Prim(syntax.Give, Unit(), t.Helpers.Call("result", Variable(ch)))
		return Let(Bind(value), last, Seq(ended, Variable(value)))
	})
}

// reporting hands the whole of body to a helper, since a watcher must hear of a fault in any part of it.
func (t *Mailboxes) reporting(helper string, body syntax.Expr, ch string) syntax.Expr {
	return t.Helpers.Call(helper, Tuple(Variable(ch), Fun(BindTuple(), syntax.Unparen(body))))
}

// atEnd wraps the part of body that comes after the "let"s and ";"s of its source m, so that they
// stay as they were written. Those that the translation added could hide the actor's channel.
func atEnd(m, body syntax.Expr, wrap func(last syntax.Expr) syntax.Expr) syntax.Expr {
	switch m := m.(type) {
	case *syntax.Let:
		if binding, ok := body.(*syntax.Let); ok && binding.Span == m.Span {
			binding.Body = atEnd(m.Body, binding.Body, wrap)
			return body
		}
	case *syntax.Seq:
		if sequence, ok := body.(*syntax.Seq); ok {
			sequence.Rest = atEnd(m.Rest, sequence.Rest, wrap)
			return body
		}
	case *syntax.Paren:
		if paren, ok := body.(*syntax.Paren); ok {
			paren.X = atEnd(m.X, paren.X, wrap)
			return body
		}
	}
	return wrap(body) // the tidy translation may have changed its form, as for a "let" of a spawn
}

// CanBeUnit reports whether m can be forked as it is: its type is Unit, or a variable that
// nothing depends on once the Rs are gone, as when m calls a server that never returns.
func (t *Mailboxes) CanBeUnit(m syntax.Expr) bool {
	if t.State != nil {
		return !t.dropsResults
	}
	result := t.Facts().TypeOf(m)
	if result.Kind != types.Var || result.Name != "" {
		return result.Kind == types.Unit
	}
	return !t.exposed()[result.ID]
}

// exposed returns the variables that callers of the definition at hand choose, other than as an R that is gone.
func (t *Mailboxes) exposed() map[int]bool {
	group := t.Source.Group(t.Current.Index)
	if known, ok := t.exposedBy[group[0]]; ok {
		return known
	}
	vars := map[int]bool{}
	var visit func(*types.Type) bool
	visit = func(part *types.Type) bool {
		if part.Kind == types.Var {
			vars[part.ID] = true
		}
		if _, result := part.Effects(); result == nil || t.Representation != Single {
			return true
		}
		for _, arg := range part.Args[:len(part.Args)-1] {
			types.Inspect(arg, visit)
		}
		return false
	}
	for _, item := range group {
		for _, s := range t.Source.Declared(item) {
			types.Inspect(s.Type, visit)
		}
	}
	t.exposedBy[group[0]] = vars
	return vars
}

// A ResultKind is what an actor leaves in its result channel.
type ResultKind uint8

const (
	ValueOnly      ResultKind = iota // enough for wait
	EndingOnly                       // with watch
	endingAndValue                   // with watch, if the program hides the constructors that take an Ending apart
)

func resultKindFor(program *pass.Program) ResultKind {
	switch {
	case !program.UsesBuiltin("watch"):
		return ValueOnly
	case program.Defines("Returned", "Failed"):
		return endingAndValue
	}
	return EndingOnly
}
