package ast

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
