package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

func (l *lowerer) direction(n ref) Op {
	if l.kind(n) == "!" {
		return Give
	}
	return Take
}

func (l *lowerer) continuation(n ref) Type {
	if l.source(n) == "end" {
		return &TypeEnd{l.span(n)}
	}
	return l.typ(n)
}

func (l *lowerer) branch(n ref) *Branch {
	c := l.children(n)
	branch := &Branch{Span: l.span(n), Name: l.ident(c.next())}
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
func (l *lowerer) declaredLabels(decl *TypeDecl) *TypeDecl {
	for _, label := range decl.Labels() {
		if strings.Contains(label.Name.Name, ".") {
			l.report(syntaxError(label.Name.Span, "a `type` declares its labels, so they take no prefix").
				withHelp("to use another module's labels, write the protocol in an `alias`"))
		}
	}
	return decl
}

// tightStep lowers "!a.end", "!a.P(a)" and "!a.m.P", where the step's "." was read as part of a qualified name.
func (l *lowerer) tightStep(span Span, c cursor) Type {
	step := &TypeStep{Span: span, Op: l.direction(c.next())}
	word := c.next()
	at := l.span(word)
	first, rest, _ := strings.Cut(l.source(word), ".")
	step.Payload = typeVariable(Span{at.Start, at.Start + len(first)}, first)
	if rest == "" {
		step.Next = &Bad{at}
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
		step.Next = &TypeEnd{at}
		return step
	case !unicode.IsUpper(initial):
		step.Next = typeVariable(at, rest)
		return step
	}
	step.Next = &TypeName{Span: Span{at.Start, span.End}, Name: &Ident{at, rest}, Args: items(c, l.typ)}
	return step
}

func typeVariable(at Span, name string) Type {
	if name == "_" {
		return &TypeWild{at}
	}
	return &TypeVar{at, name}
}
