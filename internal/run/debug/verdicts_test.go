package debug_test

import (
	"slices"
	"testing"

	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/debug"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
)

func TestTheDebuggerStopsOnEachVerdictsSchedule(t *testing.T) {
	reasons := map[machine.Kind]debug.Reason{
		machine.Deadlocked: debug.Deadlock, machine.Livelocked: debug.Livelock, machine.Uncaught: debug.Fault,
		machine.Leaked: debug.Leak, machine.Runaway: debug.Leak,
	}
	tried := 0
	for _, c := range slices.Concat(cases.Verdicts(), cases.Concurrency()) {
		checked := alone.Check(c.Text, c.Calculus)
		found := explore.Program(t.Context(), must(compile.File(checked)), explore.Options{Work: 1_000_000})
		for _, trouble := range slices.Concat(found.Troubles, found.Leaks) {
			options := machine.Options{Schedule: trouble.Schedule, Print: machine.Discard, Limits: machine.Limits{Steps: 100_000}}
			s := must(debug.New(t.Context(), must(compile.ForDebugger(checked)), options))
			stop := s.Start()
			for stop.Reason != reasons[trouble.Kind] && stop.Reason != debug.Ended {
				stop = s.Continue()
			}
			s.Close()
			if stop.Reason == debug.Ended {
				t.Errorf("%s: no stop on %s for %v", c.Name, trouble.Schedule, trouble.Trouble)
			}
			tried++
		}
	}
	if tried < 10 {
		t.Errorf("the cases have only %d troubles", tried)
	}
}

func TestALongComparisonCanBePaused(t *testing.T) {
	const text = "type T = L | N(T, T)\ndef tree(n) = if n == 0 then L else let t = tree(n - 1) in N(t, t)\ndef main = tree(60) == tree(60)"
	var s *subject
	s = open(t, text, syntax.Channels, machine.Options{Progress: func(steps int) {
		if steps > 1000 {
			s.Pause()
		}
	}})
	s.Start()
	for range 2 {
		if stop := s.Continue(); stop.Reason != debug.Paused {
			t.Fatalf("got %+v", stop)
		}
	}
}
