package tidy

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/flow"
	"github.com/metaphor/metaphor/translate/internal/paper"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

func (t *tidyChannels) arrow(n *syntax.TypeArrow) syntax.Type {
	arrow := &syntax.TypeArrow{Span: n.Span, From: t.Type(n.From), Arrow: n.Arrow, To: t.Type(n.To)}
	k := t.needs.kind(t.needs.Of(n))
	switch {
	case k.withMailbox && k.withArgument:
		arrow.From = &syntax.TypeBinary{Op: syntax.Mul, X: t.ownType(n.Mailbox, n.Result), Y: syntax.Unparen(arrow.From)}
	case k.withMailbox:
		arrow.From = t.ownType(n.Mailbox, n.Result)
	}
	return arrow
}

func (t *tidyChannels) definition(n *syntax.Def) *syntax.Def {
	def := *n
	def.Name = Clone(n.Name)
	def.Result = t.Type(n.Result)
	def.Receives = nil
	switch {
	case len(n.Params) > 0:
		t.findRetries(n)
		def.Params, def.Body = t.abstraction(t.needs.TopLevel(n.Name.Name, false), n.Params, n.Receives, n.Body, t.later(n.Body))
	case t.IsMain():
		def.Body = t.program(n)
	default:
		def.Body = t.Expr(n.Body)
	}
	return &def
}

// program gives main a mailbox, if it needs one.
func (t *tidyChannels) program(main *syntax.Def) syntax.Expr {
	own, body := t.withOwn(t.nameFor(main.Body), t.later(main.Body))
	if len(own.Uses) == 0 {
		return body
	}
	pattern := t.annotated(patternOf(own), main.Receives)
	if t.allAwaitable {
		return t.Helpers.Call("asMainActor", Fun(pattern, syntax.Unparen(body)))
	}
	if use := soleUse(own, body); use != nil && main.Receives == nil {
		*use = From(*use, t.newMailbox())
		return body
	}
	return Let(pattern, t.newMailbox(), body)
}

func (t *tidyChannels) annotated(own syntax.Pattern, receives syntax.Type) syntax.Pattern {
	if receives == nil {
		return own
	}
	return Typed(own, t.ownType(receives))
}

// abstraction translates the parameters and the body of a curried function. A body whose function
// takes no mailbox may still use that of the code around it.
func (t *tidyChannels) abstraction(
	functions *flow.Class, params []syntax.Pattern, receives syntax.Type, source syntax.Expr, build func() syntax.Expr,
) (_ []syntax.Pattern, body syntax.Expr) {
	params = TranslatedAll(t.node, params)
	for i, param := range params {
		k := t.needs.kind(functions)
		own := Wildcard()
		functions = functions.Part(flow.PartResult)
		switch {
		case i == len(params)-1 && k.withMailbox:
			var mailbox *paper.Mailbox
			mailbox, body = t.withOwn(t.nameFor(source), build)
			own = t.annotated(patternOf(mailbox), receives)
		case i == len(params)-1:
			body = build()
		}
		if k.withMailbox {
			params[i] = withMailboxFirst(k.convention, own, param)
		}
	}
	return params, body
}

// apply calls fn, which is one of these functions.
func (t *tidyChannels) apply(functions *flow.Class, fn, arg syntax.Expr, style syntax.Style) *syntax.Apply {
	k := t.needs.kind(functions)
	all, isTuple := syntax.Unparen(arg).(*syntax.Tuple)
	switch {
	case !k.withMailbox:
		return &syntax.Apply{Fn: fn, Arg: arg, Style: style}
	case !k.withArgument:
		return Call(fn, From(arg, t.Ch()))
	case isTuple && len(all.Items) > 0:
		return Call(fn, From(all, Tuple(append([]syntax.Expr{t.Ch()}, all.Items...)...)))
	}
	return Call(fn, Tuple(t.Ch(), syntax.Unparen(arg)))
}

// reference wraps a function in a "fun" where it is passed on to be called in another way than its own.
func (t *tidyChannels) reference(n syntax.Expr) syntax.Expr {
	name := Clone(n)
	own := &flow.Class{}
	takesUnit := false
	v, _ := n.(*syntax.Var)
	switch {
	case t.Current.IsBuiltin(n, syntax.Watch):
		name = From(n, Variable(t.Helpers.Name("awaitEnding")))
	case t.IsPrimitiveFunction(n):
	case v == nil || t.Current.Binder(n) != nil:
		return t.Name(n)
	default:
		params := pass.DefinitionOf(t.Source, v.Name).Params
		own = t.needs.TopLevel(v.Name, false)
		takesUnit = len(params) == 1 && IsUnit(params[0])
	}
	has := t.needs.kind(own).convention
	wanted := t.needs.kind(t.needs.Of(n)).convention
	if has == wanted || !has.withMailbox && !wanted.withMailbox {
		return name
	}
	param := Bind(t.Fresh("x"))
	arg := Variable(t.Fresh("x"))
	if takesUnit {
		param = BindTuple()
		arg = Unit()
	}
	params, body := t.abstraction(t.needs.Of(n), []syntax.Pattern{From(n, param)}, nil, n, func() syntax.Expr {
		return t.apply(own, name, arg, syntax.Call)
	})
	return From(n, Fun(params[0], body))
}

func withMailboxFirst(c convention, own, param syntax.Pattern) syntax.Pattern {
	if !c.withArgument {
		return From(param, own)
	}
	if all, ok := syntax.Unparen(param).(*syntax.PatTuple); ok && len(all.Items) > 0 {
		return From(param, BindTuple(append([]syntax.Pattern{own}, all.Items...)...))
	}
	both := BindTuple(own, syntax.Unparen(param))
	both.Span = syntax.Span{Start: param.Pos().Start, End: param.Pos().Start} // the checker finds duplicates by place
	return both
}
