package printer

import "github.com/metaphor/metaphor/syntax/internal/ast"

// A field is one item between the parentheses of a constructor whose fields have names. It is no part of the tree.
type field struct {
	ast.Span
	name  *ast.Ident // nil for ".."
	sign  string
	value ast.Node // nil for the ".." of a pattern
}

func namedFields[N ast.Node](names []*ast.Ident, sign string, values []N) (fields []*field) {
	for i, name := range names {
		fields = append(fields, &field{ast.Span{Start: name.Start, End: values[i].Pos().End}, name, sign, values[i]})
	}
	return fields
}

func (p *printer) fields(fields []*field, breakable bool) {
	for _, f := range fields {
		if f.name != nil && p.written(f.name) == "" { // a translation made it
			f.Span = f.value.Pos()
		}
	}
	bracketsWith(p, parens, fields, breakable, p.field)
}

func (p *printer) field(f *field) {
	p.seen = max(p.seen, p.start(f))
	if f.name == nil {
		p.text(f.sign)
		if f.value != nil {
			p.enclosed(f.value, levelAny)
		}
		return
	}
	p.node(f.name, levelAny)
	p.text(f.sign)
	inSubject := p.setInSubject(false)
	p.spaced("", f.value, levelAny)
	p.inSubject = inSubject
}

func (p *printer) record(n *ast.Record) {
	p.node(n.Name, levelAny)
	var fields []*field
	if n.Base != nil {
		span := n.Base.Pos()
		if p.written(n.Base) != "" && span.Start >= len("..") && p.source[span.Start-len(".."):span.Start] == ".." {
			span.Start -= len("..")
		}
		fields = append(fields, &field{Span: span, sign: "..", value: n.Base})
	}
	p.fields(append(fields, namedFields(n.Names, " =", n.Values)...), true)
}

func (p *printer) fieldsPattern(n *ast.PatFields) {
	fields := namedFields(n.Names, " =", n.Items)
	if n.Open {
		fields = append(fields, &field{Span: p.restOf(n), sign: ".."})
	}
	p.fields(fields, false)
}

// restOf returns the place of the ".." in a pattern, or an empty span.
func (p *printer) restOf(n *ast.PatFields) ast.Span {
	before := n.Start
	if len(n.Items) > 0 {
		before = p.tokenAfter(n.Items[len(n.Items)-1], ",")
	}
	if p.written(n) == "" || before == nowhere {
		return ast.Span{}
	}
	start := p.nextToken(before + 1)
	return ast.Span{Start: start, End: start + len("..")}
}

func (p *printer) access(n *ast.Access) {
	if ast.Is[*ast.Ctor](n.X) || ast.Is[*ast.Bool](n.X) { // "List.map" and "true.x" are taken for names in modules
		brackets(p, parens, []ast.Expr{n.X}, levelAny, false)
	} else {
		p.node(n.X, levelAtom)
	}
	p.text(".")
	p.node(n.Name, levelAny)
}
