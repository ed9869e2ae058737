package printer

import (
	"cmp"

	"github.com/metaphor/metaphor/syntax/internal/ast"
)

// Patterns and types are not broken to fit the width: they read best on one line.

func (p *printer) pattern(n ast.Pattern) {
	switch n := n.(type) {
	case *ast.PatVar:
		p.text(n.Name)
	case *ast.PatWild:
		p.text("_")
	case *ast.PatLiteral:
		p.node(n.Value, levelAny)
	case *ast.PatParen:
		brackets(p, parens, []ast.Pattern{n.X}, levelAny, false)
	case *ast.PatTuple:
		p.tuple(n, false)
	case *ast.PatList:
		brackets(p, squares, n.Items, levelOp, false)
	case *ast.PatOr:
		p.alternatives(n)
	case *ast.PatCons:
		p.node(n.Head, ast.PrecJoin+1)
		p.text(" :: ")
		p.node(n.Tail, ast.PrecJoin)
	case *ast.PatCtor:
		p.constructorPattern(n)
	case *ast.PatFields:
		p.fieldsPattern(n)
	case *ast.PatInject:
		p.text(n.Op.String(), " ")
		p.node(n.Arg, levelPrefix)
	case *ast.PatTyped:
		p.node(n.X, levelOp)
		p.text(": ")
		p.node(n.Type, levelAny)
	default:
		panic(ast.Unhandled(n))
	}
}

func (p *printer) constructorPattern(n *ast.PatCtor) {
	if n.Arg != nil && n.Style == ast.Angled && !ast.Is[*ast.PatFields](n.Arg) {
		p.angled(n.Name, n.Arg, levelOp)
		return
	}
	p.node(n.Name, levelAny)
	switch {
	case n.Arg == nil:
	case ast.Is[*ast.PatFields](n.Arg):
		p.node(n.Arg, levelAny)
	case n.Style == ast.Spaced:
		p.text(" ")
		p.node(n.Arg, levelAtom)
	default:
		p.argument(n.Arg, n, false)
	}
}

func (p *printer) typ(n ast.Type) {
	switch n := n.(type) {
	case *ast.TypeName:
		if n.Spelling != "" {
			p.text(n.Spelling)
			return
		}
		p.node(n.Name, levelAny)
		if len(n.Args) > 0 {
			brackets(p, parens, n.Args, levelAny, false)
		}
	case *ast.TypeVar:
		p.text(n.Name)
	case *ast.TypeWild:
		p.text("_")
	case *ast.TypeParen:
		brackets(p, parens, []ast.Type{n.X}, levelAny, false)
	case *ast.TypeBinary:
		p.node(n.X, n.Op.Precedence()+1)
		p.text(" ", cmp.Or(n.Spelling, n.Op.String()), " ")
		p.node(n.Y, n.Op.Precedence())
	case *ast.TypeArrow:
		p.node(n.From, levelOp)
		p.text(" ")
		p.effect(n)
		p.text(cmp.Or(n.Arrow, "->"), " ")
		p.node(n.To, levelAny)
	case *ast.TypeStep:
		p.steps(n)
	case *ast.TypeChoice:
		p.branches(n)
	case *ast.TypeEnd:
		p.text("end")
	case *ast.TypeMu:
		keyword := cmp.Or(n.Keyword, "mu")
		if keyword == "mu" {
			keyword = "mu "
		}
		p.text(keyword)
		p.node(n.Var, levelAny)
		p.text(". ")
		p.node(n.Body, levelAny)
	default:
		panic(ast.Unhandled(n))
	}
}

func (p *printer) effect(n *ast.TypeArrow) {
	if n.Mailbox == nil && n.Result == nil {
		return
	}
	p.text("-{")
	p.node(cmp.Or[ast.Type](n.Mailbox, &ast.TypeWild{}), levelAny)
	if n.Result != nil {
		p.text(", ")
		p.node(n.Result, levelAny)
	}
	p.text("}")
}
