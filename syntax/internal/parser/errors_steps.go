package parser

import (
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/chars"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// A line break ends neither a step nor a "let". This file reads from the layout where a missing
// ";" or "in" was meant to be, since several places may parse and each has another meaning.

// missingIn finds a "let" that has no "in", at or before the error at tokens[i].
func (p *Parser) missingIn(i int) (ast.Diagnostic, repair, bool) {
	if p.count("let") <= p.count("in") {
		return ast.Diagnostic{}, repair{}, false
	}
	let, at := p.firstEndedLet(i)
	if let < 0 {
		return ast.Diagnostic{}, repair{}, false
	}
	fix := repair{at: at, insert: []string{"in"}}
	if p.reach(fix, i+1) < max(i, at+1) || p.hasSemicolonOnLine(let) {
		return ast.Diagnostic{}, repair{}, false
	}
	last := p.writtenBefore(at)
	d := ast.SyntaxError(last.Span, "expected `in` after %s", p.describe(last)).
		WithHelp("a `let` is written `let x = … in …`").
		WithFix("Insert `in`", ast.Span{Start: last.End, End: last.End}, " in")
	d.Related = []ast.Related{{Span: p.tokens[let].Span, Message: "this `let` needs its `in`"}}
	return d, fix, true
}

// firstEndedLet returns the first "let" that is still open where its body seems to start, and that place.
// It looks no further than tokens[i], and returns -1 if there is none.
func (p *Parser) firstEndedLet(i int) (let, body int) {
	for at := 1; at <= i; at++ {
		startsStep := at == i && (isStepKeyword(p.tokens[at].Word()) || p.tokens[at].Word() == "let")
		if !startsStep && !p.startsLine(at) {
			continue
		}
		let := p.openerAt(at)
		if let < 0 || p.tokens[let].Word() != "let" || p.startsLine(at) && p.column(at) > p.column(let) {
			continue
		}
		continuesValue := p.tokens[at].Word() == "in" || p.tokens[at-1].Word() == "=" || p.tokens[at-1].Word() == "<="
		if !continuesValue {
			return let, at
		}
	}
	return -1, -1
}

// hasSemicolonOnLine reports whether a ";" on the line of a "let" may have been meant as its "in".
func (p *Parser) hasSemicolonOnLine(let int) bool {
	for at := let + 1; at < min(len(p.before), let+lookBack) && !p.startsLine(at); at++ {
		word := p.tokens[at].Word()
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
func (p *Parser) withSemicolonFix(d ast.Diagnostic, i int, fix repair) ast.Diagnostic {
	if fix.at != i || fix.drop != 0 || !fix.inserts(";") || !p.surelyStartsStep(i, fix) {
		return d
	}
	start, found := p.layoutStart(i)
	if !found || !p.wantsSemicolon(start, i) {
		return d
	}
	end := ast.Span{Start: p.tokens[i-1].End, End: p.tokens[i-1].End}
	form := p.formThatWouldTakeIn(start, i)
	switch {
	case form < 0:
		return d.WithFix("Insert `;`", end, ";")
	case p.tokens[form].Word() == "if":
		d.Help += ". An `else` reaches across `;`, so to go on after both branches write `(if … else …);`"
		before := ast.Span{Start: p.tokens[form].Start, End: p.tokens[form].Start}
		d.Fixes = []ast.Fix{{Title: "Insert `;` after the whole `if`", Edits: []ast.Edit{{Span: before, Text: "("}, {Span: end, Text: ");"}}}}
		if p.column(i) > p.indentation(form) { // the layout allows either
			d.Fixes = append(d.Fixes, ast.Fix{Title: "Insert `;` inside the `else`", Edits: []ast.Edit{{Span: end, Text: ";"}}})
		}
	default:
		d.Help += ". A function reaches across `;`, so it needs parentheses around it"
	}
	return d
}

// surelyStartsStep reports whether tokens[i] is neither an operand, nor after something that was left open.
func (p *Parser) surelyStartsStep(i int, fix repair) bool {
	if !p.startsLine(i) {
		word := p.tokens[i].Word()
		return isStepKeyword(word) || !p.acceptsOperand(p.before[i]) && scan.NeedsParentheses[word]
	}
	return fix.certain || p.continuesBody(i)
}

// continuesBody reports whether tokens[i] starts a line that is laid out as more of what is open.
// Any other may be a declaration without its keyword.
func (p *Parser) continuesBody(i int) bool {
	gap := p.chunk.Text[p.tokens[i-1].End:p.tokens[i].Start]
	isBelowBlank := chars.LineBreaks(gap) > 1 && !strings.Contains(gap, "//")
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
func (p *Parser) wantsSemicolon(start, i int) bool {
	separators := p.separatorsAt(i)
	return separators[0] == ";" && (len(separators) == 1 || isStepKeyword(p.tokens[start].Word()))
}

// layoutStart returns where the step before tokens[i] starts, to judge by the indentation.
func (p *Parser) layoutStart(i int) (start int, found bool) {
	opener := p.openerAt(i)
	for at := i - 1; at > max(i-lookBack, 0); at-- {
		word := p.tokens[at].Word()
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
func (p *Parser) formThatWouldTakeIn(start, i int) int {
	if !p.startsLine(i) {
		return -1
	}
	for at := start; at < i; at++ {
		word := p.tokens[at].Word()
		reaches := word == "if" || word == "fun" || word == "rec"
		if reaches && p.openerAt(at) == p.openerAt(i) && p.column(i) <= p.column(at) {
			return at
		}
	}
	return -1
}

func (p *Parser) count(word string) (n int) {
	for _, t := range p.tokens {
		if t.Word() == word {
			n++
		}
	}
	return n
}
