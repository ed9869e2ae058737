package plain

import (
	"errors"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/prepare"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// plainSessions makes each message of a session carry the channel for the next, as in Dardha, Giachino and
// Sangiorgi, "Session Types Revisited". Each action then binds its end's name again, to that channel.
type plainSessions struct {
	*pass.Pass
	*messageTypes
	ends *endUses // of the declaration at hand
}

func HasSessions(program *pass.Program) bool {
	return program.File.Calculus == syntax.Channels && (program.UsesBuiltin(syntax.NewSession.String()) || program.Uses(startsProtocol))
}

func startsProtocol(n syntax.Node) bool { return Is[*syntax.TypeStep](n) || Is[*syntax.TypeChoice](n) }

func Sessions(program *pass.Program) (*pass.Program, error) {
	if !HasSessions(program) {
		return program, nil
	}
	out, err := prepare.SpellingOut(pass.Then(prepare.Unhide("fail"), nameHeads, passChannelsOn))(program)
	if !errors.Is(err, pass.ErrIllTyped) {
		return out, err
	}
	if one, other := findMessageTypes(program, pass.Names{}).overlapping(); one != nil {
		return nil, fmt.Errorf("%w: the protocols `%s` and `%s` are equal only at some type arguments, so they would become "+
			"different plain types; give them one declaration", code.ErrLimit, one, other)
	}
	return nil, err
}

// nameHeads computes the operands of a choice before it, if one of them uses an end. All of them run
// before any arm, wherever they are written, and the ends must be passed on in that order.
func nameHeads(program *pass.Program) (*pass.Program, error) {
	if !program.Uses(Is[*syntax.Choice]) {
		return program, nil
	}
	p := pass.New(program, nil)
	values := pass.NewValues(program)
	isEnd := func(n syntax.Node) bool { return Is[*syntax.Var](n) && p.Facts().TypeOf(n).IsProtocol() }
	hasEndInHead := func(o *syntax.Offer) bool {
		return slices.ContainsFunc(o.Args, func(operand syntax.Expr) bool { return Contains(operand, isEnd) })
	}
	return p.RunMapped(func(source, copied syntax.Node) syntax.Node {
		n, ok := source.(*syntax.Choice)
		if !ok || !slices.ContainsFunc(n.Offers, hasEndInHead) {
			return copied
		}
		var before Block
		choice := copied.(*syntax.Choice)
		for _, o := range choice.Offers {
			for i, operand := range o.Args {
				if !values.IsValue(operand) {
					name := p.Temp()
					before.Add(Let(Bind(name), syntax.Unparen(operand), nil))
					o.Args[i] = Variable(name)
				}
			}
		}
		return From(n, before.End(choice))
	})
}

func passChannelsOn(program *pass.Program) (*pass.Program, error) {
	t := &plainSessions{Pass: pass.New(program, pass.LoadLibrary(nil, "plain_sessions.lch"))}
	t.messageTypes = findMessageTypes(program, t.Global)
	t.Rule = t.node
	for i := range program.File.Items {
		t.TranslateItem(i)
		for _, decl := range t.declaredIn(i) {
			t.Output = append(t.Output, syntax.Item{Offset: pass.NoSource, Chunk: &syntax.Chunk{Decl: decl}})
		}
	}
	return t.Finish(syntax.Channels)
}

func (t *plainSessions) node(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.TypeDecl:
		if n.Protocol != nil {
			return &syntax.Alias{Span: n.Span, Name: Clone(n.Name), Params: TranslatedAll(t.node, n.Params), Sign: n.Sign, Type: t.Type(n.Protocol)}
		}
	case *syntax.Def, *syntax.Config:
		t.ends = t.findEnds(n)
	case *syntax.TypeStep, *syntax.TypeChoice:
		return From(n, t.spell(t.Facts().TypeOf(n)))
	case *syntax.TypeName:
		if own, _ := t.Source.Type(n.Name.Name); n.Name.Name == "Dual" && own.Item < 0 && len(n.Args) == 1 {
			return From(n, t.Type(n.Args[0]))
		}
	case *syntax.PatVar:
		if end := t.ends.byName[n]; end != nil {
			return From(n, Bind(end.name))
		}
	case *syntax.Var:
		if t.Current.IsBuiltin(n, syntax.NewSession) {
			return From(n, t.Helpers.Call("openSession", Unit()))
		} else if end := t.endOf(n); end != nil {
			return From(n, Variable(end.name))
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

// last is whole, for what is no "let" and no ";".
func (t *plainSessions) last(b *Block, e syntax.Expr, carried []*end) syntax.Expr {
	isCarried := func(x *end) bool { return slices.Contains(carried, x) }
	switch n := e.(type) {
	case *syntax.If:
		cond := t.operand(b, n.Cond, t.ends.needed(isCarried, n.Then, n.Else))
		return From(n, &syntax.If{Cond: cond, Then: t.whole(n.Then, carried), Else: t.whole(n.Else, carried)})
	case *syntax.Case:
		return t.caseAnalysis(b, n, carried)
	case *syntax.Choice: // whose heads have no ends from outside: see nameHeads
		return syntax.Rewrite(n, func(child syntax.Node) syntax.Node {
			o := child.(*syntax.Offer)
			args := TranslatedAll(t.node, o.Args)
			return &syntax.Offer{Span: o.Span, Op: o.Op, Args: args, Pattern: Translated(t.node, o.Pattern), Arrow: o.Arrow, Body: t.whole(o.Body, carried)}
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

func (t *plainSessions) perform(b *Block, n *syntax.Seq, needed func(*end) bool) {
	steps := len(b.Steps)
	if first := t.operand(b, n.First, needed); len(b.Steps) == steps || !IsUnit(first) {
		b.Add(t.Sequence(n, first, nil))
	}
}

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
	return t.strict(b, syntax.Unparen(e), needed)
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
		return t.whole(e, nil)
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
	b.Add(Let(pattern, t.whole(e, carried), nil))
	return value
}

// strict translates a form that evaluates its operands in order. One that a later one's steps would overtake gets a name.
func (t *plainSessions) strict(b *Block, e syntax.Expr, needed func(*end) bool) syntax.Expr {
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
