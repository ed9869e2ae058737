package explore_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
)

// Its states hold strings and lists that each worker may be the first to meet, and its runs print, leak and fault.
const manyStates = `
def gather(c, n, got) = if n == 0 then got else gather(c, n - 1, take c :: got)
def start(c, n) = if n == 0 then () else fork give (intToString(n) ^ "!") c; start(c, n - 1)
def main =
  let c = newCh in
  start(c, 7);
  case gather(c, 6, []) {
  | ["1!", "2!", _, _, _, _] -> print("late"); 1
  | [_, _, _, _, "3!", "7!"] -> 1 / 0
  | [a, _, _, _, _, b] -> fork take newCh; if a == "4!" && b == "5!" then 2 else 3
  | _ -> 0
  }`

func TestTheResultIsTheSameOnAnyNumberOfCores(t *testing.T) {
	p := compiled(t, lch, manyStates)
	for _, bound := range []int{0, 3000} {
		alone := search(t, p, explore.Options{MaxStates: bound})
		if alone.States < 3000 || alone.Complete() != (bound == 0) || len(alone.Outcomes) < 2 {
			t.Fatalf("the program is too small: %+v", alone)
		}
		for _, cores := range []int{2, 8} {
			if shared := explore.Program(t.Context(), p, explore.Options{MaxStates: bound, Cores: cores}); !reflect.DeepEqual(shared, alone) {
				t.Errorf("on %d cores:\n%+v\non one:\n%+v", cores, shared, alone)
			}
		}
	}
}

func TestTheReductionSeesThroughValues(t *testing.T) {
	const printers = "def a() = print(\"a\")\ndef run(f) = f()\n"
	both := []string{`prints ["a", "b"] ()`, `prints ["b", "a"] ()`}
	for _, test := range []struct {
		calculus syntax.Calculus
		text     string
		want     []string
	}{
		// A function that prints may come from anywhere.
		{lch, printers + `def main = let c = newCh in fork (let f = take c in f()); fork give a c; print("b")`, both},
		{lch, printers + `def main = let c = newCh in fork (take c; run(a)); fork give 1 c; print("b")`, both},
		{lch, printers + `def late(c, fs) = take c; case fs { f :: _ -> f() | [] -> () }
			def main = let c = newCh in fork late(c, [a]); fork give 1 c; print("b")`, both},
		{lch, printers + `def late(c) = take c; a
			def main = let c = newCh in fork late(c)(); fork give 1 c; print("b")`, both},
		{lch, printers + `def late(c, g, f) = take c; g(f)
			def main = let c = newCh in fork late(c, run, fun () -> run(a)); fork give 1 c; print("b")`, both},
		// Equal values commute, but not with what their givers go on to give.
		{lch, `def main = let c = newCh in fork (give 1 c; give 2 c); fork give 1 c; [take c, take c]`, []string{"[1, 1]", "[1, 2]"}},
		{lact, `def main = let me = self in spawn (send 1 me; send 2 me); spawn send 1 me; [receive, receive]`, []string{"[1, 1]", "[1, 2]"}},
		{lch, `def main = let c = newCh in fork give () c; choose { take c -> 1 | else -> 2 }`, []string{"1", "2"}},
		{lact, `def main = let me = self in spawn send () me; receive { () -> 1 | after 0 -> 2 }`, []string{"1", "2"}},
		// A saved state keeps the largest and the least integer.
		{lch, `def main = let c = newCh in let n = 9223372036854775807 in fork give n c; fork give (-n - 1) c; take c`,
			[]string{"-9223372036854775808", "9223372036854775807"}},
	} {
		if got := texts(search(t, compiled(t, test.calculus, test.text), explore.Options{}).Outcomes); !slices.Equal(got, test.want) {
			t.Errorf("%s\ngot %q, want %q", test.text, got, test.want)
		}
	}
}

func TestEqualGivesAreNoRace(t *testing.T) {
	const text = `def start(me, n) = if n == 0 then () else spawn send true me; start(me, n - 1)
def count(n) = if n == 0 then 0 else if receive then 1 + count(n - 1) else 0
def main = start(self, 30); count(30)`
	if r := search(t, compiled(t, lact, text), explore.Options{MaxStates: 40}); r.Limit != machine.NoLimit {
		t.Errorf("got %+v", r)
	}
}
