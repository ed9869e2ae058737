package tidy

import (
	"fmt"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/flow"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// A selective receive becomes a "case" with the same arms, so their bodies stay in tail position.
// What differs is how it comes by a message that one of them accepts.

// passesOver reports whether n is a receive that can leave a message in the mailbox.
func passesOver(program *pass.Program, n syntax.Node) bool {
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
	return len(patterns) == 0 || !program.Exhaustive(patterns)
}

func needsSaveQueue(program *pass.Program) bool {
	return program.Uses(func(n syntax.Node) bool { return passesOver(program, n) })
}

// nextMessage is a plain receive.
func (t *tidyChannels) nextMessage() syntax.Expr {
	if t.queued {
		return t.Helpers.Call("takeNext", t.Ch())
	}
	return Prim(syntax.Take, t.MailboxOf(t.Ch()))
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
	match := From(n, CaseOf(nil, TranslatedAll(t.node, n.Arms)...))
	if !passesOver(t.Source, n) {
		match.Subject = t.nextMessage()
	} else if again := t.callAgain(t.retries[n]); again != nil {
		msg := t.Fresh("msg")
		skip := Seq(t.Helpers.Call("putAside", Tuple(t.Ch(), Variable(msg))), again)
		match.Subject = t.nextMessage()
		match.Arms = append(match.Arms, Arm(Bind(msg), skip))
	} else {
		match.Subject = t.Helpers.Call("takeMatching", Tuple(t.Ch(), t.test(n)))
		match.Arms = append(match.Arms, Arm(Wildcard(), t.Helpers.Call("unreachable", Unit())))
	}
	return match
}

// step is a receive whose only arm leaves a "case" nothing to decide, or else nil.
func (t *tidyChannels) step(n *syntax.Select, only *syntax.Arm) syntax.Expr {
	if literal, ok := only.Pattern.(*syntax.PatLiteral); ok && only.Guard == nil {
		taken := t.Helpers.Call("takeEqual", Tuple(t.Ch(), Clone(literal.Value)))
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

// matchesAll reports whether p can stand in a "let" or a "fun".
func (t *tidyChannels) matchesAll(p syntax.Pattern) bool {
	return !Is[*syntax.PatOr](p) && t.Source.Exhaustive([]syntax.Pattern{p})
}

// choice is a receive with a time-out that takes whatever comes first, or nothing.
func (t *tidyChannels) choice(n *syntax.Select) syntax.Expr {
	choice := From(n, &syntax.Choice{})
	if arms := TranslatedAll(t.node, n.Arms); len(arms) > 0 {
		take := &syntax.Offer{Op: syntax.Take, Args: []syntax.Expr{t.MailboxOf(t.Ch())}}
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
	match := From(n, CaseOf(nil, TranslatedAll(t.node, n.Arms)...))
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

// callAgain returns a call of def, if there is one, with the arguments that it was given, if its parameters name them all.
func (t *tidyChannels) callAgain(def *syntax.Def) syntax.Expr {
	if def == nil {
		return nil
	}
	again := Variable(def.Name.Name)
	functions := t.needs.TopLevel(def.Name.Name, false)
	for _, param := range def.Params {
		arg := valueOf(param, def.Name.Name)
		if arg == nil {
			return nil
		}
		again = t.apply(functions, again, arg, syntax.Call)
		functions = functions.Part(flow.PartResult)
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
			return Variable(p.Name)
		}
	case *syntax.PatTuple:
		all := Tuple()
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
	t.guards++
	if t.guards > maxGuardsInGuards {
		t.err = fmt.Errorf("%w: more than %d receives are nested in each other's guards", code.ErrLimit, maxGuardsInGuards)
	}
	defer func() { t.guards-- }()
	if t.err != nil {
		return Unit()
	}
	msg := t.Fresh("msg")
	only := n.Arms[0]
	if literal, ok := only.Pattern.(*syntax.PatLiteral); ok && len(n.Arms) == 1 && only.Guard == nil {
		return Fun(Bind(msg), &syntax.Binary{Op: syntax.Eq, X: Variable(msg), Y: Clone(literal.Value)})
	}
	if len(n.Arms) == 1 && t.matchesAll(only.Pattern) {
		return Fun(t.patternFor(only.Guard, only.Pattern), t.Expr(only.Guard))
	}
	match := CaseOf(Variable(msg))
	for i, a := range n.Arms {
		if pattern := t.patternFor(a.Guard, a.Pattern); i > 0 && a.Guard == nil && n.Arms[i-1].Guard == nil {
			last := match.Arms[len(match.Arms)-1]
			last.Pattern = &syntax.PatOr{Items: append(syntax.Alternatives(last.Pattern), syntax.Alternatives(pattern)...)}
		} else {
			match.Arms = append(match.Arms, &syntax.Arm{Pattern: pattern, Guard: t.Expr(a.Guard), Body: &syntax.Bool{Value: true}})
		}
	}
	match.Arms = append(match.Arms, Arm(Wildcard(), &syntax.Bool{Value: false}))
	return Fun(Bind(msg), match)
}

// patternFor translates an arm's pattern, with "_" for each variable that a part of the arm does not use.
func (t *tidyChannels) patternFor(part syntax.Expr, p syntax.Pattern) syntax.Pattern {
	binders := map[syntax.Node]bool{}
	needed := pass.Names{}
	syntax.Inspect(part, func(n syntax.Node) bool {
		binders[t.Current.Binder(n)] = true
		return true
	})
	syntax.Inspect(p, func(n syntax.Node) bool {
		if v, ok := n.(*syntax.PatVar); ok && binders[v] {
			needed[v.Name] = true
		}
		return true
	})
	return Mapped(Translated(t.node, p), func(_, n syntax.Node) syntax.Node {
		if v, ok := n.(*syntax.PatVar); ok && !needed[v.Name] {
			return From(v, Wildcard())
		}
		return n
	})
}
