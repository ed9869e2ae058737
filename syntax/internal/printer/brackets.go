package printer

import (
	"slices"

	"github.com/metaphor/metaphor/syntax/internal/ast"
)

// A bracketPair is an opening and a closing token.
type bracketPair struct{ open, close string }

var (
	parens  = bracketPair{"(", ")"}
	squares = bracketPair{"[", "]"}
	angles  = bracketPair{"⟨", "⟩"}
)

// brackets prints items between a pair, with commas. They go on lines of their own if they are
// breakable and do not fit, or if the person put them so, or if there is a comment among them.
func brackets[N ast.Node](p *printer, pair bracketPair, items []N, level int, breakable bool) {
	bracketsWith(p, pair, items, breakable, func(item N) { p.enclosed(item, level) })
}

func bracketsWith[N ast.Node](p *printer, pair bracketPair, items []N, breakable bool, printItem func(N)) {
	p.text(pair.open)
	defer p.text(pair.close)
	if len(items) == 0 {
		return
	}
	words := !slices.ContainsFunc(items, func(item N) bool { return !isWord(item) })
	last := items[len(items)-1]
	closer := p.tokenAfter(last, pair.close)
	staysOnLine := !breakable || words && len(items) == 1
	if staysOnLine && !p.hasComment(closer) && !p.mustBreak(p.start(items[0]), "") {
		for i, item := range items {
			if i > 0 {
				p.text(", ")
			}
			printItem(item)
		}
		return
	}

	// A list of words fills its lines; anything else has an item on each.
	fill := words && pair == squares
	p.group()
	p.indent(2)
	p.breakBefore(items[0], tightGap)
	for i, item := range items {
		if fill {
			p.group()
		}
		if i > 0 {
			p.breakBefore(item, gap{flat: " ", lead: ",", blank: true})
		}
		printItem(item)
		if i < len(items)-1 {
			p.text(",")
		}
		if fill {
			p.endGroup()
		}
	}
	p.closeAt(closer, "")
	p.endGroup()
}

// isWord reports whether n is a single token, or as good as one.
func isWord(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.Var, *ast.Ctor, *ast.Int, *ast.String, *ast.Bool, *ast.Hole, *ast.PatVar, *ast.PatWild, *ast.PatLiteral, *ast.TypeVar:
		return true
	case *ast.Prim:
		return len(n.Args) == 0
	case *ast.Tuple:
		return len(n.Items) == 0
	case *ast.List:
		return len(n.Items) == 0
	case *ast.TypeName:
		return len(n.Args) == 0
	}
	return false
}

// argument prints the parentheses of a call, a constructor pattern or a parameter list, which
// a tuple shares unless the person doubled them. The owner is the node that they belong to.
func (p *printer) argument(arg, owner ast.Node, breakable bool) {
	closer := p.tokenAfter(arg, ")")
	if (ast.Is[*ast.Tuple](arg) || ast.Is[*ast.PatTuple](arg)) && (closer == nowhere || closer >= owner.Pos().End) {
		defer p.unwind(p.depth())
		p.enter(arg)
		p.tuple(arg, breakable)
		return
	}
	brackets(p, parens, []ast.Node{arg}, levelAny, breakable)
}

func (p *printer) tuple(n ast.Node, breakable bool) {
	switch n := n.(type) {
	case *ast.Tuple:
		brackets(p, parens, n.Items, levelAny, breakable)
	case *ast.PatTuple:
		brackets(p, parens, n.Items, levelAny, breakable)
	}
}

// spaced prints a lead token, if any, and n. They follow a space, or start an indented line if
// the person or a comment broke the line there.
func (p *printer) spaced(lead string, n ast.Node, level int) {
	at := p.start(n)
	if p.mustBreak(at, lead) {
		p.indent(2)
		defer p.endIndent()
		p.breakAt(at, gap{lead: lead})
	} else {
		p.text(" ")
	}
	if lead != "" {
		p.text(lead, " ")
	}
	p.node(n, level)
}

// braces prints " { body }".
func (p *printer) braces(body ast.Expr) {
	p.text(" {")
	p.group()
	p.indent(2)
	p.breakBefore(body, spaceGap)
	p.enclosed(body, levelAny)
	p.closeAt(p.tokenAfter(body, "}"), " ")
	p.endGroup()
	p.text("}")
}
