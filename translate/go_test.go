package translate_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/std"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// internal/testing/outputs compiles and runs Go. These tests are about how it reads.

func goOf(t *testing.T, source string, options ...translate.Option) string {
	t.Helper()
	out, err := translate.File(alone.MustCheck(t, source, syntax.Channels), translate.Go, options...)
	if err != nil {
		t.Fatal(err)
	}
	return out.Text
}

func TestTheGoOfAPortIsShort(t *testing.T) {
	ports := cases.Load(os.DirFS("testdata"), "ports")
	if len(ports) == 0 {
		t.Fatal("there are no ports")
	}
	for _, port := range ports {
		if lines := strings.Count(goOf(t, port.Text), "\n"); lines >= 350 {
			t.Errorf("%s has %d lines of Go", port.Name, lines)
		}
	}
}

func TestGoReadsAsIfByHand(t *testing.T) {
	const locks = "import std/sync\n"
	for _, test := range []struct{ name, source, has, lacks string }{
		{"paired unlock", locks + "def f(m) = sync.lock(m); print(\"x\"); sync.unlock(m)", "m *sync.Mutex", "Checked"},
		{"tried lock", locks + "def f(m) = when sync.tryLock(m) then sync.unlock(m)", "m *sync.Mutex", "Checked"},
		{"lock in a field", locks + "type S = S(mu: sync.RWMutex)\ndef f(s: S) = sync.readLock(s.mu); sync.readUnlock(s.mu)", "s.Mu.RLock()", "Checked"},
		{"unpaired unlock", locks + "def f(m) = sync.unlock(m)", "m *CheckedMutex", "chan"},
		{"context", "import std/context\ndef f(c) = choose { closed context.done(c) -> () }", "<-c.Done()", "Queue"},
		{"ticker", "import std/time\ndef f() = take time.channel(time.ticker(5))", "time.AfterFunc", "Queue"},
		{"loop", "import std/list\ndef f(n) = list.each(list.range(1, n), fun _ -> print(\"x\"))", "for range n {", "List"},
		{"deep records", "type A = A(Int)\ntype B = B(A)\ntype C = C(B)\ntype D = D(C)", "type D struct", "interface"},
		{"results", "def f(n) = (n, true, \"\")\ndef g() = let (a, _, _) = f(1) in a + 0", "a, _, _ := F(1)", "Pair"},
		{"results of a value", "def f(n) = (n, true)\ndef g() = [f]", "func F[T any](n T) Pair[T, bool]", "(T, bool)"},
		{"stop channel", "def f(stop) = choose { closed stop -> () }\ndef main = let s = newCh(0) in close(s); f(s)", "func f(stop chan struct{})", "[T any](stop"},
		{"private def", "def _half(n) = n / 2\ndef f(n) = _half(n)", "return half(n)", "Half"},
		{"no waiting", "def main = print(\"x\")", "func main() {\n\tprintLine", "run("},
		{"no clock", "def main = let c = newCh(0) in fork give () c; take c", "awaitRest", "alarm"},
		{"no fault", "def f(c) = give () c\ndef main = let c = newCh(0) in fork f(c); take c; assert(true)", "go f(c)", "isolate(func"},
	} {
		text := goOf(t, test.source)
		if !strings.Contains(text, test.has) || strings.Contains(text, test.lacks) {
			t.Errorf("%s: it must have %q and not %q:\n%s", test.name, test.has, test.lacks, text)
		}
	}
}

func TestTheNameOfAGoPackage(t *testing.T) {
	const library, program = "def f() = ()", "def main = ()"
	for _, test := range []struct{ source, savedAt, asked, want string }{
		{program, "pool.go", "", "package main\n\nfunc main()"},
		{program, "", "main", "package main\n\nfunc main()"},
		{program, "", "pool", "package pool\n\nfunc Main()"},
		{library, "", "main", "package main\n\nfunc F()"},
		{library, "out/Worker-Pool.go", "", "package workerpool\n"},
		{library, "select.go", "", "package model\n"},
		{library, "2.go", "", "package model\n"},
	} {
		text := goOf(t, test.source, translate.SavedAt(test.savedAt), translate.AsPackage(test.asked))
		if !strings.HasPrefix(text, test.want) {
			t.Errorf("%+v gives\n%s", test, text)
		}
	}
	for _, name := range []string{"a b", "func", "_", "x\nimport \"os\""} {
		if _, err := translate.File(alone.Check(library, syntax.Channels), translate.Go, translate.AsPackage(name)); err == nil {
			t.Errorf("%q is taken as a name", name)
		}
	}
}

// A def that had no Go of its own would have its whole module translated.
func TestEachDefOfTheseModulesHasGoOfItsOwn(t *testing.T) {
	for _, module := range []string{"sync", "context", "time", "dict"} {
		text, _ := std.Source("std/"+module, syntax.Channels)
		source := "import std/" + module + "\ndef _all() =\n"
		for _, item := range syntax.Parse(text, syntax.Channels).Items {
			if def, ok := item.Decl.(*syntax.Def); ok && !strings.HasPrefix(def.Name.Name, "_") {
				source += "  let _ = " + module + "." + def.Name.Name + " in\n"
			}
		}
		if got := goOf(t, source+"  ()"); strings.Contains(got, "Queue") || strings.Contains(got, "lookUp") {
			t.Errorf("std/%s is translated:\n%s", module, got)
		}
	}
}

var sourceAndGo = regexp.MustCompile("(?s)```lch\n([^`]*)```\n\n```go\n(func [^`]*)```")

func TestTheManualShowsTheGoThatIsWritten(t *testing.T) {
	page, err := os.ReadFile("../docs/to-go.md")
	if err != nil {
		t.Fatal(err)
	}
	shown := sourceAndGo.FindAllStringSubmatch(string(page), -1)
	if len(shown) == 0 {
		t.Fatal("the page shows no Go")
	}
	for _, pair := range shown {
		if text := goOf(t, pair[1]); !strings.Contains(text, pair[2]) {
			t.Errorf("the page shows\n%s\nbut the Go is\n%s", pair[2], text)
		}
	}
}
