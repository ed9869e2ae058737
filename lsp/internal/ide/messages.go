package ide

import (
	"cmp"
	"context"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// Handlers returns the places that may handle the message of the send or give around offset:
// the patterns of arms, or the receive or take itself where no arm looks at what it gets.
// For a close, they are the "closed" arms.
// It goes by types and constructors, so it may list a handler that no run reaches.
func Handlers(ctx context.Context, r *check.Result, offset int) []syntax.Span {
	c := cursorAt(r.File, offset)
	for n := range c.around() {
		if m, ok := messageOf(r, place{c.index, n}); ok {
			return handlersOf(ctx, r, m)
		}
	}
	return nil
}

// Senders returns each send, give or close whose message may reach the arm, receive or take around offset.
func Senders(ctx context.Context, r *check.Result, offset int) []syntax.Span {
	c := cursorAt(r.File, offset)
	if c.node() == nil {
		return nil
	}
	all := inboxes(ctx, r)
	for n := range c.around() {
		targets := c.targets(n)
		var here []inbox
		for _, in := range all {
			if slices.ContainsFunc(targets, func(n syntax.Node) bool { return in.site.node == n || in.hasHandler(n) }) {
				here = append(here, in)
			}
		}
		if len(here) > 0 {
			return sendersTo(ctx, r, here, targets)
		}
	}
	return nil
}

// targets returns the places that get messages for which n, a node around the cursor, stands.
func (c cursor) targets(n syntax.Node) (nodes []syntax.Node) {
	switch n := n.(type) {
	case *syntax.Arm:
		for _, p := range alternatives(n.Pattern) {
			if touches(p.Pos(), c.at) {
				return []syntax.Node{p}
			}
			nodes = append(nodes, p)
		}
	case *syntax.Choice:
		return childrenOf(n)
	default:
		if isReceive(n) {
			return []syntax.Node{n}
		}
	}
	return nodes
}

// Counterparts is [Handlers] or [Senders], whichever applies to the construct nearest to offset.
func Counterparts(ctx context.Context, r *check.Result, offset int) []syntax.Span {
	c := cursorAt(r.File, offset)
	for n := range c.around() {
		if m, ok := messageOf(r, place{c.index, n}); ok {
			return handlersOf(ctx, r, m)
		}
		if len(c.targets(n)) > 0 {
			return Senders(ctx, r, offset)
		}
	}
	return nil
}

// A place is a node in an item.
type place struct {
	item int
	node syntax.Node
}

func (p place) span(f *syntax.File) syntax.Span { return f.Items[p.item].Place(headOf(p.node)) }

// eachNode calls visit on every node of a file.
func eachNode(ctx context.Context, f *syntax.File, visit func(place)) {
	for i, item := range f.Items {
		eachNodeIn(ctx, item, func(n syntax.Node) { visit(place{i, n}) })
	}
}

type message struct {
	value  syntax.Expr
	typ    *types.Type
	closes bool // it has no value, and ends a channel that carries typ
}

// messageOf returns what the node at p sends, if it does.
func messageOf(r *check.Result, p place) (message, bool) {
	if value, recipient, ok := sending(p.node); ok {
		facts := r.Facts(p.item)
		m := message{value: value, typ: facts.TypeOf(value)}
		if vague(m.typ) {
			m.typ = carried(facts.TypeOf(recipient))
		}
		return m, true
	}
	if call, ok := p.node.(*syntax.Apply); ok && nameOf(call.Fn) == syntax.Close.String() {
		if s, known := resolver(r, p.item)(call.Fn); known && s.Item < 0 {
			return message{typ: carried(r.Facts(p.item).TypeOf(call.Arg)), closes: true}, true
		}
	}
	return message{}, false
}

// A shortlist keeps what polymorphic code matches, which is anything, only if nothing else does.
type shortlist struct{ specific, generic []syntax.Span }

func (l *shortlist) add(s syntax.Span, t *types.Type) {
	if vague(t) {
		l.generic = append(l.generic, s)
	} else {
		l.specific = append(l.specific, s)
	}
}

func (l *shortlist) sorted() []syntax.Span {
	spans := l.specific
	if len(spans) == 0 {
		spans = l.generic
	}
	slices.SortFunc(spans, func(a, b syntax.Span) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
	return slices.Compact(spans)
}

func handlersOf(ctx context.Context, r *check.Result, m message) []syntax.Span {
	var found shortlist
	for _, in := range each(ctx, inboxes(ctx, r)) {
		for _, handler := range in.handlers(m) {
			found.add(handler.span(r.File), in.typ)
		}
	}
	return found.sorted()
}

func sendersTo(ctx context.Context, r *check.Result, inboxes []inbox, targets []syntax.Node) []syntax.Span {
	var found shortlist
	eachNode(ctx, r.File, func(p place) {
		m, sends := messageOf(r, p)
		if sends && slices.ContainsFunc(inboxes, func(in inbox) bool {
			return slices.ContainsFunc(in.handlers(m), func(h place) bool {
				return slices.Contains(targets, h.node) || slices.Contains(targets, in.site.node)
			})
		}) {
			found.add(p.span(r.File), m.typ)
		}
	})
	return found.sorted()
}

// A verdict says whether a value matches a pattern, as far as their text tells.
type verdict uint8

const (
	never verdict = iota
	maybe
	always
)

func verdictOf(same bool) verdict {
	if same {
		return always
	}
	return never
}

// matches compares a value, or nil for an unknown one, with a pattern.
func matches(value syntax.Expr, pattern syntax.Pattern) verdict {
	value = bareExpr(value)
	switch p := barePattern(pattern).(type) {
	case nil, *syntax.PatVar, *syntax.PatWild:
		return always
	case *syntax.PatCtor:
		var payload syntax.Expr
		if call, ok := value.(*syntax.Apply); ok {
			value, payload = bareExpr(call.Fn), call.Arg
		}
		if ctor, ok := value.(*syntax.Ctor); ok {
			return min(verdictOf(ctor.Name == p.Name.Name), matches(payload, p.Arg))
		}
	case *syntax.PatInject:
		if prim, ok := value.(*syntax.Prim); ok && (prim.Op == syntax.Inl || prim.Op == syntax.Inr) {
			return min(verdictOf(prim.Op == p.Op), matches(prim.Args[0], p.Arg))
		}
	case *syntax.PatLiteral:
		if known := literal(value); known != nil {
			return verdictOf(known == literal(p.Value))
		}
	case *syntax.PatTuple:
		values, all := make([]syntax.Expr, len(p.Items)), always
		if tuple, ok := value.(*syntax.Tuple); ok && len(tuple.Items) == len(values) {
			values = tuple.Items
		}
		for i, item := range p.Items {
			all = min(all, matches(values[i], item))
		}
		return all
	}
	return maybe
}

func literal(e syntax.Expr) any {
	switch e := e.(type) {
	case *syntax.Int:
		return e.Value
	case *syntax.String:
		return e.Value
	case *syntax.Bool:
		return e.Value
	}
	return nil
}

// bareExpr removes parentheses and annotations.
func bareExpr(e syntax.Expr) syntax.Expr {
	if annotated, ok := syntax.Unparen(e).(*syntax.Annotated); ok {
		return bareExpr(annotated.X)
	}
	return syntax.Unparen(e)
}

func barePattern(p syntax.Pattern) syntax.Pattern {
	if typed, ok := syntax.Unparen(p).(*syntax.PatTyped); ok {
		return barePattern(typed.X)
	}
	return syntax.Unparen(p)
}
