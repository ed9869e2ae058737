// Package latex typesets source code and plain text, for documents that need no LaTeX package.
package latex

import (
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

// TeX reads lines of limited length, so long ones are broken by an empty comment.
const (
	tokensPerLine     = 20
	charactersPerLine = 200
)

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
		if (i+1)%tokensPerLine == 0 {
			text.WriteString("%\n")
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
		switch word {
		case "let":
			inLetPattern = true
		case "=", "<=":
			inLetPattern = false
		}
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
