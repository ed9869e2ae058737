package simulation

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

const (
	lch  = syntax.Channels
	lact = syntax.Actors
)

// walk matches the steps of one run, in which the processes take turns, up to the first that no theorem covers.
func walk(t testing.TB, s *Simulation, visit func(Pair, step.Step, Match)) {
	t.Helper()
	pair, err := s.Start()
	if err != nil {
		t.Fatal(err)
	}
	for turn := range 200 {
		steps, err := pair.Source.Steps()
		if err != nil {
			t.Fatal(err)
		}
		if len(steps) == 0 {
			return
		}
		st := steps[turn%len(steps)]
		match, err := pair.Match(t.Context(), st)
		if errors.Is(err, ErrNotCovered) {
			return
		}
		if err != nil || !match.Matches {
			t.Fatalf("%s is not matched: %v %s", st.Rule, err, match.Difference)
		}
		visit(pair, st, match)
		pair = match.Next
	}
}

func communications(m Match) string {
	var rules []string
	for _, st := range m.Steps {
		if st.Rule != step.LiftM {
			rules = append(rules, string(st.Rule))
		}
	}
	return strings.Join(rules, " ")
}

func TestTheStepsAreThoseOfThePapersProofs(t *testing.T) {
	for _, test := range []struct {
		file string
		to   translate.Target
		want map[step.Rule]string
	}{
		{"stack.lact", translate.Channels, map[step.Rule]string{"Send": "Give", "Receive": "Take", "Spawn": "NewCh Fork", "Self": "", "LiftM": ""}},
		{"stack.lch", translate.Actors, map[step.Rule]string{
			"Give": "Send Receive", "Take": "Self Send Receive Send Receive", "NewCh": "Spawn", "Fork": "Spawn", "LiftM": "",
		}},
		{"stack.lch", translate.ActorsWait, map[step.Rule]string{
			"Give": "Send Receive", "Take": "Spawn Self Send Receive Send Receive Wait", "NewCh": "Spawn", "Fork": "Spawn", "LiftM": "",
		}},
	} {
		seen := map[step.Rule]bool{}
		walk(t, simulate(t, example(t, test.file), test.to), func(_ Pair, st step.Step, m Match) {
			seen[st.Rule] = true
			if got := communications(m); got != test.want[st.Rule] {
				t.Errorf("to %s, %s is matched by %q", test.to, st.Rule, got)
			}
		})
		if len(seen) != len(test.want) {
			t.Errorf("to %s, the run has only %v", test.to, seen)
		}
	}
}

func TestMessagesThatWerePassedOverStayInTheSaveQueue(t *testing.T) {
	var got []string
	walk(t, simulate(t, example(t, "priority.lact"), translate.PlainReceive), func(_ Pair, st step.Step, m Match) {
		if st.Rule == step.SelRecv {
			got = append(got, communications(m))
		}
	})
	if want := []string{"Receive Receive Receive", "Receive", "", ""}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTheStatesReachedAreProgramsThatCheck(t *testing.T) {
	all := []*check.Result{example(t, "stack.lch"), example(t, "stack.lact"), example(t, "priority.lact")}
	for n := range *programs / 2 {
		calculus := syntax.Calculus(n % 2)
		all = append(all, alone.MustCheck(t, generate.Program(uint64(*firstSeed+n), calculus), calculus))
	}
	for _, r := range all {
		for _, to := range Targets(r) {
			walk(t, simulate(t, r, to), func(_ Pair, st step.Step, m Match) {
				if st.Rule != step.LiftM {
					alone.MustCheck(t, m.Reached.Program(), m.Reached.File().Calculus)
				}
			})
		}
	}
}

func TestCounterparts(t *testing.T) {
	for file, to := range map[string]translate.Target{"stack.lch": translate.Actors, "stack.lact": translate.Channels} {
		var last Pair
		walk(t, simulate(t, example(t, file), to), func(_ Pair, _ step.Step, m Match) { last = m.Next })
		name := func(s *step.State, part Part) string {
			if part.Buffer || isActors(s) {
				return s.Queues()[part.Number].Name
			}
			return fmt.Sprint("thread", part.Number)
		}
		var got []string
		for _, c := range last.Counterparts() {
			got = append(got, name(last.Source, c.Source)+"="+name(last.Target, c.Target))
		}
		want := "thread0=thread0 thread1=thread1 ch1=ch1 reply2=reply2"
		if to == translate.Channels {
			want = "a0=thread0 s1=thread1 a0=a0 s1=s1"
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", file, got, want)
		}
	}
}

// In each of these, the translation of a state is not written like any state that the target reaches.
func TestStatesThatNeedMoreThanStructuralCongruence(t *testing.T) {
	for name, test := range map[string]struct {
		calculus syntax.Calculus
		text     string
	}{
		"a constructor is passed":  {lact, "def later(f) = fun x -> f(x)\ndef main = let g = later(Some) in send 1 self; g(receive)"},
		"a built-in is passed":     {lact, "def main = let say = print in let _ = spawn say(\"a\") in say(\"b\")"},
		"a branch stops receiving": {lact, "def main = let f = Some in send 1 self; let n = receive { k -> k } in let v = (if n > 0 then f(n) else None) in (v, receive { k -> k })"},
		"an actor has a value":     {lact, "def five() = let n = 2 in n + 3\ndef main = let _ = spawn (let m = 1 in five()) in ()"},
		"a constant waits":         {lact, "def k = \"a\" ^ \"b\"\ndef main = send \"c\" self; (k, receive { s -> s })"},
		"a take computes":          {lch, "def main = let (c, d) = (newCh, newCh) in give d c; give 1 d; take (take c)"},
		"names are taken":          {lact, "def ch(x) = x\ndef mb() = ch\ndef main = let x = spawn () in let f = mb() in send 1 self; send f(receive { y -> y }) x"},
	} {
		t.Run(name, func(t *testing.T) {
			r := alone.MustCheck(t, test.text, test.calculus)
			for _, to := range Targets(r) {
				v := simulate(t, r, to).Verify(t.Context(), DefaultMaxStates, nil)
				if v.Failure != nil {
					t.Errorf("to %s: %s", to, explain(v.Failure))
				}
				if v.Err != nil || v.Steps == 0 {
					t.Errorf("to %s: %v after %d steps", to, v.Err, v.Steps)
				}
			}
		})
	}
}

// planted returns the simulation by a translation with a mistake, made by editing all that it writes.
func planted(t *testing.T, r *check.Result, to translate.Target, pattern, replacement string) *Simulation {
	t.Helper()
	states, err := translate.ForStates(t.Context(), r, to)
	if err != nil {
		t.Fatal(err)
	}
	edit := func(text string) string { return regexp.MustCompile(pattern).ReplaceAllString(text, replacement) }
	calculus := states.Target.File.Calculus
	states.Target = alone.MustCheck(t, edit(states.Target.File.Text), calculus)
	s, err := newSimulation(r, to, states)
	if err != nil {
		t.Fatal(err)
	}
	s.translate = func(state *syntax.Config, saved map[string]int) *syntax.Config {
		text := edit(syntax.PrintNode(states.Translate(state, saved), 1000))
		return syntax.Parse(text, calculus).Items[0].Decl.(*syntax.Config)
	}
	return s
}

func TestPlantedMistakesAreCaughtWhereTheyMatter(t *testing.T) {
	const twoValues = "def main = let c = newCh in give 1 c; give 2 c; print(\"given\"); take c"
	const twoMessages = "def main = send 1 self; send 2 self; receive { 2 -> receive { n -> n } }"
	for _, test := range []struct {
		mistake              string
		program              *check.Result
		to                   translate.Target
		pattern, replacement string
		rule                 step.Rule
		schedule, difference string
	}{
		{"spawn returns a channel that its thread does not read", example(t, "stack.lact"), translate.Channels,
			`(;\s+)chMb'*\b`, `${1}newCh`, step.Spawn, "0", "main comes to"},
		{"a message is given twice", example(t, "stack.lact"), translate.Channels,
			`(give Push\(5\) \w+);`, `$1; $1;`, step.Send, "0x2", "main comes to"},
		{"a channel keeps its values in a stack", alone.MustCheck(t, twoValues, lch), translate.Actors,
			`vals \+\+ \[v\]`, `v :: vals`, step.Give, "0x2", "actor c1 comes to"},
		{"a channel keeps the value that it has sent", alone.MustCheck(t, twoValues, lch), translate.ActorsWait,
			`\(vs, rest\)`, `(v :: vs, rest)`, step.Take, "0x4", "actor c1 comes to"},
		{"a channel keeps the taker that it has served", alone.MustCheck(t, twoValues, lch), translate.Actors,
			`\(vs, rest\)`, `(vs, pid :: rest)`, step.Take, "0x4", "actor c1 comes to"},
		{"another line is printed", alone.MustCheck(t, twoValues, lch), translate.Actors,
			`"given"`, `"taken"`, step.Print, "0x3", "prints"},
		{"a message that is passed over is not saved", alone.MustCheck(t, twoMessages, lact), translate.PlainReceive,
			`(loop\(test\) in\s+)\(found, x :: saved\)`, `$1(found, saved)`, step.SelRecv, "0x3", "main comes to"},
		{"a message that was saved is lost, which only one split shows", alone.MustCheck(t, twoMessages, lact), translate.PlainReceive,
			`(find\(test, rest\) in\s+)\(found, x :: saved\)`, `$1(found, saved)`, step.SelRecv, "0x3", "main comes to"},
		{"a function is wrong in a branch that is not taken yet", alone.MustCheck(t, "def f(n) = fun b -> if b then n else n + 1\ndef main = f(1)", lch), translate.Actors,
			`n \+ 1`, `n + 2`, step.LiftM, "default", "main comes to"},
	} {
		t.Run(test.mistake, func(t *testing.T) {
			v := planted(t, test.program, test.to, test.pattern, test.replacement).Verify(t.Context(), DefaultMaxStates, nil)
			f := v.Failure
			if f == nil {
				t.Fatalf("it is not caught: %v", v.Err)
			}
			if f.Step.Rule != test.rule || f.Schedule.String() != test.schedule || !strings.Contains(f.Difference, test.difference) {
				t.Error(explain(f))
			}
		})
	}
}

func TestWhatCannotBeCheckedIsSaid(t *testing.T) {
	for _, test := range []struct {
		text string
		kind error
		says string
	}{
		{"def spin() = spin()\ndef main = spin()", step.ErrLimit, "main is in a pure loop that never ends"},
		{"def count(n) = count(n + 1)\ndef main = let c = newCh in give 1 c; count(0)", step.ErrLimit, "may never communicate again"},
		{"config new c in buffer c [" + strings.Repeat("1, ", maxParts) + "1] || main { take c }", step.ErrLimit, "a state is too large"},
		{"def fill(c) = give 1 c; fill(c)\ndef main = fill(newCh)", step.ErrLength, "more than 50 states"},
		{"def main = let c = newCh in give 1 c; choose c c", ErrNotCovered, "`choose` in the translation to actors"},
		{"def main = recover(fun () -> 1 / 0)", ErrNotCovered, "`recover`"},
	} {
		v := simulate(t, alone.MustCheck(t, test.text, lch), translate.Actors).Verify(t.Context(), 50, nil)
		if !errors.Is(v.Err, test.kind) || !strings.Contains(v.Err.Error(), test.says) {
			t.Errorf("%.60s: got %v, want %q", test.text, v.Err, test.says)
		}
	}
}

func BenchmarkStackInStep(b *testing.B) {
	s := simulate(b, example(b, "stack.lch"), translate.Actors)
	steps := 0
	for b.Loop() {
		walk(b, s, func(Pair, step.Step, Match) { steps++ })
	}
	b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(steps), "µs/step")
}
