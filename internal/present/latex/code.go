// Package latex typesets source code and plain text, for documents that need no LaTeX package.
package latex

import (
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// Preamble begins a document, and defines the macros that [Code] writes.
const Preamble = `\documentclass{article}
\setlength{\textwidth}{16.5cm} \setlength{\oddsidemargin}{0cm}
\setlength{\textheight}{23cm} \setlength{\topmargin}{-1.5cm}

\newcommand{\mkeyword}[1]{\textbf{\textsf{#1}}}
\newcommand{\mname}[1]{\textit{#1}}
\newcommand{\mlabel}[1]{\textsf{#1}}
\newcommand{\mstring}[1]{\texttt{#1}}
`

var symbols = map[string]string{
	"fun": `$\lambda$`, "mu": `$\mu$`, "->": `$\to$`, "<=": `$\Leftarrow$`, ">=": `$\geq$`, "!=": `$\neq$`,
	"<": `$<$`, ">": `$>$`, "*": `$\times$`, "+": `$+$`, "-": `$-$`, "|": `$\mid$`, "||": `$\vee$`, "&&": `$\wedge$`,
	"{": `$\{$`, "}": `$\}$`, "-{": `$-\{$`, "}->": `$\}\!\to$`, "++": `$+\!\!+$`, "⟨": `$\langle$`, "⟩": `$\rangle$`,
}

// Code typesets one line of source.
func Code(line string) string {
	var text strings.Builder
	end := 0              // of the token before
	inLetPattern := false // where "<=" is the arrow of a let
	tokens := syntax.Tokens(line)
	for i, token := range tokens {
		if token.Start > end {
			text.WriteString(" ")
		}
		if i%20 == 19 {
			text.WriteString("%\n") // TeX reads lines of limited length
		}
		end = token.End
		word := syntax.ASCII(line[token.Start:token.End])
		symbol, isSymbol := symbols[word]
		switch {
		case word == "<=" && !inLetPattern:
			text.WriteString(`$\leq$`)
		case isSymbol:
			text.WriteString(symbol)
		case token.Kind == syntax.KeywordToken || isArmWord(line, tokens, i):
			text.WriteString(`\mkeyword{` + word + "}")
		case token.Kind == syntax.LowerToken:
			text.WriteString(`\mname{` + Text(word) + "}")
		case token.Kind == syntax.UpperToken:
			text.WriteString(`\mlabel{` + Text(word) + "}")
		case token.Kind == syntax.StringToken:
			text.WriteString(`\mstring{` + strings.ReplaceAll(Text(word), " ", `\ `) + "}")
		default:
			text.WriteString(Text(word))
		}
		inLetPattern = word == "let" || inLetPattern && word != "=" && word != "<="
	}
	return text.String()
}

// isArmWord reports whether a token is an "as", "closed" or "after" in the head of an arm.
// It sees one line only, so it goes by the tokens on either side.
func isArmWord(line string, tokens []syntax.Token, i int) bool {
	word := func(i int) string { return line[tokens[i].Start:tokens[i].End] }
	if i == 0 || i+1 == len(tokens) {
		return false
	}
	startsOperand := slices.Contains([]syntax.TokenKind{syntax.LowerToken, syntax.IntToken}, tokens[i+1].Kind) ||
		word(i+1) == "(" || word(i+1) == "_"
	switch word(i) {
	case "closed", "after":
		isFirstArm := word(i-1) == "{" && i > 1 && (word(i-2) == "choose" || word(i-2) == "receive")
		return startsOperand && (word(i-1) == "|" || isFirstArm)
	case "as":
		return startsOperand && i > 2 && word(i-2) == "take" && (word(i-3) == "|" || word(i-3) == "{")
	}
	return false
}

// signs are the characters of judgements.
var signs = map[rune]string{
	'…': `\dots{}`, 'Γ': `$\Gamma$`, '⊢': `$\vdash$`, 'ₚ': `$_{\mathsf{P}}$`, '▷': `$\triangleright$`, '∀': `$\forall$`,
}

var greekNames = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi
	o pi rho varsigma sigma tau upsilon phi chi psi omega`)

// Text makes any text safe. What TeX's standard fonts lack is written as its code point.
func Text(plain string) string {
	var text strings.Builder
	for i, r := range []rune(plain) {
		if i%200 == 199 {
			text.WriteString("%\n{}")
		}
		switch {
		case r == '_':
			text.WriteString(`\_`)
		case strings.ContainsRune(`\{}$&#^~%"<>|`+"`", r):
			fmt.Fprintf(&text, `\texttt{\symbol{%d}}`, r)
		case r == '-' || r == '\'':
			text.WriteString(string(r) + "{}") // no ligatures
		case ' ' <= r && r <= '~' || 'À' <= r && r <= 'ÿ' && !strings.ContainsRune("Ð×Þð÷þ", r):
			text.WriteRune(r)
		case signs[r] != "":
			text.WriteString(signs[r])
		case '₀' <= r && r <= '₉':
			fmt.Fprintf(&text, "$_%d$", r-'₀')
		case r == 'ο':
			text.WriteString("o")
		case 'α' <= r && r <= 'ω':
			text.WriteString(`$\` + greekNames[r-'α'] + "$")
		default:
			fmt.Fprintf(&text, "[U+%04X]", r)
		}
	}
	return text.String()
}

// Prose typesets a sentence that has code between backquotes.
func Prose(sentence string) string {
	var text strings.Builder
	for i, part := range strings.Split(sentence, "`") {
		if i%2 == 1 {
			text.WriteString(Code(part))
		} else {
			text.WriteString(Text(part))
		}
	}
	return text.String()
}
