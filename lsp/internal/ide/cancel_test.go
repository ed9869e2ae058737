package ide

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/internal/testing/countdown"
	"github.com/metaphor/metaphor/syntax"
)

// causeOf returns the error that a feature stops with, or nil.
func causeOf(ctx context.Context, ask func(context.Context)) (cause error) {
	defer cancel.Recover(&cause)
	ask(ctx)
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
		whole := countdown.New(t.Context(), plenty)
		if cause := causeOf(whole, ask); cause != nil {
			t.Fatalf("%s: %v", name, cause)
		}
		polls := plenty - whole.Left()
		if polls < servers {
			t.Errorf("%s polls only %d times for %d servers", name, polls, servers)
		}
		const mostLate = 200 // each of the parser's workers polls once more
		for tenths := range int64(10) {
			cut := countdown.New(t.Context(), polls*tenths/10)
			if cause := causeOf(cut, ask); !errors.Is(cause, context.Canceled) || -cut.Left() > mostLate {
				t.Errorf("%s, cancelled after %d tenths, ended with %v, %d polls late", name, tenths, cause, -cut.Left())
			}
		}
	}
}
