package syntax

const protocolAdvice = "each step ends in `.` and what follows, and the last in `. end`: `!Int. ?Bool. end`"

// wantsContinuation reports whether the "." of a step or a branch has just been read.
func (p *chunkParser) wantsContinuation(s stack) bool {
	return p.accepts(s, "!") && p.accepts(s, "lower") && !p.accepts(s, "mu")
}

// protocolHabit advises on an error at tokens[i] that is inside a protocol.
func (p *chunkParser) protocolHabit(i int) string {
	s, word := p.before[i], p.tokens[i].word()
	if p.wantsContinuation(s) {
		return protocolAdvice
	}
	if dotted := p.feed(s, symbols["."], -1); dotted == rejected || !p.wantsContinuation(dotted) {
		return ""
	}
	switch word {
	case "*", "+", "->":
		return "what a step sends is a name, or is in parentheses: `!(Int * Int). end`"
	case "|", "}":
		return "each branch says what follows it: `!{ Buy(String). Shop | Leave. end }`"
	}
	return protocolAdvice
}
