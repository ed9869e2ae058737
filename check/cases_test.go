package check_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testcases"
	"github.com/metaphor/metaphor/syntax"
)

func checked(text string, calculus syntax.Calculus) *check.Result {
	return check.File(syntax.Parse(text, calculus), nil)
}

func lineOf(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }

func allCases() []testcases.Case {
	return slices.Concat(testcases.Run(), testcases.Reject(), testcases.Load(os.DirFS("testdata"), "marked"))
}

// Programs in testdata/marked also mark their warnings.
func TestMarkedErrorsAndTypes(t *testing.T) {
	for i, c := range allCases() {
		t.Run(c.Name, func(t *testing.T) {
			r := checked(c.Text, c.Calculus)
			matchMarks(t, c, r, "error")
			if i >= len(testcases.Run())+len(testcases.Reject()) {
				matchMarks(t, c, r, "warning")
			}
			for _, mark := range c.Marks("type") {
				name, _, _ := strings.Cut(mark.Answer, " : ")
				s, ok := r.Value(name)
				if got := fmt.Sprint(name, " : ", s.Type); !ok || got != mark.Answer {
					t.Errorf("got  %s\nwant %s", got, mark.Answer)
				}
			}
		})
	}
}

func matchMarks(t *testing.T, c testcases.Case, r *check.Result, severity string) {
	t.Helper()
	marks := c.Marks(severity)
	for _, d := range r.Diagnostics {
		if d.Warning != (severity == "warning") {
			continue
		}
		line := lineOf(c.Text, d.Start)
		i := slices.IndexFunc(marks, func(m testcases.Mark) bool {
			return m.Line == line && slices.Contains(strings.Split(m.Answer, "|"), d.Code)
		})
		if i < 0 {
			t.Errorf("line %d: unexpected %s[%s]: %s", line, severity, d.Code, d.Message)
		} else {
			marks = slices.Delete(marks, i, i+1)
		}
	}
	for _, mark := range marks {
		t.Errorf("line %d: no %s[%s]", mark.Line, severity, mark.Answer)
	}
}
