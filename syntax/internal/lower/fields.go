package lower

import (
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/ast"
)

const onlyConstructors = "only a constructor's fields have names, as in `Point(x = 1, y = 2)`"

// declaredFields gives a variant its fields, and their names if all have one.
func (l *lowerer) declaredFields(variant *ast.Variant, fields []ref) {
	var unnamed ast.Type
	for _, n := range fields {
		if l.kind(n) == "field_type" {
			c := l.children(n)
			variant.Names = append(variant.Names, l.ident(c.next()))
			variant.Fields = append(variant.Fields, l.typ(c.after()))
		} else {
			unnamed = l.typ(n)
			variant.Fields = append(variant.Fields, unnamed)
		}
	}
	if variant.Names != nil && unnamed != nil {
		l.report(ast.SyntaxError(unnamed.Pos(), "expected a name for this field, since `%s` has one", variant.Names[0].Name).
			WithHelp("name all the fields of a constructor, as in `Point(x: Int, y: Int)`, or none"))
		variant.Names = nil
	}
}

// namesFields reports whether any of a call's arguments is "name = value" or "..base".
func (l *lowerer) namesFields(c cursor) bool {
	for ; c.more(); c.next() {
		if c.sees("field_value") || c.sees("base") {
			return true
		}
	}
	return false
}

// record lowers "C(..base, name = value)".
func (l *lowerer) record(span ast.Span, fn ast.Expr, arguments []ref) ast.Expr {
	ctor, ok := fn.(*ast.Ctor)
	if !ok {
		l.report(ast.SyntaxError(span, "a function takes its arguments by position").
			WithHelp(onlyConstructors + ". To compare, write `==`"))
		return &ast.Bad{Span: span}
	}
	record := &ast.Record{Span: span, Name: &ast.Ident{Span: ctor.Span, Name: ctor.Name}}
	for i, n := range arguments {
		c := l.children(n)
		switch {
		case l.kind(n) == "field_value":
			record.Names = append(record.Names, l.ident(c.next()))
			record.Values = append(record.Values, l.expr(c.after()))
		case l.kind(n) != "base":
			l.report(l.unnamedArgument(n))
		case i == 0:
			record.Base = l.expr(c.after())
		default:
			l.report(ast.SyntaxError(l.span(n), "what is copied must come first").
				WithHelp("write `" + ctor.Name + "(..old, name = value)`, with one `..`"))
		}
	}
	return record
}

func (l *lowerer) unnamedArgument(n ref) ast.Diagnostic {
	d := ast.SyntaxError(l.span(n), "expected `name =` before this field, since others have names").
		WithHelp("give all the fields by name, or all by position")
	if l.kind(n) == "lower" {
		named := l.source(n) + " = " + l.source(n)
		return d.WithFix("Write `"+named+"`", l.span(n), named)
	}
	return d
}

func (l *lowerer) fieldsPattern(n ref) *ast.PatFields {
	fields := &ast.PatFields{Span: l.span(n)}
	for _, item := range refs(l.children(n)) {
		if l.kind(item) == ".." {
			fields.Open = true
			continue
		}
		c := l.children(item)
		fields.Names = append(fields.Names, l.ident(c.next()))
		fields.Items = append(fields.Items, l.pattern(c.after()))
	}
	return fields
}

// dotted lowers "a.b", which is a module's name if the file has that prefix, and else a field.
func (l *lowerer) dotted(n ref) ast.Expr {
	words := l.words(n)
	first := words[0]
	if l.prefixes[first.Name] || len(words) == 1 {
		return &ast.Var{Span: l.span(n), Name: l.source(n)}
	}
	if op, ok := ast.Spelt(ast.Keyword, first.Name); ok && len(op.Primitive().Operands) == 0 { // as in "receive.sender"
		return l.accesses(&ast.Prim{Span: first.Span, Op: op}, words[1:])
	}
	return l.accesses(&ast.Var{Span: first.Span, Name: first.Name}, words[1:])
}

// words splits a name at its dot, if it has one.
func (l *lowerer) words(n ref) (words []*ast.Ident) {
	start := l.span(n).Start
	for word := range strings.SplitSeq(l.source(n), ".") {
		words = append(words, &ast.Ident{Span: ast.Span{Start: start, End: start + len(word)}, Name: word})
		start += len(word) + len(".")
	}
	return words
}

func (l *lowerer) accesses(x ast.Expr, names []*ast.Ident) ast.Expr {
	for _, name := range names {
		x = &ast.Access{Span: join(x, name), X: x, Name: name}
	}
	return x
}
