package trace

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/internal/present/latex"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
)

// latexFormat writes a whole document, with configurations in the paper's notation.
// It needs no package, so that its macros and any of its steps can be pasted elsewhere.
type latexFormat struct{}

const latexPreamble = latex.Preamble + `% \mline{indentation}{text} is a line of a configuration, and \mstep{rule} comes before one.
\newcommand{\mline}[2]{\par\noindent\hangindent=\dimexpr 0.5em*(#1+8)\relax\hspace*{\dimexpr 0.5em*(#1+4)\relax}#2\par}
\newcommand{\mstep}[1]{\par\medskip\pagebreak[2]\noindent$\longrightarrow$ \textsc{#1}\par\nopagebreak}
\newcommand{\mnote}[1]{\par\smallskip\noindent#1\par}
`

const latexOpening = `
\begin{document}
\raggedright\frenchspacing
`

const latexWidth = 80

func (latexFormat) begin(s *step.State, target *companion) string {
	if target != nil {
		return latexPreamble + latexBesideMacro + latexOpening + target.latexStart(s)
	}
	return latexPreamble + latexOpening + "\n" + latexState(s, latexWidth)
}

func (latexFormat) step(e entry) string {
	rules := string(e.Rule)
	if e.skipped > 0 {
		rules += ", LiftM" + latexPower(e.skipped)
	}
	heading := `\mstep{` + rules + "}\n"
	if e.target != nil {
		return e.target.latexStep(heading, e.state)
	}
	return "\n" + heading + latexState(e.state, latexWidth)
}

func (latexFormat) end(notes []string, _ string) string {
	text := "\n\\medskip\n"
	for _, note := range notes {
		text += latexNote(note)
	}
	return text + "\\end{document}\n"
}

// latexState writes (νa)…(M ∥ … ∥ a(V)), or (νa)…(⟨a, M, V⟩ ∥ …).
func latexState(s *step.State, width int) string {
	var leaves []string
	var names strings.Builder
	restricted := func(name *syntax.Ident, bound ...string) string {
		if len(bound) > 0 {
			names.WriteString(`($\nu$` + latex.Code(strings.Join(bound, " ")) + ")\\allowbreak%\n")
		}
		return latex.Code(name.Name)
	}
	for i, leaf := range s.Leaves {
		switch leaf := leaf.(type) {
		case *syntax.Thread:
			leaves = append(leaves, latexTerm(leaf.Body, 2, width))
		case *syntax.Actor:
			parts := []string{restricted(leaf.Name, leaf.Name.Name), latexTerm(leaf.Body, 4, width), latexValues(leaf.Values, width)}
			leaves = append(leaves, `$\langle$`+strings.Join(parts, ", ")+`$\rangle$`)
		case *syntax.Buffer:
			leaves = append(leaves, restricted(leaf.Name, s.Binder(i)...)+latexMarks(leaf)+"("+latexValues(leaf.Values, width)+")")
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

func latexValues(values []syntax.Expr, width int) string {
	if len(values) == 0 {
		return `$\epsilon$`
	}
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = latexTerm(v, 4, width)
	}
	return strings.Join(texts, " $\\cdot$\n")
}

// latexTerm writes a term inside an \mline. If it has several lines it begins more of them.
func latexTerm(m syntax.Expr, margin, width int) string {
	var text strings.Builder
	for i, line := range strings.Split(syntax.PrintNode(m, width), "\n") {
		code := strings.TrimLeft(line, " ")
		if i > 0 {
			fmt.Fprintf(&text, "}\n\\mline{%d}{", margin+min(len(line)-len(code), width/2))
		}
		text.WriteString(latex.Code(code))
	}
	return text.String()
}
