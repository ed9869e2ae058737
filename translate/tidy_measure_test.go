package translate_test

import (
	"os"
	"slices"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// TestTidyOutputIsShort sums tokens, other than comments, over the examples and the cases that run.
// A source counts with what it reaches of its imports, since the output has that too. An output
// counts without its helpers: the declarations of which no part maps to the source. -v shows the figures.
func TestTidyOutputIsShort(t *testing.T) {
	programs := slices.Concat(cases.Load(os.DirFS("../examples"), "."), cases.Run(), cases.Concurrency())
	for to, from := range map[translate.Target]syntax.Calculus{
		translate.Channels: syntax.Actors, translate.Actors: syntax.Channels, translate.ActorsWait: syntax.Channels,
	} {
		t.Run(string(to), func(t *testing.T) { wantShort(t, programs, from, to) })
	}
	t.Run("channels, in the style of Erlang", func(t *testing.T) {
		wantShort(t, cases.Load(os.DirFS("testdata/everyday"), "."), syntax.Actors, translate.Channels)
	})
}

func wantShort(t *testing.T, programs []cases.Case, from syntax.Calculus, to translate.Target) {
	const limit = 1.3
	t.Parallel()
	var source, tidy, paper float64
	for _, c := range programs {
		if c.Calculus == from && len(c.Marks("error")) == 0 {
			r := alone.Check(c.Text, from)
			source += linkedTokens(t, r)
			tidy += tokensWithoutHelpers(translated(t, r, to.Tidy()))
			paper += tokensWithoutHelpers(translated(t, r, to))
		}
	}
	t.Logf("%.0f tokens become %.3f times as many, and %.2f times without --tidy", source, tidy/source, paper/source)
	if ratio := tidy / source; ratio > limit || ratio < 1/limit { // too few would mean that the user's code passed for helpers
		t.Errorf("the output has %.3f times the source's tokens, and the limit is %v", ratio, limit)
	}
}

func linkedTokens(t *testing.T, r *check.Result) (count float64) {
	linked, err := check.Link(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	text, _ := syntax.Print(linked.File, 0)
	return tokens(text)
}

func tokensWithoutHelpers(out *translate.Output) (count float64) {
	for _, item := range syntax.Parse(out.Text, out.Calculus).Items {
		if slices.ContainsFunc(out.Mappings, func(m syntax.Mapping) bool {
			return item.Offset <= m.Output.Start && m.Output.Start < item.Offset+len(item.Text)
		}) {
			count += tokens(item.Text)
		}
	}
	return count
}

func tokens(text string) float64 {
	return float64(len(slices.DeleteFunc(syntax.Tokens(text), func(t syntax.Token) bool { return t.Kind == syntax.CommentToken })))
}
