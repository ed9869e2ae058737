package printer

import (
	"cmp"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/ast"
)

func (p *printer) decl(n ast.Decl) {
	switch n := n.(type) {
	case *ast.Imports:
		p.imports(n)
	case *ast.Def:
		p.def(n)
	case *ast.TypeDecl:
		p.typeHeader("type ", n.Name, n.Params, n.Sign)
		if n.Protocol != nil {
			p.declaredProtocol(n.Protocol)
		} else {
			p.variants(n)
		}
	case *ast.Alias:
		p.typeHeader("alias ", n.Name, n.Params, n.Sign)
		p.spaced("", n.Type, levelAny)
	case *ast.Config:
		p.text("config")
		p.group()
		p.indent(2)
		p.breakBefore(n.Body, spaceGap)
		p.node(n.Body, levelAny)
	default:
		panic(ast.Unhandled(n))
	}
}

func (p *printer) imports(n *ast.Imports) {
	for i, line := range n.List {
		if i > 0 {
			at := p.start(line)
			p.printComments(at, true)
			p.hardBreak(at > p.seen && p.lineEndsBefore(at, "") > 1)
		}
		p.node(line, levelAny)
	}
}

func (p *printer) importLine(n *ast.Import) {
	p.text("import ")
	p.node(n.Path, levelAny)
	if n.As != nil {
		p.text(" as ")
		p.node(n.As, levelAny)
	}
	if len(n.Names) > 0 {
		p.text(" ")
		brackets(p, parens, n.Names, levelAny, true)
	}
}

// parameter prints one of a function's. There the dot of a qualified name would begin the body.
func (p *printer) parameter(n ast.Pattern, level int) {
	if ctor, ok := n.(*ast.PatCtor); ok && ctor.Style != ast.Angled && strings.Contains(ctor.Name.Name, ".") {
		n = &ast.PatParen{X: n}
	}
	p.node(n, level)
}

func (p *printer) def(n *ast.Def) {
	p.text("def ")
	p.node(n.Name, levelAny)
	for _, param := range n.Params {
		p.argument(param, n, ast.Is[*ast.PatTuple](param))
	}
	if n.Result != nil {
		if len(n.Params) == 0 {
			p.text(" ")
		}
		p.text(": ")
		p.node(n.Result, levelAny)
	}
	if n.Receives != nil {
		p.indent(2)
		p.spaced("receives", n.Receives, levelAny)
		p.endIndent()
	}
	p.text(" ", cmp.Or(n.Sign, "="))
	p.body(n.Body, 2)
}

func (p *printer) typeHeader(keyword string, name *ast.Ident, params []*ast.Ident, sign string) {
	p.text(keyword)
	p.node(name, levelAny)
	if len(params) > 0 {
		brackets(p, parens, params, levelAny, false)
	}
	p.text(" ", cmp.Or(sign, "="))
}

func (p *printer) variants(n *ast.TypeDecl) {
	if n.Angled && !slices.ContainsFunc(n.Variants, func(v *ast.Variant) bool { return len(v.Fields) != 1 || v.Names != nil }) {
		p.text(" ")
		bracketsWith(p, angles, n.Variants, true, func(v *ast.Variant) {
			defer p.unwind(p.depth())
			p.enter(v)
			p.node(v.Name, levelAny)
			p.text(": ")
			p.node(v.Fields[0], levelAny)
		})
		return
	}
	p.group()
	p.indent(2)
	for i, v := range n.Variants {
		p.alternative(i, v)
		p.node(v, levelAny)
	}
}

func (p *printer) variant(n *ast.Variant) {
	p.node(n.Name, levelAny)
	if n.Names != nil {
		p.fields(namedFields(n.Names, ":", n.Fields), true)
	} else if len(n.Fields) > 0 {
		brackets(p, parens, n.Fields, levelAny, len(n.Fields) > 1)
	}
}
