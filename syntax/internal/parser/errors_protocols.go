package parser

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

const protocolAdvice = "each step ends in `.` and what follows, and the last in `. end`: `!Int. ?Bool. end`"

// wantsContinuation reports whether the "." of a step or a branch has just been read.
func (p *Parser) wantsContinuation(s stack) bool {
	return p.accepts(s, "!") && p.accepts(s, "lower") && !p.accepts(s, "mu")
}

// protocolHabit advises on an error at tokens[i] that is inside a protocol.
func (p *Parser) protocolHabit(i int) string {
	s := p.before[i]
	word := p.tokens[i].Word()
	if p.wantsContinuation(s) {
		return protocolAdvice
	}
	if dotted := p.feed(s, scan.Symbols["."], -1); dotted == rejected || !p.wantsContinuation(dotted) {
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

// choiceSigns has ours for the signs that papers on session types put before a choice.
var choiceSigns = map[string]string{"⊕": "!", "+": "!", "&": "?"}

const choiceAdvice = "`!{ … }` picks a branch, and `?{ … }` offers them all. A branch is a capitalised label, `.` and what follows,\n" +
	"and `|` stands between two: `!{ Buy(String). Shop | Leave. end }`"

// foreignChoice rewrites "⊕{A: S, B: T}", "&{…}" and "+{…}", and such branches after our own signs.
func (p *Parser) foreignChoice(i int) (ast.Diagnostic, repair, bool) {
	t := p.tokens[i]
	start := i
	var d ast.Diagnostic
	ours := choiceSigns[p.text(t)]
	arms := p.armsOf(p.before[i])
	switch {
	case ours != "" && p.tokens[i+1].Word() == "{" && p.accepts(p.before[i], "!"):
		d = ast.SyntaxError(t.Span, "there is no `%s{ … }`: write `%s{ … }`", p.text(t), ours)
	case (arms == "!" || arms == "hole") && p.openerAt(i) > 0 && p.accepts(p.before[p.openerAt(i)-1], "!") && p.startsForeignBranch(i):
		start = p.openerAt(i) - 1
		d = ast.SyntaxError(t.Span, "expected a branch such as `Label. end`, found %s", p.describe(t))
	default:
		return ast.Diagnostic{}, repair{}, false
	}
	d.Help = choiceAdvice
	end := p.groupEnd(start + 1)
	fix, edits := p.respellChoices(phrase{start, end})
	if p.reach(fix, end) < end {
		return d, repair{at: start, drop: end - start, insert: []string{"!", "upper", ".", "lower"}}, true
	}
	d.Fixes = []ast.Fix{{Title: "Write it in Metaphor's notation", Edits: edits}}
	return d, fix, true
}

// startsForeignBranch reports whether tokens[i] is the ":" after a label, or the label before one.
func (p *Parser) startsForeignBranch(i int) bool {
	return p.tokens[i].Word() == ":" || p.tokens[i].Kind == scan.LowerToken && p.tokens[i+1].Word() == ":"
}

// respellChoices respells a choice and those inside it, as tokens and as text.
func (p *Parser) respellChoices(choice phrase) (repair, []ast.Edit) {
	fix := repair{at: choice.from, drop: choice.to - choice.from}
	var edits []ast.Edit
	parentheses := []int{0} // for each open brace, how many are open inside it
	for at := choice.from; at < choice.to; at++ {
		t := p.tokens[at]
		next := p.tokens[at+1].Word()
		top := len(parentheses) - 1
		word := t.Word()
		text := p.text(t)
		switch {
		case word == "{":
			parentheses = append(parentheses, 0)
		case word == "}":
			parentheses = parentheses[:max(top, 1)]
		case word == "(":
			parentheses[top]++
		case word == ")":
			parentheses[top]--
		case next == "{" && choiceSigns[text] == "!":
			word = "!"
			text = "!"
		case next == "{" && choiceSigns[text] == "?":
			word = "hole"
			text = "?"
		case word == ":":
			word = "."
			text = "."
		case word == "," && parentheses[top] == 0:
			word = "|"
			text = " |"
		case word == "lower" && next == ":" && isName(capitalise(text), scan.UpperToken):
			word = "upper"
			text = capitalise(text)
		}
		if text != p.text(t) {
			edits = append(edits, ast.Edit{Span: t.Span, Text: text})
			t = scan.Terminal{Token: t.Token, Symbol: scan.Symbols[word]}
		}
		fix.tokens = append(fix.tokens, t)
	}
	return fix, edits
}

func capitalise(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	return string(unicode.ToUpper(first)) + name[size:]
}

// recursiveProtocol rewrites "type P = mu X. !Int. X", and explains a "mu" further inside a protocol.
func (p *Parser) recursiveProtocol(i int) (ast.Diagnostic, repair, bool) {
	t := p.tokens[i]
	if t.Word() != "mu" && t.Word() != "rec" || i+4 >= len(p.tokens) || !p.accepts(p.before[i], "!") {
		return ast.Diagnostic{}, repair{}, false
	}
	variable := p.tokens[i+1]
	first := p.text(p.tokens[i+3])
	isProtocol := first == "!" || first == "?" || choiceSigns[first] != ""
	if variable.Kind != scan.UpperToken && variable.Kind != scan.LowerToken || p.tokens[i+2].Word() != "." || !isProtocol {
		return ast.Diagnostic{}, repair{}, false
	}
	skip := repair{at: i, drop: 3}
	d := ast.SyntaxError(t.Span, "a protocol has no `%s`: it repeats by using the name of its `type`", p.text(t)).
		WithHelp("declare the part that repeats, as in `type Stream = !Int. Stream`, and write its name here")
	if p.tokens[0].Word() != "type" || p.tokens[i-1].Word() != "=" {
		return d, skip, true
	}
	name := p.source(phrase{1, i - 1})
	d.Help = "leave out `" + p.source(phrase{i, i + 3}) + "`, and write `" + name + "` for each `" + p.text(variable) + "`"
	edits := []ast.Edit{{Span: ast.Span{Start: t.Start, End: p.tokens[i+3].Start}, Text: ""}}
	for _, use := range p.tokens[i+3:] {
		text := p.text(use)
		if use.Word() == "mu" || use.Word() == "rec" { // it may bind the same variable again
			return d, skip, true
		}
		// In "!a.X" the variable is read as part of a qualified name.
		if text == p.text(variable) || strings.HasSuffix(text, "."+p.text(variable)) {
			edits = append(edits, ast.Edit{Span: ast.Span{Start: use.End - len(p.text(variable)), End: use.End}, Text: name})
		}
	}
	if p.commentsIn(phrase{i, i + 4}) == 0 {
		d.Fixes = []ast.Fix{{Title: "Repeat by the name `" + name + "`", Edits: edits}}
	}
	return d, skip, true
}
