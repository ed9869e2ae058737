package syntax

import "strings"

type (
	// Imports is the imports at the top of a file. They are its first item, so their spans are also the file's.
	Imports struct {
		Span
		List []*Import
	}
	// Import is "import Path as As (Names)". What it brings is written "prefix.name", and is a [Var],
	// a [Ctor] or an [Ident] whose Name holds the dot.
	Import struct {
		Span
		Path  *Ident // such as "../net/queue"; after a syntax error, what was probably meant, or empty
		As    *Ident // may be nil
		Names []*Ident
	}
)

// Prefix returns the name after "as", or else the last part of the path.
func (n *Import) Prefix() string {
	if n.As != nil {
		return n.As.Name
	}
	return n.Path.Name[strings.LastIndexByte(n.Path.Name, '/')+1:]
}

// Imports returns the file's imports in order.
func (f *File) Imports() []*Import {
	if len(f.Items) > 0 {
		if imports, ok := f.Items[0].Decl.(*Imports); ok {
			return imports.List
		}
	}
	return nil
}

func (l *lowerer) importLine(n ref) *Import {
	c := l.children(n)
	line := &Import{Span: l.span(n), Path: l.ident(c.after())}
	line.Path.Name = meantPath(line.Path.Name)
	if c.skip("as") {
		line.As = l.ident(c.next())
	} else if prefix := line.Prefix(); !isPrefix(prefix) {
		l.report(needsPrefix(line.Path.Span, prefix))
	}
	line.Names = items(c, l.ident)
	return line
}

func isPrefix(word string) bool {
	s := scanner{text: word, place: elsewhere}
	return s.more() && s.next().symbol == lowerSymbol && s.at == len(word)
}

func isPath(text string) bool {
	for strings.HasPrefix(text, "../") {
		text = text[len("../"):]
	}
	for segment := range strings.SplitSeq(text, "/") {
		if segment == "" || strings.ContainsFunc(segment, func(r rune) bool { return !isNamePart(r) && r != '-' }) {
			return false
		}
	}
	return true
}
