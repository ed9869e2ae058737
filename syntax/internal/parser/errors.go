package parser

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/cst"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// notADeclaration is the error for a line that starts at tokens[i], and lacks the keyword of a declaration.
func (p *Parser) notADeclaration(i int) ast.Diagnostic {
	first := p.tokens[i]
	return ast.SyntaxError(first.Span, "expected `def`, `type`, `alias` or `config`, found %s", p.describe(first)).
		WithHelp(p.declarationHabit(i))
}

// explain words the error at tokens[i], for which fix is the best repair.
func (p *Parser) explain(i int, fix repair) ast.Diagnostic {
	if d, ok := p.importMistake(i); ok {
		return d
	}
	if d, ok := p.knownMistake(i, fix); ok {
		return d
	}
	t := p.tokens[i]
	opener, open := p.innermostOpener(p.before[fix.at])
	open = open && opener.token >= 0 // and not one that a repair inserted
	closer := closers[scan.Words[opener.symbol]]
	unmatched := open && p.accepts(p.before[fix.at], closer) && fix.onlyAdds(closer)

	wanted := p.expected(p.before[i])
	addsFixedToken := fix.drop == 0 && len(fix.insert) == 1 && samples[fix.insert[0]] == "" && !fix.inserts("(")
	if unmatched || addsFixedToken && (fix.certain || fix.at < i) {
		wanted = "`" + fix.insert[0] + "`"
	}
	var d ast.Diagnostic
	if fix.drop == 0 && (fix.at < i || t.Symbol == cst.End || p.startsLine(i)) {
		// What is missing belongs on the line before, so point there.
		previous := p.writtenBefore(fix.at)
		d = ast.SyntaxError(previous.Span, "expected %s after %s", wanted, p.describe(previous))
	} else {
		d = ast.SyntaxError(t.Span, "expected %s, found %s", wanted, p.describe(t))
	}
	if unmatched || open && isCloser(t.Word()) && p.accepts(p.before[i], closer) {
		message := fmt.Sprintf("this `%s` needs its `%s`", scan.Words[opener.symbol], closer)
		d.Related = []ast.Related{{Span: p.tokens[opener.token].Span, Message: message}}
	}
	d.Help = p.habit(i, fix)
	if unmatched && scan.Words[opener.symbol] == "new" && fix.inserts("in") && fix.certain {
		end := p.writtenBefore(fix.at).End
		return d.WithFix("Insert `in`", ast.Span{Start: end, End: end}, " in")
	}
	if fixes := p.missingElse(i, fix); fixes != nil {
		d.Fixes = fixes
		return d
	}
	return p.withSemicolonFix(d, i, fix)
}

// expected names what could come next, leaving out the operators and arguments that nearly always could.
func (p *Parser) expected(s stack) string {
	var options []string
	canEnd := p.acceptsEnd(s)
	switch {
	case p.wantsOperand(s):
		return "an expression"
	case p.accepts(s, "module_path"):
		return "a module's path"
	case p.accepts(s, "import"):
		return "another `import` or a declaration"
	case p.accepts(s, "thread"):
		return "`new`, `buffer`, `thread`, `actor` or `main`"
	case p.accepts(s, "buffer"):
		return "`buffer`"
	case p.wantsContinuation(s):
		return "`end` or a protocol"
	case p.wantsOffer(s):
		return offerWords
	case p.acceptsOperand(s):
	case p.accepts(s, "true") && !p.accepts(s, "::"):
		options = append(options, "a pattern")
	case p.accepts(s, "true"):
	case p.accepts(s, "integer") && p.accepts(s, "upper"):
		return "a type"
	case p.accepts(s, "integer"):
		return "a number"
	case p.accepts(s, "lower"):
		options = append(options, "a lower-case name")
	case p.accepts(s, "upper"):
		return "a capitalised name"
	}
	inType := p.accepts(s, "-{")
	for _, word := range []string{"=", "->", ",", "|", ")", "]", "}", "⟩", "in", "then", "else", "{"} {
		continuesType := word == "->" && inType
		continuesExpression := word == "{" && p.acceptsOperator(s) && (len(options) > 0 || canEnd)
		if p.accepts(s, word) && !continuesType && !continuesExpression {
			options = append(options, "`"+word+"`")
		}
	}
	for _, word := range []string{".", ";", "||", ":", "["} {
		if len(options) == 0 && p.accepts(s, word) {
			options = append(options, "`"+word+"`")
		}
	}
	if canEnd && p.acceptsOperator(s) {
		options = append([]string{"an operator"}, options...)
	}
	if canEnd {
		options = append(options, "a new declaration")
	}
	if last := len(options) - 1; last > 0 {
		return strings.Join(options[:last], ", ") + " or " + options[last]
	}
	return strings.Join(options, "")
}

// describe names a token for a message.
func (p *Parser) describe(t scan.Terminal) string {
	text := p.text(t)
	switch {
	case t.Symbol == cst.End:
		return "the end of the declaration"
	case t.Word() == "string":
		return "a string"
	case text == "":
		return "this"
	case utf8.RuneCountInString(text) > 30:
		return "`" + string([]rune(text)[:30]) + "…`"
	}
	return "`" + text + "`"
}
