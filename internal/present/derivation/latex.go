package derivation

import (
	"strings"

	"github.com/metaphor/metaphor/internal/present/latex"
)

const latexPreamble = latex.Preamble + `% \mrule{name}{premises}{conclusion} is a rule. Rows of premises, and lines of a conclusion, end in \\.
\newcommand{\mrule}[3]{\begin{tabular}[b]{@{}c@{}}#2\\\hline\rule{0pt}{2.5ex}#3\end{tabular}%
  \,\raisebox{2.1ex}{\scriptsize\textsc{#1}}}
\newcommand{\mpart}[2]{\par\bigskip\noindent#1\par\nopagebreak{\centering#2\par}\nopagebreak\smallskip}
\newcommand{\mnote}[1]{\par\noindent\hangindent=2em #1\par}

\begin{document}
\small\raggedright\frenchspacing
`

// latexColumns is how many characters of code fit across the page, with some to spare for wide letters.
const latexColumns = 104

// LaTeX returns a whole document.
func (d *Derivation) LaTeX() string {
	var text strings.Builder
	text.WriteString(latexPreamble)
	for _, part := range d.Split(latexColumns) {
		text.WriteString("\n\\mpart{" + latexName(part) + ":}{%\n" + part.Figure.latex() + "}\n")
		for _, definition := range part.Where {
			text.WriteString(`\mnote{where ` + latex.Code(definition) + "}\n")
		}
		for _, message := range part.Errors {
			text.WriteString(`\mnote{\textbf{Fails:} ` + latex.Prose(message) + "}\n")
		}
	}
	text.WriteString("\n\\bigskip\n")
	for _, global := range d.Globals {
		text.WriteString(`\mnote{$\Gamma$ has ` + latex.Code(global) + "}\n")
	}
	text.WriteString("\\end{document}\n")
	return text.String()
}

func latexName(part *Part) string {
	return `$\mathcal{D}$` + latex.Text(strings.TrimPrefix(part.Name, "D"))
}

func (f *Figure) latex() string {
	if f.Reference != nil {
		return latexName(f.Reference)
	}
	var rows, conclusion []string
	for _, row := range f.Rows {
		var premises []string
		for _, premise := range row {
			premises = append(premises, premise.latex())
		}
		rows = append(rows, strings.Join(premises, "\\quad\n"))
	}
	for _, line := range f.Conclusion {
		conclusion = append(conclusion, "{"+latex.Code(line)+"}")
	}
	name := f.Rule
	if len(f.Errors) > 0 {
		name += ` \textbf{fails}`
	}
	return `\mrule{` + name + "}{%\n" + strings.Join(rows, "\\\\[1ex]\n") + "}{%\n" + strings.Join(conclusion, "\\\\\n") + "}"
}
