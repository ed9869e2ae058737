package ide

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/syntax"
)

var markedEdit = regexp.MustCompile(`«([^»|]*)\|([^»]*)»`)

// withEdits reads a text in which each edit is written «old|new».
func withEdits(marked string) (text string, edits []syntax.Edit) {
	end := 0
	for _, m := range markedEdit.FindAllStringSubmatchIndex(marked, -1) {
		text += marked[end:m[0]]
		edits = append(edits, syntax.Edit{Span: span(0, m[3]-m[2]).Shift(len(text)), Text: marked[m[4]:m[5]]})
		text, end = text+marked[m[2]:m[3]], m[1]
	}
	return text + marked[end:], edits
}

// Each edit is tried as a fix of the program's first diagnostic, or as a refactoring if it has none.
func TestVerdicts(t *testing.T) {
	const ch, act = syntax.Channels, syntax.Actors
	for _, c := range []struct {
		calculus     syntax.Calculus
		marked, want string
	}{
		{ch, `def f(c) = «|(»give 1 c«|)»; take c`, ""},
		{ch, `def f(c) = give 1 c«;|;;» take c`, "expected"},
		{ch, `def f(c) = «give 1 c; |»take c + 1`, "dropped"},
		{ch, `def f(c) = give 1 c«|; give 1 c»`, "once more"},
		{ch, `def f(c) = «print("a"); give 1 c|give 1 c; print("a")»`, "out of turn"},
		{ch, `def f(c) = «|fork »give 1 c`, "out of turn"},
		{ch, `def f(c) = fork (print("a")«; give 1 c)|); give 1 c»`, "another process"},
		{ch, `def f(c) = «give 1 c|(fun () -> give 1 c)()»`, "another process or function"},
		{ch, `def f(n) = «let x = 1 / n in |»n + 1`, "dropped"},
		{ch, `def f(n) = «let g = fun () -> print("a") in |»n`, ""},
		{ch, `def f(a) = «let x = a ^ "" in |»a`, "type of a definition"},
		{ch, "def pair(a, b) = «let x = a ^ b in |»(a, b)\ndef main = pair(\"a\", \"b\")", "type of a definition"},
		{ch, `def f(c: ChanRef(Int)) = choose { take c -> 1 | «give 1|take» c -> 2 }`, "dropped"},
		{ch, `def f(c) = choose { «take|closed» c -> 1 }`, "dropped"},
		{ch, `def f(c) = choose { take c -> 1 | «else|after 0» -> 2 }`, "dropped"},
		{ch, `def f() = «newCh(1); |»1`, "dropped"},
		{ch, `def f(a: a, b: a) = «let x = a == b in |»1`, "dropped"},
		{ch, `def f(n: Int) = «let x = n * n in |»1`, "dropped"},
		{ch, `def f() = «let x = assert(false) in |»1`, "dropped"},
		{ch, "def p() = sleep(1)\ndef c«|()» = p()\ndef main = c«|()»", "another process or function"},
		{ch, `def f(c) = «close(c); |»"a" «+|^» "b"`, "dropped"},
		{ch, `def f(g) = «recover(g); |»"a" «+|^» "b"`, "dropped"},
		{act, `def f(p) = «watch(p); |»"a" «+|^» "b"`, "dropped"},
		{act, `def f() = receive { «after 1|_» -> 2 }`, "dropped"},
		{ch, "def «c|c()» = newCh\ndef main = give 1 «c|c()»; take «c|c()»", "another process or function"},
		{ch, "def p() = print(\"a\")\ndef c«|()» = p()\ndef main = c«|()»", "another process or function"},
		{ch, "def sq(n) = n * n\ndef «c|c()» = sq(3)\ndef main = «c|c()» + «c|c()»", ""},
		{ch, "def main = [\"a\"«|;»\n \"b\"]", "thrown away"},
		{ch, "def main = [\"a\"«|,»\n \"b\"]", ""},
		{ch, "def main = fork print(\"a\")«|;»\n print(\"b\")\n print(\"c\")", ""},
		{ch, `def main = "a" «+|^» "b" + "c"`, ""},
		{ch, `def f(n: Int) = "a" «+|^» n`, "Int"},
		{ch, `def f(total: Int) = print(«totl|total»)`, "Int"},
		{ch, `def f(c) = «send|give» 1 c; give 2 c`, ""},
		{ch, `def f(b) = case b { true -> 0 «|/ ? »}`, "false"},
		{ch, "def f(c: ChanRef(Int), g: Unit -> Int) = give «c g()|g() c»", ""},
		{ch, "def f(c: Unit -> ChanRef(Int), g: Unit -> Int) = give «c() g()|g() c()»", "out of turn"},
		{ch, "type T = Stop\ndef main = Stop«(1)|»", "lost"},
		{ch, `def f(x) = case x { 1 «=>|->» 1 + "a" | _ -> 2 }`, ""},
		{ch, `def f(x) = case x { 1 «=>|-> (» 1 | _ -> 2 }`, "expected"},
		{act, "def f(n) = if n == 0 then receive + 1 else wait spawn f(n - 1)\ndef main = «|wait spawn »f(0)", "another process"},
		{act, `def f(c) = «take c|receive»`, ""},
		{act, `def f(g) = «take g()|receive»`, "dropped"},
	} {
		text, edits := withEdits(c.marked)
		r := checked(text, c.calculus)
		err := tryRefactoring(context.Background(), r, edits)
		if len(r.Diagnostics) > 0 {
			d, fix := r.Diagnostics[0], syntax.Fix{Edits: edits}
			if len(d.Fixes) > 0 {
				fix.Title = d.Fixes[0].Title
			}
			err = tryFix(context.Background(), alone, r, d, fix)
		}
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s\ngot %v, want %q", c.marked, err, c.want)
		}
	}
}

func TestAHintThatWouldChangeATypeHasNoEdit(t *testing.T) {
	r := checked("def f(a, b) = (a + 1, b)", syntax.Channels)
	hints := TriedHints(context.Background(), r, []Hint{{Offset: 7, Label: ": Int", Exact: true}, {Offset: 10, Label: ": Int", Exact: true}})
	if !hints[0].Exact || hints[1].Exact {
		t.Errorf("got %v", hints)
	}
}

func TestRenamingOneOfTwoDeclarations(t *testing.T) {
	const stops = "type A = Go | %1\ntype B = Up | %2\ndef a(x) = case x { Go -> 1 | %1 -> 2 }\ndef b(p: ActorRef(B)) = send %2 p\n" +
		"def c() = [%2, Up]\ndef d(x) = case x { %2 -> 1 | Up -> 2 }"
	for _, template := range []string{
		stops,
		"type A = Go | %1(Int)\ntype B = %2(String)\ndef a() = %1(1)\ndef b() = %2(\"b\")",
		"type A = %1 | %2",
		"type %1 = Nil | Cons(%1)\ntype %2 = Leaf | Node(%2)\ndef a(): %1 = Nil\ndef b(): %2 = Leaf",
		"type %1 = Nil\nalias %2 = Int\ndef b(): %2 = 1",
		"def %1(n) = %1(n + 1)\ndef %2(s) = s ^ %2(s)\ndef main = (%1(1), %2(\"b\"))",
		"def f(%1, %2) = %2",
		"type T(%1, %2) = C(%1)",
	} {
		old, fresh := "Stop", "Halt"
		if strings.HasPrefix(template, "def") || strings.HasPrefix(template, "type T(") {
			old, fresh = "stop", "halt"
		}
		spelt := func(first, second string) string {
			return strings.NewReplacer("%1", first, "%2", second).Replace(template)
		}
		r := checked(spelt(old, old), syntax.Actors)
		for marker, want := range map[string]string{"%1": spelt(fresh, old), "%2": spelt(old, fresh)} {
			above, _, _ := strings.Cut(template, marker)
			edits, err := renameAlone(context.Background(), r, len(above)+2*strings.Count(above, "%"), fresh)
			if got := applied(r.File.Text, edits); err != nil || got != want || !checked(got, syntax.Actors).OK() {
				t.Errorf("got %v and\n%s\nwant\n%s", err, got, want)
			}
		}
	}
}

func TestSnippetsFitWhatFollows(t *testing.T) {
	const above = "type B = Box(Int)\ndef add(a, b) = a + b\n"
	for marked, want := range map[string]string{
		"def f = ⟨«So|Some» = 1⟩":                  "",
		"def f = ⟨«So|Some»\n ≜ 1⟩":                "",
		"def f = ⟨«So|Some»⟩":                      "Some = $0",
		"def f(⟨«Bo|Box» = x⟩) = x":                "",
		"def f() = «ad|add»(1, 2)":                 "",
		"def f() = «ad|add» (1, 2)":                "",
		"def f(p) = «ad|add» p":                    "",
		"def f() = «ad|add» + 1":                   "add(${1:a}, ${2:b})",
		"def f(p) = send «Bo|Box» p":               "Box($1)",
		"def f(p) = send «Bo|Box»(1) p":            "",
		"def f(x) = case x { «Bo|Box» n -> n }":    "",
		"def f(x) = case x { «Bo|Box» -> 1 }":      "Box($1)",
		"def f(x) = case x { Some «Bo|Box» -> 1 }": "(Box($1))",
		"def f = fun «Bo|Box» -> 1":                "(Box($1))",
		"def f(x: «Lis|List» (Int)) = x":           "",
		"def f() = «le|let» x = 1 in x":            "",
		"def f() =\n  «le|let»\n  add(1, 2)":       "let ${1:name} = $2 in$0",
		"def f = «fu|fun» x -> x":                  "",
		"def f = «fu|fun» -> 1":                    "",
		"def f(x) = «cas|case» x { _ -> 1 }":       "",
		"def f(x) = «i|if» x then 1 else 2":        "",
		"«de|def» f(x) = x":                        "",
		"config new a in «acto|actor» a { () }":    "",
	} {
		text, edits := withEdits(above + marked)
		items := Complete(context.Background(), alone, checked(text, syntax.Actors), edits[0].End).Items
		i := slices.IndexFunc(items, func(item Completion) bool { return item.Label == edits[0].Text })
		if i < 0 {
			t.Errorf("%s is not offered", marked)
		} else if items[i].Snippet != want {
			t.Errorf("%s: got %q, want %q", marked, items[i].Snippet, want)
		}
	}
}
