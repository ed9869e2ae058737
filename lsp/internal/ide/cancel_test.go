package ide

import (
	"context"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/metaphor/metaphor/syntax"
)

// A fuse is a context that ends once it has been polled a number of times.
type fuse struct {
	context.Context
	left atomic.Int64
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func (f *fuse) burn(polls int64, ask func(context.Context)) (cause any) {
	defer func() { cause = recover() }()
	f.left.Store(polls)
	ask(f)
	return nil
}

func TestEveryLongFeatureStopsAtItsNextPoll(t *testing.T) {
	const servers, plenty = 40, 1 << 40
	text := manyDefinitions(10*servers) + "def main = " + strings.Repeat("client0(1); ", servers) + "()"
	r, all := checked(text, syntax.Actors), span(0, len(text))
	send, arm := strings.Index(text, "send Add"), strings.Index(text, "Add(n)")
	misspelt := checked(strings.ReplaceAll(text, "total + n", "totl + n"), syntax.Actors)
	for name, ask := range map[string]func(context.Context){
		"rename":     func(ctx context.Context) { _, _ = renameAlone(ctx, r, arm, "Plus") },
		"references": func(ctx context.Context) { References(ctx, alone, r, arm) },
		"handlers":   func(ctx context.Context) { Handlers(ctx, alone, r, send) },
		"senders":    func(ctx context.Context) { Senders(ctx, alone, r, arm) },
		"callers":    func(ctx context.Context) { Callers(ctx, alone, r, "client0") },
		"callees":    func(ctx context.Context) { Callees(ctx, r, "main") },
		"completion": func(ctx context.Context) { Complete(ctx, alone, r, send+len("send ")) },
		"outline":    func(ctx context.Context) { Outline(ctx, r) },
		"symbols":    func(ctx context.Context) { Declarations(ctx, r.File) },
		"tokens":     func(ctx context.Context) { SemanticTokens(ctx, r, all, func(SemanticToken) {}) },
		"hints":      func(ctx context.Context) { TriedHints(ctx, r, Hints(ctx, r, all)) },
		"folds":      func(ctx context.Context) { Folds(ctx, r.File) },
		"format":     func(ctx context.Context) { Format(ctx, r.File) },
		"notation":   func(ctx context.Context) { Respell(ctx, r.File, Paper) },
		"fixes":      func(ctx context.Context) { Fixable(ctx, alone, misspelt, all) },
	} {
		f := &fuse{Context: t.Context()}
		if cause := f.burn(plenty, ask); cause != nil {
			t.Fatalf("%s: %v", name, cause)
		}
		polls := plenty - f.left.Load()
		if polls < servers {
			t.Errorf("%s polls only %d times for %d servers", name, polls, servers)
		}
		const mostLate = 200 // each of the parser's workers polls once more
		for tenths := range int64(10) {
			if cause := f.burn(polls*tenths/10, ask); cause != (Cancelled{}) || -f.left.Load() > mostLate {
				t.Errorf("%s, cancelled after %d tenths, ended with %v, %d polls late", name, tenths, cause, -f.left.Load())
			}
		}
	}
}
