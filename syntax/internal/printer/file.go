// Package printer turns trees into formatted text, and maps that text to the source.
//
// A printer walks one declaration into a layout, which is text with places where a line may break.
// The layout is then rendered for a width, and a fileWriter joins the declarations.
package printer

import (
	"bytes"
	"context"

	"github.com/metaphor/metaphor/syntax/internal/ast"
)

const defaultWidth = 90

// A Mapping says that a stretch of printed text came from a stretch of the source.
// Both count from the start of their whole text.
type Mapping struct{ Output, Source ast.Span }

// Items formats the items of a file, which must have no syntax errors. It fails soon after ctx ends.
func Items(ctx context.Context, items []ast.Item, width int) (string, []Mapping, error) {
	w := fileWriter{width: width}
	for _, item := range items {
		if ctx.Err() != nil {
			return "", nil, ctx.Err()
		}
		w.item(item)
	}
	return string(w.out), w.mappings, nil
}

// Node formats one node, with no comments and no final line end.
func Node(n ast.Node, width int) string {
	p := printer{item: ast.Item{Offset: -1}}
	p.node(n, levelAny)
	out, _ := p.render(width, nil, nil)
	return string(out)
}

// A fileWriter joins declarations and the comments between them.
type fileWriter struct {
	width    int
	out      []byte
	mappings []Mapping
	printer  printer
	decl     []byte // the current declaration, rendered

	// About the previous item:
	lineEnds  int  // how many it ends with
	tall      bool // its declaration took several lines
	needsRoom bool // a blank line must follow it
}

// item writes a declaration, and the comments above it.
func (w *fileWriter) item(item ast.Item) {
	p := &w.printer
	p.begin(item)
	start := p.nextToken(0)
	above := p.takeComments(start)

	firstMapping := len(w.mappings)
	endsInComments := false
	w.decl = w.decl[:0]
	if item.Decl != nil {
		p.seen = start
		p.node(item.Decl, levelAny)
		endsInComments = p.lastComments()
		w.decl, w.mappings = p.render(w.width, w.decl, w.mappings)
	}
	tall := bytes.IndexByte(w.decl, '\n') >= 0
	sourceless := item.Offset < 0 || item.Text == ""
	attached := item.Decl != nil && p.areAttached(above, start)
	w.needsRoom = w.needsRoom || sourceless || attached && (tall || w.tall)

	for _, comment := range above {
		w.startLine(comment.Start)
		w.out = append(w.out, p.commentText(comment)...)
		w.out = append(w.out, '\n')
	}
	if item.Decl != nil {
		w.startLine(start)
		for i := firstMapping; i < len(w.mappings); i++ {
			w.mappings[i].Output = w.mappings[i].Output.Shift(len(w.out))
		}
		w.out = append(w.out, w.decl...)
		w.out = append(w.out, '\n')
	}
	w.lineEnds += p.lineEndsBefore(len(item.Text), "")
	w.tall = tall
	w.needsRoom = sourceless || endsInComments
}

// startLine writes a blank line before what is at an offset of the item, if one is needed or the source has one.
func (w *fileWriter) startLine(at int) {
	blank := w.needsRoom || w.lineEnds+w.printer.lineEndsBefore(at, "") > 1
	if blank && len(w.out) > 0 {
		w.out = append(w.out, '\n')
	}
	w.needsRoom = false
	w.lineEnds = 0
}

// areAttached reports whether no blank line parts any of the comments from the declaration that starts below them.
// If one does, they may be the end of the declaration before.
func (p *printer) areAttached(comments []ast.Span, start int) bool {
	for i := range comments {
		next := start
		if i+1 < len(comments) {
			next = comments[i+1].Start
		}
		if p.lineEndsBefore(next, "") > 1 {
			return false
		}
	}
	return true
}
