package syntax

import "github.com/metaphor/metaphor/syntax/internal/cst"

// The limits on what is parsed.
const (
	maxFileSize = 16 << 20
	maxNesting  = 2000
	// maxDepth bounds chains too, so that every pass may recurse on the tree within Go's stack.
	// An operator or an argument counts twice, as a translation and the checker may be deep in one at once.
	maxDepth = 400_000
)

// tooLarge returns the error for a file over [MaxFileSize].
func tooLarge() Diagnostic {
	return limitError(Span{}, "this file is over the size limit of 16 MiB", "split it into several programs")
}

func tooNested(at Span) Diagnostic {
	return limitError(at, "this is over the nesting limit of 2,000 levels", "name the inner parts with `let` or `def`")
}

func tooLong(at Span) Diagnostic {
	return limitError(at, "this is over the limit on one chain: 400,000 of `let` and `;`, or 200,000 operators",
		"split it into several definitions")
}

func limitError(at Span, message, help string) Diagnostic {
	return Diagnostic{Span: at, Code: "limit", Message: message, Help: help}
}

// findTooDeep returns a node below which the lowered tree could be deeper than maxDepth.
func findTooDeep(nodes []cst.Node) (Span, bool) {
	if 2*len(nodes) <= maxDepth {
		return Span{}, false
	}
	depths := make([]int32, len(nodes))
	for i, n := range nodes {
		if depths[i] > maxDepth {
			return Span{int(n.Start), int(n.Start)}, true
		}
		end := i + int(n.Size)
		links := int32(0)
		switch words[n.Symbol] {
		case "list", "list_pattern", "case_expression", "receive_expression", "type_declaration":
		default: // the children become a chain; the tokens between them do not count
			for child := i + 1; child < end; child += int(nodes[child].Size) {
				if nodes[child].Size > 1 || atomWords[words[nodes[child].Symbol]] {
					links++
				}
			}
		}
		step := max(links-1, 1)
		if word := words[n.Symbol]; word == "operation" || word == "application" {
			step *= 2
		}
		for child := i + 1; child < end; child += int(nodes[child].Size) {
			depths[child] = depths[i] + step
		}
	}
	return Span{}, false
}
