package translate_test

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/verify"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

func namesIn(f *syntax.File) map[string]bool {
	found := map[string]bool{}
	for _, item := range f.Items {
		if item.Decl != nil {
			check.Resolve(item.Decl, func(name check.Name) { found[name.Text] = true })
		}
	}
	return found
}

// contestedNames are those that a program leaves free, and that are built in or are in some translation of it.
func contestedNames(t *testing.T, r *check.Result) []string {
	contested := map[string]bool{}
	for _, name := range strings.Fields("Option Some None Ending Returned Failed Dual newSession ActorRef ChanRef actor") {
		contested[name] = true
	}
	for p := range syntax.Primitives(syntax.Function) {
		contested[p.Spelling] = true
	}
	for _, to := range translate.Targets(r) {
		out := translated(t, r, to)
		maps.Copy(contested, namesIn(syntax.Parse(out.Text, out.Calculus)))
	}
	own := namesIn(r.File)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(contested)), func(name string) bool {
		return own[name] || !check.File(syntax.Parse(declaration(name), r.File.Calculus), nil).OK()
	})
}

func isUpper(name string) bool { return unicode.IsUpper(rune(name[0])) }

func declaration(name string) string {
	if isUpper(name) {
		return fmt.Sprintf("type %s = %[1]s | Not%[1]s\n", name)
	}
	return fmt.Sprintf("def %s = 0\n", name)
}

// Each program takes for itself every name that a translation could want, and its value shows them all.
func TestNoNameOfTheProgramGetsInATranslationsWay(t *testing.T) {
	for _, c := range cases.Load(os.DirFS("testdata"), "names") {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			contested := contestedNames(t, checked(t, c.Text, c.Calculus))
			before, body, _ := strings.Cut(c.Text, "def main =")
			shown := "((" + body + "), " + strings.Join(contested, ", ") + ")\n"
			var globals, locals string
			for _, name := range contested {
				globals += declaration(name)
				if isUpper(name) {
					locals = declaration(name) + locals
				} else {
					locals += "let " + name + " = 0 in\n"
				}
			}
			locals = strings.Replace(locals, "let ", "def main = let ", 1)
			for _, text := range []string{before + globals + "def main = " + shown, before + locals + shown} {
				r := checked(t, text, c.Calculus)
				verified, err := verify.File(t.Context(), r, explore.Options{}, nil)
				if err != nil {
					t.Fatal(err)
				}
				wantSame(t, verified)
				translated(t, r, translate.Go)
				translated(t, r, translate.Erlang)
			}
		})
	}
}

func TestOnlyAShownFailedMakesATranslationImport(t *testing.T) {
	const declarations = "type R = Done | Failed\ndef main = let f = fun () -> 1 in "
	for main, imports := range map[string]bool{"(Failed, f(), recover(f))": true, "(Failed == Done, f(), recover(f))": false} {
		out := translated(t, checked(t, declarations+main, syntax.Channels), translate.Actors)
		if strings.Contains(out.Text, "import std/actor") != imports || strings.Contains(out.Text, "Failed'") == imports {
			t.Errorf("%s became\n%s", main, out.Text)
		}
	}
}
