package trace

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/internal/present/highlight"
	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/syntax"
)

// This file prints a term with its redex marked.

const (
	termColumns = 38
	termLines   = 5 // around the redex; the config has the rest
)

// hole stands for the redex. It is no token of the language, as "?" is in the type of a session.
const hole = "◌"

// aroundRedex prints the lines of a term that are nearest to its redex, which may be nil.
func aroundRedex(term, redex syntax.Expr) []highlight.Piece {
	text := render.Safe(syntax.PrintNode(term, termColumns))
	at := redexSpan(text, term, redex)
	lines := strings.SplitAfter(text, "\n")
	first := max(strings.Count(text[:at.Start], "\n")-1, 0)
	last := min(first+termLines, len(lines))
	shown := strings.TrimSuffix(strings.Join(lines[first:last], ""), "\n")
	at = at.Shift(-len(strings.Join(lines[:first], "")))
	if last < len(lines) {
		at.End = min(at.End, len(shown))
		shown += " …"
	}
	if first > 0 {
		shown = "…\n" + shown
		at = at.Shift(len("…\n"))
	}
	return highlight.WithRedex(shown, at)
}

// redexSpan finds a redex in the text of its term. It prints the term again with a hole for the redex,
// and counts the tokens on either side. Bars are not counted, since they come and go with the layout.
func redexSpan(text string, term, redex syntax.Expr) syntax.Span {
	found := false
	var punch func(syntax.Node) syntax.Node
	punch = func(n syntax.Node) syntax.Node {
		switch n.(type) {
		case *syntax.Fun, *syntax.Rec: // it may share the node, but is not running
			return n
		}
		if found || n != redex {
			return syntax.Rewrite(n, punch)
		}
		found = true
		return &syntax.Var{Name: hole}
	}
	context := render.Safe(syntax.PrintNode(punch(term), termColumns))
	around := tokensButBars(context)
	before := slices.IndexFunc(around, func(t syntax.Token) bool { return context[t.Start:t.End] == hole })
	whole := tokensButBars(text)
	last := len(whole) - len(around) + before
	if before < 0 || last < before {
		return syntax.Span{}
	}
	return syntax.Span{Start: whole[before].Start, End: whole[last].End}
}

func tokensButBars(text string) []syntax.Token {
	return slices.DeleteFunc(syntax.Tokens(text), func(t syntax.Token) bool { return text[t.Start:t.End] == "|" })
}
