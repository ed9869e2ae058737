package syntax

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/syntax/internal/ast"
)

func dottedNames(f *File) (names []string) {
	for _, item := range f.Items {
		Inspect(item.Decl, func(n Node) bool {
			if text := PrintNode(n, 0); (ast.Is[*Var](n) || ast.Is[*Ctor](n) || ast.Is[*Ident](n)) && strings.Contains(text, ".") {
				names = append(names, text)
			}
			return true
		})
	}
	return names
}

func TestADotQualifiesOnlyWhereItCannotEndParameters(t *testing.T) {
	for body, want := range map[string]string{
		"λx.x": "", "fun x.None": "", "λlist.list": "", "rec f x.x": "", "fun A b.c": "", "λ(a, b) c.c": "",
		"(x: mu X.Unit + X)": "", "λimport as.import(as)": "", "λafter.x": "", "λ[a] ⟨A = b⟩ c.d": "",
		"λx.list.map": "list.map", "rec f x.q.Empty": "q.Empty", "(x: mu X.q.T(X))": "q.T",
		"fun (q.Box(x): q.T) y.y":                   "q.Box q.T",
		"fun x -> a.b c.D":                          "a.b c.D",
		"case x { q.A q.B | q.C(_) :: [q.D] -> 1 }": "q.A q.B q.C q.D",
		"let ⟨q.A = x⟩ = ⟨q.A = 1⟩ in x":            "q.A q.A",
		"choose { take as.c as q.A -> closed.x }":   "as.c q.A closed.x",
		"receive { after.A -> 1 | after t.x -> 2 }": "after.A t.x",
		"give main.x import.y":                      "main.x import.y",
	} {
		f := Parse("import list\nimport a\nimport as\nimport closed\nimport t\nimport main\nimport import\ndef f = "+body+"\n", Channels)
		printed, _ := Print(f, 0)
		for _, f := range []*File{f, Parse(printed, Channels)} {
			if got := strings.Join(dottedNames(f), " "); got != want || f.Errors() != nil {
				t.Errorf("%s: got %q and %v, want %q", f.Text, got, f.Errors(), want)
			}
		}
	}
}

func TestImportsAreTheFirstItem(t *testing.T) {
	const text = "// About.\nimport std/list // why\n\n// More.\nimport ../type/2-go as as (A, import)\nimport def as import\nimport q\ndef main = 1\n"
	f := Parse(text, Actors)
	var got []string
	for _, line := range f.Imports() {
		got = append(got, line.Path.Name, line.Prefix())
	}
	if want := []string{"std/list", "list", "../type/2-go", "as", "def", "import", "q", "q"}; !slices.Equal(got, want) || f.Errors() != nil {
		t.Errorf("got %q and %v, want %q", got, f.Errors(), want)
	}
	if printed, _ := Print(f, 0); strings.Replace(printed, "q\n\n", "q\n", 1) != text || len(f.Items) != 2 {
		t.Errorf("%d items, printed as\n%s", len(f.Items), printed)
	}
}

func TestAQualifiedParameterGetsParentheses(t *testing.T) {
	fun := &Fun{Params: []Pattern{&PatCtor{Name: &Ident{Name: "q.A"}}}, Body: &Var{Name: "x"}}
	if got := PrintNode(fun, 0); got != "fun (q.A) -> x" {
		t.Errorf("got %s", got)
	}
}

// The scanner decides where paths and qualified names are, and tree-sitter must then agree.
func TestAnyMixOfImportsAndDots(t *testing.T) {
	pieces := strings.Fields("import import⏎ as a a b.c b.C A . . / ../ a/b ( ) , - λ fun rec -> ⏎ ⏎ //c⏎ def⎵f= def⎵f=λ : mu take \" after [ ]")
	random := rand.New(rand.NewPCG(13, 0))
	last := Parse("", Channels)
	for range 1500 {
		text := []string{"import ", "import a", "def f = ", "def f = λa"}[random.IntN(4)]
		for range random.IntN(7) {
			text += strings.Repeat(" ", random.IntN(2)) + pieces[random.IntN(len(pieces))]
		}
		text = strings.NewReplacer("⏎", "\n", "⎵", " ").Replace(text)
		f := Parse(text, Channels)
		if last = last.Reparse(text); !reflect.DeepEqual(last.Items, f.Items) || strings.Contains(fmt.Sprint(f.Errors()), "cannot be read") {
			t.Fatalf("%q: %v", text, f.Errors())
		}
		printed, _ := Print(f, 0)
		if again := Parse(printed, Channels); f.Errors() == nil {
			if twice, _ := Print(again, 0); twice != printed || again.Errors() != nil {
				t.Fatalf("%q is printed as %q, and then as %q", text, printed, twice)
			}
		}
	}
}

func TestAnImportDecidesWhatADotMeans(t *testing.T) {
	const rest = "def f(list) = list.size\ndef g = 1\ndef h = 2\ndef i = 3\ndef j(list) = list.size\n"
	f := Parse(rest, Channels)
	for _, step := range []struct{ imports, want string }{
		{"import std/list\n", "list.size list.size"},
		{"import std/list as l\n", ""},
		{"import a as list\n", "list.size list.size"},
		{"", ""},
	} {
		f = f.Reparse(step.imports + rest)
		if got := strings.Join(dottedNames(f), " "); got != step.want {
			t.Errorf("after %q: got %q, want %q", step.imports, got, step.want)
		}
	}
}
