package plain

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// action returns e and its end, if e gives or takes on one.
func (t *plainSessions) action(e syntax.Expr, op syntax.Op) (*syntax.Prim, *end) {
	if n, ok := syntax.Unparen(e).(*syntax.Prim); ok && n.Op == op {
		return n, t.endOf(n.Args[len(n.Args)-1])
	}
	return nil, nil
}

// stateAt returns what is left of the protocol at an action, and the type of its message if that needs one.
func (t *plainSessions) stateAt(action *syntax.Prim) (*types.Type, *messageType) {
	state := t.Source.Unfold(t.Facts().TypeOf(syntax.Unparen(action.Args[len(action.Args)-1])))
	message, _ := t.messageOf(state)
	return state, message
}

// goesOn reports whether the protocol has more to do after a step.
func (t *plainSessions) goesOn(step *types.Type) bool {
	_, next := step.Step()
	return t.Source.Unfold(next).Kind != types.End
}

// rebinding is the pattern for an end's next channel.
func rebinding(x *end, needed func(*end) bool) syntax.Pattern {
	if needed(x) {
		return Bind(x.name)
	}
	return Wildcard()
}

// received returns the pattern for a whole message, given that for its value.
func (t *plainSessions) received(value syntax.Pattern, take *syntax.Prim, x *end, needed func(*end) bool) syntax.Pattern {
	state, message := t.stateAt(take)
	if t.goesOn(state) {
		value = BindTuple(syntax.Unparen(value), rebinding(x, needed))
	}
	if message != nil {
		return &syntax.PatCtor{Name: Ident(message.constructors[""]), Arg: syntax.Unparen(value)}
	}
	return value
}

// give translates a give on an end, which rebinds the end unless the protocol stops there.
func (t *plainSessions) give(b *Block, n *syntax.Prim, x *end, needed func(*end) bool) syntax.Expr {
	step, message := t.stateAt(n)
	label := ""
	payload := n.Args[0]
	if step.Kind == types.Pick {
		head := syntax.Unparen(payload)
		payload = nil
		if applied, ok := head.(*syntax.Apply); ok {
			head = syntax.Unparen(applied.Fn)
			payload = applied.Arg
		}
		label = head.(*syntax.Ctor).Name
		step = labelled(step, label)
	}
	var parts []syntax.Expr
	helper := "giveThen"
	if message != nil {
		parts = append(parts, Constructor(message.constructors[label]))
		helper = "pick"
	}
	if payload != nil {
		parts = append(parts, syntax.Unparen(t.operand(b, payload, t.ends.needed(needed, n.Args[1]))))
	}
	if len(parts) == 2 {
		helper = "pickWith"
	}
	c := From(n.Args[1], Variable(x.name))
	if t.goesOn(step) {
		b.Add(From(n, Let(rebinding(x, needed), From(n, t.Helpers.Call(helper, Tuple(append(parts, c)...))), nil)))
		return Unit()
	}
	if len(parts) == 2 {
		return From(n, Prim(syntax.Give, Call(parts[0], parts[1]), c))
	}
	return From(n, Prim(syntax.Give, parts[0], c))
}

// caseAnalysis translates a "case". If it takes a label from an end, each pattern also binds the next channel.
func (t *plainSessions) caseAnalysis(b *Block, n *syntax.Case, carried []*end) syntax.Expr {
	isCarried := func(x *end) bool { return slices.Contains(carried, x) }
	match := From(n, &syntax.Case{})
	for _, a := range n.Arms {
		pattern := Translated(t.node, a.Pattern)
		guard := t.Expr(a.Guard)
		body := t.term(a.Body, carried)
		match.Arms = append(match.Arms, &syntax.Arm{Span: a.Span, Pattern: pattern, Arrow: a.Arrow, Guard: guard, Body: body})
	}
	take, x := t.action(n.Subject, syntax.Take)
	if x == nil || t.Source.Unfold(t.Facts().TypeOf(syntax.Unparen(take.Args[0]))).Kind != types.Offer {
		match.Subject = t.operand(b, n.Subject, t.ends.neededAfter(isCarried, n.Subject, n))
		return match
	}
	state, message := t.stateAt(take)
	for i, a := range match.Arms {
		for _, alternative := range syntax.Alternatives(a.Pattern) {
			p := syntax.Unparen(alternative).(*syntax.PatCtor)
			branch := labelled(state, p.Name.Name)
			next := rebinding(x, t.ends.needed(isCarried, n.Arms[i].Body))
			payload, _ := branch.Step()
			switch {
			case !t.goesOn(branch):
			case payload == nil:
				p.Arg = next
				p.Style = syntax.Call
			case p.Arg == nil:
				p.Arg = BindTuple(Wildcard(), next)
				p.Style = syntax.Call
			default:
				p.Arg = BindTuple(syntax.Unparen(p.Arg), next)
				p.Style = syntax.Call
			}
			p.Name.Name = message.constructors[p.Name.Name]
		}
	}
	match.Subject = syntax.Rewrite(take, t.node)
	return match
}
