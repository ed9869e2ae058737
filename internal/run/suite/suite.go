// Package suite finds the tests of a file, and reads from its comments what each expects.
package suite

import (
	"regexp"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// Main is the name of the test that the file's own program is.
const Main = "main"

// A Test is a def to run on every schedule.
type Test struct {
	Name string
	// Span is that of its declaration. If the file lists outcomes for a main that it lacks, it is that of the first.
	Span         syntax.Span
	Outcomes     []Outcome // all that it may have; if there are none, any value will do
	TimeoutsLast bool      // a time-out fires only once nothing else can move
}

var (
	testName        = regexp.MustCompile(`^test[\p{Lu}\p{Nd}_]`)
	outcomeComment  = regexp.MustCompile(`^//+\s*outcome\s*:`)
	timeoutsComment = regexp.MustCompile(`^//+\s*timeouts\s*:\s*last\s*$`)
)

// Tests returns the tests of a file, in order. The file may have errors.
func Tests(checked *check.Result) []Test {
	var tests []Test
	main := Test{Name: Main}
	for index, item := range checked.File.Items {
		var own []syntax.Span
		def, isDef := item.Decl.(*syntax.Def)
		if isDef && check.IsEntry(def) && testName.MatchString(def.Name.Name) && !checked.ReturnsEnds(index) {
			test := Test{Name: def.Name.Name, Span: item.Place(def)}
			own = item.CommentsAbove(def.Start)
			for _, comment := range own {
				test.read(item, comment)
			}
			tests = append(tests, test)
		}
		for _, comment := range item.Comments {
			if len(own) == 0 || comment.Start < own[0].Start || comment.Start > own[len(own)-1].Start {
				main.read(item, comment)
			}
		}
	}
	if len(main.Outcomes) == 0 {
		return tests
	}
	main.Span = main.Outcomes[0].Span
	if index, found := checked.Main(); found {
		item := checked.File.Items[index]
		main.Span = item.Place(item.Decl)
	}
	tests = append(tests, main)
	slices.SortStableFunc(tests, func(a, b Test) int { return a.Span.Start - b.Span.Start })
	return tests
}

// read adds what a comment says of a test, if anything.
func (t *Test) read(item syntax.Item, comment syntax.Span) {
	text := item.Text[comment.Start:comment.End]
	if label := outcomeComment.FindString(text); label != "" {
		outcome := ReadOutcome(strings.TrimPrefix(text, label))
		outcome.Span = comment.Shift(item.Offset)
		t.Outcomes = append(t.Outcomes, outcome)
	}
	t.TimeoutsLast = t.TimeoutsLast || timeoutsComment.MatchString(text)
}
