package debug_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/debug"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
)

const seeds = 90

type subject struct {
	*debug.Session
	text    string
	plain   *code.Program
	printed []string
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func open(t *testing.T, text string, c syntax.Calculus, options machine.Options) *subject {
	checked := must(check.Module{}.File(t.Context(), syntax.Parse(text, c), nil))
	s := &subject{text: text, plain: must(compile.File(checked))}
	options.Print = func(line string) error { s.printed = append(s.printed, line); return nil }
	s.Session = must(debug.New(t.Context(), must(compile.ForDebugger(checked)), options))
	t.Cleanup(s.Close)
	return s
}

func generated(seed uint64) (string, syntax.Calculus) {
	switch seed % 3 {
	case 0:
		return generate.Sessions(seed), syntax.Channels
	case 1:
		return generate.Extended(seed, syntax.Channels), syntax.Channels
	}
	return generate.Extended(seed, syntax.Actors), syntax.Actors
}

// view returns all that a person could see, to some depth.
func (s *subject) view() string {
	var out strings.Builder
	var write func(variables []machine.Variable, depth int)
	write = func(variables []machine.Variable, depth int) {
		for _, v := range variables {
			if fmt.Fprintf(&out, " %s=%s", v.Name, v.Text); v.Parts != nil && depth > 0 {
				write(v.Parts(), depth-1)
			}
		}
	}
	for _, thread := range s.Run.Threads() {
		fmt.Fprint(&out, s.Run.Arms(thread.Number))
		for _, f := range s.Run.Frames(thread.Number) {
			fmt.Fprintf(&out, "\n%v %s %v", thread, f.Name, f.Span)
			write(slices.Concat(s.Run.Locals(f), s.Run.Surroundings(f)), 2)
		}
	}
	return out.String()
}

func (s *subject) finish() schedule.Outcome {
	for s.Continue().Reason != debug.Ended {
		s.view()
	}
	if s.Run.Err != nil {
		panic(s.Run.Err)
	}
	outcome := s.Run.Result.Outcome
	outcome.Output = s.printed
	return outcome
}

func (s *subject) breakEverywhere() {
	var lines []int
	offset := 0
	for line := range strings.Lines(s.text) {
		lines, offset = append(lines, offset), offset+len(line)
	}
	s.SetBreakpoints(0, offset, lines)
}

func TestStoppingAndLookingLeaveTheRunAsItIs(t *testing.T) {
	for seed := range uint64(seeds) {
		text, calculus := generated(seed)
		options := machine.Options{Leaks: true}
		if seed%2 == 0 {
			options.Seed = &seed
		}
		s := open(t, text, calculus, options)
		want := must(machine.Run(t.Context(), s.plain, options))
		s.breakEverywhere()
		s.Start()
		if got := s.finish(); got.String() != want.Outcome.String() || s.Run.Result.Steps != want.Steps || !slices.Equal(s.Run.Result.Troubles(), want.Troubles()) {
			t.Fatalf("seed %d: %v in %d steps, but run gives %v in %d\n%s", seed, got, s.Run.Result.Steps, want.Outcome, want.Steps, text)
		}
	}
}

// wander steps random threads, and calls visit before each step.
func (s *subject) wander(seed uint64, visit func()) {
	random := rand.New(rand.NewPCG(seed, 1))
	for range random.IntN(25) {
		if s.Run.Now().Kind == machine.Over {
			return
		}
		threads := s.Run.Threads()
		thread := threads[random.IntN(len(threads))].Number
		visit()
		if arms := s.Run.Arms(thread); len(arms) > 0 {
			s.StepInto(thread, arms[random.IntN(len(arms))])
		} else {
			s.Step(thread, debug.Stride(random.IntN(5)%3))
		}
	}
}

func TestSteppingBackRestoresEachState(t *testing.T) {
	undone := 0
	for seed := range uint64(seeds) {
		text, calculus := generated(seed)
		s := open(t, text, calculus, machine.Options{Seed: &seed})
		s.Start()
		var views []string
		s.wander(seed, func() { views = append(views, s.view()) })
		printed := len(s.printed)
		for _, want := range slices.Backward(views) {
			if s.StepBack(0); s.view() != want || len(s.printed) != printed {
				t.Fatalf("seed %d: back at%s\nbut was at%s\n%s", seed, s.view(), want, text)
			}
			undone++
		}
	}
	if undone < seeds {
		t.Errorf("only %d steps were undone", undone)
	}
}

func TestReversingVisitsTheStopsInTheOppositeOrder(t *testing.T) {
	for seed := range uint64(seeds / 10) {
		text, calculus := generated(seed)
		s := open(t, text, calculus, machine.Options{Seed: &seed})
		s.breakEverywhere()
		var views []string
		for s.Start(); len(views) < 40 && s.Run.Now().Kind != machine.Over; s.Continue() {
			views = append(views, s.view())
		}
		for _, want := range slices.Backward(views) {
			if s.Reverse(); s.view() != want {
				t.Fatalf("seed %d: back at%s\nbut was at%s\n%s", seed, s.view(), want, text)
			}
		}
	}
}

func TestARunByHandHasAnOutcomeThatTheSearchFinds(t *testing.T) {
	for seed := range uint64(seeds) {
		text, calculus := generated(seed)
		s := open(t, text, calculus, machine.Options{})
		s.Start()
		s.wander(seed, func() {})
		got, all := s.finish().String(), explore.Program(t.Context(), s.plain, explore.Options{})
		if !slices.ContainsFunc(all.Outcomes, func(o explore.Outcome) bool { return o.String() == got }) {
			t.Fatalf("seed %d: the search does not find %s\n%s", seed, got, text)
		}
	}
}

const race = `def add(cell, done) =
  let n = take cell in
  give n cell;
  let _ = take cell in
  give (n + 1) cell;
  give () done
def main =
  let (cell, done) = (newCh, newCh) in
  give 0 cell;
  fork add(cell, done);
  fork add(cell, done);
  take done; take done; take cell`

func TestARaceCanBeMadeByHand(t *testing.T) {
	for want, steps := range map[string][]int{"2": {1, 1, 1, 1, 0}, "1": {1, 1, 0, 2, 2}} {
		s := open(t, race, syntax.Channels, machine.Options{})
		s.Start()
		for _, thread := range append([]int{0, 0, 0}, steps...) {
			if stop := s.Step(thread, debug.Over); stop.Thread != thread {
				t.Fatalf("a step of %d gives %+v", thread, stop)
			}
		}
		if got := s.finish().String(); got != want {
			t.Errorf("the steps %v give %s, want %s", steps, got, want)
		}
	}
}

func TestAFaultThatWasShownHappens(t *testing.T) {
	const text = `def main = let (a, b) = (newCh, newCh) in close(a); choose { give 1 a -> 1 | give 2 b -> 2 }`
	faults := 0
	for seed := range uint64(16) {
		s := open(t, text, syntax.Channels, machine.Options{Seed: &seed})
		if s.Start(); s.Continue().Reason != debug.Fault {
			continue
		}
		faults++
		if s.Step(0, debug.In); s.finish().String() != "stuck with a fault" {
			t.Errorf("seed %d: %v", seed, s.finish())
		}
	}
	if faults == 0 {
		t.Error("no seed gives the fault")
	}
}

func TestAScheduleHoldsWhileTheStepsKeepToIt(t *testing.T) {
	for want, moves := range map[string]string{"2": "0x3.2x5", "1": "0x3.2x2.1x2"} {
		s := open(t, race, syntax.Channels, machine.Options{Schedule: must(schedule.Parse(moves))})
		s.Start()
		for range 3 {
			s.Step(0, debug.Over)
		}
		if got := s.finish().String(); got != want {
			t.Errorf("%s gives %s, want %s", moves, got, want)
		}
	}
}

func TestFieldsAreShownByName(t *testing.T) {
	const text = "type P = P(name: String, at: Int * Int)\ndef main =\n  let p = P(at = (1, 2), name = \"a\") in\n  print(p.name)\n"
	s := open(t, text, syntax.Channels, machine.Options{})
	s.SetBreakpoints(0, len(text), []int{strings.Index(text, "  print")})
	s.Continue()
	if got := s.view(); !strings.Contains(got, ` p=P("a", 1, 2) name="a" at=(1, 2) 0=1 1=2`) {
		t.Errorf("got %s", got)
	}
}
