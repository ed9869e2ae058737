package parser

import (
	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/cst"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// The limits on what is parsed.
const (
	MaxFileSize = 16 << 20
	MaxNesting  = 2000
	// MaxDepth bounds chains too, so that every pass may recurse on the tree within Go's stack.
	// An operator or an argument counts twice, as a translation and the checker may be deep in one at once.
	MaxDepth = 400_000
)

// TooLarge returns the error for a file over [MaxFileSize].
func TooLarge() ast.Diagnostic {
	return limitError(ast.Span{}, "this file is over the size limit of 16 MiB", "split it into several programs")
}

func tooNested(at ast.Span) ast.Diagnostic {
	return limitError(at, "this is over the nesting limit of 2,000 levels", "name the inner parts with `let` or `def`")
}

func tooLong(at ast.Span) ast.Diagnostic {
	return limitError(at, "this is over the limit on one chain: 400,000 of `let` and `;`, or 200,000 operators",
		"split it into several definitions")
}

func limitError(at ast.Span, message, help string) ast.Diagnostic {
	return ast.Diagnostic{Span: at, Code: ast.LimitCode, Message: message, Help: help}
}

// findTooDeep returns a node below which the lowered tree could be deeper than maxDepth.
func findTooDeep(nodes []cst.Node) (ast.Span, bool) {
	if 2*len(nodes) <= MaxDepth {
		return ast.Span{}, false
	}
	depths := make([]int32, len(nodes))
	for i, n := range nodes {
		if depths[i] > MaxDepth {
			return ast.Span{Start: int(n.Start), End: int(n.Start)}, true
		}
		end := i + int(n.Size)
		links := int32(0)
		switch scan.Words[n.Symbol] {
		case "list", "list_pattern", "case_expression", "receive_expression", "type_declaration":
		default: // the children become a chain; the tokens between them do not count
			for child := i + 1; child < end; child += int(nodes[child].Size) {
				if nodes[child].Size > 1 || scan.AtomWords[scan.Words[nodes[child].Symbol]] {
					links++
				}
			}
		}
		step := max(links-1, 1)
		if word := scan.Words[n.Symbol]; word == "operation" || word == "application" {
			step *= 2
		}
		for child := i + 1; child < end; child += int(nodes[child].Size) {
			depths[child] = depths[i] + step
		}
	}
	return ast.Span{}, false
}
