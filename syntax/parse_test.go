package syntax

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/metaphor/metaphor/syntax/internal/cst"
	"github.com/metaphor/metaphor/syntax/internal/parser"
)

// outline shows a tree's grouping: inner nodes by their Go type, leaves by their text.
func outline(text string, n Node) string {
	var parts []string
	Children(n, func(child Node) { parts = append(parts, outline(text, child)) })
	name := reflect.TypeOf(n).Elem().Name()
	switch n := n.(type) {
	case *Binary:
		name = n.Op.String()
	case *TypeBinary:
		name = n.Op.String()
	case *Prim:
		name = n.Op.String()
	case *TypeName:
		if len(parts) == 1 {
			return n.Name.Name
		}
	case *Bad:
		return "Bad"
	}
	if parts == nil {
		return text[n.Pos().Start:n.Pos().End]
	}
	return "{" + name + " " + strings.Join(parts, " ") + "}"
}

func TestGrouping(t *testing.T) {
	for text, want := range map[string]string{
		"1 + 2 * 3 - 4":                             "{- {+ 1 {* 2 3}} 4}",
		"a :: b ++ c ^ d":                           "{:: a {++ b {^ c d}}}",
		"a || b && c == d :: e":                     "{|| a {&& b {== c {:: d e}}}}",
		"-f x * -2":                                 "{* {Negate {Apply f x}} -2}",
		"send Push(5) s":                            "{send {Apply Push 5} s}",
		"f (x)(y) z":                                "{Apply {Apply f {Apply {Paren x} y}} z}",
		"f(x, y)()":                                 "{Apply {Apply f {Tuple x y}} ()}",
		"wait spawn f(1) + 2":                       "{+ {wait {spawn {Apply f 1}}} 2}",
		"if a then b; c else d; e":                  "{If a {Seq b c} {Seq d e}}",
		"let x ⇐ a in b; fun y z. c; d":             "{Let x a {Seq b {Fun y z {Seq c d}}}}",
		"case receive { A -> 1 }":                   "{Case receive {Arm {PatCtor A} 1}}",
		"case f receive { _ -> receive {x->x} }":    "{Case {Apply f receive} {Arm _ {Select {Arm x x}}}}",
		"receive { a :: b :: _ when a -> 1 }":       "{Select {Arm {PatCons a {PatCons b _}} a 1}}",
		"λBox(x) Unit (y) → ⟨L = x⟩":                "{Fun {PatCtor Box x} {PatCtor Unit} {PatParen y} {Apply L x}}",
		"(x : μX. 1 + a × X -{C, R}-> b -> c)":      "{Annotated x {TypeMu X {TypeArrow {+ Unit {* a X}} C R {TypeArrow b c}}}}",
		"new(buffer, thread, actor, main, é', 名)":   "{Apply new {Tuple buffer thread actor main é' 名}}",
		"choose { take as as as -> as }":            "{Choice {Offer as as as}}",
		"choose { closed closed -> 1 | else -> 2 }": "{Choice {Offer closed 1} {Offer 2}}",
		"receive { after -> 1 | after after -> 2 }": "{Select {Arm after 1} {Offer after 2}}",
		"receive { after | _ when a -> after -1 }":  "{Select {Arm {PatOr after _} a {- after 1}}}",
		"case choose { after -1 -> 2 } { _ -> 3 }":  "{Case {Choice {Offer -1 2}} {Arm _ 3}}",
		"f newCh(1) newCh (2)":                      "{Apply {Apply {Apply f {newCh 1}} newCh} {Paren 2}}",
		"f // note\n(x)":                            "{Apply f {Paren x}}",
	} {
		file := Parse("def f = "+text, Actors)
		if errors := file.Errors(); errors != nil {
			t.Errorf("%s: %v", text, errors)
		} else if got := outline(file.Text, file.Items[0].Decl.(*Def).Body); got != want {
			t.Errorf("%s:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestLiterals(t *testing.T) {
	body := func(text string) Expr { return Parse("def c = "+text, Channels).Items[0].Decl.(*Def).Body }
	if got := body(`"a\n\t\\\"\u{1F600}` + "\x00\"").(*String).Value; got != "a\n\t\\\"😀\x00" {
		t.Errorf("got %q", got)
	}
	if got := body("-9223372036854775808").(*Int).Value; got != -1<<63 {
		t.Errorf("got %d", got)
	}
}

func TestChunksAndDocs(t *testing.T) {
	file := Parse("\uFEFF// far\r\n\r\n// one\r\n//  two\r\ndef a = 1 // own\r\n// three\rdef b =\u00A02 def c = 3\n// end", Channels)
	var got []string
	for _, item := range file.Items {
		got = append(got, fmt.Sprintf("%d %q", len(item.Comments), item.Doc()))
	}
	if diff := cmp.Diff([]string{`4 "one\n two"`, `1 "three"`, `0 ""`, `1 ""`}, got); diff != "" || file.Errors() != nil {
		t.Error(diff, file.Errors())
	}
}

func TestUnfinishedDefinitionKeepsItsParts(t *testing.T) {
	file := Parse("def typing(x) = let y = (x +\n\ndef later = 1\n", Actors)
	if got, want := outline(file.Items[0].Text, file.Items[0].Decl), "{Def typing x {Let y {Paren {+ x Bad}} Bad}}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if later := file.Items[1]; later.Errors != nil || later.Decl.(*Def).Name.Name != "later" {
		t.Errorf("the next definition is damaged: %v", later.Errors)
	}
}

func TestLimits(t *testing.T) {
	nest := func(open, inner, close string, n int) string {
		return "def f = " + strings.Repeat(open, n) + inner + strings.Repeat(close, n)
	}
	for name, c := range map[string]struct {
		text    string
		refused bool
	}{
		"brackets":      {nest("(", "1", ")", parser.MaxNesting), false},
		"more brackets": {nest("(", "1", ")", parser.MaxNesting+1), true},
		"open brackets": {nest("[", "", "", 50_000), true},
		"inl":           {nest("inl (", "1", ")", parser.MaxNesting), false},
		"more inl":      {nest("inl ", "1", "", parser.MaxNesting+1), true},
		"cases":         {nest("case x { _ -> ", "1", "}", parser.MaxNesting), false},
		"choices":       {nest("choose { else -> ", "1", "}", parser.MaxNesting), false},
		"more choices":  {nest("choose { else -> ", "1", "}", parser.MaxNesting+1), true},
		"functions":     {nest("fun x -> ", "1", "", parser.MaxNesting+1), true},
		"arrows":        {"alias T = " + strings.Repeat("Int -> ", parser.MaxNesting+1) + "Int", true},
		"lets":          {nest("let x = 1 in f(x); if a then b else ", "1", "", 5000), false},
		"operators":     {nest("1 - 2 :: ", "[]", "", 5000), false},
		"long chain":    {nest("1+", "1", "", parser.MaxDepth/2+1), true},
		"large":         {strings.Repeat(" ", parser.MaxFileSize+1), true},
	} {
		errors := Parse(c.text, Channels).Errors()
		if c.refused && (len(errors) != 1 || errors[0].Code != "limit") || !c.refused && errors != nil {
			t.Errorf("%s: got %v", name, errors)
		}
	}
}

const everyConstruct = `// doc
type Op(a) = | Push(a, Int) | Pop
type M ≜ ⟨L: 1, R: Int -{a, b}-> (Int + _ × a)⟩
alias S(a) = mu X. a * X -> X

def f(x: Int, [a, _])(): Int receives Op(Int) =
  let (p, q) <= (1, "s\n") in // why
  if x < -1 && true then send Push(5, 1) self; ? else
  case receive {
  | inl (Pop :: -2) -> rec g y -> [g y, (y : Int)]
  | ⟨L = z⟩ -> λw. wait spawn receive { Push(n, "") when n > 0 -> ⟨R = n⟩ | after 1 -> as }
  | A | B when closed -> choose { take a as after -> newCh(0) | give 1 a -> 2 | closed a -> 3 | else -> 4 }
  }

config new a: Int in ν b in closed buffer a(1) [1] || (thread { take newCh } ∥ main b { -x } [])
`

// checkParse checks what holds of the tree of any text.
func checkParse(t *testing.T, file *File) {
	t.Helper()
	var whole strings.Builder
	for _, item := range file.Items {
		if item.Offset != whole.Len() {
			t.Fatalf("an item is at %d, after %d bytes of %q", item.Offset, whole.Len(), file.Text)
		}
		whole.WriteString(item.Text)
		for _, d := range item.Errors {
			if strings.Contains(d.Message, "cannot be read") || strings.Contains(d.Message, "expected ,") ||
				d.Start > d.End || d.End > len(item.Text) {
				t.Fatalf("bad diagnostic %v in %q", d, item.Text)
			}
		}
		if item.Decl != nil {
			checkSpans(t, item.Chunk, item.Decl, Span{Start: 0, End: len(item.Text)})
		}
	}
	if whole.String() != file.Text {
		t.Fatalf("the chunks do not make up %q", file.Text)
	}
	// Tree-sitter is laxer only where it reads a reserved word as a name.
	if file.Errors() == nil && cst.Parse(cst.Printable(file.Text), nil) == nil {
		t.Fatalf("tree-sitter rejects %q as a whole", file.Text)
	}
}

func checkSpans(t *testing.T, chunk *Chunk, n Node, within Span) {
	span := n.Pos()
	if _, bad := n.(*Bad); bad && chunk.Errors == nil || span.Start < within.Start || span.End > within.End || span.Start > span.End {
		t.Fatalf("%T at %v within %v in %q", n, span, within, chunk.Text)
	}
	Children(n, func(child Node) {
		checkSpans(t, chunk, child, span)
		span.Start = child.Pos().End
	})
}

func checkReparse(t *testing.T, old *File, text string) *File {
	t.Helper()
	got, want := old.Reparse(text), Parse(text, old.Calculus)
	checkParse(t, got)
	if !reflect.DeepEqual(got.Items, want.Items) && len(text) > 0 {
		t.Fatalf("from %q to %q:\n%s", old.Text, text, cmp.Diff(want.Items, got.Items))
	}
	return got
}

func TestReparseEqualsParse(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := append(strings.Fields(everyConstruct), " ", "\n", "\r", "\r\n", "\ndef ", "//", "/*", "*/", `"`, "“", "=>", "\xff")
	original := Parse(everyConstruct, Actors)
	if errors := original.Errors(); errors != nil {
		t.Fatal(errors)
	}
	for range 400 {
		file := original
		for range 8 {
			start := random.IntN(len(file.Text) + 1)
			end := min(start+random.IntN(3)*random.IntN(6), len(file.Text))
			file = checkReparse(t, file, file.Text[:start]+pieces[random.IntN(len(pieces))]+file.Text[end:])
		}
		checkReparse(t, file, everyConstruct)
	}
}

func TestAnEditThatMovesBoundariesEqualsAParse(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	pieces := []string{"", "def ", "def a = 1 ", "type", " T", "x", "\n", "\n  // c\n", "//", "/*", "*/", `"`}
	for range 60 {
		file := Parse(strings.Repeat("def a = 1 type T = A ", 4)+"\n// b\ndef b = 2\n  // c\n"+strings.Repeat("def c = 3\n", 4), Actors)
		for range 10 {
			start := random.IntN(len(file.Text) + 1)
			end := min(start+random.IntN(3)*random.IntN(12), len(file.Text))
			file = checkReparse(t, file, file.Text[:start]+pieces[random.IntN(len(pieces))]+file.Text[end:])
		}
	}
}

func TestAFileMayGrowPastTheSizeLimitAndShrinkAgain(t *testing.T) {
	large := Parse(everyConstruct, Actors).Reparse(everyConstruct + strings.Repeat(" ", parser.MaxFileSize))
	if len(large.Items) != 1 || len(large.Items[0].Text) != len(large.Text) {
		t.Errorf("a file over the size limit has %d items", len(large.Items))
	}
	checkReparse(t, large, everyConstruct)
}

func TestReparseSharesUnchangedChunks(t *testing.T) {
	old := Parse(everyConstruct, Actors)
	edited := old.Reparse(strings.Replace(everyConstruct, "n > 0", "n > 100", 1))
	for i, item := range edited.Items {
		if shared := item.Chunk == old.Items[i].Chunk; shared != (i != 3) {
			t.Errorf("item %d: shared is %v", i, shared)
		}
	}
}

func TestEveryPrefixHasATree(t *testing.T) {
	for end := range len(everyConstruct) {
		file := Parse(everyConstruct[:end], Actors)
		checkParse(t, file)
		for _, item := range file.Items {
			if item.Decl == nil && strings.ContainsAny(item.Text, "=(") {
				t.Errorf("no tree for %q", item.Text)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(everyConstruct, "def main = 1", 40)
	f.Add("def f = case x { A => 1; B -> “b” } /* c */", "type", 8)
	f.Fuzz(func(t *testing.T, text, inserted string, at int) {
		file := Parse(text, Actors)
		checkParse(t, file)
		at = min(max(at, 0), len(text))
		checkReparse(t, checkReparse(t, file, text[:at]+inserted+text[at:]), text)
	})
}
