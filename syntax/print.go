package syntax

import (
	"context"

	"github.com/metaphor/metaphor/syntax/internal/printer"
)

// A Mapping says that a stretch of printed text, its Output, came from a stretch of the Source.
// Both count from the start of their whole text.
type Mapping = printer.Mapping

// Print formats f for lines of width characters, or a default width if that is 0. Lines end in LF.
// A file with syntax errors comes back as it is.
//
// It keeps comments, single blank lines, parentheses, the spelling of symbols, and each line
// break at a place where it might have broken the line itself. To a tree built by hand it adds
// the parentheses that precedence needs, and it places comments by the spans of the nodes.
//
// There is a mapping for each node whose span is not empty, parents before children, except in
// items with a negative Offset, which have no source.
func Print(f *File, width int) (string, []Mapping) {
	text, mappings, _ := PrintContext(context.Background(), f, width)
	return text, mappings
}

// PrintContext is like [Print], but fails soon after ctx ends.
func PrintContext(ctx context.Context, f *File, width int) (string, []Mapping, error) {
	for _, item := range f.Items {
		if len(item.Errors) > 0 {
			return f.Text, nil, nil
		}
	}
	return printer.Items(ctx, f.Items, width)
}

// PrintNode formats one node as [Print] does, but with no comments and no final line end.
func PrintNode(n Node, width int) string { return printer.Node(n, width) }
