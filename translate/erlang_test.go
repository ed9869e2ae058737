package translate_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

func erlangOf(t *testing.T, source string) (*translate.Output, error) {
	t.Helper()
	checked := check.File(syntax.Parse(source, syntax.Actors), nil)
	if !checked.OK() {
		t.Fatal(checked.Diagnostics[0].Message)
	}
	return translate.File(checked, translate.Erlang)
}

func numberedNames(count int) string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprint("x", i)
	}
	return strings.Join(names, ", ")
}

func TestErlangNamesTheLimitThatAProgramIsOver(t *testing.T) {
	many := numberedNames(256)
	for limit, source := range map[string]string{
		"255 arguments, and":      "def f(" + many + ") = 1",
		"255 arguments, counting": "def f(t) = let (" + many + ") = t in fun () -> [" + many + "]",
		"255 parameters":          "type T(" + many + ") = T",
		"255 bytes":               "def " + strings.Repeat("f", 256) + " = 1",
	} {
		if _, err := erlangOf(t, source); !errors.Is(err, translate.ErrLimit) || !strings.Contains(err.Error(), limit) {
			t.Errorf("%s: %v", limit, err)
		}
	}
}

func TestErlangGrowsInStepWithTheSource(t *testing.T) {
	for _, layer := range []string{
		"case n { 1 | 2 -> %s | _ -> 0 }",
		"case n { 1 | 2 when f(n) > 0 -> 0 | k when f(k) > 1 -> 1 | _ -> %s }",
		"receive { 1 | 2 when f(n) > 0 -> %s | after n -> 0 }",
		"case n { 1 | 2 when (%s) > 0 -> 1 | _ -> 0 }",
	} {
		var sizes []int
		for _, depth := range []int{40, 80} {
			body := "n"
			for range depth {
				body = fmt.Sprintf(layer, body)
			}
			out, err := erlangOf(t, "def f(n) = n + 1\ndef g(n) = "+body)
			if err != nil {
				t.Fatal(err)
			}
			sizes = append(sizes, len(out.Text))
		}
		if sizes[1] > 3*sizes[0] {
			t.Errorf("%s: the sizes are %v", layer, sizes)
		}
	}
}

func TestErlangHasOnlyWhatTheProgramNeeds(t *testing.T) {
	for source, absent := range map[string][]string{
		"def f(n) = case n { 0 -> 1 | _ -> n }":        {"Helpers"},
		"def main = send 1 (spawn (receive + 1)); 2":   {"spawn_actor", "monitor(", "show_value", "timeout"},
		"def f() = wait spawn (receive + 1)":           {"actor_endings, Pid"},
		"def main = receive { n -> n | after 0 -> 1 }": {"begin_timeout"},
	} {
		out, err := erlangOf(t, source)
		if err != nil {
			t.Fatal(err)
		}
		for _, text := range absent {
			if strings.Contains(out.Text, text) {
				t.Errorf("%s has %s:\n%s", source, text, out.Text)
			}
		}
	}
}
