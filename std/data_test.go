package std_test

import (
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
)

func withImports(main string) string {
	imports := ""
	for _, name := range []string{"dict", "list", "option"} {
		if strings.Contains(main, name+".") {
			imports += "import std/" + name + "\n"
		}
	}
	return imports + "def main = " + main + "\n"
}

func TestListsOptionsAndTablesInBothCalculi(t *testing.T) {
	for _, test := range [][2]string{
		{`(list.length([]), list.length([1, 2]), list.sum([1, 2]), list.reverse([1, 2]))`, `(0, 2, 3, [2, 1])`},
		{`(list.range(1, 3), list.range(2, 2), list.range(2, 1))`, `([1, 2, 3], [2], [])`},
		{`let most = 9223372036854775807 in list.length(list.range(most, most) ++ list.range(-most - 1, -most))`, `3`},
		{`list.map(["a", "b"], fun s -> print(s); s ^ s)`, `prints ["a", "b"] ["aa", "bb"]`},
		{`list.each(list.filter(["a", "b", "c"], fun s -> s != "b"), print)`, `prints ["a", "c"] ()`},
		{`(list.fold(["a", "b"], "_", fun (all, s) -> all ^ s), list.concat([[1, 2], [], [3]]))`, `("_ab", [1, 2, 3])`},
		{`list.map([-1, 0, 1, 2], fun i -> list.at([5, 6], i))`, `[None, Some(5), Some(6), None]`},
		{`(list.member([Some(1)], Some(1)), list.member([1], 2), list.find([1], fun n -> n > 1))`, `(true, false, None)`},
		{`list.find(["a", "b", "c"], fun s -> print(s); s == "b")`, `prints ["a", "b"] Some("b")`},
		{`(list.any([], not), list.any([false], not), list.all([], not), list.all([false, true], not))`, `(false, true, true, false)`},
		{`(list.zip([1, 2, 3], ["a", "b"]), list.zip([1], [true, false]))`, `([(1, "a"), (2, "b")], [(1, true)])`},
		{`list.sortBy([31, 12, 33, 14, 25, 16, 7], fun n -> n / 10)`, `[7, 12, 14, 16, 25, 31, 33]`},
		{`(list.sortWith([], fun (a, b) -> a > b), list.sortWith([1, 3, 2], fun (a, b) -> a > b))`, `([], [3, 2, 1])`},
		{`list.map([Some(1), None], fun o -> option.withDefault(option.map(o, fun n -> n + 1), 0))`, `[2, 0]`},
		{`list.map([Some(Some(1)), Some(None), None], fun o -> option.isSome(option.andThen(o, fun x -> x)))`, `[true, false, false]`},
		{
			`let d = list.fold([("a", 1), ("b", 2), ("c", 3), ("b", 4)], dict.empty, fun (d, (k, v)) -> dict.put(d, k, v)) in
			(dict.keys(d), dict.values(dict.remove(d, "z")), dict.get(d, "b"), dict.get(d, "z"), dict.toList(dict.remove(d, "b")))`,
			`(["a", "b", "c"], [1, 4, 3], Some(4), None, [("a", 1), ("c", 3)])`,
		},
	} {
		for _, c := range calculi {
			t.Run(c.String(), func(t *testing.T) {
				holdToOutcomes(t, cases.Case{Calculus: c, Text: withImports(test[0]) + "// outcome: " + test[1]})
			})
		}
	}
}

func TestAPassedFunctionRunsInTheCallingActor(t *testing.T) {
	main := `list.each([1, 2], fun n -> send n self); list.map([10, 20], fun n -> n + receive) // outcome: [11, 22]`
	holdToOutcomes(t, cases.Case{Calculus: syntax.Actors, Text: withImports(main)})
}

// The bound on steps is far below the square of the length.
func TestSortingALongList(t *testing.T) {
	program, err := compile.File(checked(t, withImports(`
		let key = fun n -> n * 7919 % 1000 in
		let sorted = list.sortBy(list.range(1, 20000), key) in
		let rising = fun (a, b) -> key(a) < key(b) || key(a) == key(b) && a < b in
		(list.length(sorted), list.all(list.zip(0 :: sorted, sorted), rising))`), syntax.Channels))
	if err != nil {
		t.Fatal(err)
	}
	ran, err := machine.Run(t.Context(), program, machine.Options{Limits: machine.Limits{Steps: 3_000_000}})
	if err != nil || ran.Outcome.String() != "(20000, true)" {
		t.Errorf("%+v, %v", ran, err)
	}
}
