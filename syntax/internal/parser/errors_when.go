package parser

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// This file tells "if" and "when" apart.

// reachingWords start the expressions that reach across ";".
var reachingWords = []string{"let", "if", "fun", "rec"}

// missingElse returns the fixes for the error at tokens[i], if that comes of an "if" with no "else".
func (p *Parser) missingElse(i int, fix repair) []ast.Fix {
	end := fix.at
	if !fix.onlyAdds("else") {
		end = i
		if word := p.tokens[i].Word(); !isCloser(word) && word != "|" && word != "," && word != "end" {
			return nil
		}
	}
	thens := p.openThens(end)
	if end < i && len(thens) > 1 { // what follows has the "else" of the others
		thens = thens[:1]
	}
	if len(thens) == 0 || !p.accepts(p.before[end], "else") || end > thens[len(thens)-1]+lookBack {
		return nil
	}
	all := ast.Fix{Title: "Write `when`"}
	for _, then := range slices.Backward(thens) {
		edits := p.whenEdits(then, end, thens)
		if edits == nil {
			return nil
		}
		all.Edits = append(all.Edits, edits...)
	}
	slices.SortStableFunc(all.Edits, func(a, b ast.Edit) int { return a.Start - b.Start })
	first := thens[0] + 1
	isOneLine := !strings.ContainsAny(p.chunk.Text[p.tokens[thens[0]].Start:p.writtenBefore(end).End], "\r\n")
	if len(thens) == 1 && len(all.Edits) > 1 && isOneLine && !slices.Contains(reachingWords, p.tokens[first].Word()) {
		// The layout does not say how many steps are meant.
		return []ast.Fix{all, {Title: "Write `when`, for the first step only", Edits: all.Edits[:1]}}
	}
	return []ast.Fix{all}
}

// openThens returns, innermost first, the index of each "then" that still lacks its "else" at tokens[i], up to any other opener.
func (p *Parser) openThens(i int) (thens []int) {
	opener, open := p.innermostOpener(p.before[i])
	for open && opener.token >= 0 && scan.Words[opener.symbol] == "then" {
		keyword, _ := p.innermostOpener(opener.below)
		if keyword.token < 0 {
			break
		}
		thens = append(thens, int(opener.token))
		opener, open = p.innermostOpener(keyword.below)
	}
	return thens
}

// whenEdits turns the "if" of tokens[then] into a "when", or returns nil. Its branch was read up to tokens[end], but
// the layout may end it sooner. All of thens lack their "else".
func (p *Parser) whenEdits(then, end int, thens []int) []ast.Edit {
	opener, _ := p.innermostOpener(p.before[then])
	keyword := int(opener.token)
	first := then + 1
	isLong := slices.Contains(reachingWords, p.tokens[first].Word())
	for at := first + 1; at < end; at++ {
		if inside, _ := p.innermostOpener(p.before[at]); !slices.Contains(thens, int(inside.token)) {
			continue
		}
		isOutdented := p.startsLine(at) && p.indentation(at) <= p.indentation(keyword)
		switch previous := p.tokens[at-1].Word(); {
		case isOutdented && previous == "in": // parentheses would end the scope of its name
			return nil
		case isOutdented && previous == ";":
			end = at - 1
		case previous == ";":
			isLong = true
		}
	}
	if end <= first {
		return nil
	}
	edits := []ast.Edit{{Span: p.tokens[keyword].Span, Text: "when"}}
	if isLong {
		edits = append(edits, p.parenthesize(first, end)...)
	}
	return edits
}

// parenthesize returns the edits that enclose tokens[first:end]. If those start a line, the "(" ends the one before.
func (p *Parser) parenthesize(first, end int) []ast.Edit {
	insert := func(at int, text string) ast.Edit { return ast.Edit{Span: ast.Span{Start: at, End: at}, Text: text} }
	opening := insert(p.tokens[first].Start, "(")
	if p.startsLine(first) {
		opening = insert(p.tokens[first-1].End, " (")
	}
	return []ast.Edit{opening, insert(p.writtenBefore(end).End, ")")}
}

// unfinishedWhen returns the frame of the innermost "when … then" that tokens[i] would go on with.
func (p *Parser) unfinishedWhen(i int) (frame, bool) {
	f, ok := p.nearest(p.before[i], "when")
	return f, ok && f.opensWhen() && f.token >= 0 && !p.accepts(p.before[i], "then")
}

// elseAfterWhen finds "when C then M else N".
func (p *Parser) elseAfterWhen(i int, _ repair) (ast.Diagnostic, bool) {
	when, ok := p.unfinishedWhen(i)
	if !ok || p.tokens[i].Word() != "else" || !p.acceptsOperator(p.before[i]) {
		return ast.Diagnostic{}, false
	}
	d := ast.SyntaxError(p.tokens[i].Span, "a `when` has no `else`").
		WithHelp("a choice between two is written `if … then … else …`. Put that in parentheses if a step follows it")
	if slices.ContainsFunc(p.tokens[i:], func(t scan.Terminal) bool { return t.Word() == ";" }) {
		return d, true
	}
	return d.WithFix("Write `if`", p.tokens[when.token].Span, "if"), true
}

// longWhen finds a "let" or the like straight after the "then" of a "when".
func (p *Parser) longWhen(i int, _ repair) (ast.Diagnostic, bool) {
	t := p.tokens[i]
	_, ok := p.unfinishedWhen(i)
	if !ok || p.tokens[i-1].Word() != "then" || t.Kind != scan.KeywordToken || !slices.Contains(reachingWords, t.Word()) {
		return ast.Diagnostic{}, false
	}
	return ast.SyntaxError(t.Span, "expected `(` before `%s`, since a `when` has just one step", p.text(t)).
		WithHelp("put what it does in parentheses: `when … then (" + p.text(t) + " …)`"), true
}
