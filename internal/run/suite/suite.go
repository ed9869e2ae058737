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
	outcomeComment  = regexp.MustCompile(`(?i)^//+` + spaces + `(outcomes?)` + spaces + `:`)
	timeoutsComment = regexp.MustCompile(`(?i)^//+` + spaces + `timeouts?` + spaces + `:` + spaces + `last` + spaces + `(//|$)`)
)

// spaces matches any within a line, such as the no-break spaces of text that was copied from a web page.
const spaces = `[\t\v\f\pZ]*`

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
	if timeoutsComment.MatchString(text) {
		t.TimeoutsLast = true
	}
	match := outcomeComment.FindStringSubmatch(text)
	if match == nil {
		return
	}
	lead, keyword := match[0], match[1]
	outcome := ReadOutcome(strings.TrimPrefix(text, lead))
	// "Outcome:" may start a sentence. But to pass over a value after it would let a wrong test pass.
	if keyword == "outcome" || !outcome.isProse() {
		outcome.Span = comment.Shift(item.Offset)
		t.Outcomes = append(t.Outcomes, outcome)
	}
}
