package suite

import (
	"regexp"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/syntax"
)

var leakComment = regexp.MustCompile(`(?m)//` + spaces + `leak` + spaces + `(\r|$)`)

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

// MarksLeaks reports whether a line of some declarations ends in `// leak`.
func MarksLeaks(items []syntax.Item) bool {
	return slices.ContainsFunc(items, func(item syntax.Item) bool { return leakComment.MatchString(item.Text) })
}
