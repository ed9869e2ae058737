package plain

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// term translates e, to give its value and then the ends that the code after it needs.
func (t *plainSessions) term(e syntax.Expr, carried []*end) syntax.Expr {
	var b Block
	// After a "fail" ends may be left in any state, so they cannot be returned. The path need only have the right type.
	fails := len(carried) > 0 && t.alwaysFails(e)
	if fails {
		carried = nil
	}
	isCarried := func(x *end) bool { return slices.Contains(carried, x) }
	for {
		switch n := syntax.Unparen(e).(type) {
		case *syntax.Let:
			t.bind(&b, n, t.ends.needed(isCarried, n.Body))
			e = n.Body
		case *syntax.Seq:
			t.perform(&b, n, t.ends.needed(isCarried, n.Rest))
			e = n.Rest
		default:
			last := t.last(&b, n, carried)
			if fails && !t.isFailure(n) {
				last = Let(Wildcard(), last, Call(Variable("fail"), &syntax.String{Value: "unreachable"}))
			}
			return b.EndPlainly(last)
		}
	}
}

// last is term, for what is no "let" and no ";".
func (t *plainSessions) last(b *Block, e syntax.Expr, carried []*end) syntax.Expr {
	isCarried := func(x *end) bool { return slices.Contains(carried, x) }
	switch n := e.(type) {
	case *syntax.If:
		cond := t.operand(b, n.Cond, t.ends.needed(isCarried, n.Then, n.Else))
		return From(n, &syntax.If{Cond: cond, Then: t.term(n.Then, carried), Else: t.term(n.Else, carried), When: n.When})
	case *syntax.Case:
		return t.caseAnalysis(b, n, carried)
	case *syntax.Choice: // whose heads have no ends from outside: see nameHeads
		return syntax.Rewrite(n, func(child syntax.Node) syntax.Node {
			o := child.(*syntax.Offer)
			args := TranslatedAll(t.node, o.Args)
			pattern := Translated(t.node, o.Pattern)
			body := t.term(o.Body, carried)
			return &syntax.Offer{Span: o.Span, Op: o.Op, Args: args, Pattern: pattern, Arrow: o.Arrow, Body: body}
		})
	case *syntax.Binary:
		if IsShortCircuit(n) && t.ends.within(n.Y) != nil {
			return t.last(b, AsConditional(n), carried)
		}
	}
	value := t.operand(b, e, isCarried)
	var results []syntax.Expr
	if len(carried) == 0 || !t.isUnit(e) {
		results = append(results, value)
	} else if !IsUnit(value) {
		b.Add(Seq(value, nil))
	}
	for _, x := range carried {
		results = append(results, Variable(x.name))
	}
	if len(results) == 1 {
		return results[0]
	}
	return Tuple(results...)
}

func (t *plainSessions) isUnit(e syntax.Expr) bool {
	known := t.Facts().TypeOf(e)
	return known != nil && known.Kind == types.Unit
}

// perform adds to b the first half of "M; N".
func (t *plainSessions) perform(b *Block, n *syntax.Seq, needed func(*end) bool) {
	steps := len(b.Steps)
	if first := t.operand(b, n.First, needed); len(b.Steps) == steps || !IsUnit(first) {
		b.Add(t.Sequence(n, first, nil))
	}
}

// bind adds to b the head of a "let".
func (t *plainSessions) bind(b *Block, n *syntax.Let, needed func(*end) bool) {
	pattern := Translated(t.node, n.Pattern)
	if take, x := t.action(n.Value, syntax.Take); x != nil {
		pattern = t.received(pattern, take, x, needed)
		b.Add(&syntax.Let{Span: n.Span, Pattern: pattern, Sign: n.Sign, Value: syntax.Rewrite(take, t.node)})
		return
	}
	value := t.operand(b, n.Value, needed)
	b.Add(&syntax.Let{Span: n.Span, Pattern: pattern, Sign: n.Sign, Value: value})
}

// operand returns the value of e, after adding to b the steps that move ends along.
func (t *plainSessions) operand(b *Block, e syntax.Expr, needed func(*end) bool) syntax.Expr {
	if t.ends.within(e) == nil || Is[*syntax.Var](e) {
		return t.Expr(e)
	}
	if give, x := t.action(e, syntax.Give); x != nil {
		return t.give(b, give, x, needed)
	}
	if take, x := t.action(e, syntax.Take); x != nil {
		name := t.Temps.Distinct(t.Local, "message")
		if pattern := t.received(Bind(name), take, x, needed); !Is[*syntax.PatVar](pattern) {
			b.Add(Let(pattern, syntax.Rewrite(take, t.node), nil))
			return From(take, Variable(name))
		}
		return syntax.Rewrite(take, t.node)
	}
	switch n := syntax.Unparen(e).(type) {
	case *syntax.Seq:
		t.perform(b, n, t.ends.needed(needed, n.Rest))
		return t.operand(b, n.Rest, needed)
	case *syntax.Let, *syntax.If, *syntax.Case, *syntax.Choice:
		return t.enclosed(b, n, needed)
	case *syntax.Binary:
		if IsShortCircuit(n) && t.ends.within(n.Y) != nil {
			return t.enclosed(b, n, needed)
		}
	case *syntax.Fun, *syntax.Rec:
		return syntax.Rewrite(n, t.node)
	case *syntax.Prim:
		if n.Op == syntax.Fork {
			return syntax.Rewrite(n, t.node)
		}
	}
	return t.operands(b, syntax.Unparen(e), needed)
}

// enclosed is for an operand whose steps cannot be moved out of it.
func (t *plainSessions) enclosed(b *Block, e syntax.Expr, needed func(*end) bool) syntax.Expr {
	var carried []*end
	var names []syntax.Pattern
	value := Unit()
	for _, x := range t.ends.within(e) {
		if needed(x) && !slices.Contains(carried, x) {
			carried = append(carried, x)
			names = append(names, Bind(x.name))
		}
	}
	if len(carried) == 0 {
		return t.term(e, nil)
	}
	if !t.isUnit(e) {
		name := t.Temps.Distinct(t.Local, "value")
		value = Variable(name)
		names = append([]syntax.Pattern{Bind(name)}, names...)
	}
	pattern := names[0]
	if len(names) > 1 {
		pattern = BindTuple(names...)
	}
	b.Add(Let(pattern, t.term(e, carried), nil))
	return value
}

// operands translates a form that evaluates its operands in order. One that a later one's steps would overtake gets a name.
func (t *plainSessions) operands(b *Block, e syntax.Expr, needed func(*end) bool) syntax.Expr {
	var operands []syntax.Expr
	settled := 0
	syntax.Children(e, func(child syntax.Node) {
		operand, ok := child.(syntax.Expr)
		if !ok {
			return
		}
		var own Block
		value := t.operand(&own, operand, t.ends.neededAfter(needed, operand, e))
		for ; len(own.Steps) > 0 && settled < len(operands); settled++ {
			if !pass.NewValues(t.Source).IsValue(operands[settled]) {
				name := t.Temps.Distinct(t.Local, "value")
				b.Add(Let(Bind(name), operands[settled], nil))
				operands[settled] = Variable(name)
			}
		}
		b.Steps = append(b.Steps, own.Steps...)
		operands = append(operands, value)
	})
	return syntax.Rewrite(e, func(child syntax.Node) syntax.Node {
		if !Is[syntax.Expr](child) {
			return t.node(child)
		}
		child = operands[0]
		operands = operands[1:]
		return child
	})
}
