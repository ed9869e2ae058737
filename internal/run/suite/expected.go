package suite

import (
	"regexp"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/origin"
)

var leakComment = regexp.MustCompile(`(?m)//[ \t]*leak[ \t]*(\r|$)`)

// Expects reports whether a trouble is one that the test's comments allow. The sources are those of its program.
func (t Test) Expects(trouble machine.Trouble, sources []check.Source) bool {
	switch {
	case trouble.Kind == machine.Deadlocked:
		return slices.ContainsFunc(t.Outcomes, Outcome.isStuck)
	case trouble.Kind == machine.Uncaught:
		return slices.ContainsFunc(t.Outcomes, Outcome.hasFault)
	case trouble.Kind.IsLeak():
		source := origin.At(sources, trouble.Start)
		line := source.Text[trouble.Start-source.Offset:]
		if end := strings.IndexAny(line, "\r\n"); end >= 0 {
			line = line[:end]
		}
		return leakComment.MatchString(line)
	}
	return false
}

// ExpectsFailure reports whether the test lists a deadlock or a fault.
func (t Test) ExpectsFailure() bool {
	return slices.ContainsFunc(t.Outcomes, Outcome.isStuck) || slices.ContainsFunc(t.Outcomes, Outcome.hasFault)
}

// MarksLeaks reports whether some line of a program ends in `// leak`.
func MarksLeaks(sources []check.Source) bool {
	return slices.ContainsFunc(sources, func(s check.Source) bool { return leakComment.MatchString(s.Text) })
}
