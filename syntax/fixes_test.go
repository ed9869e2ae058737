package syntax_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

func fixed(text string, fix syntax.Fix) string {
	for _, edit := range slices.Backward(fix.Edits) {
		text = text[:edit.Start] + edit.Text + text[edit.End:]
	}
	return text
}

func spelling(text string) (words []string) {
	for _, token := range syntax.Tokens(text) {
		words = append(words, text[token.Start:token.End])
	}
	return words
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
// Where the layout leaves a doubt, each reading has its fix.
func TestAFixForALostSeparatorRestoresIt(t *testing.T) {
	offered := map[string]int{}
	for _, c := range cases.Run() {
		want := spelling(c.Text)
		for _, token := range syntax.Tokens(c.Text) {
			word := c.Text[token.Start:token.End]
			gaps := map[string][]string{",": {" ", "\n      "}, ";": {" ", "\n      "}, "in": {" "}}[word]
			for _, gap := range gaps {
				text := c.Text[:token.Start] + gap + c.Text[token.End:]
				for _, d := range syntax.Parse(text, c.Calculus).Errors() {
					if len(d.Fixes) == 0 {
						continue
					}
					offered[word]++
					restores := func(fix syntax.Fix) bool { return slices.Equal(spelling(fixed(text, fix)), want) }
					if !slices.ContainsFunc(d.Fixes, restores) {
						t.Errorf("%s: %q gives\n%s", c.Name, d.Fixes[0].Title, fixed(text, d.Fixes[0]))
					}
				}
			}
		}
	}
	if offered[","] < 20 || offered[";"] < 50 || offered["in"] < 20 {
		t.Errorf("too few fixes were offered: %v", offered)
	}
}

// The parser sees some of these mistakes, and the checker those where the next line parses as an argument.
func TestALineThatLostItsLastWordHasAFix(t *testing.T) {
	programs := cases.Run()
	paths, _ := filepath.Glob("../examples/*.l*")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		calculus, _ := source.CalculusOf(path)
		programs = append(programs, cases.Case{Name: path, Calculus: calculus, Text: string(text)})
	}
	tried := 0
	for _, c := range programs {
		file := syntax.Parse(c.Text, c.Calculus)
		whole := check.File(file, nil)
		if !whole.OK() { // it has imports
			continue
		}
		want := spelling(c.Text)
		for _, token := range syntax.Tokens(c.Text) {
			word := c.Text[token.Start:token.End]
			if word != ";" && word != "in" || !strings.HasPrefix(c.Text[token.End:], "\n") {
				continue
			}
			tried++
			text := c.Text[:token.Start] + c.Text[token.End:]
			restored := false
			found := check.File(file.Reparse(text), whole).Diagnostics
			for _, d := range found {
				for _, fix := range d.Fixes {
					restored = restored || slices.Equal(spelling(fixed(text, fix)), want)
				}
			}
			if !restored {
				t.Errorf("%s: no fix restores the `%s` of line %d: %v", c.Name, word, 1+strings.Count(text[:token.Start], "\n"), found)
			}
		}
	}
	if tried < 100 {
		t.Errorf("only %d lines were tried", tried)
	}
}
