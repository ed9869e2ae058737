package check_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testing/effort"
	"github.com/metaphor/metaphor/internal/testing/workload"
	"github.com/metaphor/metaphor/syntax"
)

// numbered joins n copies of a line, with its number for "#" and the one before for "@".
func numbered(n int, line string) string {
	var text strings.Builder
	for i := 1; i <= n; i++ {
		text.WriteString(strings.ReplaceAll(strings.ReplaceAll(line, "#", fmt.Sprint(i)), "@", fmt.Sprint(i-1)))
	}
	return text.String()
}

func TestLongChainsAreOrdinary(t *testing.T) {
	n := effort.Of(4000, 20_000)
	for name, text := range map[string]string{
		"growing type": "def main = let x0 = 0 in " + numbered(n, "let x# = Some(x@) in ") + fmt.Sprint("x", n),
		"arms":         "def f(n) = case n {" + numbered(n, "| # -> # ") + "| _ -> 0 }",
		"constructors": "type T = C0" + numbered(n, "| C#") + " def f(t) = case t { C0 -> 0 " + numbered(n, "| C# -> # ") + "}",
		"list pattern": "def f(xs) = case xs { [0" + numbered(n, ", #") + "] -> 1 | _ -> 0 }",
		"one cycle":    fmt.Sprintf("def f0(x: a) = f%d(x)\n", n) + numbered(n, "def f#(x: a) = f@(x)\n"),
		"constants":    "def c0 = 0\n" + numbered(n, "def c# = c@ + 1\n"),
		"guards":       "def f() = let p0 = fun n -> n > 0 in " + numbered(n, "let p# = fun n -> receive in ") + "receive { n when p0(n) -> n }",
		"leaves":       "config " + numbered(n, "new a# in ") + numbered(n, "actor a# { () } || ") + "new m in main m { 1 }",
	} {
		if r := checked(text, syntax.Actors); !r.OK() {
			t.Errorf("%s: %s", name, r.Diagnostics[0].Message)
		}
	}
}

func TestExponentialGrowthIsALimit(t *testing.T) {
	for name, text := range map[string]string{
		"lets":    "def main = let x0 = 1 in " + numbered(60, "let x# = (x@, x@) in ") + "1",
		"defs":    "def f0(x) = (x, x)\n" + numbered(60, "def f#(x) = f@(f@(x))\n"),
		"depth":   "def f0(x) = [x]\n" + numbered(60, "def f#(x) = f@(f@(x))\n"),
		"aliases": "alias A0(a) = a * a\n" + numbered(60, "alias A#(a) = A@(A@(a))\n"),
	} {
		r := checked(text, syntax.Channels)
		if r.OK() || r.Diagnostics[0].Code != "limit" {
			t.Errorf("%s: no limit among %d diagnostics", name, len(r.Diagnostics))
		}
		knowledge(t, r)
	}
}

func BenchmarkCheck(b *testing.B) {
	f := syntax.Parse(workload.Program(100_000, syntax.Actors), syntax.Actors)
	b.ReportAllocs()
	for b.Loop() {
		check.File(f, nil)
	}
}

func BenchmarkRecheck(b *testing.B) {
	text := workload.Program(100_000, syntax.Actors) + workload.LongDefinition(5000)
	r := checked(text, syntax.Actors)
	for name, edited := range map[string]string{
		"body":            strings.Replace(text, "n * 2", "n * 3", 1),
		"new def":         "def first = 1\n" + text,
		"shared type":     strings.Replace(text, "n * 2", "n > 2", 1),
		"long definition": strings.Replace(text, "x2499 + 2500", "x2499 + 1", 1),
	} {
		f := r.File.Reparse(edited)
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				check.File(f, r)
			}
		})
	}
}
