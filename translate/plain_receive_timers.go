package translate

import (
	"github.com/metaphor/metaphor/syntax"
)

// A time-out is a marker in the mailbox, behind every message that came in time. So in a program
// that needs one, a mailbox for C holds Mail(C). The save queue still holds bare messages.

func hasTimeout(n syntax.Node) bool {
	receive, ok := n.(*syntax.Select)
	return ok && receive.After != nil
}

// needsMarker leaves out a receive with nothing but "after", which only sleeps.
func needsMarker(n syntax.Node) bool { return hasTimeout(n) && len(n.(*syntax.Select).Arms) > 0 }

// mailboxType is what a mailbox for messages of type C holds. C may be missing.
func (t *plainReceive) mailboxType(messages syntax.Type) syntax.Type {
	if messages == nil || !t.timed {
		return t.typ(messages)
	}
	return named(t.helpers.name("Mail"), t.typ(messages))
}

// mail is what goes into a mailbox for a message that has been translated.
func (t *plainReceive) mail(message syntax.Expr) syntax.Expr {
	if !t.timed {
		return message
	}
	return call(constructor(t.helpers.name("Message")), syntax.Unparen(message))
}

// posted completes the translation of a term whose operands are translated, if it is a send.
func (t *plainReceive) posted(m syntax.Expr) syntax.Expr {
	if send, ok := m.(*syntax.Prim); ok && send.Op == syntax.Send {
		send.Args[0] = t.mail(send.Args[0])
	}
	return m
}

// withMailbox translates n, of whose children one is the type of a mailbox's messages.
func (t *plainReceive) withMailbox(n syntax.Node, messages syntax.Type) syntax.Node {
	return syntax.Rewrite(n, func(child syntax.Node) syntax.Node {
		if child == syntax.Node(messages) {
			return t.mailboxType(messages)
		}
		return t.node(child)
	})
}

func isActorRef(n *syntax.TypeName) bool {
	return n.Name.Name == "ActorRef" && len(n.Args) > 0
}

// timeout is ⟦receive {clauses | after V -> M}⟧mb, a "case" on the verdict of findWithin(clauses, V, mb).
func (t *plainReceive) timeout(b *block, n *syntax.Select, prefer yield) (syntax.Expr, yield) {
	ms := syntax.Unparen(t.operand(b, n.After.Args[0]))
	if len(n.Arms) == 0 {
		b.add(from(n, seq(call(variable("sleep"), ms), nil)))
		return t.step(b, n.After.Body, prefer)
	}
	answers, verdict := t.answers(n.Arms), t.fresh("verdict")
	search := from(n, t.helpers.call("findWithin", tuple(t.test(n.Arms, answers), ms, t.mb())))
	from(n, t.bind(b, bind(verdict), search, withQueue))
	got := t.yieldOf(n.Arms, prefer)
	if t.touches(n.After.Body) {
		got = prefer
	}
	dispatch := from(n, t.dispatch(variable(verdict), n.Arms, answers, got))
	for _, matched := range dispatch.Arms {
		matched.Pattern = &syntax.PatCtor{Name: ident(t.helpers.name("Match")), Arg: matched.Pattern}
	}
	expired := arm(&syntax.PatCtor{Name: ident(t.helpers.name("NoMatch"))}, t.term(n.After.Body, got))
	dispatch.Arms = append(dispatch.Arms, from(n.After, expired))
	return dispatch, got
}
