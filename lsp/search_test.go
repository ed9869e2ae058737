package lsp_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
)

// awaitWarning returns the first diagnostic that the latest version of a document gets.
func (e editor) awaitWarning(document, code string) lsptest.Diagnostic {
	e.T.Helper()
	for {
		if found := e.Diagnostics(document); len(found) > 0 {
			if found[0].Code != code || found[0].Severity != 2 {
				e.T.Fatalf("got %+v, want a warning of a %s", found, code)
			}
			return found[0]
		}
	}
}

// wantNoWarning lets a later search pass, so that any earlier one has had its turn.
func (e editor) wantNoWarning(documents ...string) {
	e.T.Helper()
	const marker = "file:///project/marker.lact"
	unheard := slices.Clone(documents)
	for range 2 {
		e.Open(marker, "def main = receive + 1")
		for found := false; !found; {
			var published lsptest.Published
			e.Next("textDocument/publishDiagnostics", &published)
			unheard = slices.DeleteFunc(unheard, func(document string) bool { return document == published.URI })
			if len(published.Diagnostics) > 0 && slices.Contains(documents, published.URI) {
				e.T.Fatalf("%s got %+v", published.URI, published.Diagnostics)
			}
			found = published.URI == marker && len(published.Diagnostics) > 0
		}
	}
	if len(unheard) > 0 {
		e.T.Errorf("nothing was published for %q", unheard)
	}
}

func TestADeadlockIsShownUntilTheLocksAreOrdered(t *testing.T) {
	e := startModernEditor(t)
	document, text := e.openCase("lock-order.lch")
	warning := e.awaitWarning(document, "deadlock")
	e.wantIn(textOnLine(text, warning.Range), "take")
	if len(warning.RelatedInformation) == 0 {
		t.Error("the other blocked process is not a related place")
	}

	actions := e.actionsAt(document, warning.Range, "quickfix")
	if len(actions) != 2 || len(e.actionsAt(document, lsptest.Range{}, "quickfix")) != 0 {
		t.Fatalf("got %+v, want two actions at the warning alone", actions)
	}
	steps, picture := actions[0].Command, actions[1].Command
	if out := e.execute(document, "run", steps.Arguments[1]); out.Status != 3 {
		t.Errorf("the schedule does not replay:\n%s", out.Text)
	}
	e.wantIn(e.read(e.perform(steps.Command, steps.Arguments...)), "Take", "main is blocked")
	e.wantIn(e.read(e.perform(picture.Command, picture.Arguments...)), "<svg", "blocked at take")

	e.rewrite(document, strings.Replace(text, "both(b, a)", "both(a, b)", 1))
	e.wantNoWarning(document)
}

func TestAFaultIsAWarningButAnIdleServerIsNot(t *testing.T) {
	e := startModernEditor(t)
	document, _ := e.openCase("stack.lact")
	e.wantNoWarning(document)
	e.rewrite(document, "def main = send 0 self; 1 / receive")
	e.awaitWarning(document, "fault")
}

func TestTheSettingTurnsWarningsOffAndOn(t *testing.T) {
	e := startModernEditor(t)
	turn := func(on bool) {
		settings := lsptest.Object{"metaphor": lsptest.Object{"deadlockWarnings": on}}
		e.Must(e.Notify("workspace/didChangeConfiguration", lsptest.Object{"settings": settings}))
	}
	document, _ := e.openCase("lock-order.lch")
	warning := e.awaitWarning(document, "deadlock")
	turn(false)
	if found, actions := e.Diagnostics(document), e.actionsAt(document, warning.Range, "quickfix"); len(found)+len(actions) > 0 {
		t.Errorf("still got %+v and %+v", found, actions)
	}
	turn(true)
	e.awaitWarning(document, "deadlock")
}

func TestEndlessAndHungryProgramsHoldNothingUp(t *testing.T) {
	e := startModernEditor(t)
	programs := map[string]string{
		"file:///project/states.lact":    endlessCounter,
		"file:///project/loop.lch":       "def spin(n) = spin(n + 1)\ndef main = spin(0)",
		"file:///project/stack.lch":      "def deep(n) = 1 + deep(n + 1)\ndef main = deep(0)",
		"file:///project/string.lch":     "def double(s) = double(s ^ s)\ndef main = double(\"x\")",
		"file:///project/processes.lact": "def split() = let _ = spawn split() in split()\ndef main = split()",
	}
	for document, text := range programs {
		e.Open(document, text)
		e.translate(document, "")
	}
	e.wantNoWarning(slices.Collect(maps.Keys(programs))...)
}
