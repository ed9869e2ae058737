package ide

import (
	"strings"

	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// excerpt returns n's text, or its first few bytes, "…" and the brackets that they leave open.
func excerpt(text string, n syntax.Node) string {
	const bytes = 40
	if short, ok := shortText(text, n, bytes); ok {
		return short
	}
	start := text[n.Pos().Start:min(n.Pos().End, n.Pos().Start+bytes)]
	if end := strings.IndexAny(start, "\r\n"); end >= 0 {
		start = start[:end]
	}
	// Stopping at a token keeps out a comment or half a string, which would swallow the type.
	l := scan.Of(start)
	end := 0
	closers := []string{}
	for i, t := range l.Tokens {
		if t.Kind == syntax.InvalidToken || i == len(l.Tokens)-1 && t.End == bytes {
			break
		}
		end = t.End
		if scan.OpensBracket(l.Text(t)) {
			closers = append([]string{scan.CloserOf(l.Text(t))}, closers...)
		} else if scan.ClosesBracket(l.Text(t)) && len(closers) > 0 {
			closers = closers[1:]
		}
	}
	return strings.TrimSpace(start[:end]+" …") + strings.ReplaceAll(strings.Join(closers, ""), "}", " }")
}

// shortText returns n's text if it is on one line and has at most that many bytes.
func shortText(text string, n syntax.Node, bytes int) (string, bool) {
	whole := text[n.Pos().Start:n.Pos().End]
	return whole, whole != "" && len(whole) <= bytes && !strings.ContainsAny(whole, "\r\n")
}
