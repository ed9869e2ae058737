package trace

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/internal/present/latex"
	"github.com/metaphor/metaphor/internal/run/step"
)

// This file typesets a run with its translation beside it.

const latexBesideMacro = `% \mbeside{source}{target} sets a state beside its translation.
\newcommand{\mside}[1]{\begin{minipage}[t]{0.48\linewidth}\raggedright\small#1\end{minipage}}
\newcommand{\mbeside}[2]{\par\bigskip\noindent\mside{#1}\hfill\vrule\hfill\mside{#2}\par}
`

const (
	latexSideWidth = 44
	// latexSideLines is how tall a side may be. A page cannot break within one.
	latexSideLines = 36
)

// latexBeside sets two states side by side under their headings, or one after the other if they are too tall.
func latexBeside(leftHeading string, left *step.State, rightHeading string, right *step.State, footing string) string {
	height := func(heading string, s *step.State) int {
		text := heading + s.Layout(latexSideWidth)
		return max(strings.Count(text, "\n"), 2*len(text)/latexSideWidth)
	}
	if max(height(leftHeading, left), height(rightHeading+footing, right)) > latexSideLines {
		return "\n" + leftHeading + latexState(left, latexWidth) + rightHeading + latexState(right, latexWidth) + footing
	}
	return fmt.Sprintf("\n\\mbeside{%%\n%s%s}{%%\n%s%s%s}\n",
		leftHeading, latexState(left, latexSideWidth), rightHeading, latexState(right, latexSideWidth), footing)
}

func (c *companion) latexStart(source *step.State) string {
	preface := ""
	if c.preface != "" {
		preface = latexNote(c.preface)
	}
	return preface + latexBeside(latexNote("The source"), source, latexNote("Its translation to "+string(c.to)), c.Reached, "")
}

func (c *companion) latexStep(heading string, source *step.State) string {
	rules := latexNote("No step")
	if len(c.Steps) > 0 {
		rules = `\mstep{` + strings.Join(c.rules(latexPower), ",\n") + "}\n"
	}
	footing := ""
	if !c.Matches || len(c.Renamed) > 0 {
		footing = latexNote(c.verdict())
	}
	return latexBeside(heading, source, rules, c.Reached, footing)
}

func latexPower(count int) string { return fmt.Sprintf("$^{%d}$", count) }

func latexNote(note string) string { return `\mnote{` + latex.Prose(note) + "}\n" }
