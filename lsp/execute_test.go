package lsp_test

import (
	"encoding/xml"
	"fmt"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
)

const endlessCounter = "def count(n) = send n self; count(receive + 1)\ndef main = count(0)"

type executed struct {
	Text   string
	Status int
}

func (e editor) execute(document, mode, schedule string) (out executed) {
	e.T.Helper()
	e.Must(e.Call("metaphor/execute", about(document, "mode", mode, "schedule", schedule), &out))
	return out
}

func TestEachModeGivesItsTextAndStatus(t *testing.T) {
	e := startModernEditor(t)
	for _, c := range []struct {
		name, mode, command, part string
		status                    int
	}{
		{"stack.lact", "run", "run", "Some(5)", 0},
		{"stack.lact", "verify", "verify", "channels", 0},
		{"stack.lact", "step", "showSchedule", "Spawn", 0},
		{"lock-order.lch", "explore", "explore", "stuck", 3},
	} {
		document, _ := e.openCase(c.name)
		out := e.execute(document, c.mode, "")
		e.wantIn(out.Text, c.part)
		if out.Status != c.status {
			t.Errorf("%s: status %d, want %d", c.mode, out.Status, c.status)
		}
		e.wantIn(e.read(e.perform("metaphor."+c.command, document)), c.part)
	}
}

func TestWhatCannotBeExecutedSaysWhy(t *testing.T) {
	e := startModernEditor(t)
	document, _ := e.openCase("stack.lact")
	const library = "file:///project/library.lact"
	e.Open(library, "def f(x) = x")
	e.wantFailure(e.Call("metaphor/execute", about(document, "mode", "fly"), nil), -32602, "run, explore, test, verify or step")
	for _, mode := range []string{"run", "step"} {
		e.wantFailure(e.Call("metaphor/execute", about(document, "mode", mode, "schedule", "x"), nil), -32803, "cannot read")
		e.wantFailure(e.Call("metaphor/execute", about(document, "mode", mode, "schedule", "7"), nil), -32803, "does not fit")
	}
	for _, mode := range []string{"run", "explore", "verify", "step"} {
		e.wantFailure(e.Call("metaphor/execute", about(library, "mode", mode), nil), -32803, "main")
	}
}

// awaitProgress skips to the next progress of a kind, and returns its token.
func (e editor) awaitProgress(kind string) any {
	e.T.Helper()
	for {
		var progress struct {
			Token any
			Value struct{ Kind string }
		}
		if e.Next("$/progress", &progress); progress.Value.Kind == kind {
			return progress.Token
		}
	}
}

func TestEndlessWorkReportsProgressAndCanBeCancelled(t *testing.T) {
	const document = "file:///project/endless.lact"
	for _, mode := range []string{"run", "explore", "verify"} {
		e := startModernEditor(t)
		e.Open(document, endlessCounter)
		id, err := e.Start("metaphor/execute", about(document, "mode", mode, "workDoneToken", 7))
		e.Must(err)
		if token := e.awaitProgress("report"); token != 7.0 {
			t.Errorf("%s: the token is %v", mode, token)
		}
		e.translate(document, "")
		e.Must(e.Notify("$/cancelRequest", lsptest.Object{"id": id}))
		e.wantFailure(e.Finish(id, nil), -32800, "cancelled")
		e.awaitProgress("end")
	}
}

func TestACommandIsCancelledThroughItsProgress(t *testing.T) {
	const document = "file:///project/endless.lact"
	e := startEditor(t, lsptest.Object{"window.workDoneProgress": true})
	e.Open(document, endlessCounter)
	id, err := e.Start("workspace/executeCommand", serverCommand{"metaphor.run", []string{document}})
	e.Must(err)
	e.Must(e.Notify("window/workDoneProgress/cancel", lsptest.Object{"token": e.awaitProgress("begin")}))
	e.wantFailure(e.Finish(id, nil), -32800, "cancelled")
}

type outputPart struct {
	Text  string
	Links []struct {
		Range    lsptest.Range
		Schedule string
		Location *struct {
			URI   string
			Range lsptest.Range
		}
	}
}

// nextPart skips to the next partial result.
func (e editor) nextPart() outputPart {
	e.T.Helper()
	for {
		var progress struct {
			Token any
			Value outputPart
		}
		if e.Next("$/progress", &progress); progress.Token == "parts" {
			return progress.Value
		}
	}
}

func TestLinesAndFaultsArriveWhileARunGoesOn(t *testing.T) {
	const document = "file:///project/spin.lch"
	e := startModernEditor(t)
	e.Open(document, "def spin(n) = spin(n + 1)\ndef main = print(\"spin.lch:1:1\"); fork fail(\"no\"); sleep(1); spin(0)")
	id, err := e.Start("metaphor/execute", about(document, "mode", "run", "partialResultToken", "parts"))
	e.Must(err)
	if printed := e.nextPart(); printed.Text != "spin.lch:1:1\n" || len(printed.Links) > 0 {
		t.Errorf("got %+v", printed)
	}
	if fault := e.nextPart(); !strings.Contains(fault.Text, "fault") || len(fault.Links) != 1 {
		t.Errorf("got %+v", fault)
	}
	e.Must(e.Notify("$/cancelRequest", lsptest.Object{"id": id}))
	e.wantFailure(e.Finish(id, nil), -32800, "cancelled")
}

func TestACancelledSearchGivesWhatItHasFound(t *testing.T) {
	const document = "file:///project/endless.lact"
	e := startEditor(t, lsptest.Object{"window.showDocument.support": true})
	e.Open(document, endlessCounter)
	for _, mode := range []string{"explore", "verify"} {
		id, err := e.Start("metaphor/execute", about(document, "mode", mode, "workDoneToken", 7, "partialResultToken", "parts"))
		e.Must(err)
		e.awaitProgress("report")
		e.Must(e.Notify("$/cancelRequest", lsptest.Object{"id": id}))
		e.wantIn(e.nextPart().Text, "interrupted")
		e.wantFailure(e.Finish(id, nil), -32800, "cancelled")
		e.awaitProgress("end")
	}

	id, err := e.Start("workspace/executeCommand", lsptest.Object{"command": "metaphor.explore", "arguments": []string{document}, "workDoneToken": 8})
	e.Must(err)
	e.Must(e.Notify("window/workDoneProgress/cancel", lsptest.Object{"token": e.awaitProgress("report")}))
	e.wantIn(e.read(e.nextShown()), "interrupted", "[cancelled]")
	e.wantFailure(e.Finish(id, nil), -32800, "cancelled")
}

func TestAReportLinksItsPlacesAndSchedules(t *testing.T) {
	e := inFolder(t, "{}", "lib/a.lch", "def share(n) = (\"😀\", 10 / n)")
	document := e.uri("my a.lch")
	e.Open(document, "import lib/a\ndef main =\n  let c = newCh in fork give 0 c; fork give 1 c;\n"+
		"  print(\"on schedule 7\"); let _ = a.share(take c) in take c; take c")
	e.Must(e.Call("metaphor/execute", about(document, "mode", "explore", "partialResultToken", "parts"), nil))
	part := e.nextPart()
	places, replays := map[string]string{}, ""
	for _, link := range part.Links {
		if link.Location != nil {
			places[textOnLine(part.Text, link.Range)] = fmt.Sprint(link.Location.URI, link.Location.Range.Start)
		} else {
			replays += e.execute(document, "run", link.Schedule).Text
		}
	}
	e.wantIn(replays, "division by zero", "main is stuck")
	for name, want := range map[string]string{"lib/a.lch:1:22": e.uri("lib/a.lch") + "{0 22}", "my a.lch:4:62": document + "{3 61}"} {
		if places[name] != want {
			t.Errorf("%s is not %s among %v in\n%s", name, want, places, part.Text)
		}
	}
}

func TestEndlessPrintingStopsAtALimit(t *testing.T) {
	const document = "file:///project/chatty.lch"
	e := startModernEditor(t)
	e.Open(document, "def talk() = print(\"and another thing\"); talk()\ndef main = talk()")
	if out := e.execute(document, "run", ""); out.Status != 4 || len(out.Text) > 4<<20 {
		t.Errorf("status %d after %d bytes", out.Status, len(out.Text))
	}
}

func TestDiagramsOfAProgramAndItsTranslation(t *testing.T) {
	const document = "file:///project/%3Ci%3E.lact"
	e := startModernEditor(t)
	for text, titles := range map[string][2]string{
		`def main = send "<b>&" self; receive`: {"<i>.lact", "translated to channels"},
		endlessCounter:                         {"<i>.lact (stopped before its end)", "translated to channels (stopped before its end)"},
	} {
		e.Open(document, text)
		var out struct {
			Diagrams [2]struct{ Title, SVG string }
		}
		e.Must(e.Call("metaphor/diagram", about(document), &out))
		for i, d := range out.Diagrams {
			if err := xml.Unmarshal([]byte(d.SVG), new(struct{})); err != nil || d.Title != titles[i] || strings.Contains(d.SVG, "<b>") {
				t.Errorf("%q: %v\n%.1000s", d.Title, err, d.SVG)
			}
		}
	}
}
