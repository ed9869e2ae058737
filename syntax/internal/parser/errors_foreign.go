package parser

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// This file recognises how Go and Erlang spell the concurrency that the calculi have too.

const (
	timeAdvice  = "`sleep(100)` lets 100 milliseconds pass"
	makeAdvice  = "Go's `make(chan T)` is `newCh(0)`, and `make(chan T, n)` is `newCh(n)`"
	rangeAdvice = "there are no loops: write a function that calls itself. Go's `for x := range c` is\n" +
		"`def each(c) = choose { take c as x -> …; each(c) | closed c -> () }`"
)

// libraryHabits has ours for a function in another language's library.
var libraryHabits = map[string]string{
	"timer:sleep":    timeAdvice,
	"io:format":      "`print` writes a String and a line end",
	"erlang:monitor": "`watch(p)` waits until `p` returns or faults, and says which it did",
	"erlang:error":   "`fail(\"why\")` faults",
}

// foreignForm gives our spelling in the message itself, since what was expected there is beside the point.
func (p *Parser) foreignForm(i int, _ repair) (ast.Diagnostic, bool) {
	t := p.tokens[i]
	previous := p.tokens[i-1]
	s := p.before[i]
	if d, ok := p.libraryCall(i); ok {
		return d, true
	}
	text := p.text(t)
	switch {
	case text == "{" && p.text(previous) == "select":
		return ast.SyntaxError(previous.Span, "there is no `select`: write `choose { … }`").
			WithHelp(goArmAdvice + ".\nIn λact, an actor picks among its messages with `receive { … }`"), true
	case p.arrowWithin(i, i+1) && p.wantsOperand(s):
		return p.noArrow(i), true
	case text == "!" && p.wantsOperand(s):
		return ast.SyntaxError(t.Span, "there is no `!`: negate with `not(…)`"), true
	case text == "!" && p.acceptsOperator(s):
		return p.noBang(i), true
	}
	return ast.Diagnostic{}, false
}

func (p *Parser) libraryCall(i int) (ast.Diagnostic, bool) {
	for at := max(i-3, 0); at < i && at+2 < len(p.tokens); at++ {
		whole := ast.Span{Start: p.tokens[at].Start, End: p.tokens[at+2].End}
		if name := p.chunk.Text[whole.Start:whole.End]; libraryHabits[name] != "" {
			return ast.SyntaxError(whole, "there is no `%s`", name).WithHelp(libraryHabits[name]), true
		}
	}
	return ast.Diagnostic{}, false
}

// concurrencyHabit advises on an error at tokens[i] that is near one of Go's or Erlang's words.
func (p *Parser) concurrencyHabit(i int) string {
	word := p.tokens[i].Word()
	line := p.restOfLine(i)
	declares := strings.HasPrefix(p.chunk.Text[p.tokens[i].Start:], ":=")
	ahead := func(name string) bool {
		return slices.ContainsFunc(p.tokens[i:line], func(t scan.Terminal) bool { return p.text(t) == name })
	}
	switch {
	case p.recently(i, "for") && (p.recently(i, "range") || ahead("range")):
		return rangeAdvice
	case declares && ahead("make"):
		return "write `let c = newCh(0) in …`.\n" + makeAdvice
	case declares && p.arrowWithin(i+2, i+3):
		return "write `let x = take c in …`"
	case word == "{" && p.recently(i, "make") && p.recently(i, "chan"):
		return makeAdvice
	case word == "{" && p.recently(i, "go") && p.recently(i, "func"):
		return "`fork (…)` runs the steps in its parentheses in a new thread, and needs no function. In λact, it is `spawn (…)`"
	case word == "{" && p.recently(i, "defer"), (word == "{" || word == "->") && p.recently(i, "try", "catch"):
		return "`recover(fun () -> …)` catches a fault, and the steps after it run either way. In λact, write `watch(spawn …)`"
	case word == "->" && p.recently(i, "take") && !p.recently(i, "fn", "func", "match", "switch"):
		return "name what is taken with `let x = take c in …`, or in an arm of `choose { … }` with `take c as x -> …`"
	}
	return ""
}

// arrowWithin reports whether Go's "<-" starts at one of tokens[from:to].
func (p *Parser) arrowWithin(from, to int) bool {
	to = min(to, len(p.tokens))
	startsArrow := func(t scan.Terminal) bool { return strings.HasPrefix(p.chunk.Text[t.Start:], "<-") }
	return from < to && slices.ContainsFunc(p.tokens[from:to], startsArrow)
}
