package report

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/suite"
)

// A TestVerdict says how a test has fared.
type TestVerdict string

// The verdicts.
const (
	Pass      TestVerdict = "pass"
	Fail      TestVerdict = "fail"
	Undecided TestVerdict = "undecided" // nothing was wrong in the part that could be searched
)

// A Tested is the report of one test.
type Tested struct {
	File     string      `json:"file"`
	Name     string      `json:"name"`
	Line     int         `json:"line"`
	Verdict  TestVerdict `json:"verdict"`
	Message  string      `json:"message,omitempty"`
	Schedule string      `json:"schedule,omitempty"` // of a run that shows the failure
}

// A test that loops holds up the others, so its bounds are a quarter of those of a search.
const (
	TestMemory = machine.DefaultMemory / 4

	testWorkPerState = 250
	leastTestWork    = 25_000_000
)

// Test runs one of a file's tests on every schedule. It fails only if ctx is cancelled.
func Test(ctx context.Context, s Source, test suite.Test, bounds Bounds) (Tested, error) {
	bounds.Memory = cmp.Or(bounds.Memory, TestMemory)
	t := testRun{Source: s, ctx: ctx, test: test, bounds: bounds}
	t.result.Name = test.Name
	t.result.File, t.result.Line, _ = s.position(test.Span)
	if err := t.search(); err != nil {
		t.result.Verdict = Fail
		t.message.linef("%v", err)
	} else if ctx.Err() == nil {
		t.result.Verdict = t.judge()
	}
	t.result.Message = strings.TrimSuffix(t.message.String(), "\n")
	return t.result, context.Cause(ctx)
}

// A testRun is a test on its way to a verdict. Its Source starts at the test.
type testRun struct {
	Source
	ctx     context.Context
	test    suite.Test
	bounds  Bounds
	program *code.Program
	found   *explore.Result
	message page
	result  Tested
}

func (t *testRun) search() (err error) {
	if _, hasMain := t.Checked.Main(); t.test.Name == suite.Main && !hasMain {
		return fmt.Errorf("%s: this outcome is not directly above a test, and the file has no `main`", t.place(t.test.Span))
	}
	t.Checked, err = check.LinkReached(t.ctx, t.Checked, t.test.Name)
	if err != nil {
		return err
	}
	t.program, err = t.compile()
	if err != nil {
		return err
	}
	options := t.bounds.options().ForTest(t.test, t.Checked)
	states := min(cmp.Or(options.MaxStates, explore.DefaultMaxStates), math.MaxInt32)
	options.Work = max(states*testWorkPerState, leastTestWork)
	options.Linger = 0 // an interrupted test has no verdict
	options.Progress = func(p explore.Progress) { t.bounds.show(t.test.Name+": ", p) }
	options.Wanted = t.isWrong(suite.Outcome.Key)
	t.found = explore.Program(t.ctx, t.program, options)
	return nil
}

// judge gives the verdict, and writes the message that goes with it.
func (t *testRun) judge() TestVerdict {
	switch {
	case t.explainTrouble(), t.explainOutcomes():
		return Fail
	case !t.sawEveryState():
		t.explainLimit()
		return Undecided
	case t.hasUnknownOutput():
		t.message.linef("some runs never end, so what they print cannot be compared with the listed outcomes")
		return Undecided
	}
	return Pass
}

// sawEveryState reports whether the search was complete. Too many outcomes to list matter only to a test that lists them.
func (t *testRun) sawEveryState() bool {
	hasManyOutcomes := t.found.Limit == machine.OutcomeLimit || t.found.Limit == machine.EndlessOutcomes
	return t.found.Complete() || hasManyOutcomes && len(t.test.Outcomes) == 0
}

func (t *testRun) explainLimit() {
	t.message.linef("%s; nothing was wrong until then", cutShort(t.found, t.bounds))
	if t.found.Bulk != nil {
		t.message.linef("%s", t.whatToShrink(t.found.Bulk))
	}
}

// explainTrouble describes the first trouble that the test does not expect, if there is one.
func (t *testRun) explainTrouble() bool {
	for _, trouble := range slices.Concat(t.found.Troubles, t.found.Leaks) {
		if t.test.Expects(trouble.Trouble, t.Checked.Sources()) {
			continue
		}
		e := newExplainer(t.ctx, t.Source, t.program, t.bounds)
		if trouble.Kind.IsLeak() {
			e.explainLeaks([]explore.Trouble{trouble})
		} else {
			e.explain(&e.notes, trouble)
		}
		t.message.WriteString(e.notes.String())
		t.offerReplay(trouble.Schedule, trouble.Kind != machine.Uncaught)
		return true
	}
	return false
}

// offerReplay ends the message of a failure that a run shows.
func (t *testRun) offerReplay(moves schedule.Schedule, needsLeaks bool) {
	t.listTraps(&t.message)
	t.result.Schedule = moves.String()
	command := "metaphor run"
	if needsLeaks {
		command += " --leaks"
	}
	if t.test.Name != suite.Main {
		command += " --entry " + words.Argument(t.test.Name)
	}
	t.message.linef("to see it happen: %s --schedule %s %s", command, moves, t.arguments())
}

var sourceExtension = regexp.MustCompile(`(?i)\.(lch|lact)$`)

// arguments names the file on a command line.
func (s Source) arguments() string {
	lang := "--lang " + s.Checked.File.Calculus.String() + " "
	path := s.Name
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	switch {
	case path == "<stdin>":
		return lang + "-"
	case !sourceExtension.MatchString(path):
		return lang + words.Argument(path)
	}
	return words.Argument(path)
}

// Text returns a line with the verdict, and the message below it.
func (t Tested) Text() string {
	label := string(t.Verdict)
	if t.Verdict != Pass {
		label = strings.ToUpper(label)
	}
	var text page
	text.linef("%s %s (%s:%d)", label, t.Name, t.File, t.Line)
	for line := range strings.Lines(t.Message) {
		text.linef("    %s", strings.TrimSuffix(line, "\n"))
	}
	return text.String()
}

// SumUp counts the verdicts of some tests, and gives their status.
func SumUp(tests []Tested) Report {
	counts := map[TestVerdict]int{}
	for _, t := range tests {
		counts[t.Verdict]++
	}
	summary := fmt.Sprintf("%s: %s passed", words.Count(len(tests), "test"), words.Grouped(counts[Pass]))
	status := Fine
	if counts[Fail] > 0 {
		summary += ", " + words.Grouped(counts[Fail]) + " failed"
		status = Stuck
	}
	if counts[Undecided] > 0 {
		summary += ", " + words.Grouped(counts[Undecided]) + " undecided"
		status = cmp.Or(status, Limited)
	}
	return Report{Results: summary + "\n", Status: status}
}
