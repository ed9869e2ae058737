package syntax

import "cmp"

// Patterns and types are not broken to fit the width: they read best on one line.

func (p *printer) pattern(n Pattern) {
	switch n := n.(type) {
	case *PatVar:
		p.text(n.Name)
	case *PatWild:
		p.text("_")
	case *PatLiteral:
		p.node(n.Value, levelAny)
	case *PatParen:
		brackets(p, parens, []Pattern{n.X}, levelAny, false)
	case *PatTuple:
		p.tuple(n, false)
	case *PatList:
		brackets(p, squares, n.Items, levelOp, false)
	case *PatOr:
		p.alternatives(n)
	case *PatCons:
		p.node(n.Head, precJoin+1)
		p.text(" :: ")
		p.node(n.Tail, precJoin)
	case *PatCtor:
		p.constructorPattern(n)
	case *PatInject:
		p.text(n.Op.String(), " ")
		p.node(n.Arg, levelPrefix)
	case *PatTyped:
		p.node(n.X, levelOp)
		p.text(": ")
		p.node(n.Type, levelAny)
	default:
		panic(unhandled(n))
	}
}

func (p *printer) constructorPattern(n *PatCtor) {
	if n.Arg != nil && n.Style == Angled {
		p.angled(n.Name, n.Arg, levelOp)
		return
	}
	p.node(n.Name, levelAny)
	switch {
	case n.Arg == nil:
	case n.Style == Spaced:
		p.text(" ")
		p.node(n.Arg, levelAtom)
	default:
		p.argument(n.Arg, n, false)
	}
}

func (p *printer) typ(n Type) {
	switch n := n.(type) {
	case *TypeName:
		if n.Spelling != "" {
			p.text(n.Spelling)
			return
		}
		p.node(n.Name, levelAny)
		if len(n.Args) > 0 {
			brackets(p, parens, n.Args, levelAny, false)
		}
	case *TypeVar:
		p.text(n.Name)
	case *TypeWild:
		p.text("_")
	case *TypeParen:
		brackets(p, parens, []Type{n.X}, levelAny, false)
	case *TypeBinary:
		p.node(n.X, n.Op.Precedence()+1)
		p.text(" ", cmp.Or(n.Spelling, n.Op.String()), " ")
		p.node(n.Y, n.Op.Precedence())
	case *TypeArrow:
		p.node(n.From, levelOp)
		p.text(" ")
		p.effect(n)
		p.text(cmp.Or(n.Arrow, "->"), " ")
		p.node(n.To, levelAny)
	case *TypeStep:
		p.steps(n)
	case *TypeChoice:
		p.branches(n)
	case *TypeEnd:
		p.text("end")
	case *TypeMu:
		keyword := cmp.Or(n.Keyword, "mu")
		if keyword == "mu" {
			keyword = "mu "
		}
		p.text(keyword)
		p.node(n.Var, levelAny)
		p.text(". ")
		p.node(n.Body, levelAny)
	default:
		panic(unhandled(n))
	}
}

func (p *printer) effect(n *TypeArrow) {
	if n.Mailbox == nil && n.Result == nil {
		return
	}
	p.text("-{")
	p.node(cmp.Or[Type](n.Mailbox, &TypeWild{}), levelAny)
	if n.Result != nil {
		p.text(", ")
		p.node(n.Result, levelAny)
	}
	p.text("}")
}
