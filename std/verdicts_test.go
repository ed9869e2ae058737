package std_test

import (
	"slices"
	"testing"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/syntax"
)

func compiled(t *testing.T, text string, c syntax.Calculus) *code.Program {
	t.Helper()
	program, err := compile.File(checked(t, text, c))
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func TestOnlyTheUsersMistakeIsReported(t *testing.T) {
	const head = `import std/context
import std/time
def root() = context.withCancel(context.background())
def await(c) = choose { closed context.done(c) -> () }
def retry(c) = await(context.withTimeout(c, 5)); retry(c)
def poll(c) = context.cancel(context.withTimeout(c, 5)); poll(c)
def main = let _ = (root, retry, poll, time.timer) in `
	for main, want := range map[string][]string{
		`take time.channel(time.ticker(5))`:                                           {"time.ticker(5)"},
		`let t = time.ticker(5) in time.stop(t); time.reset(t, 7)`:                    {"time.ticker(5)"},
		`let t = time.ticker(5) in take time.channel(t); time.stop(t)`:                nil,
		`let t = time.ticker(5) in take newCh; time.stop(t)`:                          {"take newCh"},
		`let t = time.timer(5) in time.stop(t); fork take time.channel(t)`:            {"take time.channel(t)"},
		`time.reset(time.timer(5), 7)`:                                                nil,
		`let _ = time.afterFunc(5, fun () -> take newCh) in ()`:                       {"take newCh"},
		`let _ = time.afterFunc(5, fun () -> fail("late")) in ()`:                     {`fail("late")`},
		`fork await(context.withTimeout(root(), 5))`:                                  nil,
		`fork await(context.withCancel(root()))`:                                      {"choose"},
		`let c = root() in let d = context.done(c) in fork take d; context.cancel(c)`: {"take d"},
		`poll(root())`:  nil,
		`retry(root())`: nil,
	} {
		text := head + main
		found := explore.Program(t.Context(), compiled(t, text, syntax.Channels), explore.Options{MaxStates: 1000})
		var got []string
		for _, trouble := range slices.Concat(found.Troubles, found.Leaks) {
			got = append(got, text[trouble.Start:trouble.End])
		}
		if !found.Complete() || len(found.Idle) > 0 || !slices.Equal(got, want) {
			t.Errorf("%s: reported at %q, idle at %v, limit %d", main, got, found.Idle, found.Limit)
		}
	}
}
