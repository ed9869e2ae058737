package trace

import (
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
)

// latexFormat writes a whole document, with configurations in the paper's notation.
// It needs no package, so that its macros and any of its steps can be pasted elsewhere.
type latexFormat struct{}

const latexPreamble = `\documentclass{article}
\setlength{\textwidth}{16.5cm} \setlength{\oddsidemargin}{0cm}
\setlength{\textheight}{23cm} \setlength{\topmargin}{-1.5cm}

\newcommand{\mkeyword}[1]{\textbf{\textsf{#1}}}
\newcommand{\mname}[1]{\textit{#1}}
\newcommand{\mlabel}[1]{\textsf{#1}}
\newcommand{\mstring}[1]{\texttt{#1}}
% \mline{indentation}{text} is a line of a configuration, and \mstep{rule} comes before one.
\newcommand{\mline}[2]{\par\noindent\hangindent=\dimexpr 0.5em*(#1+8)\relax\hspace*{\dimexpr 0.5em*(#1+4)\relax}#2\par}
\newcommand{\mstep}[1]{\par\medskip\pagebreak[2]\noindent$\longrightarrow$ \textsc{#1}\par\nopagebreak}
\newcommand{\mnote}[1]{\par\smallskip\noindent#1\par}

\begin{document}
\raggedright\frenchspacing
`

const latexWidth = 80

func (latexFormat) begin(s *step.State) string { return latexPreamble + "\n" + latex(s) }

func (latexFormat) step(e entry) string {
	rules := string(e.Rule)
	if e.skipped > 0 {
		rules += fmt.Sprintf(", LiftM$^{%d}$", e.skipped)
	}
	return fmt.Sprintf("\n\\mstep{%s}\n%s", rules, latex(e.state))
}

func (latexFormat) end(notes []string, _ string) string {
	text := "\n\\medskip\n"
	for _, note := range notes {
		text += `\mnote{`
		for i, part := range strings.Split(note, "`") {
			if i%2 == 1 {
				text += latexCode(part)
			} else {
				text += latexText(part)
			}
		}
		text += "}\n"
	}
	return text + "\\end{document}\n"
}

// latex writes (νa)…(M ∥ … ∥ a(V)), or (νa)…(⟨a, M, V⟩ ∥ …).
func latex(s *step.State) string {
	var leaves []string
	var names strings.Builder
	restricted := func(name *syntax.Ident, bound ...string) string {
		if len(bound) > 0 {
			names.WriteString(`($\nu$` + latexCode(strings.Join(bound, " ")) + ")\\allowbreak%\n")
		}
		return latexCode(name.Name)
	}
	for i, leaf := range s.Leaves {
		switch leaf := leaf.(type) {
		case *syntax.Thread:
			leaves = append(leaves, latexTerm(leaf.Body, 2))
		case *syntax.Actor:
			leaves = append(leaves, `$\langle$`+restricted(leaf.Name, leaf.Name.Name)+", "+latexTerm(leaf.Body, 4)+", "+latexValues(leaf.Values)+`$\rangle$`)
		case *syntax.Buffer:
			leaves = append(leaves, restricted(leaf.Name, s.Binder(i)...)+latexMarks(leaf)+"("+latexValues(leaf.Values)+")")
		default:
			panic(fmt.Sprintf("trace: no LaTeX for %T", leaf))
		}
	}
	body := `\mline{0}{\phantom{$\parallel$} ` + strings.Join(leaves, "}\n"+`\mline{0}{$\parallel$ `)
	if names.Len() == 0 {
		return body + "}\n"
	}
	return `\mline{-2}{` + names.String() + "(}\\nopagebreak\n" + body + ")}\n"
}

// latexMarks writes a buffer's capacity as a superscript, with a dagger if it is closed.
func latexMarks(b *syntax.Buffer) string {
	marks := ""
	if b.Capacity != nil {
		marks = syntax.PrintNode(b.Capacity, oneLine)
	}
	if b.Closed {
		marks += `\dagger`
	}
	if marks == "" {
		return ""
	}
	return "$^{" + marks + "}$"
}

func latexValues(values []syntax.Expr) string {
	if len(values) == 0 {
		return `$\epsilon$`
	}
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = latexTerm(v, 4)
	}
	return strings.Join(texts, " $\\cdot$\n")
}

// latexTerm writes a term inside an \mline. If it has several lines it begins more of them.
func latexTerm(m syntax.Expr, margin int) string {
	var text strings.Builder
	for i, line := range strings.Split(syntax.PrintNode(m, latexWidth), "\n") {
		code := strings.TrimLeft(line, " ")
		if i > 0 {
			fmt.Fprintf(&text, "}\n\\mline{%d}{", margin+min(len(line)-len(code), latexWidth/2))
		}
		text.WriteString(latexCode(code))
	}
	return text.String()
}

var latexSymbols = map[string]string{
	"fun": `$\lambda$`, "mu": `$\mu$`, "->": `$\to$`, "<=": `$\Leftarrow$`, ">=": `$\geq$`, "!=": `$\neq$`,
	"<": `$<$`, ">": `$>$`, "*": `$\times$`, "+": `$+$`, "-": `$-$`, "|": `$\mid$`, "||": `$\vee$`, "&&": `$\wedge$`,
	"{": `$\{$`, "}": `$\}$`, "-{": `$-\{$`, "}->": `$\}\!\to$`, "++": `$+\!\!+$`, "⟨": `$\langle$`, "⟩": `$\rangle$`,
}

// latexCode typesets one line of source.
func latexCode(line string) string {
	var text strings.Builder
	end, inLetPattern := 0, false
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
		switch symbol, ok := latexSymbols[word]; {
		case word == "<=" && !inLetPattern:
			text.WriteString(`$\leq$`)
		case ok:
			text.WriteString(symbol)
		case token.Kind == syntax.KeywordToken || isArmWord(line, tokens, i):
			text.WriteString(`\mkeyword{` + word + "}")
		case token.Kind == syntax.LowerToken:
			text.WriteString(`\mname{` + latexText(word) + "}")
		case token.Kind == syntax.UpperToken:
			text.WriteString(`\mlabel{` + latexText(word) + "}")
		case token.Kind == syntax.StringToken:
			text.WriteString(`\mstring{` + strings.ReplaceAll(latexText(word), " ", `\ `) + "}")
		default:
			text.WriteString(latexText(word))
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
		return startsOperand && (word(i-1) == "|" || word(i-1) == "{" && i > 1 && (word(i-2) == "choose" || word(i-2) == "receive"))
	case "as":
		return startsOperand && i > 2 && word(i-2) == "take" && (word(i-3) == "|" || word(i-3) == "{")
	}
	return false
}

var greekNames = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi
	o pi rho varsigma sigma tau upsilon phi chi psi omega`)

// latexText makes any text safe. What TeX's standard fonts lack is written as its code point.
func latexText(plain string) string {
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
		case r == '…':
			text.WriteString(`\dots{}`)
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
