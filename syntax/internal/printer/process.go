package printer

import (
	"cmp"

	"github.com/metaphor/metaphor/syntax/internal/ast"
)

func (p *printer) process(n ast.Process) {
	switch n := n.(type) {
	case *ast.New:
		p.restricted(n)
	case *ast.Par:
		p.composition(n)
	case *ast.Group:
		brackets(p, parens, []ast.Process{n.X}, levelAny, true)
	case *ast.Buffer:
		if n.Closed {
			p.text("closed ")
		}
		p.text("buffer ")
		p.node(n.Name, levelAny)
		if n.Capacity != nil {
			brackets(p, parens, []ast.Expr{n.Capacity}, levelAny, false)
		}
		p.text(" ")
		brackets(p, squares, n.Values, levelAny, true)
	case *ast.Thread:
		p.text(leafKeyword(n.Main, "thread"))
		p.braces(n.Body)
	case *ast.Actor:
		p.text(leafKeyword(n.Main, "actor"), " ")
		p.node(n.Name, levelAny)
		p.braces(n.Body)
		if n.Values != nil {
			p.text(" ")
			brackets(p, squares, n.Values, levelAny, true)
		}
	default:
		panic(ast.Unhandled(n))
	}
}

func leafKeyword(isMain bool, otherwise string) string {
	if isMain {
		return "main"
	}
	return otherwise
}

// restricted prints a chain of restrictions, and the process that they are around.
func (p *printer) restricted(n *ast.New) {
	if !n.Tight {
		p.group()
		body := p.restrictions(n, itemGap)
		p.breakBefore(body, itemGap)
		p.node(body, levelAny)
		return
	}
	body := p.restrictions(n, tightGap)
	if !ast.Is[*ast.Group](body) && p.level(body) > levelAny {
		p.spaced("", body, levelOp)
	} else {
		p.node(body, levelOp)
	}
}

// restrictions fills lines with a chain of "new a in", or of "(νa)", and returns what they restrict.
func (p *printer) restrictions(n *ast.New, between gap) ast.Process {
	p.restriction(n)
	for {
		next, ok := n.Body.(*ast.New)
		if !ok || next.Tight != n.Tight {
			return n.Body
		}
		n = next
		p.group()
		p.breakBefore(n, between)
		p.enter(n)
		p.restriction(n)
		p.endGroup()
	}
}

func (p *printer) restriction(n *ast.New) {
	opening := cmp.Or(n.Keyword, "new") + " "
	closing := " in"
	if n.Tight {
		opening = "(new "
		if n.Keyword == "ν" {
			opening = "(ν"
		}
		closing = ")"
	}
	p.text(opening)
	p.node(n.Name, levelAny)
	if n.Type != nil {
		p.text(": ")
		p.node(n.Type, levelAny)
	}
	p.text(closing)
}

// composition prints a chain of "||": on one line, or each process on its own, except that
// buffers, being short, fill theirs.
func (p *printer) composition(n *ast.Par) {
	p.group()
	p.node(n.Left, levelOp)
	for {
		next := n.Right
		level := levelAny
		rest, chained := next.(*ast.Par)
		if chained {
			next = rest.Left
			level = levelOp
		}
		fill := ast.Is[*ast.Buffer](n.Left) && ast.Is[*ast.Buffer](next)
		if fill {
			p.group()
		}
		bars := cmp.Or(n.Spelling, "||")
		p.breakBefore(next, gap{flat: " ", lead: bars, blank: true})
		p.text(bars, " ")
		if chained {
			p.enter(rest)
		}
		p.node(next, level)
		if fill {
			p.endGroup()
		}
		if !chained {
			return
		}
		n = rest
	}
}
