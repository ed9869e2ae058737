package syntax

import "slices"

// This file words the errors in the head of an arm: all that comes before its "->".

const (
	offerWords  = "`take`, `give`, `closed`, `after` or `else`"
	offerAdvice = "an arm of `choose` starts with `take c as x`, `give v c`, `closed c`, `after 100` or `else`, and then `->`"
	goArmAdvice = "Go's `case x := <-c:` is `| take c as x -> …`, `case c <- v:` is `| give v c -> …`, and `default:` is `| else -> …`"
	afterAdvice = "it goes inside the braces: `receive { pattern -> … | after 100 -> … }`, or in λch `choose { take c -> … | after 100 -> … }`.\n" +
		"To do nothing but let time pass, call `sleep(100)`"
)

// armsOf returns the word before the "{" that is open on s, such as "choose", or "".
func (a *automaton) armsOf(s stack) string {
	if opener, open := a.innermostOpener(s); open && words[opener.symbol] == "{" {
		return words[a.frames[opener.below].symbol]
	}
	return ""
}

func (a *automaton) wantsOffer(s stack) bool { return a.accepts(s, "closed") && a.accepts(s, "else") }

// endsArmPattern reports whether what is on top of s could be the whole pattern of an arm.
func (a *automaton) endsArmPattern(s stack) bool { return a.accepts(s, "when") }

// offerHead returns the word that starts the arm of "choose" whose head is on top of s, or "".
func (a *automaton) offerHead(s stack) string {
	head, ok := a.nearest(s, "take", "give", "closed", "after", "else")
	if _, inBody := a.nearest(s, "->"); !ok || inBody || a.armsOf(s) != "choose" {
		return ""
	}
	return words[head.symbol]
}

// headEnd returns the index of the "->", or of Go's ":", that ends the head which tokens[i] is in, or -1.
func (p *chunkParser) headEnd(i int) int {
	const longest = 20
	for at := i; at < min(i+longest, len(p.tokens)-1); at++ {
		word := p.tokens[at].word()
		switch {
		case word == "->", word == ":" && p.tokens[at+1].word() != "=":
			return at
		case word == "|" || word == "{" || word == "}":
			return -1
		}
	}
	return -1
}

// wrongOffer finds an arm of "choose" that does not start with one of its words.
func (p *chunkParser) wrongOffer(i int, fix repair) (Diagnostic, bool) {
	t := p.tokens[i]
	if !p.wantsOffer(p.before[i]) {
		return Diagnostic{}, false
	}
	d := syntaxError(t.Span, "expected %s, found %s", offerWords, p.describe(t)).withHelp(offerAdvice)
	text := p.text(t)
	switch {
	case text == "default" || text == "_" || text == "otherwise":
		d.Message = "expected `else`, found `" + text + "`"
		d.Help = "the arm that is taken when no other is ready is written `else -> …`"
		if p.tokens[i+1].word() == "->" && !p.hasFallback() {
			d = d.withFix("Write `else`", t.Span, "else")
		}
	case text == "close":
		d.Help = "the arm that waits for a channel to be closed and empty is `closed c -> …`; `close(c)` is what closes it"
	case text == "case" || p.arrowWithin(i, p.headEnd(i)):
		d.Help = goArmAdvice
	case t.word() == "}" && p.tokens[i-1].word() == "|":
		d.Help = "`|` comes before an arm; after the last one, remove it"
	case fix.at < i: // such as a "|" too many
		return Diagnostic{}, false
	}
	return d, true
}

// hasFallback reports whether the declaration may have an arm with "else" or "after".
func (p *chunkParser) hasFallback() bool {
	for at, t := range p.tokens[:len(p.tokens)-1] {
		if p.text(t) == "after" || t.word() == "else" && p.tokens[at+1].word() == "->" {
			return true
		}
	}
	return false
}

// wrongOfferHead finds what follows the operands of an arm of "choose" and should not.
func (p *chunkParser) wrongOfferHead(i int, _ repair) (Diagnostic, bool) {
	t := p.tokens[i]
	s := p.before[i]
	head := p.offerHead(s)
	_, named := p.nearest(s, "as")
	d := syntaxError(t.Span, "expected `->`, found %s", p.describe(t))
	word := t.word()
	switch {
	case head == "after" && word == "->" && p.text(p.tokens[i-1]) == "after":
		d.Message = "expected a time after `after`"
		d.Help = "give it in milliseconds, `after 100 -> …`, or write `else -> …` so as not to wait"
	case head == "" || !p.accepts(s, "->"):
		return Diagnostic{}, false
	case word == "when" || word == "if":
		d.Help = "an arm of `choose` has no guard, since a value cannot be seen until it is taken.\nTest it with `if` in the arm, or before the `choose`"
	case p.text(t) == "as" && head != "take":
		d.Help = "only `take` gets a value for `as` to name"
	case named && word == "|" && p.headEnd(i+1) > i+1 && !p.acceptsAsOffer(i+1):
		d.Help = "the pattern after `as` takes whatever comes, so it has no alternatives. Use `case` in the arm"
	case named && word == ":" && p.tokens[i+1].Kind == UpperToken && !p.startsLine(i+1):
		d.Help = "a pattern with a type takes parentheses: `as (x: Int)`"
	case head == "take" && !named && t.Kind == LowerToken:
		d.Message = "expected `as` or `->`, found " + p.describe(t)
		d.Help = "name the value with `as`: `take c as " + p.text(t) + " -> …`. A channel of several words takes parentheses"
	default:
		return Diagnostic{}, false
	}
	return d, true
}

func (p *chunkParser) acceptsAsOffer(i int) bool {
	return slices.Contains([]string{"take", "give", "closed", "after", "else"}, p.text(p.tokens[i]))
}

// wrongPatternHead finds what an arm of "case" or "receive" cannot have in or after its pattern.
func (p *chunkParser) wrongPatternHead(i int, fix repair) (Diagnostic, bool) {
	t := p.tokens[i]
	s := p.before[i]
	word := t.word()
	switch {
	case word == "else" && p.tokens[i+1].word() == "->" && p.armsOf(s) != "" && p.accepts(s, "true") && !p.acceptsOperand(s):
		d := syntaxError(t.Span, "expected a pattern, found `else`").withHelp("the arm for every other value is `_ -> …`")
		if p.armsOf(s) == "receive" {
			d.Help = "`_ -> …` takes any other message. So as not to wait when none matches, end with `after 0 -> …`"
		}
		return d, true
	case !p.endsArmPattern(s):
	case p.text(p.tokens[i-1]) == "after" && p.armsOf(s) != "receive" && atomWords[word]:
		return syntaxError(p.tokens[i-1].Span, "a `case` never waits, so it has no `after`").withHelp("only `receive { … }` and `choose { … }` can time out"), true
	case word == "||" && fix.inserts("|"):
		return syntaxError(t.Span, "expected `|` between alternatives, found `%s`", p.text(t)).withFix("Write `|`", t.Span, "|"), true
	case word == "," || word == ";":
		return syntaxError(t.Span, "expected `->` or `|`, found `%s`", word).
			withHelp("alternatives are written `A | B -> …`, and the pattern of a tuple `(a, b)`"), true
	}
	return Diagnostic{}, false
}

// strayAfter finds a time-out outside the arms of its "receive" or "choose".
func (p *chunkParser) strayAfter(i int, fix repair) (Diagnostic, bool) {
	at := p.lastNamed(i, "after")
	if p.tokens[i].word() != "->" || at < 0 || at == i-1 || fix.inserts("|") || !p.acceptsOperand(p.before[at]) {
		return Diagnostic{}, false
	}
	return syntaxError(p.tokens[at].Span, "`after` starts an arm of `receive` or `choose`, and cannot stand here").withHelp(afterAdvice), true
}

// armRepairs proposes to pass over a head that makes no sense, so that the other arms are kept.
func (p *chunkParser) armRepairs(i int) (found []repair) {
	s := p.before[i]
	end := p.headEnd(i)
	if p.text(p.tokens[i-1]) == "select" && p.tokens[i].word() == "{" {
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
