package parser

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/chars"
	"github.com/metaphor/metaphor/syntax/internal/cst"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// certainMistake recognises the errors whose repair is no guess, so that those after them can be reported too.
func (p *Parser) certainMistake(i int) (ast.Diagnostic, repair, bool) {
	for _, recognize := range []func(int) (ast.Diagnostic, repair, bool){
		p.anonymousVariant, p.missingIn, p.bang, p.commaBetweenOperands, p.preposition, p.takingArrow,
		p.foreignChoice, p.recursiveProtocol, p.bareCopy,
	} {
		if d, fix, ok := recognize(i); ok {
			return d, fix, true
		}
	}
	return ast.Diagnostic{}, repair{}, false
}

// knownMistake recognises the errors that deserve a message of their own.
func (p *Parser) knownMistake(i int, fix repair) (ast.Diagnostic, bool) {
	for _, recognize := range []func(int, repair) (ast.Diagnostic, bool){
		p.missingDef, p.elseAfterWhen, p.longWhen, p.foreignFields, p.wrongOffer, p.foreignForm, p.wrongOfferHead, p.wrongPatternHead, p.strayAfter,
		p.wrongSeparator, p.reservedName, p.operatorInOperand, p.wrongOperandCount, p.missingSeparator,
		p.missingParentheses, p.wrongCase,
	} {
		if d, ok := recognize(i, fix); ok {
			return d, true
		}
	}
	return ast.Diagnostic{}, false
}

// missingDef finds a declaration without its keyword, which reads as more of the one before.
func (p *Parser) missingDef(i int, _ repair) (ast.Diagnostic, bool) {
	at := i
	for at > max(i-40, 0) && !p.startsLine(at) {
		at--
	}
	first := p.tokens[at]
	if !p.startsLine(at) || p.indentation(at) > 0 || !p.acceptsEnd(p.before[at]) || first.Kind == scan.SymbolToken {
		return ast.Diagnostic{}, false
	}
	// In a body that is not indented at all, the margin says nothing.
	between := func(from int) int { return chars.LineBreaks(p.chunk.Text[p.tokens[from].End:first.Start]) }
	if p.indentation(at-1) == 0 && between(at-1) == 1 && between(0) > 1 {
		return ast.Diagnostic{}, false
	}
	return p.notADeclaration(at), true
}

// reservedName finds a keyword that is used as a name.
func (p *Parser) reservedName(i int, fix repair) (ast.Diagnostic, bool) {
	t := p.tokens[i]
	s := p.before[i]
	if t.Kind != scan.KeywordToken || !p.accepts(s, "lower") {
		return ast.Diagnostic{}, false
	}
	name := p.text(t)
	if !scan.Reserved[name] {
		if after := p.tokens[i+1]; !p.acceptsOperand(s) && (after.Start == t.End || after.Word() == "=") {
			return ast.SyntaxError(t.Span, "a name cannot start with `%s`, which means `%s`", name, ast.ASCII(name)), true
		}
		return ast.Diagnostic{}, false
	}
	// In a binding place the word was surely meant as a name; in an expression, only if that cures it.
	asName := p.reach(repair{at: i, drop: 1, insert: []string{"lower"}}, i+lookAhead)
	followsName := []string{"=", "(", ")", ",", ":", "->", "<=", "::", "]", "in", "when", "."}
	binding := !p.acceptsOperand(s) && asName > i+1 && !p.startsLine(i) && slices.Contains(followsName, p.tokens[i+1].Word())
	if t.Symbol != scan.InvalidSymbol && (!binding || asName < p.reach(fix, i+lookAhead) && fix.certain) {
		return ast.Diagnostic{}, false
	}
	d := ast.SyntaxError(t.Span, "expected a name, but `%s` is a reserved word", name).
		WithHelp("write another name, such as `" + name + "'` or `my" + strings.ToUpper(name[:1]) + name[1:] + "`")
	if op, isPrimitive := ast.Spelt(ast.Keyword, name); isPrimitive && !op.In(p.calculus) {
		d = d.WithFix("Write `"+name+"'`", t.Span, name+"'") // the checker extends it to the whole file
	}
	return d, true
}

// operandForms shows how to write each keyword that takes two operands.
var operandForms = map[string]string{
	"send": "send message actor", "give": "give value channel", "choose": "choose channel channel",
}

// operatorInOperand finds an operator after the first of a keyword's two operands, as in "give n * n c".
func (p *Parser) operatorInOperand(i int, _ repair) (ast.Diagnostic, bool) {
	t := p.tokens[i]
	s := p.before[i]
	keyword, ok := p.nearest(s, slices.Collect(maps.Keys(operandForms))...)
	if !ok || keyword.token < 0 || int(keyword.token) == i-1 || !scan.InfixWords[t.Word()] || !p.wantsOperand(s) {
		return ast.Diagnostic{}, false
	}
	word := scan.Words[keyword.symbol]
	d := ast.SyntaxError(t.Span, "expected the second operand of `%s`, found `%s`", word, p.text(t))
	return d.WithHelp("an operand with an operator needs parentheses: `" + word + " (… " + p.text(t) + " …) …`"), true
}

// wrongOperandCount finds too few or too many operands after a keyword that takes two.
func (p *Parser) wrongOperandCount(i int, _ repair) (ast.Diagnostic, bool) {
	t := p.tokens[i]
	s := p.before[i]
	keyword, ok := p.nearest(s, slices.Collect(maps.Keys(operandForms))...)
	if !ok || keyword.token < 0 || scan.NeedsParentheses[t.Word()] && !p.startsLine(i) {
		return ast.Diagnostic{}, false
	}
	word := scan.Words[keyword.symbol]
	whole := ast.Span{Start: p.tokens[keyword.token].Start, End: p.tokens[i-1].End}
	form := "write `" + operandForms[word] + "`"
	switch {
	case p.wantsOperand(s):
		if p.tokens[keyword.token+1].Preferred == scan.CallParen || t.Word() == "," {
			form += ", with a space between the two and no comma"
		}
		return ast.SyntaxError(whole, "expected two operands after `%s`", word).WithHelp(form), true
	case !p.startsLine(i) && (scan.AtomWords[t.Word()] && t.Word() != "receive" || t.Word() == "(" || t.Word() == "["):
		return ast.SyntaxError(t.Span, "expected two operands after `%s`, and this is a third", word).
			WithHelp(form + ". An operand of several words needs parentheses, and a call has no space before its `(`.\n" +
				"If something new starts here, " + separatorAdvice(p.separatorsAt(i))), true
	}
	return ast.Diagnostic{}, false
}

// missingParentheses finds an operand that starts with a word such as "let" or "fun".
func (p *Parser) missingParentheses(i int, fix repair) (ast.Diagnostic, bool) {
	t := p.tokens[i]
	s := p.before[i]
	if !scan.NeedsParentheses[t.Word()] || !p.acceptsOperand(s) {
		return ast.Diagnostic{}, false
	}
	lacksOther := fix.certain && fix.drop == 0 && !fix.inserts("(") && !fix.inserts(";") && !fix.inserts(",")
	if !p.wantsOperand(s) && (p.startsLine(i) || lacksOther) {
		return ast.Diagnostic{}, false
	}
	d := ast.SyntaxError(t.Span, "expected `(` before `%s`, which is an operand here", p.text(t)).
		WithHelp("put it in parentheses: `(" + p.text(t) + " …)`")
	if !p.wantsOperand(s) {
		separators := p.separatorsAt(i)
		d.Message = "expected `" + strings.Join(separators, "`, `") + "` or `(` before `" + p.text(t) + "`"
		d.Help = separatorAdvice(separators) + ", or parentheses around an argument: `(" + p.text(t) + " …)`"
	}
	return p.withSemicolonFix(d, i, fix), true
}

// wrongCase finds a capitalised name where a lower-case one belongs, or the reverse.
func (p *Parser) wrongCase(i int, fix repair) (ast.Diagnostic, bool) {
	t := p.tokens[i]
	if fix.at != i || fix.drop != 1 || t.Symbol == cst.End {
		return ast.Diagnostic{}, false
	}
	first, size := utf8.DecodeRuneInString(p.text(t))
	rest := p.text(t)[size:]
	switch {
	case t.Kind == scan.LowerToken && fix.inserts("upper") && unicode.IsLower(first):
		return p.capitalised(i, string(unicode.ToUpper(first))+rest), true
	case t.Kind == scan.UpperToken && fix.inserts("lower"):
		d := ast.SyntaxError(t.Span, "expected a lower-case name, found %s", p.describe(t)).
			WithHelp("only types and constructors start with an upper-case letter")
		if name := string(unicode.ToLower(first)) + rest; isName(name, scan.LowerToken) {
			d.Help += ": write `" + name + "`" + p.andElsewhere(i)
		}
		return d, true
	}
	return ast.Diagnostic{}, false
}

// capitalised reports that tokens[i] should have been a name like the one given.
func (p *Parser) capitalised(i int, name string) ast.Diagnostic {
	t := p.tokens[i]
	d := ast.SyntaxError(t.Span, "expected a capitalised name, found %s", p.describe(t)).
		WithHelp("types and constructors start with an upper-case letter")
	inType := p.tokens[0].Word() == "type"
	hasBar := slices.ContainsFunc(p.tokens[i:], func(t scan.Terminal) bool { return t.Word() == "|" })
	switch {
	case inType && p.tokens[i-1].Word() == "=" && !hasBar:
		// "type Id = int" does not ask for a constructor called Int.
		d.Help = "`type` lists constructors, which start with an upper-case letter; `alias` names any other type"
	case !isName(name, scan.UpperToken) || i == 1 && slices.Contains(builtinTypes, name):
	case slices.ContainsFunc(p.tokens, func(t scan.Terminal) bool { return p.text(t) == name }): // it would capture that one
	default:
		// Left as it is, another use would become a type variable.
		elsewhere := p.andElsewhere(i)
		d.Help += ": `" + name + "`" + elsewhere
		if elsewhere == "" {
			d = d.WithFix("Write `"+name+"`", t.Span, name)
		}
	}
	return d
}

var builtinTypes = []string{"Unit", "Int", "Bool", "String", "List", "ChanRef", "ActorRef"}

// andElsewhere goes on from advice to rename tokens[i], if the declaration has that name again.
func (p *Parser) andElsewhere(i int) string {
	for at, t := range p.tokens {
		if at != i && p.text(t) == p.text(p.tokens[i]) {
			return ", here and where it is used"
		}
	}
	return ""
}

// isName reports whether text is one name of the given kind.
func isName(text string, kind scan.TokenKind) bool {
	tokens := scan.Tokens(text)
	return len(tokens) == 1 && tokens[0].Kind == kind
}
