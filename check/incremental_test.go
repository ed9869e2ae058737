package check_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testing/effort"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/internal/testing/workload"
	"github.com/metaphor/metaphor/syntax"
)

// knowledge writes down every type that r has, and fails if an expression has none.
func knowledge(t testing.TB, r *check.Result) (lines []string) {
	for i, item := range r.File.Items {
		for _, s := range r.Declared(i) {
			lines = append(lines, fmt.Sprint(s.Name, " : ", s.Type))
		}
		if item.Decl == nil {
			continue
		}
		facts := r.Facts(i)
		syntax.Inspect(item.Decl, func(n syntax.Node) bool {
			if typ := facts.TypeOf(n); typ != nil && typ.Size() < 1000 {
				s, _ := facts.Symbol(n)
				lines = append(lines, fmt.Sprint(n.Pos(), typ, typ.ID, s.Kind, s.Item))
			} else if _, isExpr := n.(syntax.Expr); isExpr && typ == nil && r.OK() {
				t.Fatalf("no type for the %T at %v of\n%s", n, n.Pos(), item.Text)
			}
			return true
		})
	}
	return lines
}

// mutate makes the kind of edit that mostly leaves a file parsing, so that the checker has work to do.
func mutate(random *rand.Rand, f *syntax.File) string {
	text, tokens := f.Text, syntax.Tokens(f.Text)
	if len(tokens) == 0 {
		return text
	}
	at, item := tokens[random.IntN(len(tokens))], f.Items[random.IntN(len(f.Items))]
	switch random.IntN(10) {
	case 0:
		return text[:item.Offset] + text[item.Offset+len(item.Text):]
	case 1:
		to := f.Items[random.IntN(len(f.Items))].Offset
		return text[:to] + item.Text + "\n" + text[to:]
	case 2:
		return text[:at.Start] + "\n " + text[at.Start:]
	case 3:
		return text[:at.Start] + text[at.End:]
	}
	for {
		if other := tokens[random.IntN(len(tokens))]; other.Kind == at.Kind {
			return text[:at.Start] + text[other.Start:other.End] + text[at.End:]
		}
	}
}

func TestEditsGiveWhatAFreshCheckDoes(t *testing.T) {
	programs := allCases()
	for seed := range uint64(20) {
		c := programs[0]
		c.Calculus = syntax.Calculus(seed % 2)
		c.Text = generate.Program(seed, c.Calculus)
		programs = append(programs, c)
	}
	for seed, c := range programs {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		r := checked(c.Text, c.Calculus)
		history := []string{c.Text}
		for range effort.Of(8, 40) {
			text := mutate(random, r.File)
			if random.IntN(3) == 0 {
				text = history[random.IntN(len(history))]
			}
			history = append(history, text)
			before := r.File.Text
			r = check.File(r.File.Reparse(text), r)
			fresh := checked(text, c.Calculus)
			if diff := cmp.Diff(fresh.Diagnostics, r.Diagnostics); diff != "" {
				t.Fatalf("from\n%s\nto\n%s\n%s", before, text, diff)
			}
			if want, got := strings.Join(knowledge(t, fresh), "\n"), strings.Join(knowledge(t, r), "\n"); got != want {
				t.Fatalf("from\n%s\nto\n%s\n%s", before, text, cmp.Diff(want, got))
			}
		}
	}
}

func TestAnEditRechecksOnlyWhatItAffects(t *testing.T) {
	text := workload.Program(3000, syntax.Actors)
	r := checked(text, syntax.Actors)
	if len(r.Diagnostics) > 0 {
		t.Fatal(r.Diagnostics[0].Message)
	}
	for name, edited := range map[string]string{
		"a body":       strings.Replace(text, "n * 2", "n * 3", 1),
		"a type error": strings.Replace(text, "scaled + 50 in", "scaled + true in", 1),
		"a new def":    "def first = 1\n" + text,
	} {
		f := r.File.Reparse(edited)
		// Checking a def allocates, so this counts the defs that were checked.
		if allocations := testing.AllocsPerRun(1, func() { check.File(f, r) }); allocations > 200 {
			t.Errorf("%s: %.0f allocations for %d items", name, allocations, len(f.Items))
		}
	}
}

func FuzzCheck(f *testing.F) {
	for _, c := range allCases() {
		f.Add(c.Text, c.Calculus == syntax.Actors, uint64(1))
	}
	f.Fuzz(func(t *testing.T, text string, actors bool, seed uint64) {
		calculus := syntax.Channels
		if actors {
			calculus = syntax.Actors
		}
		r := checked(text, calculus)
		text = mutate(rand.New(rand.NewPCG(seed, 1)), r.File)
		r = check.File(r.File.Reparse(text), r)
		if diff := cmp.Diff(checked(text, calculus).Diagnostics, r.Diagnostics); diff != "" {
			t.Fatal(diff)
		}
		knowledge(t, r)
		for _, d := range r.Diagnostics {
			_ = text[d.Start:d.End]
			for _, fix := range d.Fixes {
				applied(text, fix)
			}
		}
	})
}
