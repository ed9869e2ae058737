package paper

import (
	"github.com/metaphor/metaphor/syntax"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

func (t *Mailboxes) definition(n *syntax.Def) *syntax.Def {
	def := *n
	def.Name = Clone(n.Name)
	def.Result = t.Type(n.Result)
	def.Receives = nil
	var ownType syntax.Type
	if n.Receives != nil {
		ownType = t.ActorRef(n.Receives)
	}
	switch {
	case len(n.Params) > 0:
		def.Params, def.Body = t.abstraction(n.Params, ownType, n.Body)
	case t.IsMain():
		def.Body = t.program(n.Body, ownType)
	default:
		def.Body = t.Expr(n.Body)
	}
	return &def
}

// program gives main a mailbox, if it needs one.
func (t *Mailboxes) program(m syntax.Expr, ownType syntax.Type) syntax.Expr {
	ch := t.Fresh("ch")
	body, used := t.Term(m, ch)
	switch {
	case used:
		return Let(Typed(Bind(ch), ownType), t.newReference(), t.EndMain(m, body, ch))
	case ownType != nil:
		return Let(Typed(Wildcard(), ownType), t.newReference(), body)
	}
	return body
}

// Name is ⟦x⟧ = x, but a built-in function that is passed on must take a channel like any other.
func (t *Mailboxes) Name(n syntax.Expr) syntax.Expr {
	if t.IsPrimitiveFunction(n) {
		return t.function(AsFunction(n))
	}
	if t.Representation == Pair && len(t.Restricted) > 0 && t.IsMain() {
		if binder := t.Current.Binder(n); t.Restricted[binder] {
			return From(n, t.ReferenceTo(binder.(*syntax.Ident).Name))
		}
	}
	return Clone(n)
}
