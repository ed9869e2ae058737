package printer

import "github.com/metaphor/metaphor/syntax/internal/ast"

func direction(op ast.Op) string {
	if op == ast.Give {
		return "!"
	}
	return "?"
}

// steps prints a run of steps in a loop, as it may be long. It breaks a line only where the person did.
func (p *printer) steps(n *ast.TypeStep) {
	for {
		p.text(direction(n.Op))
		p.node(n.Payload, levelAtom)
		next, more := n.Next.(*ast.TypeStep)
		if !more {
			p.continuation(n.Next)
			return
		}
		p.afterDot(next)
		p.enter(next)
		n = next
	}
}

func (p *printer) afterDot(next ast.Type) {
	p.text(".")
	if at := p.start(next); p.mustBreak(at, "") {
		p.breakAt(at, gap{})
	} else {
		p.text(" ")
	}
}

func (p *printer) continuation(next ast.Type) {
	p.afterDot(next)
	if ast.Is[*ast.TypeStep](next) || ast.Is[*ast.TypeChoice](next) {
		p.node(next, levelAny)
	} else {
		p.node(next, levelAtom)
	}
}

func (p *printer) branches(n *ast.TypeChoice) {
	p.text(direction(n.Op), "{")
	p.group()
	p.indent(0)
	closer := nowhere
	for i, branch := range n.Branches {
		p.alternative(i, branch)
		p.node(branch, levelAny)
		closer = p.tokenAfter(branch, "}")
	}
	p.closeAt(closer, " ")
	p.endGroup()
	p.text("}")
}

func (p *printer) branch(n *ast.Branch) {
	p.node(n.Name, levelAny)
	if len(n.Fields) > 0 {
		brackets(p, parens, n.Fields, levelAny, false)
	}
	p.indent(2)
	p.continuation(n.Next)
}

// declaredProtocol prints what follows the "=" of a type: beside it, or else indented below it.
func (p *printer) declaredProtocol(n ast.Type) {
	p.group()
	p.indent(2)
	p.breakBefore(n, spaceGap)
	p.node(n, levelAny)
}
