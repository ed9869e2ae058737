package check_test

import (
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// The def mentions no type, and comes before the one that it finds.
func TestAFieldFollowsEditsToItsType(t *testing.T) {
	const use = "def next(a) = a.count + 1\n"
	r := check.File(syntax.Parse(use, syntax.Channels), nil)
	for _, step := range []struct{ types, code string }{
		{"type A = A(count: Int)\n", ""},
		{"type A = A(count: String)\n", "type-mismatch"},
		{"type A = A(total: Int)\n", "unknown-name"},
		{"type A = A(count: Int)\n", ""},
		{"type A = A(count: Int)\ntype B = B(count: Int)\n", "needs-annotation"},
		{"type A = A(count: Int)\ntype B = B(count: Int) | C\n", ""},
	} {
		r = check.File(r.File.Reparse(use+step.types), r)
		code := ""
		for _, d := range r.Diagnostics {
			code += d.Code
		}
		if code != step.code {
			t.Errorf("with %q: got %q, want %q", step.types, code, step.code)
		}
	}
}
