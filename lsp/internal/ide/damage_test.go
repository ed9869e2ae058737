package ide

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// askEverything uses each feature at an offset, and fails if an answer lies outside the text.
func askEverything(t *testing.T, w Workspace, r *check.Result, offset int) {
	text := r.File.Text
	textOf := func(module *check.Result) string { return cmp.Or(module, r).File.Text }
	defer func() {
		if fault := recover(); fault != nil {
			t.Fatalf("%v\nat the ‸ in:\n%s‸%s\n%s", fault, text[:offset], text[offset:], debug.Stack())
		}
	}()
	m, hovered := Hover(r, offset)
	m.Markdown(r.File.Calculus)
	inside(text, hovered)
	for _, link := range append(Definition(r, offset), TypeDefinition(r, offset)...) {
		inside(text, link.From)
		inside(textOf(link.Module), link.Whole, link.Name)
	}
	for _, reference := range References(context.Background(), w, r, offset) {
		inside(textOf(reference.Module), reference.Span)
	}
	for _, s := range slices.Concat(Handlers(context.Background(), w, r, offset), Senders(context.Background(), w, r, offset), Counterparts(context.Background(), w, r, offset)) {
		inside(textOf(s.Module), s.Span)
	}
	selections := Selections(r.File, offset)
	slices.Reverse(selections)
	inside(text, selections...)
	if s, ok := SignatureAt(r, offset); ok {
		for _, parameter := range s.Parameters {
			inside(s.Label, parameter)
		}
	}
	if s, ok := Callable(r, offset); ok {
		home := cmp.Or(s.Module, r)
		for _, call := range append(Callers(context.Background(), w, home, s.Name), Callees(context.Background(), home, s.Name)...) {
			inside(cmp.Or(call.Module, home).File.Text, call.Whole, call.Head)
		}
	}
	InvitesCompletion(r.File, offset)
	inside(text, Complete(context.Background(), w, r, offset).Word)
	fix, _ := AddSignature(context.Background(), r, offset)
	applied(text, fix.Edits)
	for _, name := range []string{"x", "X"} {
		files, _ := Rename(context.Background(), w, r, offset, name)
		for _, file := range files {
			applied(textOf(file.Module), file.Edits)
		}
	}
}

// inside panics unless each span lies in the one before it, and the first in text.
func inside(text string, spans ...syntax.Span) {
	outer := span(0, len(text))
	for _, s := range spans {
		if s.Start < outer.Start || s.End < s.Start || outer.End < s.End {
			panic(fmt.Sprintf("%v is not inside %v", s, outer))
		}
		outer = s
	}
}

// askAboutFile does the same for the features that take no offset.
func askAboutFile(t *testing.T, w Workspace, r *check.Result) {
	text := r.File.Text
	defer func() {
		if fault := recover(); fault != nil {
			t.Fatalf("%v\nin:\n%s\n%s", fault, text, debug.Stack())
		}
	}()
	agreeOnNames(r)
	for _, d := range Fixable(t.Context(), w, r, span(0, len(text))) {
		for _, fix := range d.Fixes {
			for _, edit := range fix.Edits {
				inside(text, edit.Span)
			}
		}
	}
	for _, s := range Outline(context.Background(), r) {
		inside(text, s.Whole, s.Head)
		for _, child := range s.Children {
			inside(text, s.Whole, child.Whole, child.Head)
		}
	}
	for _, fold := range Folds(context.Background(), r.File) {
		inside(text, fold.Span)
	}
	for _, hint := range Hints(context.Background(), r, span(0, len(text))) {
		inside(text, point(hint.Offset))
	}
	end := 0
	SemanticTokens(context.Background(), r, span(0, len(text)), func(token SemanticToken) {
		inside(text, span(end, len(text)), token.Span)
		if end = token.End; strings.ContainsAny(text[token.Start:token.End], "\r\n") {
			panic("a token spans lines")
		}
	})
	applied(text, Format(context.Background(), r.File))
	for _, to := range []Notation{ASCII, Paper} {
		respelt := r.File.Reparse(applied(text, Respell(context.Background(), r.File, to)))
		if len(r.File.Errors()) == 0 && len(respelt.Errors()) > 0 {
			panic("this no longer parses:\n" + respelt.Text)
		}
	}
}

// agreeOnNames panics if the checker knows a name as something else than the resolver does.
func agreeOnNames(r *check.Result) {
	for i, item := range r.File.Items {
		resolve := resolver(r, i)
		eachName(context.Background(), item, func(n syntax.Node) {
			got, found := resolve(n)
			if want, known := r.Facts(i).Symbol(n); known && (!found || !sameSymbol(got, want) || got.Item != want.Item) {
				panic(fmt.Sprintf("%s at %v resolves to %+v, but the checker has %+v", nameOf(n), n.Pos(), got, want))
			}
		})
	}
}

func TestGeneratedPrograms(t *testing.T) {
	for _, c := range goodPrograms() {
		askAboutFile(t, alone, checked(c.Text, c.Calculus))
	}
}

// examples leaves out those with imports, which have tests of their own.
func examples() []cases.Case {
	return slices.DeleteFunc(cases.Load(os.DirFS("../../.."), "examples"), func(c cases.Case) bool {
		return len(syntax.Parse(c.Text, c.Calculus).Imports()) > 0
	})
}

func allCases() []cases.Case {
	return slices.Concat(examples(), cases.Run(), cases.Concurrency(), sessions("shop.lch"), cases.Reject())
}

func checked(text string, c syntax.Calculus) *check.Result {
	return check.File(syntax.Parse(text, c), nil)
}

var thorough = flag.Bool("thorough", false, "ask at every offset of every damaged program, which takes many minutes")

// Each program loses its tokens in turn, or is cut short there, as when it is being typed.
// Unless the test is thorough, a token gets only one of the two.
func TestDamagedPrograms(t *testing.T) {
	for _, c := range append(allCases(), generatedCase(2), generatedCase(3)) {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			whole := checked(c.Text, c.Calculus)
			for i, token := range scan.Of(c.Text).Tokens {
				losses := []syntax.Span{token.Span, span(token.Start, len(c.Text))}
				if !*thorough {
					losses = losses[i%2:][:1]
				}
				for _, lost := range losses {
					r := edited(context.Background(), whole, syntax.Edit{Span: lost})
					askAboutFile(t, alone, r)
					if !*thorough {
						askEverything(t, alone, r, lost.Start)
						continue
					}
					for offset := range r.File.Text + " " {
						askEverything(t, alone, r, offset)
					}
				}
			}
		})
	}
}

func TestEveryOffset(t *testing.T) {
	programs := append(cases.Reject(), sessions("dropped.lch", "shared-end.lch", "too-early.lch")...)
	for _, text := range []string{"", " ", "\ufeff", "def", "def f(", "type T = ⟨", "config new", "\"", "// c", "λ"} {
		programs = append(programs, cases.Case{Text: text, Calculus: syntax.Actors})
	}
	for _, c := range programs {
		r := checked(c.Text, c.Calculus)
		askAboutFile(t, alone, r)
		for offset := range c.Text + " " {
			askEverything(t, alone, r, offset)
		}
	}
}

func FuzzFeatures(f *testing.F) {
	for _, c := range allCases() {
		f.Add(c.Text, c.Calculus == syntax.Actors, uint(len(c.Text)*3/4))
	}
	f.Fuzz(func(t *testing.T, text string, actors bool, offset uint) {
		calculus := syntax.Channels
		if actors {
			calculus = syntax.Actors
		}
		r := checked(strings.ToValidUTF8(text, "?"), calculus)
		askAboutFile(t, alone, r)
		at := int(offset % uint(len(r.File.Text)+1))
		for at < len(r.File.Text) && !utf8.RuneStart(r.File.Text[at]) {
			at--
		}
		askEverything(t, alone, r, at)
	})
}
