package lower

import "github.com/metaphor/metaphor/syntax/internal/ast"

func (l *lowerer) decl(n ref) ast.Decl {
	c := l.children(n)
	span := l.span(n)
	if l.kind(n) == "config" {
		return &ast.Config{Span: span, Body: l.process(c.after())}
	}
	if l.kind(n) == "imports" {
		return &ast.Imports{Span: span, List: items(c, l.importLine)}
	}
	name := l.ident(c.after())
	if l.kind(n) == "definition" {
		return l.def(span, name, c)
	}
	var params []*ast.Ident
	if c.sees("type_parameters") {
		params = items(l.children(c.next()), l.ident)
	}
	sign := l.spelling(c.next())
	switch l.kind(n) {
	case "alias_declaration":
		return &ast.Alias{Span: span, Name: name, Params: params, Sign: sign, Type: l.typ(c.next())}
	case "type_declaration":
		if c.sees("protocol_step") || c.sees("tight_step") || c.sees("protocol_choice") {
			protocol := l.typ(c.next())
			return l.declaredLabels(&ast.TypeDecl{Span: span, Name: name, Params: params, Sign: sign, Protocol: protocol})
		}
		variants := items(c, l.variant)
		return &ast.TypeDecl{Span: span, Name: name, Params: params, Sign: sign, Variants: variants, Angled: c.sees("⟨")}
	}
	panic(l.unknown(n))
}

func (l *lowerer) def(span ast.Span, name *ast.Ident, c cursor) *ast.Def {
	def := &ast.Def{Span: span, Name: name}
	for c.sees("tuple_pattern") {
		def.Params = append(def.Params, l.argumentPattern(c.next()))
	}
	if c.skip(":") {
		def.Result = l.typ(c.next())
	}
	if c.skip("receives") {
		def.Receives = l.typ(c.next())
	}
	def.Sign = l.spelling(c.next())
	def.Body = l.expr(c.next())
	return def
}

func (l *lowerer) variant(n ref) *ast.Variant {
	c := l.children(n)
	name := l.ident(c.next())
	c.skip(":")
	variant := &ast.Variant{Span: l.span(n), Name: name}
	l.declaredFields(variant, refs(c))
	return variant
}
