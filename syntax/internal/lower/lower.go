// Package lower turns tree-sitter's concrete tree of a declaration into the tree of package ast.
package lower

import (
	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/cst"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// A lowerer builds our tree from a concrete one that has no errors. A token that a repair
// inserted is empty, and becomes a [ast.Bad] node or an [ast.Ident] without a name.
type lowerer struct {
	text     string
	nodes    []cst.Node
	prefixes map[string]bool // of the file's imports
	report   func(ast.Diagnostic)
}

// Declaration returns the first declaration in the concrete tree of text. It reports the errors that
// the grammar lets through, such as a number that is too large.
func Declaration(text string, nodes []cst.Node, prefixes map[string]bool, report func(ast.Diagnostic)) ast.Decl {
	l := lowerer{text: text, nodes: nodes, prefixes: prefixes, report: report}
	return l.decl(1) // the node after the root
}

// A ref is the index of a concrete node.
type ref int

func (l *lowerer) kind(n ref) string { return scan.Words[l.nodes[n].Symbol] }

func (l *lowerer) span(n ref) ast.Span {
	return ast.Span{Start: int(l.nodes[n].Start), End: int(l.nodes[n].End)}
}

func (l *lowerer) source(n ref) string { return l.text[l.nodes[n].Start:l.nodes[n].End] }

// spelling returns a fixed token as it was written.
func (l *lowerer) spelling(n ref) string { return cst.Names[l.nodes[n].Symbol] }

func (l *lowerer) ident(n ref) *ast.Ident { return &ast.Ident{Span: l.span(n), Name: l.source(n)} }

func (l *lowerer) unknown(n ref) string { return "syntax: no lowering for " + l.kind(n) }

// A cursor reads the children of a node from left to right.
type cursor struct {
	l       *lowerer
	at, end ref
}

func (l *lowerer) children(n ref) cursor { return cursor{l, n + 1, n + ref(l.nodes[n].Size)} }

func (c *cursor) more() bool { return c.at < c.end }

func (c *cursor) next() ref {
	n := c.at
	c.at += ref(c.l.nodes[n].Size)
	return n
}

// after skips a token, and returns the child that follows it.
func (c *cursor) after() ref {
	c.next()
	return c.next()
}

func (c *cursor) sees(kind string) bool { return c.more() && c.l.kind(c.at) == kind }

// skip moves past the next child if it is of this kind.
func (c *cursor) skip(kind string) bool {
	found := c.sees(kind)
	if found {
		c.next()
	}
	return found
}

// items lowers the remaining children other than brackets and separators.
func items[T any](c cursor, lower func(ref) T) (all []T) {
	for c.more() {
		switch n := c.next(); c.l.kind(n) {
		case "(", ")", "[", "]", "{", "}", "⟨", "⟩", ",", "|", "::":
		default:
			all = append(all, lower(n))
		}
	}
	return all
}

// refs returns the remaining children other than brackets and separators.
func refs(c cursor) []ref { return items(c, func(n ref) ref { return n }) }

// join returns the span from the start of one node to the end of another.
func join(first, last ast.Node) ast.Span {
	return ast.Span{Start: first.Pos().Start, End: last.Pos().End}
}
