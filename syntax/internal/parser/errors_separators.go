package parser

import (
	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/cst"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// Both "," and ";" let two expressions side by side parse, but ";" throws the first value away.
// This file decides which one to advise.

// separatorsAt returns what may have been left out before tokens[i], the likelier first.
func (p *Parser) separatorsAt(i int) []string {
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
	isItems := commas || scan.Words[opener.symbol] == "[" || opener.symbol == scan.CallParen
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
func (p *Parser) separatorsWithin(open int) (commas, steps bool) {
	for _, at := range p.directlyWithin(open) {
		switch p.tokens[at].Word() {
		case ",":
			commas = true
		case ";", "let":
			steps = true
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
func (p *Parser) missingSeparator(i int, fix repair) (ast.Diagnostic, bool) {
	if fix.at != i || fix.drop != 0 || !fix.inserts(",") && !fix.inserts(";") {
		return ast.Diagnostic{}, false
	}
	separators := p.separatorsAt(i)
	t := p.tokens[i]
	previous := p.writtenBefore(i)
	// On one line, the second may be meant as an argument or a type of the first.
	if !p.startsLine(i) && (p.acceptsOperand(p.before[i]) || p.habit(i, fix) != "") {
		return ast.Diagnostic{}, false
	}
	wanted := "`" + separators[0] + "`"
	if len(separators) > 1 {
		wanted += " or `,`"
	}
	d := ast.SyntaxError(t.Span, "expected %s, found %s", wanted, p.describe(t))
	if p.startsLine(i) {
		d = ast.SyntaxError(previous.Span, "expected %s after %s", wanted, p.describe(previous))
	}
	d.Help = separatorAdvice(separators)
	if fix.certain && separators[0] == "," {
		d = d.WithFix("Insert `,`", ast.Span{Start: previous.End, End: previous.End}, ",")
	}
	return p.withSemicolonFix(d, i, fix), true
}

// wrongSeparator finds a ";" or a "," that is one too many, or that stands for "|" or "in".
func (p *Parser) wrongSeparator(i int, fix repair) (ast.Diagnostic, bool) {
	t := p.tokens[fix.at]
	separator := t.Word() == ";" || t.Word() == ","
	opener, _ := p.innermostOpener(p.before[fix.at])
	betweenArms := scan.Words[opener.symbol] == "{"
	switch {
	case betweenArms && fix.drop == 1 && (separator || t.Word() == "||") && fix.inserts("|"):
		return ast.SyntaxError(t.Span, "expected `|` between arms, found `%s`", t.Word()).
			WithHelp("write `|` before each arm").WithFix("Write `|`", t.Span, " |"), true
	case betweenArms && fix.drop == 0 && fix.inserts("|"):
		return ast.SyntaxError(t.Span, "expected `|` before this arm").WithFix("Insert `|`", ast.Span{Start: t.Start, End: t.Start}, "| "), true
	case t.Word() == ";" && fix.drop == 1 && fix.inserts("in") && scan.Words[opener.symbol] == "let":
		return ast.SyntaxError(t.Span, "expected `in` to end this `let`, found `;`").
			WithHelp("a `let` is written `let x = … in …`").WithFix("Write `in`", t.Span, " in"), true
	case !separator || fix.drop != 1 || fix.insert != nil:
		return ast.Diagnostic{}, false
	case betweenArms && p.tokens[fix.at+1].Word() == "|":
		return ast.SyntaxError(t.Span, "expected only `|` between arms: remove this `%s`", t.Word()).
			WithFix("Remove `"+t.Word()+"`", t.Span, ""), true
	case fix.at < i && t.Word() == ";":
		d := ast.SyntaxError(t.Span, "expected an expression after `;`")
		// Before an operator, say, the two sides would become one expression.
		if next := p.tokens[i]; next.Symbol == cst.End || isCloser(next.Word()) || next.Word() == "," || next.Word() == ";" {
			d = d.WithHelp("`;` stands between two steps; after the last one, remove it").WithFix("Remove `;`", t.Span, "")
		}
		return d, true
	}
	return ast.Diagnostic{}, false
}
