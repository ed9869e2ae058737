package lsp

import (
	"context"
	"errors"
	"fmt"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/run/suite"
)

// This file lists and runs the tests that a document has.

type listedTest struct {
	Name  string         `json:"name"`
	Range protocol.Range `json:"range"`
}

// A testResult is a verdict, and the first place that its message names.
type testResult struct {
	report.Tested
	Location *protocol.Location `json:"location,omitempty"`
}

// allTests finds them once for each version, since an editor may run them with a request for each.
// The caller must not change the list.
func (snap *snapshot) allTests() []suite.Test {
	if snap.listed.Load() == nil {
		snap.listed.Store(new(suite.Tests(snap.result())))
	}
	return *snap.listed.Load()
}

func (snap *snapshot) tests() []listedTest {
	if snap.isView() {
		return []listedTest{}
	}
	return converted(snap.allTests(), func(t suite.Test) listedTest {
		return listedTest{t.Name, snap.rangeOf(t.Span)}
	})
}

func testsRequest(_ context.Context, snap *snapshot, _ *struct{}) (any, error) {
	return map[string][]listedTest{"tests": snap.tests()}, nil
}

func testLenses(snap *snapshot) []protocol.CodeLens {
	return converted(snap.tests(), func(t listedTest) protocol.CodeLens {
		return protocol.CodeLens{
			Range:   protocol.Range{Start: t.Range.Start, End: t.Range.Start},
			Command: commandOn(snap, "Test", "metaphor.test", t.Name),
		}
	})
}

// testActions serve the editors that show no lenses.
func testActions(snap *snapshot) []protocol.CodeAction {
	if len(snap.allTests()) == 0 {
		return nil
	}
	return []protocol.CodeAction{commandAction(snap, "source.run", "Test this file", "metaphor.test")}
}

// testCommand has the name of a test where the other commands have a schedule.
func testCommand(ctx context.Context, call invocation) (any, error) {
	call.entry = call.argument
	call.argument = ""
	return executeCommand("test")(ctx, call)
}

// test runs the job's entry, or else every test.
func (j *job) test(ctx context.Context) (report.Report, error) {
	var tests []suite.Test
	for _, test := range j.allTests() {
		if j.entry == "" || test.Name == j.entry {
			tests = append(tests, test)
		}
	}
	switch {
	case len(tests) == 0 && j.entry != "":
		return report.Report{}, fmt.Errorf("it has no test called `%s`", j.entry)
	case len(tests) == 0:
		return report.Report{}, errors.New("it has no tests")
	}
	var all []report.Tested
	for _, test := range tests {
		tested, err := report.Test(ctx, j.source, test, report.Bounds{Progress: j.progress})
		if err != nil {
			return report.Report{}, err
		}
		all = append(all, tested)
		j.output.report(j.links.linked(tested.Text(), "test", test.Name))
		j.tested = append(j.tested, testResult{tested, j.links.firstPlace(tested.Message)})
	}
	return report.SumUp(all), nil
}
