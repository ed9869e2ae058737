package translate_test

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"time"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testing/countdown"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// manyDefinitions returns a program of each calculus with that many lines, in the paper's symbols.
func manyDefinitions(t testing.TB, lines int) []*check.Result {
	return []*check.Result{
		checked(t, repeated(lines/2, "def f#(c) ≜ give # c; take c\ndef g#(c) ≜ give true c; f#(newCh)\n"), syntax.Channels),
		checked(t, repeated(lines/2, "def f#(a) ≜ send # a; receive { # ↦ 1 }\ndef g#() ≜ spawn f#(self)\n"), syntax.Actors),
	}
}

func TestCancellingAtAnyMoment(t *testing.T) {
	for _, r := range manyDefinitions(t, 4) {
		for _, to := range everyTarget(r) {
			want := translated(t, r, to).Text
			for asked := int64(0); ; asked++ {
				out, err := translate.File(r, to, translate.WithContext(countdown.New(t.Context(), asked)))
				if err == nil && asked > 0 && out.Text == want {
					break
				}
				if out != nil || !errors.Is(err, context.Canceled) {
					t.Fatalf("to %s, cancelled at check %d: got %v and %v", to, asked, out, err)
				}
			}
		}
	}
}

// A stopwatch is a context that notes the longest time for which nobody asked whether it had ended.
type stopwatch struct {
	context.Context
	start         time.Time
	last, longest atomic.Int64
}

func (s *stopwatch) Err() error {
	now := int64(time.Since(s.start))
	s.longest.Store(max(s.longest.Load(), now-s.last.Swap(now)))
	return nil
}

// BenchmarkCancel reports the longest that a cancellation could go unnoticed, on 100,000 lines.
func BenchmarkCancel(b *testing.B) {
	for _, r := range manyDefinitions(b, 100_000) {
		b.Run(r.File.Calculus.String(), func(b *testing.B) {
			for b.Loop() {
				ctx := &stopwatch{Context: b.Context(), start: time.Now()}
				if _, err := translate.File(r, translate.Targets(r)[0], translate.WithContext(ctx)); err != nil {
					b.Fatal(err)
				}
				_ = ctx.Err()
				b.ReportMetric(float64(ctx.longest.Load())/1e6, "ms-unnoticed")
			}
		})
	}
}
