package printing

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
)

// readable returns an error if the text of r passes one of the parser's limits. A translation is
// longer and deeper than its source, so it can. Only a text that comes near one is parsed.
func readable(program *pass.Program, text string) error {
	const safeSize = 15 << 20
	near := len(text) > safeSize
	for _, decl := range program.Declarations() {
		near = near || isDeep(decl, 0, 0)
	}
	if !near {
		return nil
	}
	return pass.FirstError(program.Parse(text, program.File.Calculus).Errors())
}

// isDeep reports whether n, below so many levels of nesting and links of chains, has too many of either.
func isDeep(n syntax.Node, levels, links int) (deep bool) {
	const safeLevels = 500
	const safeLinks = 350_000
	if levels > safeLevels || links > safeLinks {
		return true
	}
	syntax.Children(n, func(child syntax.Node) {
		if continues(n, child) {
			deep = deep || isDeep(child, levels, links+1)
		} else {
			deep = deep || isDeep(child, levels+1, links)
		}
	})
	return deep
}

// continues reports whether child is the rest of a chain that n is a link of.
func continues(n, child syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Let:
		return child == syntax.Node(n.Body)
	case *syntax.Seq:
		return child == syntax.Node(n.Rest)
	case *syntax.If:
		return child == syntax.Node(n.Else)
	case *syntax.Binary:
		next, ok := child.(*syntax.Binary)
		return ok && next.Op == n.Op
	}
	return false
}
