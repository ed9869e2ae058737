package printer

import (
	"cmp"

	"github.com/metaphor/metaphor/syntax/internal/ast"
)

// arms prints the arms of n as " { a | b }", or each on its own line after a bar.
func (p *printer) arms(n ast.Node) {
	p.text(" {")
	p.group()
	p.indent(0)
	closer := nowhere
	count := 0
	add := func(arm, first ast.Node, body ast.Expr) {
		p.alternative(count, first)
		p.node(arm, levelAny)
		closer = p.tokenAfter(body, "}")
		count = count + 1
	}
	ast.Children(n, func(child ast.Node) {
		switch arm := child.(type) {
		case *ast.Arm:
			add(arm, arm.Pattern, arm.Body)
		case *ast.Offer:
			add(arm, arm, arm.Body)
		}
	})
	p.closeAt(closer, " ")
	p.endGroup()
	p.text("}")
}

func (p *printer) offer(n *ast.Offer) {
	p.text(n.Op.String())
	level := levelAtom
	if n.Op == ast.After {
		level = levelOp
	}
	p.indent(4)
	for _, arg := range n.Args {
		p.spaced("", arg, level)
	}
	if n.Pattern != nil {
		p.spaced("as", n.Pattern, levelOp)
	}
	p.endIndent()
	p.text(" ", cmp.Or(n.Arrow, "->"))
	p.body(n.Body, 4)
}

// alternatives fills lines with the patterns of one arm.
func (p *printer) alternatives(n *ast.PatOr) {
	p.node(n.Items[0], levelOp)
	for _, item := range n.Items[1:] {
		p.group()
		p.indent(0)
		p.breakBefore(item, gap{flat: " ", lead: "|"})
		p.text("| ")
		p.node(item, levelOp)
		p.endIndent()
		p.endGroup()
	}
}

func (p *printer) arm(n *ast.Arm) {
	p.node(n.Pattern, levelOp)
	if n.Guard != nil {
		p.indent(4)
		p.spaced("when", n.Guard, levelOp)
		p.endIndent()
	}
	p.text(" ", cmp.Or(n.Arrow, "->"))
	p.body(n.Body, 4)
}

// alternative adds the break and the bar before the arm or variant at an index.
func (p *printer) alternative(index int, n ast.Node) {
	p.breakBefore(n, gap{flat: " ", lead: "|", blank: index > 0})
	if index == 0 {
		p.ifBroken("| ")
	} else {
		p.text("| ")
	}
}
