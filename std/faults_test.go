package std_test

import (
	"testing"

	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
)

const withSync = "import std/sync\ndef main = let (m, z) = (sync.mutex(), 0) in let _ = (m, z) in "

func TestAFaultUnderTheLibraryKeepsItsPlace(t *testing.T) {
	for main, want := range map[string]string{
		`sync.withLock(m, fun () -> 5 / z)`:                                                 "5 / z",
		`sync.withLock(m, fun () -> sync.withLock(sync.mutex(), fun () -> 5 / z))`:          "5 / z",
		`sync.withReadLock(sync.rwMutex(), fun () -> 5 / z)`:                                "5 / z",
		`sync.withWriteLock(sync.rwMutex(), fun () -> 5 / z)`:                               "5 / z",
		`sync.finally(fun () -> 5 / z, fun () -> sync.withLock(m, fun () -> ()))`:           "5 / z",
		`sync.finally(fun () -> 5 / z, fun () -> recover(fun () -> 1))`:                     "5 / z",
		`sync.finally(fun () -> 5, fun () -> 1 / z)`:                                        "1 / z",
		`sync.doOnce(sync.once(), fun () -> fail("own"))`:                                   `fail("own")`,
		`sync.update(sync.cell(1), fun v -> v / z)`:                                         "v / z",
		`sync.compareAndSwap(sync.cell(not), not, not)`:                                     "sync.compareAndSwap(sync.cell(not), not, not)",
		`sync.withLock(m, fun () -> let _ = recover(fun () -> 1 / z) in 2 / z)`:             "2 / z",
		`let _ = recover(fun () -> sync.withLock(m, fun () -> 1 / z)) in sync.lock(m); 2/z`: "2/z",
	} {
		text := withSync + main
		program, err := compile.File(checked(t, text, syntax.Channels))
		if err != nil {
			t.Fatal(err)
		}
		ran, err := machine.Run(t.Context(), program, machine.Options{TraceEvents: 100})
		if err != nil || len(ran.Faults) != 1 || ran.Faults[0].Others != 0 {
			t.Fatalf("%s: %+v, %v", main, ran, err)
		}
		place := ran.Faults[0].Span
		if got := text[place.Start:place.End]; got != want {
			t.Errorf("%s: the fault is at %s", main, got)
		}
		events := ran.Trace.Events
		if last := events[len(events)-1]; last.Kind != machine.Faulted || last.Span != place {
			t.Errorf("%s: the trace ends with %+v", main, last)
		}
		found := explore.Program(t.Context(), program, explore.Options{}).Troubles
		if len(found) != 1 || found[0].Span != place {
			t.Errorf("%s: the search finds %+v", main, found)
		}
	}
}
