package step

import (
	"fmt"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/syntax"
)

// samples has, for each primitive, a main that uses it and the outcome. Operands differ from results,
// so that no engine passes by handing one back.
var samples = map[syntax.Op][2]string{
	syntax.Return: {"1 + (return 2)", "3"},
	syntax.Inl:    {"inl (0 - 1)", "inl (-1)"},
	syntax.Inr:    {"inr (inl ())", "inr (inl ())"},
	syntax.Roll:   {"(roll 1 : mu X. Int)", "roll 1"},
	syntax.Unroll: {"unroll (roll 1 : mu X. Int)", "1"},

	syntax.Fork:    {`fork print("a")`, `prints ["a"] ()`},
	syntax.Give:    {"give 1 newCh", "()"},
	syntax.Take:    {"let c = newCh in give 1 c; take c", "1"},
	syntax.NewCh:   {"newCh", "<ref>"},
	syntax.Choose:  {"let c = newCh in give 1 c; choose newCh c", "inr 1"},
	syntax.Spawn:   {`spawn print("a")`, `prints ["a"] <ref>`},
	syntax.Send:    {"send 1 self", "()"},
	syntax.Receive: {"send 1 self; receive", "1"},
	syntax.Self:    {"self", "<ref>"},
	syntax.Wait:    {"wait (spawn 1)", "1"},

	syntax.PrintLine:   {`print("a")`, `prints ["a"] ()`},
	syntax.IntToString: {"intToString(1)", `"1"`},
	syntax.Not:         {"not(true)", "false"},

	syntax.NewChOf: {"let c = newCh(1) in give 1 c; give 2 c", "stuck"},
	syntax.Fail:    {`1 + fail("a")`, "stuck with a fault"},
	syntax.Assert:  {`assert(true); print("a"); assert(false)`, `prints ["a"] stuck with a fault`},
	syntax.Sleep:   {"sleep(5)", "()"},
	syntax.Close:   {"let c = newCh in close(c); give 1 c", "stuck with a fault"},
	syntax.Recover: {"recover(fun () -> 9223372036854775807 + 1)", `Failed("overflow") with a fault`},
	syntax.Watch:   {"watch(spawn 1)", "Returned(1)"},
	syntax.Closed:  {"let c = newCh in close(c); choose { take c -> 1 | closed c -> 2 }", "2"},
	syntax.After:   {"$wait { after 5 -> 1 }", "1"},
	syntax.Else:    {"choose { take newCh -> 1 | else -> 2 }", "2"},

	syntax.NewSession: {"let (c: !Int. ?Int. end, s) = newSession in give 1 c; give (take s + 1) s; take c", "2"},

	syntax.Or:        {"(false || true, true || false)", "(true, true)"},
	syntax.And:       {"(true && false, false && true)", "(false, false)"},
	syntax.Eq:        {"(1 == 1, 1 == 2)", "(true, false)"},
	syntax.NotEq:     {"(1 != 1, 1 != 2)", "(false, true)"},
	syntax.Less:      {"(1 < 1, 1 < 2)", "(false, true)"},
	syntax.LessEq:    {"(1 <= 1, 2 <= 1)", "(true, false)"},
	syntax.Greater:   {"(1 > 1, 2 > 1)", "(false, true)"},
	syntax.GreaterEq: {"(1 >= 1, 1 >= 2)", "(true, false)"},
	syntax.Cons:      {"Some(1, (2, ())) :: [None]", "[Some(1, 2, ()), None]"},
	syntax.Append:    {"[[Some(())]] ++ [[]]", "[[Some()], []]"},
	syntax.Concat:    {`"a" ^ "b"`, `"ab"`},
	syntax.Add:       {"7 + 2", "9"},
	syntax.Sub:       {"7 - 2", "5"},
	syntax.Mul:       {"7 * 2", "14"},
	syntax.Div:       {"7 / 2", "3"},
	syntax.Rem:       {"7 % 2", "1"},
}

func TestBothEnginesRunEveryPrimitive(t *testing.T) {
	for _, notation := range []syntax.Notation{syntax.Keyword, syntax.Operator, syntax.Function, syntax.Value, syntax.ArmHead} {
		for p := range syntax.Primitives(notation) {
			main, want := samples[p.Op][0], samples[p.Op][1]
			if !strings.Contains(main, p.Spelling) {
				t.Errorf("%s has no sample", p.Op)
				continue
			}
			for _, c := range []syntax.Calculus{lch, lact} {
				if !p.Op.In(c) {
					continue
				}
				main := strings.ReplaceAll(main, "$wait", map[syntax.Calculus]string{lch: "choose", lact: "receive"}[c])
				program, _ := compile.File(alone.MustCheck(t, "def main = "+main, c))
				ran, err := machine.Run(t.Context(), program, machine.Options{})
				if stepped := finish(t, c, "def main = "+main); err != nil || stepped != want || ran.Outcome.String() != want {
					t.Errorf("%s in %s: the stepper gives %s, the machine %+v, %v; want %s", main, c, stepped, ran, err, want)
				}
			}
		}
	}
}

func TestBothEnginesRefuseAnUnknownOp(t *testing.T) {
	const unknown = syntax.Op(200)
	for _, main := range []string{"return 1", "1 + 2"} {
		r := alone.MustCheck(t, "def main = "+main, lch)
		s := start(t, lch, "def main = "+main)
		for _, body := range []syntax.Expr{r.File.Items[0].Decl.(*syntax.Def).Body, s.processes[0].term} {
			switch body := body.(type) {
			case *syntax.Prim:
				body.Op = unknown
			case *syntax.Binary:
				body.Op = unknown
			}
		}
		for engine, run := range map[string]func(){
			"machine": func() { _, _ = compile.File(r) },
			"stepper": func() { _, _ = s.Steps() },
		} {
			var refusal any
			func() {
				defer func() { refusal = recover() }()
				run()
			}()
			if !strings.Contains(fmt.Sprint(refusal), unknown.String()) {
				t.Errorf("in the form of %s, the %s says %v", main, engine, refusal)
			}
		}
	}
}
