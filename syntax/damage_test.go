package syntax_test

import (
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
)

func TestDeletingATokenGivesOneErrorNearby(t *testing.T) {
	broken, far := 0, 0
	for _, c := range append(cases.Run(), cases.Concurrency()...) {
		if errors := syntax.Parse(c.Text, c.Calculus).Errors(); errors != nil {
			t.Errorf("%s: %v", c.Name, errors)
		}
		for _, token := range syntax.Tokens(c.Text) {
			text := c.Text[:token.Start] + " " + c.Text[token.End:]
			errors := syntax.Parse(text, c.Calculus).Errors()
			if errors == nil {
				continue
			}
			broken++
			d, line := errors[0], func(offset int) int { return strings.Count(text[:offset], "\n") + 1 }
			if len(errors) > 1 || len(d.Message) > 100 || !strings.Contains(d.Message, "expected") {
				t.Errorf("%s:%d without %q: %v", c.Name, line(token.Start), c.Text[token.Start:token.End], errors)
			}
			if distance := line(d.Start) - line(token.Start); distance < -1 || distance > 1 {
				far++
				t.Logf("%s:%d without %q: line %d: %s", c.Name, line(token.Start), c.Text[token.Start:token.End], line(d.Start), d.Message)
			}
		}
	}
	// A lost opening bracket can show only where it would have closed.
	if t.Logf("%d of %d errors are over a line from their cause", far, broken); far*100 > broken {
		t.Error("that is more than 1 in 100")
	}
}
