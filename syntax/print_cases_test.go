package syntax_test

import (
	"testing"

	"github.com/metaphor/metaphor/internal/testcases"
	"github.com/metaphor/metaphor/syntax"
)

func TestCasesAreFormatted(t *testing.T) {
	for _, c := range append(testcases.Run(), testcases.Reject()...) {
		if c.Name == "nested-receives.lact" {
			continue // it packs twelve levels of nesting into three lines
		}
		if got, _ := syntax.Print(syntax.Parse(c.Text, c.Calculus), 0); got != c.Text {
			t.Errorf("%s became\n%s", c.Name, got)
		}
	}
}
