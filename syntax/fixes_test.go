package syntax_test

import (
	"slices"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
)

func fixed(text string, fix syntax.Fix) string {
	for _, edit := range slices.Backward(fix.Edits) {
		text = text[:edit.Start] + edit.Text + text[edit.End:]
	}
	return text
}

func TestDeclaringAnAnonymousVariantMakesThePapersProgramCheck(t *testing.T) {
	for _, text := range []string{
		"alias Any ≜ μX.⟨L1: Int, L2: ChanRef(X)⟩\n" +
			"def main ≜ let c: ChanRef(Any) ⇐ newCh in give (roll ⟨L1 = 5⟩) c; case unroll take c { L1(n) ↦ n | L2(_) ↦ 0 }",
		"type Any = mu X. ⟨L1: Int, L2: ChanRef(X)⟩\ndef main: Any = roll L1(5)",
		"def size(v: μX.⟨Nil: 1, Cons: a × X⟩): Int = case unroll v { Nil(_) -> 0 | Cons(_, rest) -> 1 + size(rest) }",
		"def same(v: ⟨A: ⟨B: a⟩, C: Int⟩): ⟨A: ⟨B: a⟩, C: Int⟩ = v",
		"config (νa: ⟨A: Int, B: Bool⟩)(buffer a [⟨A = 1⟩])",
	} {
		errors := syntax.Parse(text, syntax.Channels).Errors()
		if len(errors) != 1 || len(errors[0].Fixes) != 1 {
			t.Fatalf("want one error with a fix in %q, got %v", text, errors)
		}
		text = fixed(text, errors[0].Fixes[0])
		if r := check.File(syntax.Parse(text, syntax.Channels), nil); !r.OK() {
			t.Errorf("%v in\n%s", r.Diagnostics, text)
		}
	}
}

// A separator that is lost can be put back in only one way that keeps every value and effect.
func TestAFixForALostSeparatorRestoresIt(t *testing.T) {
	spelling := func(text string) (words []string) {
		for _, token := range syntax.Tokens(text) {
			words = append(words, text[token.Start:token.End])
		}
		return words
	}
	offered := 0
	for _, c := range cases.Run() {
		want := spelling(c.Text)
		for _, token := range syntax.Tokens(c.Text) {
			if word := c.Text[token.Start:token.End]; word != "," && word != ";" {
				continue
			}
			for _, gap := range []string{" ", "\n      "} {
				text := c.Text[:token.Start] + gap + c.Text[token.End:]
				for _, d := range syntax.Parse(text, c.Calculus).Errors() {
					for _, fix := range d.Fixes {
						if offered++; !slices.Equal(spelling(fixed(text, fix)), want) {
							t.Errorf("%s: %q gives\n%s", c.Name, fix.Title, fixed(text, fix))
						}
					}
				}
			}
		}
	}
	if offered < 20 {
		t.Errorf("only %d fixes were offered", offered)
	}
}
