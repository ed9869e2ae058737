package tidy

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// A selective receive becomes a "case" with the same arms, and a body that calls anything stays in tail position.
// What differs is how it comes by a message that one of them accepts.

// passesOver reports whether n is a receive that can leave a message in the mailbox.
func passesOver(program *pass.Program, n syntax.Node) bool {
	receive, ok := n.(*syntax.Select)
	if !ok || len(receive.Arms) == 0 {
		return false
	}
	patterns := unguardedPatterns(receive)
	return len(patterns) == 0 || !program.Exhaustive(patterns)
}

func unguardedPatterns(receive *syntax.Select) (patterns []syntax.Pattern) {
	for _, a := range receive.Arms {
		if a.Guard == nil {
			patterns = append(patterns, a.Pattern)
		}
	}
	return patterns
}

func needsSaveQueue(program *pass.Program) bool {
	return program.Uses(func(n syntax.Node) bool { return passesOver(program, n) })
}

// nextMessage is a plain receive.
func (t *tidyChannels) nextMessage() syntax.Expr {
	if t.queued {
		return t.Helpers.Call("takeNext", t.Ch())
	}
	return Prim(syntax.Take, t.ownChannel())
}

func (t *tidyChannels) selective(n *syntax.Select) syntax.Expr {
	switch {
	case n.After != nil && (len(n.Arms) == 0 || !t.queued):
		return t.choice(n)
	case n.After != nil:
		return t.timed(n)
	case len(n.Arms) == 1 && passesOver(t.Source, n):
		if step := t.step(n, n.Arms[0]); step != nil {
			return step
		}
	}
	if !passesOver(t.Source, n) {
		return From(n, CaseOf(t.nextMessage(), TranslatedAll(t.node, n.Arms)...))
	}
	if again := t.callAgain(t.retries[n]); again != nil {
		msg := t.Fresh("msg")
		skip := Seq(t.Helpers.Call("putAside", Tuple(t.Ch(), Variable(msg))), again)
		return From(n, CaseOf(t.nextMessage(), append(TranslatedAll(t.node, n.Arms), Arm(Bind(msg), skip))...))
	}
	if !slices.ContainsFunc(n.Arms, func(a *syntax.Arm) bool { return !t.isBrief(a.Body) }) {
		return From(n, t.accepting(TranslatedAll(t.node, n.Arms)...))
	}
	if len(n.Arms) == 1 {
		return From(n, t.extracting(n.Arms[0]))
	}
	return From(n, t.testedFirst(n))
}

// step is a receive whose only arm leaves a "case" nothing to decide, or else nil.
func (t *tidyChannels) step(n *syntax.Select, only *syntax.Arm) syntax.Expr {
	if value := constantOf(only); value != nil {
		taken := t.Helpers.Call("takeEqual", Tuple(t.Ch(), value))
		if IsUnit(only.Body) {
			return From(n, taken)
		}
		return From(n, Seq(taken, t.Expr(only.Body)))
	}
	if !t.matchesAll(only.Pattern) {
		return nil
	}
	taken := t.Helpers.Call("takeMatching", Tuple(t.Ch(), t.test(n)))
	if Is[*syntax.PatVar](only.Pattern) && t.Current.Binder(only.Body) == syntax.Node(only.Pattern) {
		return From(n, taken)
	}
	return From(n, Let(t.patternFor(only.Body, only.Pattern), taken, t.Expr(only.Body)))
}

// isBrief reports whether an arm's body is short, and has no call that could be a loop's, which must stay in tail position.
func (t *tidyChannels) isBrief(body syntax.Expr) bool {
	return !Contains(body, func(n syntax.Node) bool {
		if call, ok := n.(*syntax.Apply); ok {
			return !t.IsPrimitiveFunction(call.Fn)
		}
		return isLong(n)
	})
}

// isLong reports whether n is a form that has steps, arms or a body.
func isLong(n syntax.Node) bool {
	switch n.(type) {
	case *syntax.Let, *syntax.Seq, *syntax.If, *syntax.Case, *syntax.Select, *syntax.Fun, *syntax.Rec:
		return true
	}
	return false
}

// accepting hands translated arms to takeCase, which returns the value of the one that accepts a message.
func (t *tidyChannels) accepting(arms ...*syntax.Arm) syntax.Expr {
	for _, a := range arms {
		a.Body = From(a.Body, Call(Constructor(t.Helpers.Name("Accept")), syntax.Unparen(a.Body)))
	}
	msg := t.Fresh("msg")
	match := CaseOf(Variable(msg), append(arms, Arm(Wildcard(), Constructor(t.Helpers.Name("Skip"))))...)
	return t.Helpers.Call("takeCase", Tuple(t.Ch(), Fun(Bind(msg), match)))
}

// extracting takes from a message the variables that the body of a receive's only arm needs, and goes on with that body.
func (t *tidyChannels) extracting(only *syntax.Arm) syntax.Expr {
	names := t.variablesFor(only.Body, only.Pattern)
	pattern := BindTuple()
	values := Tuple()
	for _, name := range names {
		pattern.Items = append(pattern.Items, Bind(name))
		values.Items = append(values.Items, Variable(name))
	}
	arm := &syntax.Arm{Pattern: Translated(t.node, only.Pattern), Guard: t.Expr(only.Guard), Body: values}
	switch len(names) {
	case 0:
		return Seq(t.accepting(arm), t.Expr(only.Body))
	case 1:
		arm.Body = values.Items[0]
		return Let(pattern.Items[0], t.accepting(arm), t.Expr(only.Body))
	}
	return Let(pattern, t.accepting(arm), t.Expr(only.Body))
}

// testedFirst takes a message that passes a test, and then finds its arm.
func (t *tidyChannels) testedFirst(n *syntax.Select) syntax.Expr {
	match := CaseOf(t.Helpers.Call("takeMatching", Tuple(t.Ch(), t.test(n))), t.armsAfterTest(n)...)
	patterns := append(unguardedPatterns(n), n.Arms[len(n.Arms)-1].Pattern)
	if !t.Source.Exhaustive(patterns) {
		match.Arms = append(match.Arms, Arm(Wildcard(), t.Helpers.Call("unreachable", Unit())))
	}
	return match
}

// armsAfterTest translates the arms for a message that one of them is known to accept, so the last needs no guard.
func (t *tidyChannels) armsAfterTest(n *syntax.Select) []*syntax.Arm {
	last := *n.Arms[len(n.Arms)-1]
	arms := TranslatedAll(t.node, n.Arms[:len(n.Arms)-1])
	if last.Guard == nil {
		last.Pattern = Translated(t.node, last.Pattern)
	} else {
		last.Pattern = t.patternFor(last.Body, last.Pattern)
	}
	last.Guard = nil
	last.Body = t.Expr(last.Body)
	return append(arms, &last)
}

// matchesAll reports whether p can stand in a "let" or a "fun".
func (t *tidyChannels) matchesAll(p syntax.Pattern) bool {
	return !Is[*syntax.PatOr](p) && t.Source.Exhaustive([]syntax.Pattern{p})
}

// choice is a receive with a time-out that takes whatever comes first, or nothing.
func (t *tidyChannels) choice(n *syntax.Select) syntax.Expr {
	choice := From(n, &syntax.Choice{})
	if arms := TranslatedAll(t.node, n.Arms); len(arms) > 0 {
		take := &syntax.Offer{Op: syntax.Take, Args: []syntax.Expr{t.ownChannel()}}
		if only := arms[0]; len(arms) == 1 && !Is[*syntax.PatOr](only.Pattern) {
			take.Span = only.Span
			take.Pattern = only.Pattern
			take.Arrow = only.Arrow
			take.Body = only.Body
		} else {
			msg := t.Fresh("msg")
			take.Pattern = Bind(msg)
			take.Body = CaseOf(Variable(msg), arms...)
		}
		choice.Offers = append(choice.Offers, take)
	}
	choice.Offers = append(choice.Offers, Translated(t.node, n.After))
	return choice
}

// timed is a receive with a time-out, from a mailbox with a save queue.
func (t *tidyChannels) timed(n *syntax.Select) syntax.Expr {
	match := From(n, CaseOf(nil))
	if passesOver(t.Source, n) {
		match.Arms = t.armsAfterTest(n)
	} else {
		match.Arms = TranslatedAll(t.node, n.Arms)
	}
	got := func(p syntax.Pattern) syntax.Pattern {
		return From(p, &syntax.PatCtor{Name: Ident(t.Helpers.Name("Got")), Arg: syntax.Unparen(p)})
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
	ms := t.Expr(syntax.Unparen(n.After.Args[0]))
	expired := Wildcard()
	if passesOver(t.Source, n) {
		match.Subject = t.Helpers.Call("takeMatchingWithin", Tuple(t.Ch(), ms, t.test(n)))
	} else {
		match.Subject = t.Helpers.Call("takeWithin", Tuple(t.Ch(), ms))
		expired = &syntax.PatCtor{Name: Ident(t.Helpers.Name("NoMessage"))}
	}
	match.Arms = append(match.Arms, From(n.After, Arm(expired, t.Expr(n.After.Body))))
	return match
}
