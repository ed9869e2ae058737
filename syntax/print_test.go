package syntax

import (
	"cmp"
	"strings"
	"testing"
)

// A test with no want is already formatted.
var formatTests = []struct{ name, text, want string }{
	{"empty", "\n\n", ""},
	{"spacing", "def  f( x ,y ):Int=x+y*  2", "def f(x, y): Int = x + y * 2\n"},
	{"line ends", "\uFEFF// a\r\ndef f =\r\t1\r\n", "// a\ndef f =\n  1\n"},
	{"parentheses stay", "def f((a, b)) = g((a, b)) + (g (a)) + ((1))\n", ""},
	{"symbols stay", "def f : μX. 1 + a × X → a ≜ λx y. let z ⇐ x ⧺ y in ⟨L = z⟩\n", ""},
	{"literals stay", `def f = (007, -1, - -0, "\u{1F600}\t😀")` + "\n", ""},
	{"a trailing receive in a subject", "def f = case 1 + receive { _ -> 1 }\n", ""},
	{"one break in a block breaks all", "def f = a; b;\n c", "def f =\n  a;\n  b;\n  c\n"},
	{"blank lines", "\n\ndef f =\n\n  a;\n\n\n  b\n\n\n\ndef g = 1\ndef h = 2 def i = 3", "def f =\n  a;\n\n  b\n\ndef g = 1\ndef h = 2\ndef i = 3\n"},
	{"room around a tall definition", "def f = 1\n// g\ndef g =\n  2\ndef h = 3", "def f = 1\n\n// g\ndef g =\n  2\n\ndef h = 3\n"},
	{"protocols", "type A=!Int.?a.!(a*b).?a.end type B(a)=!a.B(a) alias C=?a.m.P(a) alias D=!m.T.?_.m.P alias E=!m.T(a).end",
		"type A = !Int. ?a. !(a * b). ?a. end\ntype B(a) = !a. B(a)\nalias C = ?a. m.P(a)\nalias D = !m.T. ?_. m.P\nalias E = !m.T(a). end\n"},
	{"branches", "type S=!{|Buy(String,Int).?Int.S|Leave.end}\ntype T=?{A.!{C.end\n|D.T}|B.end}",
		"type S = !{ Buy(String, Int). ?Int. S | Leave. end }\n\ntype T =\n  ?{\n  | A. !{\n    | C. end\n    | D. T\n    }\n  | B. end\n  }\n"},
	{"comments in a protocol", "type P =\n  !Int. // one\n  // two\n  ?Int. ?{\n  | A. // a\n    end\n  // b\n  | B. P\n  }\n", ""},
	{"a protocol in a parameter", "def f(s: !Int. end, c: ChanRef(?{ A. end | B. P })) = 1\n", ""},
	{"bars", "type T = | A | B\ntype U = A\n | B", "type T = A | B\n\ntype U =\n  | A\n  | B\n"},
	{"operators lead their lines", "def f = a +\n b * c", "def f =\n  a\n    + b * c\n"},
	{"a line commented out", "def f =\n  a\n  // ; b\n\n// g\ndef g = 1\n", ""},
	{"a capacity keeps its spelling", "def f = (newCh(1), newCh 2, newCh (3), newCh((4)), give 1 newCh(5), newCh(), (newCh)(6))\n", ""},
	{"subjects with arms", "def f = case choose { else -> receive { after 0 -> 1 } } { _ -> 1 }\ndef g = case (receive { after 0 -> 1 }) { _ -> 1 }\n", ""},
	{"offers", "def f = choose{take a as(x,y)->1\n|give 1 b->2|closed(a)->3|after 1+2->4}",
		"def f =\n  choose {\n  | take a as (x, y) -> 1\n  | give 1 b -> 2\n  | closed (a) -> 3\n  | after 1 + 2 -> 4\n  }\n"},
	{"long alternatives", "def f = case x { " + strings.Repeat("ALongConstructor | ", 6) + "Last -> 1 | A | B when x -> 2 }",
		"def f =\n  case x {\n  " + strings.Repeat("| ALongConstructor ", 3) + "| ALongConstructor\n  | ALongConstructor | ALongConstructor | Last -> 1\n  | A | B when x -> 2\n  }\n"},
	{"comments among alternatives", "def f =\n  case x {\n  | A // a\n  // b\n  | B | C -> 1\n  }\n", ""},
	{"comments", `// above

// doc
def f(
  a, // first
  b
) = // sign
  // lead
  let x =
    a // value
  in

  // next
  case x { // brace
  // arm
  | [] -> 1 // one
  | _ ->
      // body
      if b then 2 // two
      // otherwise
      else 3
  // last
  } // end

// below
`, ""},
	{"a comment moves to the next break", "def f = let // why\n x = 1 in x", "def f =\n  let x = // why\n    1\n  in\n  x\n"},
	{"brackets open on the line of the let", "def f =\n  let p = spawn (\n    a;\n    b\n  ) in\n  let g = fun x ->\n    x\n  in\n  p\n", ""},
	{"else if", "def f =\n  if a then 1\n  else\n  if b then 2 else 3", "def f =\n  if a then 1\n  else if b then 2\n  else 3\n"},
}

func TestFormat(t *testing.T) {
	for _, test := range formatTests {
		want := test.want
		if strings.TrimSpace(test.text) != "" {
			want = cmp.Or(want, test.text)
		}
		if got, _ := Print(Parse(test.text, Actors), 0); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", test.name, got, want)
		}
		checkFormat(t, test.text, 0)
	}
}

func TestWidth(t *testing.T) {
	text := `def table = [100, 200, 300, 400, 500, 600, 700, 800]
def call(first, second, third, fourth) = outer(inner(first, second), third + fourth)(x)
config new alpha in new beta in new gamma in buffer alpha [] || buffer beta [] || main { give 1 alpha; take beta }`
	want := `def table = [
  100, 200, 300, 400, 500, 600,
  700, 800
]

def call(
  first,
  second,
  third,
  fourth
) =
  outer(
    inner(first, second),
    third + fourth
  )(x)

config
  new alpha in new beta in
  new gamma in
  buffer alpha []
  || buffer beta []
  || main {
    give 1 alpha; take beta
  }
`
	if got, _ := Print(Parse(text, Channels), 32); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestBuiltTreesGetParentheses(t *testing.T) {
	x, minusOne := &Var{Name: "x"}, &Int{Value: -1}
	let := &Let{Pattern: &PatWild{}, Value: x, Body: x}
	arms := []*Arm{{Pattern: &PatWild{}, Body: x}}
	thread := &Thread{Body: x}
	for want, n := range map[string]Node{
		"give (-1) x":                             &Prim{Op: Give, Args: []Expr{minusOne, x}},
		"x - -1":                                  &Binary{Op: Sub, X: x, Y: minusOne},
		"(let _ = x in x); x":                     &Seq{First: let, Rest: x},
		"let _ = (let _ = x in x) in x":           &Let{Pattern: &PatWild{}, Value: let, Body: x},
		"(x x)(x)":                                &Apply{Fn: &Apply{Fn: x, Arg: x, Style: Spaced}, Arg: x},
		"x (x, x)":                                &Apply{Fn: x, Arg: &Tuple{Items: []Expr{x, x}}, Style: Spaced},
		"case receive { _ -> x }":                 &Case{Subject: &Prim{Op: Receive}, Arms: arms},
		"case (receive { _ -> x }) { _ -> x }":    &Case{Subject: &Select{Arms: arms}, Arms: arms},
		"fun (A(_)) -> x":                         &Fun{Params: []Pattern{&PatCtor{Name: &Ident{Name: "A"}, Arg: &PatWild{}}}, Body: x},
		"(new a in thread { x }) || thread { x }": &Par{Left: &New{Name: &Ident{Name: "a"}, Body: thread}, Right: thread},
	} {
		if got := PrintNode(n, 0); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTranslatedTreeKeepsCommentsAndSpans(t *testing.T) {
	file := Parse("\n// doc\ndef f =\n  // first\n  a; // second\n  b\n", Actors)
	wrapped := *file.Items[0].Chunk
	wrapped.Decl = Rewrite(wrapped.Decl, func(n Node) Node {
		if seq, ok := n.(*Seq); ok {
			return &Seq{Span: seq.Span, First: seq.First, Rest: &Apply{Fn: &Var{Name: "helper"}, Arg: seq.Rest}}
		}
		return n
	})
	helper := Parse("// helps\ndef helper(x) = x", Actors).Items[0].Chunk
	got, mappings := Print(&File{Items: []Item{{Offset: -1, Chunk: helper}, {Offset: 100, Chunk: &wrapped}}}, 0)
	if want := "// helps\ndef helper(x) = x\n\n// doc\ndef f =\n  // first\n  a; // second\n  helper(b)\n"; got != want {
		t.Fatalf("got\n%s\nwant\n%s", got, want)
	}
	from, to := 100+strings.LastIndex(file.Text, "b"), strings.LastIndex(got, "b")
	if want := (Mapping{Output: Span{Start: to, End: to + 1}, Source: Span{Start: from, End: from + 1}}); len(mappings) != 5 || mappings[4] != want {
		t.Errorf("got %v, want five mappings that end with %v", mappings, want)
	}
}

func TestOutputIsLinear(t *testing.T) {
	const links, levels = 5000, 900
	for name, body := range map[string]string{
		"else let": strings.Repeat("if a then b else let x = y in ", links) + "x",
		"fun":      strings.Repeat("fun x -> ", levels) + "x",
		"arms":     strings.Repeat("case subject { Pattern -> ", levels) + "x" + strings.Repeat(" }", levels),
	} {
		file := Parse("def f = "+body, Actors)
		got, _ := Print(file, 0)
		if limit := map[bool]int{true: 2, false: 10}[name == "else let"] * len(body); len(file.Errors()) > 0 || len(got) > limit {
			t.Errorf("%s: %d bytes became %d, with errors %v", name, len(body), len(got), file.Errors())
		}
	}
}
