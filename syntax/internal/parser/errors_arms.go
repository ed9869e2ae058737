package parser

import (
	"slices"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// This file words the errors in the head of an arm: all that comes before its "->".

const (
	offerWords  = "`take`, `give`, `closed`, `after` or `else`"
	offerAdvice = "an arm of `choose` starts with `take c as x`, `give v c`, `closed c`, `after 100` or `else`, and then `->`"
	goArmAdvice = "Go's `case x := <-c:` is `| take c as x -> …`, `case c <- v:` is `| give v c -> …`, and `default:` is `| else -> …`"
	afterAdvice = "it goes inside the braces: `receive { pattern -> … | after 100 -> … }`, " +
		"or in λch `choose { take c -> … | after 100 -> … }`.\n" +
		"To do nothing but let time pass, call `sleep(100)`"
)

// armsOf returns the word before the "{" that is open on s, such as "choose", or "".
func (a *automaton) armsOf(s stack) string {
	if opener, open := a.innermostOpener(s); open && scan.Words[opener.symbol] == "{" {
		return scan.Words[a.frames[opener.below].symbol]
	}
	return ""
}

func (a *automaton) wantsOffer(s stack) bool { return a.accepts(s, "closed") && a.accepts(s, "else") }

// endsArmPattern reports whether what is on top of s could be the whole pattern of an arm.
func (a *automaton) endsArmPattern(s stack) bool { return a.accepts(s, "when") && !a.accepts(s, "let") }

// offerHead returns the word that starts the arm of "choose" whose head is on top of s, or "".
func (a *automaton) offerHead(s stack) string {
	head, ok := a.nearest(s, "take", "give", "closed", "after", "else")
	if _, inBody := a.nearest(s, "->"); !ok || inBody || a.armsOf(s) != "choose" {
		return ""
	}
	return scan.Words[head.symbol]
}

// headEnd returns the index of the "->", or of Go's ":", that ends the head which tokens[i] is in, or -1.
func (p *Parser) headEnd(i int) int {
	const longest = 20
	for at := i; at < min(i+longest, len(p.tokens)-1); at++ {
		word := p.tokens[at].Word()
		switch {
		case word == "->", word == ":" && p.tokens[at+1].Word() != "=":
			return at
		case word == "|" || word == "{" || word == "}":
			return -1
		}
	}
	return -1
}

// wrongOffer finds an arm of "choose" that does not start with one of its words.
func (p *Parser) wrongOffer(i int, fix repair) (ast.Diagnostic, bool) {
	t := p.tokens[i]
	if !p.wantsOffer(p.before[i]) {
		return ast.Diagnostic{}, false
	}
	d := ast.SyntaxError(t.Span, "expected %s, found %s", offerWords, p.describe(t)).WithHelp(offerAdvice)
	text := p.text(t)
	switch {
	case text == "default" || text == "_" || text == "otherwise":
		d.Message = "expected `else`, found `" + text + "`"
		d.Help = "the arm that is taken when no other is ready is written `else -> …`"
		if p.tokens[i+1].Word() == "->" && !p.hasFallback() {
			d = d.WithFix("Write `else`", t.Span, "else")
		}
	case text == "close":
		d.Help = "the arm that waits for a channel to be closed and empty is `closed c -> …`; `close(c)` is what closes it"
	case text == "case" || p.arrowWithin(i, p.headEnd(i)):
		d.Help = goArmAdvice
	case t.Word() == "}" && p.tokens[i-1].Word() == "|":
		d.Help = "`|` comes before an arm; after the last one, remove it"
	case fix.at < i: // such as a "|" too many
		return ast.Diagnostic{}, false
	}
	return d, true
}

// hasFallback reports whether the declaration may have an arm with "else" or "after".
func (p *Parser) hasFallback() bool {
	for at, t := range p.tokens[:len(p.tokens)-1] {
		if p.text(t) == "after" || t.Word() == "else" && p.tokens[at+1].Word() == "->" {
			return true
		}
	}
	return false
}

// wrongOfferHead finds what follows the operands of an arm of "choose" and should not.
func (p *Parser) wrongOfferHead(i int, _ repair) (ast.Diagnostic, bool) {
	t := p.tokens[i]
	s := p.before[i]
	head := p.offerHead(s)
	_, named := p.nearest(s, "as")
	d := ast.SyntaxError(t.Span, "expected `->`, found %s", p.describe(t))
	word := t.Word()
	switch {
	case head == "after" && word == "->" && p.text(p.tokens[i-1]) == "after":
		d.Message = "expected a time after `after`"
		d.Help = "give it in milliseconds, `after 100 -> …`, or write `else -> …` so as not to wait"
	case head == "" || !p.accepts(s, "->"):
		return ast.Diagnostic{}, false
	case word == "when" || word == "if":
		d.Help = "an arm of `choose` has no guard, since a value cannot be seen until it is taken.\n" +
			"Test it with `if` in the arm, or before the `choose`"
	case p.text(t) == "as" && head != "take":
		d.Help = "only `take` gets a value for `as` to name"
	case named && word == "|" && p.headEnd(i+1) > i+1 && !p.acceptsAsOffer(i+1):
		d.Help = "the pattern after `as` takes whatever comes, so it has no alternatives. Use `case` in the arm"
	case named && word == ":" && p.tokens[i+1].Kind == scan.UpperToken && !p.startsLine(i+1):
		d.Help = "a pattern with a type takes parentheses: `as (x: Int)`"
	case head == "take" && !named && t.Kind == scan.LowerToken:
		d.Message = "expected `as` or `->`, found " + p.describe(t)
		d.Help = "name the value with `as`: `take c as " + p.text(t) + " -> …`. A channel of several words takes parentheses"
	default:
		return ast.Diagnostic{}, false
	}
	return d, true
}

func (p *Parser) acceptsAsOffer(i int) bool {
	return slices.Contains([]string{"take", "give", "closed", "after", "else"}, p.text(p.tokens[i]))
}

// wrongPatternHead finds what an arm of "case" or "receive" cannot have in or after its pattern.
func (p *Parser) wrongPatternHead(i int, fix repair) (ast.Diagnostic, bool) {
	t := p.tokens[i]
	s := p.before[i]
	word := t.Word()
	switch {
	case word == "else" && p.tokens[i+1].Word() == "->" && p.armsOf(s) != "" && p.accepts(s, "true") && !p.acceptsOperand(s):
		d := ast.SyntaxError(t.Span, "expected a pattern, found `else`").WithHelp("the arm for every other value is `_ -> …`")
		if p.armsOf(s) == "receive" {
			d.Help = "`_ -> …` takes any other message. So as not to wait when none matches, end with `after 0 -> …`"
		}
		return d, true
	case !p.endsArmPattern(s):
	case p.text(p.tokens[i-1]) == "after" && p.armsOf(s) != "receive" && scan.AtomWords[word]:
		return ast.SyntaxError(p.tokens[i-1].Span, "a `case` never waits, so it has no `after`").
			WithHelp("only `receive { … }` and `choose { … }` can time out"), true
	case word == "||" && fix.inserts("|"):
		return ast.SyntaxError(t.Span, "expected `|` between alternatives, found `%s`", p.text(t)).WithFix("Write `|`", t.Span, "|"), true
	case word == "," || word == ";":
		return ast.SyntaxError(t.Span, "expected `->` or `|`, found `%s`", word).
			WithHelp("alternatives are written `A | B -> …`, and the pattern of a tuple `(a, b)`"), true
	}
	return ast.Diagnostic{}, false
}

// strayAfter finds a time-out outside the arms of its "receive" or "choose".
func (p *Parser) strayAfter(i int, fix repair) (ast.Diagnostic, bool) {
	at := p.lastNamed(i, "after")
	if p.tokens[i].Word() != "->" || at < 0 || at == i-1 || fix.inserts("|") || !p.acceptsOperand(p.before[at]) {
		return ast.Diagnostic{}, false
	}
	return ast.SyntaxError(p.tokens[at].Span, "`after` starts an arm of `receive` or `choose`, and cannot stand here").
		WithHelp(afterAdvice), true
}

// armRepairs proposes to pass over a head that makes no sense, so that the other arms are kept.
func (p *Parser) armRepairs(i int) (found []repair) {
	s := p.before[i]
	end := p.headEnd(i)
	if p.text(p.tokens[i-1]) == "select" && p.tokens[i].Word() == "{" {
		found = append(found, repair{at: i - 1, drop: 1, insert: []string{"choose"}})
	}
	switch {
	case end < 0:
	case p.wantsOffer(s):
		found = append(found, repair{at: i, drop: end + 1 - i, insert: []string{"else", "->"}})
	case p.offerHead(s) != "" && end > i:
		found = append(found, repair{at: i, drop: end + 1 - i, insert: []string{"->"}})
	}
	return found
}
