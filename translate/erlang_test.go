package translate_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testing/alone"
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
		"case n { k when (case k { 1 -> true | j -> if j > 2 then j > 3 else (%s) > 4 }) -> 1 | _ -> 0 }",
		"receive { 1 | 2 -> %s | after n -> 0 }",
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
		"def f(n) = case n { 0 -> 1 | _ -> n }":                    {"%%%", "escript"},
		"def f(p) = print(receive { s -> s | after 5 -> wait p })": {"harness", "halt", "_timeout"},
		"def f() = _g() def _g() = 1 def _h() = 2":                 {"_g", "g/0", "h()"},
		"def main = send 1 (spawn (receive + 1)); 2":               {"spawn_actor", "monitor(", "show_value", "_timeout", "_fault"},
		"def main = [1]":                                                 {"show_character", "show_parts"},
		"def f() = wait spawn (receive + 1)":                             {"ets:"},
		"def main = receive { n -> n | after 0 -> 1 }":                   {"_timeout"},
		"def f(ms) = receive { n -> n | after ms -> 1 } def main = f(5)": {"_timeout"},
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

func TestErlangUsesItsOwnGuardsWhereItCan(t *testing.T) {
	const defs = `
def floor(best) = case best { None -> 0 | Some(n) -> n + 1 }
def count(xs) = case xs { [] -> 0 | _ :: rest -> 1 + count(rest) }
def even(n) = n % 2 == 0
def spin(n) = if n == 0 then 0 else spin(n - 1)
def given(o) = case o { Some(n) -> n > 0 | None -> false }
def main = 0
def f(best, xs, k) = receive { n when `
	for guard, want := range map[string]string{
		"n >= floor(best)":     "N when N >= Floor ->",
		"n > count(xs)":        "N when N > Count ->",
		"even(n + k)":          "N when (N + K) rem 2 =:= 0 ->",
		"even(n + count(xs))":  "N when (N + Count) rem 2 =:= 0 ->",
		"given(n)":             "N when is_record(N, some, 2) andalso element(2, N) > 0",
		"n > 1 / k":            "prim_eval",
		"n > spin(k)":          "prim_eval",
		"count(n :: xs) > 100": "prim_eval",
	} {
		out, err := erlangOf(t, defs+guard+" -> n }")
		if err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(out.Text, want) || want != "prim_eval" && strings.Contains(out.Text, "prim_eval") {
			t.Errorf("%s should give %s:\n%s", guard, want, out.Text)
		}
	}
}

func TestErlangUsesOTPForTheLibraryWhereNothingTellsThemApart(t *testing.T) {
	const imports = "import std/dict\nimport std/list\n"
	for source, want := range map[string]string{
		"def f(xs) = list.fold(xs, 0, fun (sum, x) -> sum + x)": "lists:foldl(fun(X, Sum) -> Sum + X end, 0, Xs)",
		"def f(xs) = list.member(xs, 1)":                        "lists:member(1, Xs)",
		"def f(xs) = list.member(xs, not)":                      "same_value(X, Wanted)",
		"def main = dict.keys(dict.put(dict.empty, 1, not))":    "Map#{Key => Value}",
		"def main = dict.put(dict.empty, 1, 2)":                 "dict_replace(",
		"def f(t) = dict.get(dict.Dict(t), 1)":                  "dict_look_up(",
	} {
		out, err := translate.File(alone.MustCheck(t, imports+source, syntax.Actors), translate.Erlang)
		if err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(out.Text, want) {
			t.Errorf("%s should give %s:\n%s", source, want, out.Text)
		}
	}
}
