package syntax

import "strings"

// A line break ends neither a step nor a "let". This file reads from the layout where a missing
// ";" or "in" was meant to be, since several places may parse and each has another meaning.

// missingIn finds a "let" that has no "in", at or before the error at tokens[i].
func (p *chunkParser) missingIn(i int) (Diagnostic, repair, bool) {
	if p.count("let") <= p.count("in") {
		return Diagnostic{}, repair{}, false
	}
	let, at := p.firstEndedLet(i)
	if let < 0 {
		return Diagnostic{}, repair{}, false
	}
	fix := repair{at: at, insert: []string{"in"}}
	if p.reach(fix, i+1) < max(i, at+1) || p.hasSemicolonOnLine(let) {
		return Diagnostic{}, repair{}, false
	}
	last := p.writtenBefore(at)
	d := syntaxError(last.Span, "expected `in` after %s", p.describe(last)).
		withHelp("a `let` is written `let x = … in …`").
		withFix("Insert `in`", Span{last.End, last.End}, " in")
	d.Related = []Related{{p.tokens[let].Span, "this `let` needs its `in`"}}
	return d, fix, true
}

// firstEndedLet returns the first "let" that is still open where its body seems to start, and that place.
// It looks no further than tokens[i], and returns -1 if there is none.
func (p *chunkParser) firstEndedLet(i int) (let, body int) {
	for at := 1; at <= i; at++ {
		startsStep := at == i && (isStepKeyword(p.tokens[at].word()) || p.tokens[at].word() == "let")
		if !startsStep && !p.startsLine(at) {
			continue
		}
		let := p.openerAt(at)
		if let < 0 || p.tokens[let].word() != "let" || p.startsLine(at) && p.column(at) > p.column(let) {
			continue
		}
		continuesValue := p.tokens[at].word() == "in" || p.tokens[at-1].word() == "=" || p.tokens[at-1].word() == "<="
		if !continuesValue {
			return let, at
		}
	}
	return -1, -1
}

// hasSemicolonOnLine reports whether a ";" on the line of a "let" may have been meant as its "in".
func (p *chunkParser) hasSemicolonOnLine(let int) bool {
	for at := let + 1; at < min(len(p.before), let+lookBack) && !p.startsLine(at); at++ {
		word := p.tokens[at].word()
		switch {
		case word == "fun" || word == "rec":
			return false
		case word == ";" && p.openerAt(at) == let:
			return true
		}
	}
	return false
}

// withSemicolonFix adds a fix to d if the repair puts a ";" before tokens[i], and that is surely what was meant.
func (p *chunkParser) withSemicolonFix(d Diagnostic, i int, fix repair) Diagnostic {
	if fix.at != i || fix.drop != 0 || !fix.inserts(";") || !p.surelyStartsStep(i, fix) {
		return d
	}
	start, found := p.layoutStart(i)
	if !found || !p.wantsSemicolon(start, i) {
		return d
	}
	end := Span{p.tokens[i-1].End, p.tokens[i-1].End}
	form := p.formThatWouldTakeIn(start, i)
	switch {
	case form < 0:
		return d.withFix("Insert `;`", end, ";")
	case p.tokens[form].word() == "if":
		d.Help += ". An `else` reaches across `;`, so to go on after both branches write `(if … else …);`"
		before := Span{p.tokens[form].Start, p.tokens[form].Start}
		d.Fixes = []Fix{{"Insert `;` after the whole `if`", []Edit{{before, "("}, {end, ");"}}}}
		if p.column(i) > p.indentation(form) { // the layout allows either
			d.Fixes = append(d.Fixes, Fix{"Insert `;` inside the `else`", []Edit{{end, ";"}}})
		}
	default:
		d.Help += ". A function reaches across `;`, so it needs parentheses around it"
	}
	return d
}

// surelyStartsStep reports whether tokens[i] is neither an operand, nor after something that was left open.
func (p *chunkParser) surelyStartsStep(i int, fix repair) bool {
	if !p.startsLine(i) {
		word := p.tokens[i].word()
		return isStepKeyword(word) || !p.acceptsOperand(p.before[i]) && needsParentheses[word]
	}
	return fix.certain || p.continuesBody(i)
}

// continuesBody reports whether tokens[i] starts a line that is laid out as more of what is open.
// Any other may be a declaration without its keyword.
func (p *chunkParser) continuesBody(i int) bool {
	gap := p.chunk.Text[p.tokens[i-1].End:p.tokens[i].Start]
	isBelowBlank := lineBreaks(gap) > 1 && !strings.Contains(gap, "//")
	if !p.startsLine(i) || isBelowBlank {
		return false
	}
	return p.column(i) >= p.indentation(i-1) && p.column(i) > p.indentation(max(p.openerAt(i), 0))
}

// isStepKeyword reports whether a word starts something whose value is Unit, and so is hardly ever an operand or an item.
func isStepKeyword(word string) bool {
	return word == "give" || word == "send" || word == "fork"
}

// wantsSemicolon reports whether tokens[start:i] are a step, and not an item that a "," should follow.
func (p *chunkParser) wantsSemicolon(start, i int) bool {
	separators := p.separatorsAt(i)
	return separators[0] == ";" && (len(separators) == 1 || isStepKeyword(p.tokens[start].word()))
}

// layoutStart returns where the step before tokens[i] starts, to judge by the indentation.
func (p *chunkParser) layoutStart(i int) (start int, found bool) {
	opener := p.openerAt(i)
	for at := i - 1; at > max(i-lookBack, 0); at-- {
		word := p.tokens[at].word()
		if at == opener || word == "|" && p.openerAt(at) == opener {
			return at + 1, true
		}
		if p.startsLine(at) && p.column(at) <= p.column(i) && !isCloser(word) {
			return at, true
		}
	}
	return 1, i <= lookBack
}

// formThatWouldTakeIn returns the first "if" or function from tokens[start] on that would reach across
// a ";" before tokens[i], though the layout says that it has ended. It returns -1 if there is none.
func (p *chunkParser) formThatWouldTakeIn(start, i int) int {
	if !p.startsLine(i) {
		return -1
	}
	for at := start; at < i; at++ {
		word := p.tokens[at].word()
		reaches := word == "if" || word == "fun" || word == "rec"
		if reaches && p.openerAt(at) == p.openerAt(i) && p.column(i) <= p.column(at) {
			return at
		}
	}
	return -1
}

func (p *chunkParser) count(word string) (n int) {
	for _, t := range p.tokens {
		if t.word() == word {
			n++
		}
	}
	return n
}
