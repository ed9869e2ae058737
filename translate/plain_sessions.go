package translate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// plainSessions makes each message of a session carry the channel for the next, as in Dardha, Giachino and
// Sangiorgi, "Session Types Revisited". Each action then binds its end's name again, to that channel.
type plainSessions struct {
	*pass
	*messageTypes
	ends *endUses // of the declaration at hand
}

var sessionHelpers = newLibrary(syntax.Channels, `
// The two ends of a session start on one channel. Each channel carries just one message.
def openSession() =
  let c = newCh in
  (c, c)

// Gives a value, with the channel on which the session goes on.
def giveThen(v, c) =
  let next = newCh in
  give (v, next) c;
  next

// Picks a branch, and gives its value.
def pickWith(label, v, c) =
  let next = newCh in
  give label(v, next) c;
  next

// Picks a branch that has no value.
def pick(label, c) =
  let next = newCh in
  give label(next) c;
  next
`)

func hasSessions(r *program) bool {
	return r.File.Calculus == syntax.Channels && (r.mentions(syntax.NewSession.String()) || r.uses(startsProtocol))
}

func startsProtocol(n syntax.Node) bool { return is[*syntax.TypeStep](n) || is[*syntax.TypeChoice](n) }

func toPlainSessions(r *program) (*program, error) {
	if !hasSessions(r) {
		return r, nil
	}
	out, err := then(unhide("fail"), then(nameHeads, passChannelsOn)).of(r)
	if !errors.Is(err, errIllTyped) {
		return out, err
	}
	if one, other := findMessageTypes(r, names{}).overlapping(); one != nil {
		return nil, fmt.Errorf("%w: the protocols `%s` and `%s` are equal only at some type arguments, so they would become "+
			"different plain types; give them one declaration", ErrLimit, one, other)
	}
	return nil, err
}

// nameHeads computes the operands of a choice before it, if one of them uses an end. All of them run
// before any arm, wherever they are written, and the ends must be passed on in that order.
func nameHeads(r *program) (*program, error) {
	if !r.uses(is[*syntax.Choice]) {
		return r, nil
	}
	p, values := newPass(r, library{}), newValues(r)
	isEnd := func(n syntax.Node) bool { return is[*syntax.Var](n) && p.facts().TypeOf(n).IsProtocol() }
	hasEndInHead := func(o *syntax.Offer) bool {
		return slices.ContainsFunc(o.Args, func(operand syntax.Expr) bool { return contains(operand, isEnd) })
	}
	return p.runMapped(func(source, copied syntax.Node) syntax.Node {
		n, ok := source.(*syntax.Choice)
		if !ok || !slices.ContainsFunc(n.Offers, hasEndInHead) {
			return copied
		}
		var before block
		choice := copied.(*syntax.Choice)
		for _, o := range choice.Offers {
			for i, operand := range o.Args {
				if !values.isSettled(operand) {
					name := p.temp()
					before.add(let(bind(name), syntax.Unparen(operand), nil))
					o.Args[i] = variable(name)
				}
			}
		}
		return from(n, before.end(choice))
	})
}

func passChannelsOn(r *program) (*program, error) {
	t := &plainSessions{pass: newPass(r, sessionHelpers())}
	t.messageTypes, t.rule = findMessageTypes(r, t.global), t.node
	for i := range r.File.Items {
		t.translateItem(i)
		for _, decl := range t.declaredIn(i) {
			t.output = append(t.output, syntax.Item{Offset: noSource, Chunk: &syntax.Chunk{Decl: decl}})
		}
	}
	return t.finish(syntax.Channels)
}

func (t *plainSessions) node(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.TypeDecl:
		if n.Protocol != nil {
			return &syntax.Alias{Span: n.Span, Name: clone(n.Name), Params: applyAll(t.node, n.Params), Sign: n.Sign, Type: t.typ(n.Protocol)}
		}
	case *syntax.Def, *syntax.Config:
		t.ends = t.findEnds(n)
	case *syntax.TypeStep, *syntax.TypeChoice:
		return from(n, t.spell(t.facts().TypeOf(n)))
	case *syntax.TypeName:
		if own, _ := t.source.Type(n.Name.Name); n.Name.Name == "Dual" && own.Item < 0 && len(n.Args) == 1 {
			return from(n, t.typ(n.Args[0]))
		}
	case *syntax.PatVar:
		if end := t.ends.byName[n]; end != nil {
			return from(n, bind(end.name))
		}
	case *syntax.Var:
		if t.isPrimitiveFunction(n) && n.Name == syntax.NewSession.String() {
			return from(n, t.helpers.call("openSession", unit()))
		} else if end := t.endOf(n); end != nil {
			return from(n, variable(end.name))
		}
	case syntax.Expr:
		if t.ends.within(n) != nil {
			return t.whole(n, nil)
		}
	}
	return syntax.Rewrite(n, t.node)
}

// whole translates e, to give its value and then the ends that the code after it needs.
func (t *plainSessions) whole(e syntax.Expr, carried []*end) syntax.Expr {
	var b block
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
				last = let(wildcard(), last, call(variable("fail"), &syntax.String{Value: "unreachable"}))
			}
			return b.endPlainly(last)
		}
	}
}

// endPlainly is end, but with M in place of "let x = M in x".
func (b *block) endPlainly(last syntax.Expr) syntax.Expr {
	if name, ok := last.(*syntax.Var); ok && len(b.steps) > 0 {
		if step, ok := b.steps[len(b.steps)-1].(*syntax.Let); ok && is[*syntax.PatVar](step.Pattern) && *nameOf(step.Pattern) == name.Name {
			b.steps, last = b.steps[:len(b.steps)-1], step.Value
		}
	}
	return b.end(last)
}

// last is whole, for what is no "let" and no ";".
func (t *plainSessions) last(b *block, e syntax.Expr, carried []*end) syntax.Expr {
	isCarried := func(x *end) bool { return slices.Contains(carried, x) }
	switch n := e.(type) {
	case *syntax.If:
		cond := t.operand(b, n.Cond, t.ends.needed(isCarried, n.Then, n.Else))
		return from(n, &syntax.If{Cond: cond, Then: t.whole(n.Then, carried), Else: t.whole(n.Else, carried)})
	case *syntax.Case:
		return t.analyse(b, n, carried)
	case *syntax.Choice: // whose heads have no ends from outside: see nameHeads
		return syntax.Rewrite(n, func(child syntax.Node) syntax.Node {
			o := child.(*syntax.Offer)
			args := applyAll(t.node, o.Args)
			return &syntax.Offer{Span: o.Span, Op: o.Op, Args: args, Pattern: apply(t.node, o.Pattern), Arrow: o.Arrow, Body: t.whole(o.Body, carried)}
		})
	case *syntax.Binary:
		if isShortCircuit(n) && t.ends.within(n.Y) != nil {
			return t.last(b, asConditional(n), carried)
		}
	}
	value := t.operand(b, e, isCarried)
	var results []syntax.Expr
	if len(carried) == 0 || !t.isUnit(e) {
		results = append(results, value)
	} else if !isUnit(value) {
		b.add(seq(value, nil))
	}
	for _, x := range carried {
		results = append(results, variable(x.name))
	}
	if len(results) == 1 {
		return results[0]
	}
	return tuple(results...)
}

func isShortCircuit(n *syntax.Binary) bool { return n.Op == syntax.And || n.Op == syntax.Or }

func (t *plainSessions) isUnit(e syntax.Expr) bool {
	known := t.facts().TypeOf(e)
	return known != nil && known.Kind == types.Unit
}

func (t *plainSessions) perform(b *block, n *syntax.Seq, needed func(*end) bool) {
	steps := len(b.steps)
	if first := t.operand(b, n.First, needed); len(b.steps) == steps || !isUnit(first) {
		b.add(t.sequence(n, first, nil))
	}
}

func (t *plainSessions) bind(b *block, n *syntax.Let, needed func(*end) bool) {
	pattern := apply(t.node, n.Pattern)
	if take, x := t.action(n.Value, syntax.Take); x != nil {
		pattern = t.received(pattern, take, x, needed)
		b.add(&syntax.Let{Span: n.Span, Pattern: pattern, Sign: n.Sign, Value: syntax.Rewrite(take, t.node)})
		return
	}
	value := t.operand(b, n.Value, needed)
	b.add(&syntax.Let{Span: n.Span, Pattern: pattern, Sign: n.Sign, Value: value})
}

// operand returns the value of e, after adding to b the steps that move ends along.
func (t *plainSessions) operand(b *block, e syntax.Expr, needed func(*end) bool) syntax.Expr {
	if t.ends.within(e) == nil || is[*syntax.Var](e) {
		return t.expr(e)
	}
	if give, x := t.action(e, syntax.Give); x != nil {
		return t.give(b, give, x, needed)
	}
	if take, x := t.action(e, syntax.Take); x != nil {
		name := t.temps.distinct(t.local, "message")
		if pattern := t.received(bind(name), take, x, needed); !is[*syntax.PatVar](pattern) {
			b.add(let(pattern, syntax.Rewrite(take, t.node), nil))
			return from(take, variable(name))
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
		if isShortCircuit(n) && t.ends.within(n.Y) != nil {
			return t.enclosed(b, n, needed)
		}
	case *syntax.Fun, *syntax.Rec:
		return syntax.Rewrite(n, t.node)
	case *syntax.Prim:
		if n.Op == syntax.Fork {
			return syntax.Rewrite(n, t.node)
		}
	}
	return t.strict(b, syntax.Unparen(e), needed)
}

// enclosed is for an operand whose steps cannot be moved out of it.
func (t *plainSessions) enclosed(b *block, e syntax.Expr, needed func(*end) bool) syntax.Expr {
	var carried []*end
	var names []syntax.Pattern
	value := unit()
	for _, x := range t.ends.within(e) {
		if needed(x) && !slices.Contains(carried, x) {
			carried, names = append(carried, x), append(names, bind(x.name))
		}
	}
	if len(carried) == 0 {
		return t.whole(e, nil)
	}
	if !t.isUnit(e) {
		name := t.temps.distinct(t.local, "value")
		value, names = variable(name), append([]syntax.Pattern{bind(name)}, names...)
	}
	pattern := names[0]
	if len(names) > 1 {
		pattern = bindTuple(names...)
	}
	b.add(let(pattern, t.whole(e, carried), nil))
	return value
}

// strict translates a form that evaluates its operands in order. One that a later one's steps would overtake gets a name.
func (t *plainSessions) strict(b *block, e syntax.Expr, needed func(*end) bool) syntax.Expr {
	var operands []syntax.Expr
	settled := 0
	syntax.Children(e, func(child syntax.Node) {
		operand, ok := child.(syntax.Expr)
		if !ok {
			return
		}
		var own block
		value := t.operand(&own, operand, t.ends.neededAfter(needed, operand, e))
		for ; len(own.steps) > 0 && settled < len(operands); settled++ {
			if !newValues(t.source).isSettled(operands[settled]) {
				name := t.temps.distinct(t.local, "value")
				b.add(let(bind(name), operands[settled], nil))
				operands[settled] = variable(name)
			}
		}
		b.steps, operands = append(b.steps, own.steps...), append(operands, value)
	})
	return syntax.Rewrite(e, func(child syntax.Node) syntax.Node {
		if !is[syntax.Expr](child) {
			return t.node(child)
		}
		child, operands = operands[0], operands[1:]
		return child
	})
}
