package ide

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// These tests apply each kind of edit to many programs, and check that the result means the same.

func runnable() []cases.Case {
	return slices.Concat(cases.Run(), cases.Concurrency(), sessions("shop.lch", "many-clients.lch"))
}

// sessions returns some of the programs with protocols.
func sessions(names ...string) []cases.Case {
	return slices.DeleteFunc(cases.Protocols(), func(c cases.Case) bool { return !slices.Contains(names, c.Name) })
}

// generatedCase takes the calculi in turn. Every other program of each has Go's and Erlang's forms.
func generatedCase(seed uint64) cases.Case {
	c, write := syntax.Calculus(seed%2), generate.Program
	if seed/2%2 == 1 {
		write = generate.Extended
	}
	return cases.Case{Name: fmt.Sprint("seed ", seed), Calculus: c, Text: write(seed, c)}
}

// goodPrograms returns programs without errors: the known cases, and some generated ones.
func goodPrograms() []cases.Case {
	programs := append(runnable(), cases.Case{
		Name: "tight", Text: "config (new a)( new b: Int)(closed buffer a(1) [1] || buffer b [] || main { take a })\n",
	})
	for seed := range uint64(12) {
		programs = append(programs, generatedCase(seed))
	}
	return programs
}

// sameTypes fails unless after has no errors, and gives each definition the type that before does.
func sameTypes(t *testing.T, before, after *check.Result) {
	t.Helper()
	if !after.OK() {
		t.Fatalf("%v\nin:\n%s", after.Diagnostics, after.File.Text)
	}
	for i := range before.File.Items {
		if was := definedType(before, i); was != nil && !sameScheme(was, definedType(after, i)) {
			t.Fatalf("%v became %v in:\n%s", was, definedType(after, i), after.File.Text)
		}
	}
}

// shape spells a tree without its notation.
func shape(f *syntax.File) string {
	var b strings.Builder
	eachNode(context.Background(), []*check.Result{{File: f}}, func(p fileNode) {
		switch n := p.node.(type) {
		case *syntax.Paren, *syntax.PatParen:
		case *syntax.Binary:
			fmt.Fprintln(&b, n.Op)
		case *syntax.Offer:
			fmt.Fprintln(&b, n.Op)
		default:
			fmt.Fprintf(&b, "%T %s\n", n, nameOf(n))
		}
	})
	for _, item := range f.Items {
		for _, c := range item.Comments {
			fmt.Fprintln(&b, item.Text[c.Start:c.End])
		}
	}
	return b.String()
}

func TestRespellingKeepsTheTree(t *testing.T) {
	for _, c := range goodPrograms() {
		f := syntax.Parse(c.Text, c.Calculus)
		want := shape(f)
		for _, to := range []Notation{Paper, ASCII, Paper} {
			f = f.Reparse(applied(f.Text, Respell(context.Background(), f, to)))
			if len(f.Errors()) > 0 || shape(f) != want {
				t.Fatalf("%s changed its meaning:\n%s", c.Name, f.Text)
			}
			if again := Respell(context.Background(), f, to); len(again) > 0 {
				t.Errorf("%s is only partly respelt: %v", c.Name, again)
			}
			l := scan.Of(f.Text)
			for _, token := range l.Tokens {
				if text := l.Text(token); to == ASCII && (text != syntax.ASCII(text) || text == "⟨") {
					t.Errorf("%s still has %s", c.Name, text)
				}
			}
		}
	}
}

func TestRespellingTightAndOddLayouts(t *testing.T) {
	for text, want := range map[string]string{
		"def f≜λx.x":                                        "def f=fun x -> x",
		"def f≜g⟨A=1⟩":                                      "def f=g A(1)",
		"def f≜⟨A=⟨B=(1,2)⟩⟩":                               "def f=A(B(1,2))",
		"def f≜⟨A // a\n = 1 // b\n⟩":                       "def f=A( // a\n 1 // b\n)",
		"def f≜⟨A\n = (1, 2)⟩":                              "def f=A(\n (1, 2))",
		"def f(x:μX.1+X)≜λλx":                               "def f(x:μX.1+X)≜λλx", // a syntax error
		"def f(x:μX.1+X):1-{1}→1≜λy.λz.\"λ→\"":              "def f(x:mu X.Unit+X):Unit-{Unit}->Unit=fun y -> fun z -> \"λ→\"",
		"type T≜⟨A:1,B:Int×Int⟩ // ≜":                       "type T=A(Unit) |B(Int*Int) // ≜",
		"def f≜rec g ⟨B = x⟩. x":                            "def f=rec g (B(x)) -> x",
		"def f≜λ⟨B = x⟩⟨C=(y,z)⟩.x":                         "def f=fun (B(x))(C(y,z)) -> x",
		"def f(Some ⟨Some = x⟩)≜x":                          "def f(Some (Some(x)))=x",
		"def f(Some⟨A=⟨B=x⟩⟩, inl⟨A=y⟩)≜x":                  "def f(Some(A(B(x))), inl A(y))=x",
		"config (νa)(νb:1)(buffer a[]∥buffer b[])∥main{()}": "config (new a)(new b:Unit)(buffer a[]||buffer b[])||main{()}",
		"config νa in(buffer a[]∥main{()})":                 "config new a in(buffer a[]||main{()})",
	} {
		f := syntax.Parse(text, syntax.Actors)
		if got := applied(text, Respell(context.Background(), f, ASCII)); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestEverySignatureCanBeAdded(t *testing.T) {
	for _, c := range goodPrograms() {
		before := checked(c.Text, c.Calculus)
		r := before
		for i := range r.File.Items {
			def, ok := r.File.Items[i].Decl.(*syntax.Def)
			if !ok {
				continue
			}
			head := r.File.Items[i].Offset + def.Start
			fix, ok := AddSignature(context.Background(), r, head)
			if !ok && def.Result == nil {
				t.Errorf("%s: no signature for %s", c.Name, def.Name.Name)
			}
			r = edited(context.Background(), r, fix.Edits...)
			if again, ok := AddSignature(context.Background(), r, head); ok {
				t.Errorf("%s: the signature of %s lacks %v", c.Name, def.Name.Name, again.Edits)
			}
		}
		sameTypes(t, before, r)
	}
}

func TestExactHintsCanBeTyped(t *testing.T) {
	for _, c := range goodPrograms() {
		r := checked(c.Text, c.Calculus)
		var edits []syntax.Edit
		for _, hint := range Hints(context.Background(), r, span(0, len(c.Text))) {
			if hint.Exact {
				edits = append(edits, syntax.Edit{Span: point(hint.Offset), Text: hint.Label})
			}
		}
		sameTypes(t, r, edited(context.Background(), r, edits...))
		if all := Hints(context.Background(), r, span(0, len(c.Text))); !slices.Equal(all, TriedHints(context.Background(), r, slices.Clone(all))) {
			t.Errorf("%s: an exact hint fails its trial", c.Name)
		}
	}
}

func TestEveryDeclaredNameCanBeRenamed(t *testing.T) {
	for _, c := range runnable() {
		r := checked(c.Text, c.Calculus)
		SemanticTokens(context.Background(), r, span(0, len(c.Text)), func(token SemanticToken) {
			name := c.Text[token.Start:token.End]
			if !token.Declares || name == "main" {
				return
			}
			edits, err := renameAlone(context.Background(), r, token.Start, name+"_renamed")
			if err != nil {
				t.Fatalf("%s: %v", c.Name, err)
			}
			if after := edited(context.Background(), r, edits...); !after.OK() || len(edits) == 0 {
				t.Fatalf("%s: renaming %s gave:\n%s", c.Name, name, after.File.Text)
			}
		})
	}
}

func TestFormatEditsOnlyWhatChanges(t *testing.T) {
	for _, c := range goodPrograms() {
		want, _ := syntax.Print(syntax.Parse(c.Text, c.Calculus), 0)
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			untidy := byteOrderMark + source.WithLineEnds(strings.ReplaceAll(c.Text, "\n ", "\n    "), lineEnd)
			edits := Format(context.Background(), syntax.Parse(untidy, c.Calculus))
			if got := applied(untidy, edits); got != byteOrderMark+source.WithLineEnds(want, lineEnd) {
				t.Fatalf("%s with %q became:\n%s", c.Name, lineEnd, got)
			}
			for _, edit := range edits {
				if old := untidy[edit.Start:edit.End]; strings.Trim(old, " |\r\n") != "" {
					t.Errorf("%s: an edit replaces %q", c.Name, old)
				}
			}
		}
	}
}
