package syntax

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax/internal/cst"
)

// understand recognises the errors whose repair is no guess, so that those after them can be reported too.
func (p *chunkParser) understand(i int) (Diagnostic, repair, bool) {
	for _, recognize := range []func(int) (Diagnostic, repair, bool){
		p.anonymousVariant, p.missingIn, p.bang, p.commaBetweenOperands, p.preposition, p.takingArrow,
		p.foreignChoice, p.recursiveProtocol,
	} {
		if d, fix, ok := recognize(i); ok {
			return d, fix, true
		}
	}
	return Diagnostic{}, repair{}, false
}

// knownMistake recognises the errors that deserve a message of their own.
func (p *chunkParser) knownMistake(i int, fix repair) (Diagnostic, bool) {
	for _, recognize := range []func(int, repair) (Diagnostic, bool){
		p.missingDef, p.wrongOffer, p.foreignForm, p.wrongOfferHead, p.wrongPatternHead, p.strayAfter,
		p.wrongSeparator, p.reservedName, p.wrongOperandCount, p.missingSeparator,
		p.missingParentheses, p.wrongCase,
	} {
		if d, ok := recognize(i, fix); ok {
			return d, true
		}
	}
	return Diagnostic{}, false
}

// missingDef finds a declaration without its keyword, which reads as more of the one before.
func (p *chunkParser) missingDef(i int, _ repair) (Diagnostic, bool) {
	at := i
	for at > max(i-40, 0) && !p.startsLine(at) {
		at--
	}
	first := p.tokens[at]
	if !p.startsLine(at) || p.indentation(at) > 0 || !p.acceptsEnd(p.before[at]) || first.Kind == SymbolToken {
		return Diagnostic{}, false
	}
	// In a body that is not indented at all, the margin says nothing.
	between := func(from int) int { return lineBreaks(p.chunk.Text[p.tokens[from].End:first.Start]) }
	if p.indentation(at-1) == 0 && between(at-1) == 1 && between(0) > 1 {
		return Diagnostic{}, false
	}
	return p.notADeclaration(at), true
}

// reservedName finds a keyword that is used as a name.
func (p *chunkParser) reservedName(i int, fix repair) (Diagnostic, bool) {
	t := p.tokens[i]
	s := p.before[i]
	if t.Kind != KeywordToken || !p.accepts(s, "lower") {
		return Diagnostic{}, false
	}
	name := p.text(t)
	if !reserved[name] {
		if after := p.tokens[i+1]; !p.acceptsOperand(s) && (after.Start == t.End || after.word() == "=") {
			return syntaxError(t.Span, "a name cannot start with `%s`, which means `%s`", name, ASCII(name)), true
		}
		return Diagnostic{}, false
	}
	// In a binding place the word was surely meant as a name; in an expression, only if that cures it.
	asName := p.reach(repair{at: i, drop: 1, insert: []string{"lower"}}, i+horizon)
	followsName := []string{"=", "(", ")", ",", ":", "->", "<=", "::", "]", "in", "when", "."}
	binding := !p.acceptsOperand(s) && asName > i+1 && !p.startsLine(i) && slices.Contains(followsName, p.tokens[i+1].word())
	if t.symbol != invalidSymbol && (!binding || asName < p.reach(fix, i+horizon) && fix.certain) {
		return Diagnostic{}, false
	}
	return syntaxError(t.Span, "expected a name, but `%s` is a reserved word", name).
		withHelp("write another name, such as `" + name + "'` or `my" + strings.ToUpper(name[:1]) + name[1:] + "`"), true
}

// operandForms shows how to write each keyword that takes two operands.
var operandForms = map[string]string{
	"send": "send message actor", "give": "give value channel", "choose": "choose channel channel",
}

// wrongOperandCount finds too few or too many operands after a keyword that takes two.
func (p *chunkParser) wrongOperandCount(i int, _ repair) (Diagnostic, bool) {
	t := p.tokens[i]
	s := p.before[i]
	keyword, ok := p.nearest(s, slices.Collect(maps.Keys(operandForms))...)
	if !ok || keyword.token < 0 || needsParentheses[t.word()] && !p.startsLine(i) {
		return Diagnostic{}, false
	}
	word := words[keyword.symbol]
	whole := Span{p.tokens[keyword.token].Start, p.tokens[i-1].End}
	form := "write `" + operandForms[word] + "`"
	switch {
	case p.wantsOperand(s):
		if p.tokens[keyword.token+1].preferred == callParen || t.word() == "," {
			form += ", with a space between the two and no comma"
		}
		return syntaxError(whole, "expected two operands after `%s`", word).withHelp(form), true
	case !p.startsLine(i) && (atomWords[t.word()] && t.word() != "receive" || t.word() == "(" || t.word() == "["):
		return syntaxError(t.Span, "expected two operands after `%s`, and this is a third", word).
			withHelp(form + ". An operand of several words needs parentheses, and a call has no space before its `(`.\n" +
				"If something new starts here, " + separatorAdvice(p.separatorsAt(i))), true
	}
	return Diagnostic{}, false
}

// missingParentheses finds an operand that starts with a word such as "let" or "fun".
func (p *chunkParser) missingParentheses(i int, fix repair) (Diagnostic, bool) {
	t := p.tokens[i]
	s := p.before[i]
	if !needsParentheses[t.word()] || !p.acceptsOperand(s) {
		return Diagnostic{}, false
	}
	lacksOther := fix.certain && fix.drop == 0 && !fix.inserts("(") && !fix.inserts(";") && !fix.inserts(",")
	if !p.wantsOperand(s) && (p.startsLine(i) || lacksOther) {
		return Diagnostic{}, false
	}
	d := syntaxError(t.Span, "expected `(` before `%s`, which is an operand here", p.text(t)).
		withHelp("put it in parentheses: `(" + p.text(t) + " …)`")
	if !p.wantsOperand(s) {
		separators := p.separatorsAt(i)
		d.Message = "expected `" + strings.Join(separators, "`, `") + "` or `(` before `" + p.text(t) + "`"
		d.Help = separatorAdvice(separators) + ", or parentheses around an argument: `(" + p.text(t) + " …)`"
	}
	return p.withSemicolonFix(d, i, fix), true
}

// wrongCase finds a capitalised name where a lower-case one belongs, or the reverse.
func (p *chunkParser) wrongCase(i int, fix repair) (Diagnostic, bool) {
	t := p.tokens[i]
	if fix.at != i || fix.drop != 1 || t.symbol == cst.End {
		return Diagnostic{}, false
	}
	first, size := utf8.DecodeRuneInString(p.text(t))
	rest := p.text(t)[size:]
	switch {
	case t.Kind == LowerToken && fix.inserts("upper") && unicode.IsLower(first):
		return p.capitalised(i, string(unicode.ToUpper(first))+rest), true
	case t.Kind == UpperToken && fix.inserts("lower"):
		d := syntaxError(t.Span, "expected a lower-case name, found %s", p.describe(t)).
			withHelp("only types and constructors start with an upper-case letter")
		if name := string(unicode.ToLower(first)) + rest; isName(name, LowerToken) {
			d.Help += ": write `" + name + "`" + p.andElsewhere(i)
		}
		return d, true
	}
	return Diagnostic{}, false
}

// capitalised reports that tokens[i] should have been a name like the one given.
func (p *chunkParser) capitalised(i int, name string) Diagnostic {
	t := p.tokens[i]
	d := syntaxError(t.Span, "expected a capitalised name, found %s", p.describe(t)).
		withHelp("types and constructors start with an upper-case letter")
	inType := p.tokens[0].word() == "type"
	hasBar := slices.ContainsFunc(p.tokens[i:], func(t token) bool { return t.word() == "|" })
	switch {
	case inType && p.tokens[i-1].word() == "=" && !hasBar:
		// "type Id = int" does not ask for a constructor called Int.
		d.Help = "`type` lists constructors, which start with an upper-case letter; `alias` names any other type"
	case !isName(name, UpperToken) || i == 1 && slices.Contains(builtinTypes, name):
	case slices.ContainsFunc(p.tokens, func(t token) bool { return p.text(t) == name }): // it would capture that one
	default:
		// Left as it is, another use would become a type variable.
		elsewhere := p.andElsewhere(i)
		d.Help += ": `" + name + "`" + elsewhere
		if elsewhere == "" {
			d = d.withFix("Write `"+name+"`", t.Span, name)
		}
	}
	return d
}

var builtinTypes = []string{"Unit", "Int", "Bool", "String", "List", "ChanRef", "ActorRef"}

// andElsewhere goes on from advice to rename tokens[i], if the declaration has that name again.
func (p *chunkParser) andElsewhere(i int) string {
	for at, t := range p.tokens {
		if at != i && p.text(t) == p.text(p.tokens[i]) {
			return ", here and where it is used"
		}
	}
	return ""
}

// isName reports whether text is one name of the given kind.
func isName(text string, kind TokenKind) bool {
	tokens := Tokens(text)
	return len(tokens) == 1 && tokens[0].Kind == kind
}
