package lower

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax/internal/ast"
)

func (l *lowerer) direction(n ref) ast.Op {
	if l.kind(n) == "!" {
		return ast.Give
	}
	return ast.Take
}

func (l *lowerer) continuation(n ref) ast.Type {
	if l.source(n) == "end" {
		return &ast.TypeEnd{Span: l.span(n)}
	}
	return l.typ(n)
}

func (l *lowerer) branch(n ref) *ast.Branch {
	c := l.children(n)
	branch := &ast.Branch{Span: l.span(n), Name: l.ident(c.next())}
	for !c.skip(".") {
		c.next() // "(", "," or ")"
		if !c.sees(".") {
			branch.Fields = append(branch.Fields, l.typ(c.next()))
		}
	}
	branch.Next = l.continuation(c.next())
	return branch
}

// declaredLabels reports a label with a prefix, which a declaration cannot give it.
func (l *lowerer) declaredLabels(decl *ast.TypeDecl) *ast.TypeDecl {
	for _, label := range decl.Labels() {
		if strings.Contains(label.Name.Name, ".") {
			l.report(ast.SyntaxError(label.Name.Span, "a `type` declares its labels, so they take no prefix").
				WithHelp("to use another module's labels, write the protocol in an `alias`"))
		}
	}
	return decl
}

// tightStep lowers "!a.end", "!a.P(a)" and "!a.m.P", where the step's "." was read as part of a qualified name.
func (l *lowerer) tightStep(span ast.Span, c cursor) ast.Type {
	step := &ast.TypeStep{Span: span, Op: l.direction(c.next())}
	word := c.next()
	at := l.span(word)
	first, rest, _ := strings.Cut(l.source(word), ".")
	step.Payload = typeVariable(ast.Span{Start: at.Start, End: at.Start + len(first)}, first)
	if rest == "" {
		step.Next = &ast.Bad{Span: at}
		return step
	}
	at.Start += len(first) + len(".")
	initial, _ := utf8.DecodeRuneInString(rest)
	switch {
	case c.skip("."):
		member := c.next()
		at.End = l.span(member).End
		rest = rest + "." + l.source(member)
	case rest == "end":
		step.Next = &ast.TypeEnd{Span: at}
		return step
	case !unicode.IsUpper(initial):
		step.Next = typeVariable(at, rest)
		return step
	}
	step.Next = &ast.TypeName{Span: ast.Span{Start: at.Start, End: span.End}, Name: &ast.Ident{Span: at, Name: rest}, Args: items(c, l.typ)}
	return step
}

func typeVariable(at ast.Span, name string) ast.Type {
	if name == "_" {
		return &ast.TypeWild{Span: at}
	}
	return &ast.TypeVar{Span: at, Name: name}
}
