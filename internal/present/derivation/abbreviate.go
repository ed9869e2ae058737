package derivation

import (
	"strings"

	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/syntax"
)

// termColumns is how much of a term a judgement quotes.
const termColumns = 50

// abbreviated writes as many levels of a term as fit, and at least its outermost form.
func abbreviated(term syntax.Node) string {
	text := oneLine(pruned(term, 1))
	for depth := 2; depth < termColumns && strings.Contains(text, "…"); depth++ {
		longer := oneLine(pruned(term, depth))
		if render.Width(longer) > termColumns {
			break
		}
		text = longer
	}
	return text
}

// pruned returns n with "…" for each expression that is so many levels down, unless it is a single word.
func pruned(n syntax.Node, depth int) syntax.Node {
	switch n := n.(type) {
	case *syntax.Var, *syntax.Ctor, *syntax.Int, *syntax.Bool, syntax.Pattern, syntax.Type:
		return n
	case *syntax.String:
		const mostRunes = 20
		if runes := []rune(n.Value); len(runes) > mostRunes {
			return &syntax.String{Value: string(runes[:mostRunes]) + "…"}
		}
		return n
	case *syntax.Paren:
		return pruned(n.X, depth)
	case *syntax.Arm, *syntax.Offer:
		depth-- // so that what a case looks at is shown before its branches
	case syntax.Expr:
		if depth <= 0 {
			return &syntax.Var{Name: "…"}
		}
		depth--
	}
	return syntax.Rewrite(n, func(child syntax.Node) syntax.Node { return pruned(child, depth) })
}

// oneLine prints a term, and joins the lines that the formatter gives to arms and statements.
func oneLine(term syntax.Node) string {
	const unlimited = 1 << 20
	var lines []string
	for line := range strings.Lines(syntax.PrintNode(term, unlimited)) {
		line = strings.TrimSpace(line)
		if len(lines) > 0 && strings.HasSuffix(lines[len(lines)-1], "{") {
			line = strings.TrimPrefix(line, "| ")
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, " ")
}
