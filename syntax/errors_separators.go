package syntax

import "github.com/metaphor/metaphor/syntax/internal/cst"

// Both "," and ";" let two expressions side by side parse, but ";" throws the first value away.
// This file decides which one to advise.

// separatorsAt returns what may have been left out before tokens[i], the likelier first.
func (p *chunkParser) separatorsAt(i int) []string {
	s := p.before[i]
	opener, open := p.innermostOpener(s)
	switch {
	case !p.accepts(s, ",") || !open || opener.token < 0:
		return []string{";"}
	case !p.accepts(s, ";"):
		return []string{","}
	}
	_, inBlock := p.nearest(s, "let", "fun", "rec", "if", ";")
	commas, steps := p.separatorsWithin(int(opener.token))
	isItems := commas || words[opener.symbol] == "[" || opener.symbol == callParen
	switch {
	case isItems && !steps && !inBlock:
		return []string{","}
	case !isItems && steps:
		return []string{";"}
	}
	return []string{";", ","}
}

// separatorsWithin reports whether the brackets that open at a token directly hold a comma,
// and whether they hold the makings of a block.
func (p *chunkParser) separatorsWithin(open int) (commas, steps bool) {
	depth := 0
	for at := open; at < len(p.tokens); at++ {
		switch p.tokens[at].word() {
		case "(", "[", "{", "-{", "⟨":
			depth++
		case ")", "]", "}", "⟩":
			depth--
			if depth == 0 {
				return commas, steps
			}
		case ",":
			commas = commas || depth == 1
		case ";", "let":
			steps = steps || depth == 1
		}
	}
	return commas, steps
}

// separatorAdvice says what to write between two expressions.
func separatorAdvice(separators []string) string {
	switch {
	case len(separators) > 1:
		return "write `;` between two steps, or `,` between two items"
	case separators[0] == ",":
		return "write `,` between two items"
	}
	return "write `;` between two steps"
}

// missingSeparator finds two items or steps with nothing between them.
func (p *chunkParser) missingSeparator(i int, fix repair) (Diagnostic, bool) {
	if fix.at != i || fix.drop != 0 || !fix.inserts(",") && !fix.inserts(";") {
		return Diagnostic{}, false
	}
	separators := p.separatorsAt(i)
	t := p.tokens[i]
	previous := p.writtenBefore(i)
	// On one line, the second may be meant as an argument or a type of the first.
	if !p.startsLine(i) && (p.acceptsOperand(p.before[i]) || p.habit(i, fix) != "") {
		return Diagnostic{}, false
	}
	wanted := "`" + separators[0] + "`"
	if len(separators) > 1 {
		wanted += " or `,`"
	}
	d := syntaxError(t.Span, "expected %s, found %s", wanted, p.describe(t))
	if p.startsLine(i) {
		d = syntaxError(previous.Span, "expected %s after %s", wanted, p.describe(previous))
	}
	d.Help = separatorAdvice(separators)
	if fix.certain && separators[0] == "," {
		d = d.withFix("Insert `,`", Span{previous.End, previous.End}, ",")
	}
	return p.withSemicolonFix(d, i, fix), true
}

// wrongSeparator finds a ";" or a "," that is one too many, or that stands for "|" or "in".
func (p *chunkParser) wrongSeparator(i int, fix repair) (Diagnostic, bool) {
	t := p.tokens[fix.at]
	separator := t.word() == ";" || t.word() == ","
	opener, _ := p.innermostOpener(p.before[fix.at])
	betweenArms := words[opener.symbol] == "{"
	switch {
	case betweenArms && fix.drop == 1 && (separator || t.word() == "||") && fix.inserts("|"):
		return syntaxError(t.Span, "expected `|` between arms, found `%s`", t.word()).
			withHelp("write `|` before each arm").withFix("Write `|`", t.Span, " |"), true
	case betweenArms && fix.drop == 0 && fix.inserts("|"):
		return syntaxError(t.Span, "expected `|` before this arm").withFix("Insert `|`", Span{t.Start, t.Start}, "| "), true
	case t.word() == ";" && fix.drop == 1 && fix.inserts("in") && words[opener.symbol] == "let":
		return syntaxError(t.Span, "expected `in` to end this `let`, found `;`").
			withHelp("a `let` is written `let x = … in …`").withFix("Write `in`", t.Span, " in"), true
	case !separator || fix.drop != 1 || fix.insert != nil:
		return Diagnostic{}, false
	case betweenArms && p.tokens[fix.at+1].word() == "|":
		return syntaxError(t.Span, "expected only `|` between arms: remove this `%s`", t.word()).
			withFix("Remove `"+t.word()+"`", t.Span, ""), true
	case fix.at < i && t.word() == ";":
		d := syntaxError(t.Span, "expected an expression after `;`")
		// Before an operator, say, the two sides would become one expression.
		if next := p.tokens[i]; next.symbol == cst.End || isCloser(next.word()) || next.word() == "," || next.word() == ";" {
			d = d.withHelp("`;` stands between two steps; after the last one, remove it").withFix("Remove `;`", t.Span, "")
		}
		return d, true
	}
	return Diagnostic{}, false
}
