package ide

import (
	"strings"

	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// fitted returns an item's snippet as the text around the word allows: none if what it would add is there already.
func (c *completer) fitted(item Completion) string {
	word := c.tokens.After(c.at)
	next := c.tokens.After(word.End)
	text := syntax.ASCII(c.tokens.Text(next))
	tail := strings.TrimPrefix(item.Snippet, item.Label)
	hasArrow := strings.Contains(tail, " -> ") || strings.Contains(tail, ". ")
	restOfLine := !scan.StartsLine(c.Text, next.Start) && !c.isOperand()
	switch {
	case item.Snippet == "":
		return ""
	case text == "=" && strings.Contains(tail, " = "):
		return ""
	case text == "{" && strings.Contains(tail, " {"):
		return ""
	case (text == "->" || text == ".") && hasArrow && item.Label != "case":
		return ""
	case c.follows("⟨") && item.Kind == Constructor:
		return item.Snippet
	case text == "(" && next.Start == word.End:
		return ""
	case item.Kind == Constructor && c.isPatternAtom():
		return "(" + item.Snippet + ")"
	case restOfLine && item.Kind == Keyword && c.tokens.BeginsExpression(next):
		return ""
	case restOfLine && c.tokens.BeginsAtom(next):
		return ""
	}
	return item.Snippet
}

// isOperand reports whether what follows the word is the next operand of something else, as in "send ‸ server".
func (c *completer) isOperand() bool {
	switch outer := c.outer(1).(type) {
	case *syntax.Prim, *syntax.Offer:
		return takesAtom(outer, c.node())
	case *syntax.Apply:
		return outer.Arg == c.node() && outer.Style == syntax.Spaced && !scan.StartsLine(c.Text, c.at)
	}
	return false
}

// takesAtom reports whether e is an operand of a primitive that must be a single word or have brackets.
func takesAtom(primitive, e syntax.Node) bool {
	switch n := primitive.(type) {
	case *syntax.Prim:
		return len(n.Args) == 2
	case *syntax.Offer:
		return n.Op != syntax.After && n.Body != e
	}
	return false
}

// isPatternAtom reports whether the word stands where a constructor with a payload needs parentheses.
func (c *completer) isPatternAtom() bool {
	return isPattern(c.node()) && needsAtom(c.outer(1), c.node())
}
