package translate_test

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testing/effort"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// repeated writes format count times, with 1, 2, … for "#" and the number before for "@".
func repeated(count int, format string) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(strings.ReplaceAll(strings.ReplaceAll(format, "#", strconv.Itoa(i+1)), "@", strconv.Itoa(i)))
	}
	return text.String()
}

// chains are programs that grow by one link at a time, written as head, link and tail.
var chains = []struct {
	name             string
	calculus         syntax.Calculus
	head, link, tail string
}{
	{"lets", syntax.Actors, "def f(x) = receive { 0 -> x }\ndef main = let x0 = 0 in\n", "let x# = f(x@) + 1 in\n", "0"},
	{"receives", syntax.Actors, "def main =\n", "receive { # -> () };\n", "0"},
	{"spawns", syntax.Actors, "def main =\n", "wait spawn ();\n", "0"},
	{"sums", syntax.Actors, "def main = receive { 0 -> 0 }", " + receive", ""},
	{"ands", syntax.Actors, "def main = receive { true -> true }", " && receive", ""},
	{"conses", syntax.Actors, "def main = receive { 0 -> 0 }", " :: receive", " :: []"},
	{"items", syntax.Actors, "def main = [receive { 0 -> 0 }", ", receive", "]"},
	{"else-ifs", syntax.Actors, "def main =\n", "if receive == # then # else\n", "receive { 0 -> 0 }"},
	{"actors", syntax.Actors, "config new a0 in main a0 { 0 }\n", "|| new a# in actor a# { send 1 a# }\n", ""},
	{"takes", syntax.Channels, "def main = let c = newCh in give c newCh;\n", "give (take c + #) c;\n", "0"},
	{"forks", syntax.Channels, "def main =\n", "fork ();\n", "0"},
	{"threads", syntax.Channels, "config main { 0 }\n", "|| thread { () }\n", ""},
	{"definitions", syntax.Channels, "def f0(x) = give x newCh\n", "def f#(x) = f@(x)\n", ""},
	{"types", syntax.Channels, "", "type T# = C#\ndef f#(c) = give C# c; take c\n", ""},
}

func everyTarget(r *check.Result) []translate.Target {
	return append(translate.Targets(r), translate.Go, translate.Erlang)
}

// TestOutputGrowsLinearly also shows that no chain turns into nesting, which has a limit of 2,000.
func TestOutputGrowsLinearly(t *testing.T) {
	links := effort.Of(500, 2500)
	for _, chain := range chains {
		t.Run(chain.name, func(t *testing.T) {
			t.Parallel()
			small := checked(t, chain.head+repeated(links/10, chain.link)+chain.tail, chain.calculus)
			large := checked(t, chain.head+repeated(links, chain.link)+chain.tail, chain.calculus)
			for _, to := range everyTarget(small) {
				if a, b := len(translated(t, small, to).Text), len(translated(t, large, to).Text); b > 14*a {
					t.Errorf("to %s: %d bytes grew to %d", to, a, b)
				}
			}
		})
	}
}

func TestNestedReceivesHaveEachBodyOnce(t *testing.T) {
	text := "def main = " + repeated(30, "receive { 0 -> 0 | n when n > # -> ") + "123456" + strings.Repeat(" }", 30)
	if out := translated(t, checked(t, text, syntax.Actors), translate.PlainReceive); strings.Count(out.Text, "123456") != 1 {
		t.Errorf("got\n%s", out.Text)
	}
}

func TestManyClausesStayShallow(t *testing.T) {
	r := checked(t, "def main = receive {\n"+repeated(2500, "| n when n == # -> #\n")+"}", syntax.Actors)
	checked(t, translated(t, r, translate.PlainReceive).Text, syntax.Actors)
}

func TestLimits(t *testing.T) {
	for _, test := range []struct{ name, text, says string }{
		{"copies", "def f0(x) = give x newCh\n" + repeated(40, "def f#(x) = f@([x]); f@(Some(x))\n"), "specialis"},
		{"types", "def f0(x) = give x newCh\n" + repeated(40, "def f#(x) = f@((x, x))\n"), "specialis"},
		{"nesting", "def f(c) = " + strings.Repeat("give (", 1200) + "1" + strings.Repeat(") newCh", 1200), "nesting limit"},
	} {
		t.Run(test.name, func(t *testing.T) {
			_, err := translate.File(checked(t, test.text, syntax.Channels), translate.Actors)
			if !errors.Is(err, translate.ErrLimit) || !strings.Contains(err.Error(), test.says) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestLimitsOfGo(t *testing.T) {
	for _, test := range []struct{ text, says string }{
		{"def f0(x) = (x, x)\n" + repeated(12, "def f#(x) = (f@(x), f@(x))\n"), "2000 parts"},
		{"def f(xs) = case xs { [0" + repeated(3000, ", #") + "] -> 1 | _ -> 0 }", "limit of 2500"},
	} {
		_, err := translate.File(checked(t, test.text, syntax.Channels), translate.Go)
		if !errors.Is(err, translate.ErrLimit) || !strings.Contains(err.Error(), test.says) {
			t.Errorf("got %v, want %q", err, test.says)
		}
	}
}

func BenchmarkChains(b *testing.B) {
	for _, chain := range chains {
		for _, links := range []int{10_000, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", chain.name, links), func(b *testing.B) {
				r := checked(b, chain.head+repeated(links, chain.link)+chain.tail, chain.calculus)
				for b.Loop() {
					translated(b, r, translate.Targets(r)[0])
				}
			})
		}
	}
}
