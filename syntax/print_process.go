package syntax

import "cmp"

func (p *printer) process(n Process) {
	switch n := n.(type) {
	case *New:
		p.restricted(n)
	case *Par:
		p.composition(n)
	case *Group:
		brackets(p, parens, []Process{n.X}, levelAny, true)
	case *Buffer:
		if n.Closed {
			p.text("closed ")
		}
		p.text("buffer ")
		p.node(n.Name, levelAny)
		if n.Capacity != nil {
			brackets(p, parens, []Expr{n.Capacity}, levelAny, false)
		}
		p.text(" ")
		brackets(p, squares, n.Values, levelAny, true)
	case *Thread:
		p.text(leafKeyword(n.Main, "thread"))
		p.braces(n.Body)
	case *Actor:
		p.text(leafKeyword(n.Main, "actor"), " ")
		p.node(n.Name, levelAny)
		p.braces(n.Body)
		if n.Values != nil {
			p.text(" ")
			brackets(p, squares, n.Values, levelAny, true)
		}
	default:
		panic(unhandled(n))
	}
}

func leafKeyword(isMain bool, otherwise string) string {
	if isMain {
		return "main"
	}
	return otherwise
}

// restricted prints a chain of restrictions, and the process that they are around.
func (p *printer) restricted(n *New) {
	if !n.Tight {
		p.group()
		body := p.restrictions(n, itemGap)
		p.breakBefore(body, itemGap)
		p.node(body, levelAny)
		return
	}
	body := p.restrictions(n, tightGap)
	if !is[*Group](body) && p.level(body) > levelAny {
		p.spaced("", body, levelOp)
	} else {
		p.node(body, levelOp)
	}
}

// restrictions fills lines with a chain of "new a in", or of "(νa)", and returns what they restrict.
func (p *printer) restrictions(n *New, between gap) Process {
	p.restriction(n)
	for {
		next, ok := n.Body.(*New)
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

func (p *printer) restriction(n *New) {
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
func (p *printer) composition(n *Par) {
	p.group()
	p.node(n.Left, levelOp)
	for {
		next := n.Right
		level := levelAny
		rest, chained := next.(*Par)
		if chained {
			next = rest.Left
			level = levelOp
		}
		fill := is[*Buffer](n.Left) && is[*Buffer](next)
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
