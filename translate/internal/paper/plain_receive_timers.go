package paper

import (
	"github.com/metaphor/metaphor/syntax"
	. "github.com/metaphor/metaphor/translate/internal/tree"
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
		return t.Type(messages)
	}
	return Named(t.Helpers.Name("Mail"), t.Type(messages))
}

// mail is what goes into a mailbox for a message that has been translated.
func (t *plainReceive) mail(message syntax.Expr) syntax.Expr {
	if !t.timed {
		return message
	}
	return Call(Constructor(t.Helpers.Name("Message")), syntax.Unparen(message))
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

// timeout is ⟦receive {clauses | after V -> M}⟧mb, a "case" on the verdict of findWithin(clauses, V, mb).
func (t *plainReceive) timeout(b *Block, n *syntax.Select, prefer yield) (syntax.Expr, yield) {
	ms := syntax.Unparen(t.operand(b, n.After.Args[0]))
	if len(n.Arms) == 0 {
		b.Add(From(n, Seq(Call(Variable("sleep"), ms), nil)))
		return t.step(b, n.After.Body, prefer)
	}
	answers := t.answers(n.Arms)
	verdict := t.Fresh("verdict")
	search := From(n, t.Helpers.Call("findWithin", Tuple(t.test(n.Arms, answers), ms, t.mb())))
	From(n, t.bind(b, Bind(verdict), search, withQueue))
	got := t.yieldOf(n.Arms, prefer)
	if t.touches(n.After.Body) {
		got = prefer
	}
	dispatch := From(n, t.dispatch(Variable(verdict), n.Arms, answers, got))
	for _, matched := range dispatch.Arms {
		matched.Pattern = &syntax.PatCtor{Name: Ident(t.Helpers.Name("Match")), Arg: matched.Pattern}
	}
	expired := Arm(&syntax.PatCtor{Name: Ident(t.Helpers.Name("NoMatch"))}, t.term(n.After.Body, got))
	dispatch.Arms = append(dispatch.Arms, From(n.After, expired))
	return dispatch, got
}
