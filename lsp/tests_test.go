package lsp_test

import "testing"

func TestAModulesTestsAreSearchedAndRun(t *testing.T) {
	const document = "file:///project/module.lact"
	const expected = "// outcome: stuck\ndef testWaits() = receive + 1\n"
	e := startModernEditor(t)
	e.Open(document, expected)
	e.wantNoWarning(document)

	e.rewrite(document, expected+"def testForgets() = receive + 2\n")
	warning := e.awaitWarning(document, "deadlock")
	e.wantIn(warning.Message, "`testForgets` gets stuck here", "--entry testForgets")
	actions := e.actionsAt(document, warning.Range, "quickfix")
	steps := actions[0].Command
	picture := actions[1].Command
	e.wantIn(e.read(e.perform(steps.Command, steps.Arguments...)), "{ receive + 2 }")
	e.wantIn(e.read(e.perform(picture.Command, picture.Arguments...)), "<svg", "testForgets")
	e.wantIn(e.read(e.perform("metaphor.test", document)), "pass testWaits", "FAIL testForgets (module.lact:3)")
	e.wantIn(e.read(e.perform("metaphor.test", document, "testWaits")), "1 test: 1 passed")
}
