package check_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
)

func checked(text string, calculus syntax.Calculus) *check.Result {
	return check.File(syntax.Parse(text, calculus), nil)
}

func lineOf(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }

func allCases() []cases.Case {
	return slices.Concat(cases.Run(), cases.Reject(), cases.Concurrency(), cases.Protocols(), cases.Load(os.DirFS("testdata"), "marked"))
}

// Programs in testdata/marked also mark their warnings.
func TestMarkedErrorsAndTypes(t *testing.T) {
	for i, c := range allCases() {
		t.Run(c.Name, func(t *testing.T) {
			r := checked(c.Text, c.Calculus)
			matchMarks(t, c, r, "error")
			if i >= len(cases.Run())+len(cases.Reject()) {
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

func matchMarks(t *testing.T, c cases.Case, r *check.Result, severity string) {
	t.Helper()
	marks := c.Marks(severity)
	for _, d := range r.Diagnostics {
		if d.Warning != (severity == "warning") {
			continue
		}
		line := lineOf(c.Text, d.Start)
		i := slices.IndexFunc(marks, func(m cases.Mark) bool {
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

// takesEnds reports whether a def has a protocol for a parameter, so that it is no value.
func takesEnds(t *types.Type) (takes bool) {
	types.Inspect(t, func(part *types.Type) bool {
		takes = takes || part.IsProtocol()
		return part.Kind != types.Chan
	})
	return takes
}

func TestPrintedTypesParseBack(t *testing.T) {
	programs := allCases()
	for seed := range uint64(40) {
		calculus := syntax.Calculus(seed % 2)
		programs = append(programs, cases.Case{Calculus: calculus, Text: generate.Program(seed, calculus)})
	}
	for _, c := range programs {
		r := checked(c.Text, c.Calculus)
		if !r.OK() {
			continue
		}
		for item := range r.File.Items {
			for _, s := range r.Declared(item) {
				if s.Kind != check.Definition || s.Name == "main" || takesEnds(s.Type) {
					continue
				}
				probed := check.File(r.File.Reparse(fmt.Sprintf("%s\ndef probe : %s = %s\n", c.Text, s.Type, s.Name)), r)
				if probe, _ := probed.Value("probe"); !probed.OK() || probe.Type.String() != s.Type.String() {
					t.Errorf("%s : %s comes back as %s, with %v", s.Name, s.Type, probe.Type, probed.Diagnostics)
				}
			}
		}
	}
}
