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
	latexSideLines = 54
)

// latexBeside sets a state and the target's side by side under their headings, or one after the other if they are too tall.
func (c *companion) latexBeside(heading string, source *step.State, targetHeading, footing string) string {
	tallest := max(sideHeight(source.Layout(latexSideWidth)), sideHeight(targetHeading+c.Reached.Layout(latexSideWidth)+footing))
	if tallest > latexSideLines {
		return "\n" + heading + latexState(source, latexWidth) +
			latexNote("In "+string(c.to)+":") + targetHeading + latexState(c.Reached, latexWidth) + footing
	}
	return fmt.Sprintf("\n\\mbeside{%%\n%s%s}{%%\n%s%s%s}\n",
		heading, latexState(source, latexSideWidth), targetHeading, latexState(c.Reached, latexSideWidth), footing)
}

// sideHeight is about how many lines some text takes on one side, and errs towards more.
func sideHeight(text string) (lines int) {
	for line := range strings.Lines(text) {
		lines += 1 + len(line)/(latexSideWidth+2)
	}
	return lines
}

func (c *companion) latexStart(source *step.State) string {
	preface := ""
	if c.preface != "" {
		preface = latexNote(c.preface)
	}
	return preface + c.latexBeside(latexNote("The source"), source, latexNote("Its translation to "+string(c.to)), "")
}

func (c *companion) latexStep(heading string, source *step.State) string {
	rules := latexNote("No step")
	if len(c.Steps) > 0 {
		rules = `\mstep{` + strings.Join(c.rules(latexPower), ", ") + "}\n"
	}
	footing := ""
	if !c.Matches || len(c.Renamed) > 0 {
		footing = latexNote(c.verdict())
	}
	return c.latexBeside(heading, source, rules, footing)
}

func latexPower(count int) string { return fmt.Sprintf("$^{%d}$", count) }

func latexNote(note string) string { return `\mnote{` + latex.Prose(note) + "}\n" }
