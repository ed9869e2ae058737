package paper

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// node is the rule of the translation: that of the figure, except in the declarations of a lock.
func (t *actors) node(n syntax.Node) syntax.Node {
	lock := t.lockDeclaration(n)
	if lock != nil {
		return lock
	}
	return t.figure(n)
}

// beyondFigure has the rules for recover, for the lots that choose needs, and for output that is easier to read.
// Any other form is copied, with its parts translated.
func (t *actors) beyondFigure(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.Var:
		if t.Current.IsBuiltin(n, syntax.Recover) {
			return From(n, Variable(t.Helpers.Name("attempt")))
		}
		if t.lots.NeededBy[n.Name] && t.Current.Binder(n) == nil {
			return From(n, Call(Clone(n), Variable(t.lots.Name)))
		}
	case *syntax.Def:
		return t.Supply(t.lots, syntax.Rewrite(n, t.node))
	case *syntax.Config:
		config := syntax.Rewrite(n, t.node)
		if t.lots.IsNeededIn(n) || t.State != nil && t.withChoose { // no step may make it vanish
			t.lots.DeclareActor(config, t.Helpers.Call("serveLots", Integer(pass.FirstLot)))
		}
		return config
	case *syntax.Choice:
		panic(Unhandled(n))
	case *syntax.Case:
		match := syntax.Rewrite(n, t.node)
		match.Subject = parenthesisedLet(match.Subject)
		return match
	case *syntax.If:
		conditional := syntax.Rewrite(n, t.node)
		conditional.Cond = parenthesisedLet(conditional.Cond)
		return conditional
	case *syntax.Seq:
		return t.statement(n)
	}
	return syntax.Rewrite(n, t.node)
}

// statement is ⟦M; N⟧. Where M is a fork, N takes the place of its "()".
func (t *actors) statement(n *syntax.Seq) syntax.Expr {
	if fork, ok := n.First.(*syntax.Prim); ok && fork.Op == syntax.Fork {
		return From(n, Let(Wildcard(), From(fork, t.spawn(fork)), t.Expr(n.Rest)))
	}
	return t.Sequence(n, t.Expr(n.First), t.Expr(n.Rest))
}

// parenthesisedLet puts a "let" in parentheses, which after "case" or "if" only the reader needs.
func parenthesisedLet(e syntax.Expr) syntax.Expr {
	if Is[*syntax.Let](e) {
		return &syntax.Paren{X: e}
	}
	return e
}

// threadMailbox is the mailbox of the actors that stand for threads.
func (t *actors) threadMailbox() syntax.Type {
	switch {
	case t.withWait:
		return Named("Unit")
	case t.withChoose:
		return Named(t.Helpers.Name("Reply"), Spell(t.carried))
	}
	return Spell(t.carried)
}

// request tags a message to a channel: as in the paper, or by name where there are more kinds.
func (t *actors) request(side syntax.Op, name string, payload syntax.Expr) syntax.Expr {
	if t.withChoose {
		return Call(Constructor(t.Helpers.Name(name)), payload)
	}
	return Prim(side, payload)
}

// requests says what each tag that [actors.request] or a helper gives a message does to a buffer.
func (t *actors) requests() map[string]pass.Request {
	if t.withChoose {
		return t.NamedRequests()
	}
	return map[string]pass.Request{syntax.Inl.String(): pass.Gives, syntax.Inr.String(): pass.Takes}
}

// answer receives the value that a channel was asked for.
func (t *actors) answer() syntax.Expr {
	if t.withChoose {
		return t.Helpers.Call("answer", Unit())
	}
	return Prim(syntax.Receive)
}
