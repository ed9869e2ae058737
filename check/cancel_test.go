package check_test

import (
	"context"
	"errors"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testing/countdown"
	"github.com/metaphor/metaphor/syntax"
)

func TestCheckingCanBeCancelledThroughout(t *testing.T) {
	const n, plenty = 2000, 1 << 30
	for name, text := range map[string]string{
		"many defs": "def f0(x) = x\n" + numbered(n, "def f#(x) = f@(x)\n"),
		"one def":   "def main = let x0 = 0 in " + numbered(n, "let x# = x@ + 1 in ") + "x0",
	} {
		f, whole := syntax.Parse(text, syntax.Actors), countdown.New(t.Context(), plenty)
		if r, err := (check.Module{}).File(whole, f, nil); err != nil || !r.OK() {
			t.Fatalf("%s: %v", name, err)
		}
		looks := plenty - whole.Left()
		if looks < n/50 {
			t.Errorf("%s: only %d looks at the context", name, looks)
		}
		for left := int64(0); left < looks; left += 7 {
			if r, err := (check.Module{}).File(countdown.New(t.Context(), left), f, nil); r != nil || !errors.Is(err, context.Canceled) {
				t.Errorf("%s: look %d gave the error %v", name, left, err)
			}
		}
	}
}
