package translate

import (
	"fmt"

	"github.com/metaphor/metaphor/syntax"
)

// A selective receive becomes a "case" with the same arms, so their bodies stay in tail position.
// What differs is how it comes by a message that one of them accepts.

// passesOver reports whether n is a receive that can leave a message in the mailbox.
func (r *program) passesOver(n syntax.Node) bool {
	receive, ok := n.(*syntax.Select)
	if !ok || len(receive.Arms) == 0 {
		return false
	}
	var patterns []syntax.Pattern
	for _, a := range receive.Arms {
		if a.Guard == nil {
			patterns = append(patterns, a.Pattern)
		}
	}
	return len(patterns) == 0 || !r.Exhaustive(patterns)
}

// nextMessage is a plain receive.
func (t *tidyChannels) nextMessage() syntax.Expr {
	if t.queued {
		return t.helpers.call("takeNext", t.ch())
	}
	return prim(syntax.Take, t.mailboxOf(t.ch()))
}

func (t *tidyChannels) selective(n *syntax.Select) syntax.Expr {
	switch {
	case n.After != nil && (len(n.Arms) == 0 || !t.queued):
		return t.choice(n)
	case n.After != nil:
		return t.timed(n)
	case len(n.Arms) == 1 && t.source.passesOver(n):
		if step := t.step(n, n.Arms[0]); step != nil {
			return step
		}
	}
	match := from(n, caseOf(nil, applyAll(t.node, n.Arms)...))
	if !t.source.passesOver(n) {
		match.Subject = t.nextMessage()
	} else if again := t.callAgain(t.retries[n]); again != nil {
		msg := t.fresh("msg")
		skip := seq(t.helpers.call("putAside", tuple(t.ch(), variable(msg))), again)
		match.Subject, match.Arms = t.nextMessage(), append(match.Arms, arm(bind(msg), skip))
	} else {
		match.Subject = t.helpers.call("takeMatching", tuple(t.ch(), t.test(n)))
		match.Arms = append(match.Arms, arm(wildcard(), t.helpers.call("unreachable", unit())))
	}
	return match
}

// step is a receive whose only arm leaves a "case" nothing to decide, or else nil.
func (t *tidyChannels) step(n *syntax.Select, only *syntax.Arm) syntax.Expr {
	if literal, ok := only.Pattern.(*syntax.PatLiteral); ok && only.Guard == nil {
		taken := t.helpers.call("takeEqual", tuple(t.ch(), clone(literal.Value)))
		if isUnit(only.Body) {
			return from(n, taken)
		}
		return from(n, seq(taken, t.expr(only.Body)))
	}
	if !t.matchesAll(only.Pattern) {
		return nil
	}
	taken := t.helpers.call("takeMatching", tuple(t.ch(), t.test(n)))
	if is[*syntax.PatVar](only.Pattern) && t.scoping().binder[only.Body] == syntax.Node(only.Pattern) {
		return from(n, taken)
	}
	return from(n, let(t.patternFor(only.Body, only.Pattern), taken, t.expr(only.Body)))
}

// matchesAll reports whether p can stand in a "let" or a "fun".
func (t *tidyChannels) matchesAll(p syntax.Pattern) bool {
	return !is[*syntax.PatOr](p) && t.source.Exhaustive([]syntax.Pattern{p})
}

// choice is a receive with a time-out that takes whatever comes first, or nothing.
func (t *tidyChannels) choice(n *syntax.Select) syntax.Expr {
	choice := from(n, &syntax.Choice{})
	if arms := applyAll(t.node, n.Arms); len(arms) > 0 {
		take := &syntax.Offer{Op: syntax.Take, Args: []syntax.Expr{t.mailboxOf(t.ch())}}
		if only := arms[0]; len(arms) == 1 && !is[*syntax.PatOr](only.Pattern) {
			take.Span, take.Pattern, take.Arrow, take.Body = only.Span, only.Pattern, only.Arrow, only.Body
		} else {
			msg := t.fresh("msg")
			take.Pattern, take.Body = bind(msg), caseOf(variable(msg), arms...)
		}
		choice.Offers = append(choice.Offers, take)
	}
	choice.Offers = append(choice.Offers, apply(t.node, n.After))
	return choice
}

// timed is a receive with a time-out, from a mailbox with a save queue.
func (t *tidyChannels) timed(n *syntax.Select) syntax.Expr {
	match := from(n, caseOf(nil, applyAll(t.node, n.Arms)...))
	got := func(p syntax.Pattern) syntax.Pattern {
		return from(p, &syntax.PatCtor{Name: ident(t.helpers.name("Got")), Arg: syntax.Unparen(p)})
	}
	for _, a := range match.Arms {
		if or, ok := a.Pattern.(*syntax.PatOr); ok {
			for i, alternative := range or.Items {
				or.Items[i] = got(alternative)
			}
		} else {
			a.Pattern = got(a.Pattern)
		}
	}
	ms, expired := t.expr(syntax.Unparen(n.After.Args[0])), wildcard()
	if t.source.passesOver(n) {
		match.Subject = t.helpers.call("takeMatchingWithin", tuple(t.ch(), ms, t.test(n)))
	} else {
		match.Subject, expired = t.helpers.call("takeWithin", tuple(t.ch(), ms)), &syntax.PatCtor{Name: ident(t.helpers.name("NoMessage"))}
	}
	match.Arms = append(match.Arms, from(n.After, arm(expired, t.expr(n.After.Body))))
	return match
}

// callAgain returns a call of def, if there is one, with the arguments that it was given, if its parameters name them all.
func (t *tidyChannels) callAgain(def *syntax.Def) syntax.Expr {
	if def == nil {
		return nil
	}
	again, functions := variable(def.Name.Name), t.needs.named(def.Name.Name, false)
	for _, param := range def.Params {
		arg := valueOf(param, def.Name.Name)
		if arg == nil {
			return nil
		}
		again, functions = t.apply(functions, again, arg, syntax.Call), functions.part(partResult)
	}
	return again
}

// valueOf returns the value that p matched, or nil if p has a part that is not a name, or hides the function's.
func valueOf(p syntax.Pattern, function string) syntax.Expr {
	switch p := syntax.Unparen(p).(type) {
	case *syntax.PatTyped:
		return valueOf(p.X, function)
	case *syntax.PatVar:
		if p.Name != function {
			return variable(p.Name)
		}
	case *syntax.PatTuple:
		all := tuple()
		for _, item := range p.Items {
			value := valueOf(item, function)
			if value == nil {
				return nil
			}
			all.Items = append(all.Items, value)
		}
		return all
	}
	return nil
}

// maxGuardsInGuards bounds the copies of copies of a guard that holds a function with a receive in it.
const maxGuardsInGuards = 6

// test builds the function that says whether some arm accepts a message.
func (t *tidyChannels) test(n *syntax.Select) syntax.Expr {
	if t.guards++; t.guards > maxGuardsInGuards {
		t.err = fmt.Errorf("%w: more than %d receives are nested in each other's guards", ErrLimit, maxGuardsInGuards)
	}
	defer func() { t.guards-- }()
	if t.err != nil {
		return unit()
	}
	msg, only := t.fresh("msg"), n.Arms[0]
	if literal, ok := only.Pattern.(*syntax.PatLiteral); ok && len(n.Arms) == 1 && only.Guard == nil {
		return fun(bind(msg), &syntax.Binary{Op: syntax.Eq, X: variable(msg), Y: clone(literal.Value)})
	}
	if len(n.Arms) == 1 && t.matchesAll(only.Pattern) {
		return fun(t.patternFor(only.Guard, only.Pattern), t.expr(only.Guard))
	}
	match := caseOf(variable(msg))
	for i, a := range n.Arms {
		if pattern := t.patternFor(a.Guard, a.Pattern); i > 0 && a.Guard == nil && n.Arms[i-1].Guard == nil {
			last := match.Arms[len(match.Arms)-1]
			last.Pattern = &syntax.PatOr{Items: append(syntax.Alternatives(last.Pattern), syntax.Alternatives(pattern)...)}
		} else {
			match.Arms = append(match.Arms, &syntax.Arm{Pattern: pattern, Guard: t.expr(a.Guard), Body: &syntax.Bool{Value: true}})
		}
	}
	match.Arms = append(match.Arms, arm(wildcard(), &syntax.Bool{Value: false}))
	return fun(bind(msg), match)
}

// patternFor translates an arm's pattern, with "_" for each variable that a part of the arm does not use.
func (t *tidyChannels) patternFor(part syntax.Expr, p syntax.Pattern) syntax.Pattern {
	binders, needed := map[syntax.Node]bool{}, names{}
	syntax.Inspect(part, func(n syntax.Node) bool {
		binders[t.scoping().binder[n]] = true
		return true
	})
	syntax.Inspect(p, func(n syntax.Node) bool {
		if v, ok := n.(*syntax.PatVar); ok && binders[v] {
			needed[v.Name] = true
		}
		return true
	})
	return mapped(apply(t.node, p), func(_, n syntax.Node) syntax.Node {
		if v, ok := n.(*syntax.PatVar); ok && !needed[v.Name] {
			return from(v, wildcard())
		}
		return n
	})
}
