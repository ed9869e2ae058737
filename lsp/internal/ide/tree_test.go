package ide

import (
	"context"
	"slices"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
)

func tokensIn(r *check.Result, within syntax.Span) (all []SemanticToken) {
	SemanticTokens(context.Background(), r, within, func(t SemanticToken) { all = append(all, t) })
	return all
}

func TestARangeGetsItsPartOfTheWholeAnswer(t *testing.T) {
	long := cases.Case{Name: "a long def", Text: oneDefinition(400), Calculus: syntax.Actors}
	for _, c := range append(examples(), long) {
		r, whole := checked(c.Text, c.Calculus), span(0, len(c.Text))
		hints, tokens := Hints(context.Background(), r, whole), tokensIn(r, whole)
		for start := 0; start < len(c.Text); start += 13 {
			part := span(start, min(start+30, len(c.Text)))
			wantHints := slices.DeleteFunc(slices.Clone(hints), func(h Hint) bool { return !touches(part, h.Offset) })
			if got := Hints(context.Background(), r, part); !slices.Equal(got, wantHints) {
				t.Fatalf("%s: the hints in %v are %v, want %v", c.Name, part, got, wantHints)
			}
			wantTokens := slices.DeleteFunc(slices.Clone(tokens), func(t SemanticToken) bool { return !overlaps(part, t.Span) })
			if got := tokensIn(r, part); !slices.Equal(got, wantTokens) {
				t.Fatalf("%s: the tokens in %v are %v, want %v", c.Name, part, got, wantTokens)
			}
		}
	}
}
