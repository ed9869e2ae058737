package parser

import (
	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// foreignFields finds fields that are written as Go, Gleam, Rust or Erlang would have them.
func (p *Parser) foreignFields(i int, _ repair) (ast.Diagnostic, bool) {
	t := p.tokens[i]
	if t.Word() == "{" && p.tokens[i-1].Kind == scan.UpperToken && p.startsField(i+1) {
		example := "(name = value)`"
		if p.tokens[0].Word() == "type" {
			example = "(name: Int)`"
		}
		return ast.SyntaxError(t.Span, "expected `(`, found `{`").
			WithHelp("fields go in parentheses: `" + p.text(p.tokens[i-1]) + example), true
	}
	opener, open := p.innermostOpener(p.before[i])
	if !open || opener.token < 1 || scan.Words[opener.symbol] != "(" || p.tokens[opener.token-1].Kind != scan.UpperToken {
		return ast.Diagnostic{}, false
	}
	constructor := p.text(p.tokens[opener.token-1])
	previous := p.tokens[i-1]
	switch {
	case t.Word() == ":" && p.startsField(i-1) && p.accepts(p.before[i], "=") && p.accepts(p.before[i-1], ".."):
		d := ast.SyntaxError(t.Span, "expected `=` after the name of a field, found `:`").
			WithHelp("a field gets its value with `=`, as in `" + constructor + "(" + p.text(previous) + " = …)`")
		d.Fixes = []ast.Fix{{Title: "Write `=` after the names", Edits: p.colonsToSigns(int(opener.token))}}
		return d, true
	case t.Word() == ".." && !p.acceptsOperand(p.before[i]) && p.accepts(p.before[i], "true"):
		return ast.SyntaxError(t.Span, "`..` can follow only fields that are named").
			WithHelp("write `" + constructor + "(name = pattern, ..)`, or give each position a pattern, such as `_`"), true
	}
	return ast.Diagnostic{}, false
}

// bareCopy finds "C ..old", which lacks its "(".
func (p *Parser) bareCopy(i int) (ast.Diagnostic, repair, bool) {
	t := p.tokens[i]
	constructor := p.tokens[i-1]
	if t.Word() != ".." || constructor.Kind != scan.UpperToken || !p.acceptsOperator(p.before[i]) {
		return ast.Diagnostic{}, repair{}, false
	}
	opener := blank("(", constructor.End)
	opener.Preferred = scan.CallParen
	d := ast.SyntaxError(t.Span, "expected `(` before `..`").
		WithHelp("a copy is written `" + p.text(constructor) + "(..old, name = value)`")
	return d, repair{at: i, tokens: []scan.Terminal{opener}, certain: true}, true
}

// startsField reports whether tokens[i] is a name with "=" or ":" after it.
func (p *Parser) startsField(i int) bool {
	return i+1 < len(p.tokens) && p.tokens[i].Word() == "lower" && (p.tokens[i+1].Word() == "=" || p.tokens[i+1].Word() == ":")
}

// colonsToSigns rewrites each "name:" between the parentheses that open at tokens[opener].
func (p *Parser) colonsToSigns(opener int) (edits []ast.Edit) {
	for _, at := range p.directlyWithin(opener) {
		startsItem := at == opener+1 || p.tokens[at-1].Word() == ","
		if startsItem && p.startsField(at) && p.tokens[at+1].Word() == ":" {
			edits = append(edits, ast.Edit{Span: p.tokens[at+1].Span, Text: p.spacedSign(at + 1)})
		}
	}
	return edits
}

func (p *Parser) spacedSign(colon int) string {
	if p.tokens[colon-1].End == p.tokens[colon].Start {
		return " ="
	}
	return "="
}
