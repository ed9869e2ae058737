package dap

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	godap "github.com/google/go-dap"
)

func start(t *testing.T, name, text, want string) *client {
	t.Helper()
	c := launch(t, folder{name: text}, object{"program": name})
	c.move("configurationDone", want)
	return c
}

var modules = folder{"shapes.lch": `def unused() = 0

def area(w, h) =
  let a = w * h in
  a`, "main.lch": `import shapes
import std/list
def main =
  let sides = [2, 3] in
  let a = shapes.area(4, 5) in
  print("area");
  let n = list.fold(sides, 0, fun (sum, side) ->
    sum + side * a) in
  n + 1`}

func TestStepsThroughModulesAndTheLibrary(t *testing.T) {
	c := launch(t, modules, object{"program": "main.lch", "stopOnEntry": true})
	c.move("configurationDone", "entry main.lch:4")
	c.move("next", "step main.lch:5")
	c.move("stepIn", "step shapes.lch:4")
	c.equal(c.scope(0, 0), "w=4; h=5")
	c.equal(c.scope(1, 0), "sides=[2, 3] {0=2; 1=3}")
	c.move("stepOut", "step main.lch:5")
	c.equal(c.scope(0, 0), "(returned)=20; sides=[2, 3] {0=2; 1=3}")
	c.move("next", "step main.lch:6")
	c.move("next", "step main.lch:7")
	c.equal(c.output, "area\n")
	c.ask("stepIn", object{"threadId": 1})
	c.next()
	library := c.frames()[0]
	text := c.ask("source", object{"sourceReference": library.Source.SourceReference}).(*godap.SourceResponse).Body.Content
	c.equal(library.Source.Name+strings.Split(text, "\n")[library.Line-1], "std/list.lch  case xs {")
	c.equal(c.scope(0, 0), "xs=[2, 3] {0=2; 1=3}; start=0; f=<fun> {a=20}")
	c.breakAt(library.Source, library.Line)
	c.move("continue", fmt.Sprint("breakpoint std/list.lch:", library.Line))
	c.breakAt(library.Source)
	c.breakAt(object{"path": "main.lch"}, 8)
	c.move("continue", "breakpoint main.lch:8")
	c.equal(c.scope(0, 0), "a=20; sum=40; side=3")
	c.equal(c.ask("evaluate", object{"expression": "sum", "frameId": c.frames()[0].Id}).(*godap.EvaluateResponse).Body.Result, "40")
	c.move("reverseContinue", "breakpoint main.lch:8")
	c.equal(c.scope(0, 0), "a=20; sum=0; side=2")
	c.move("stepBack", "step main.lch:7")
	c.breakAt(object{"path": "main.lch"})
	c.move("next", "step main.lch:9")
	c.move("continue", "exit 0")
	c.equal(c.output, "area\n101\n")
}

func TestBreakpointsKeepTheClientsPathsAndStayInTheirDeclaration(t *testing.T) {
	c := launch(t, modules, object{"program": `c:\Work\Main.lch`})
	c.equal(c.breakAt(object{"path": `C:\work\SHAPES.lch`}, 1, 2, 3, 5, 99, -1), "[0 0 4 5 0 0]")
	c.equal(c.breakAt(object{"path": `c:\work\other.lch`}, 1), "[0]")
	c.move("configurationDone", "breakpoint shapes.lch:4")
	c.equal(c.frames()[0].Source.Path+" "+c.frames()[1].Source.Path, `C:\work\SHAPES.lch c:\Work\Main.lch`)
}

func TestAClientMayOpenTheLibraryItself(t *testing.T) {
	c := launch(t, modules, object{"program": "main.lch", "libraryScheme": "own"})
	line := strings.Trim(c.breakAt(object{"path": "own:/list.lch"}, 8), "[]")
	c.move("configurationDone", "breakpoint std/list.lch:"+line)
	c.equal(fmt.Sprint(c.frames()[0].Source.Path, c.frames()[0].Source.SourceReference), "own:/list.lch0")
}

func TestLinesMayCountFromZero(t *testing.T) {
	c := connect(t, modules)
	c.ask("initialize", object{"linesStartAt1": false})
	c.ask("launch", object{"program": "main.lch"})
	c.next()
	c.breakAt(object{"path": "main.lch"}, 3)
	c.move("configurationDone", "breakpoint main.lch:3")
	c.equal(c.scope(0, 0), "")
}

func TestStopsOnADeadlock(t *testing.T) {
	c := start(t, "a.lact", "def main =\n  let p = spawn receive { 0 -> () } in\n  send 7 p;\n  wait p",
		"exception a.lact:4 `main` waits for `p` to finish")
	c.equal(c.threads(), "[{1 main waits for `p` to finish} {2 p waits to receive a message that matches a clause}]")
	c.thread = 2
	c.equal(c.scope(0, 1), "state=waits to receive a message that matches a clause; mailbox=p (1 unread) {0=7}")
	c.move("next", "exception a.lact:4 `main` waits for `p` to finish")
	if strings.Count(c.output, "main is stuck") != 1 {
		t.Error(c.output)
	}
	c.move("stepBack", "step a.lact:4")
	c.move("stepBack", "step a.lact:3")
	c.move("continue", "exception a.lact:4 `main` waits for `p` to finish")
	c.move("continue", "exit 3")
	c.refused(c.try("next", object{"threadId": 1}), "has ended")
}

func TestStopsOnALeakAndBeforeAFault(t *testing.T) {
	c := start(t, "a.lch", "def main = let c = newCh(0) in\n  fork give 1 c", "exception a.lch:2 `thread` waits to give to `c`")
	c.equal(c.scope(0, 0), "c=c (0 unread, capacity 0)")
	c = start(t, "a.lch", "def f(n) =\n  1 / n\ndef main = let _ = recover(fun () -> f(0)) in f(1 - 1)", "exception a.lch:2 division by zero stops `main`")
	c.equal(c.scope(0, 0)+" "+c.frames()[1].Name, "n=0 main (tail call)")
	c.move("next", "exit 3")
	c = launch(t, folder{"a.lch": "def main = 1 / 0"}, object{"program": "a.lch", "noDebug": true})
	c.move("configurationDone", "exit 3")
}

func TestShowsTheEndsOfASession(t *testing.T) {
	c := launch(t, folder{"a.lch": "type Once = !Int. end\ndef main =\n  let (p: Once, q) = newSession in\n  give 5 p;\n  take q"}, object{"program": "a.lch"})
	c.breakAt(object{"path": "a.lch"}, 5)
	c.move("configurationDone", "breakpoint a.lch:5")
	c.equal(c.scope(0, 0), "p=p {incoming=p (0 unread); outgoing=q (1 unread) {0=5}}; q=q {incoming=q (1 unread) {0=5}; outgoing=p (0 unread)}")
}

func TestEndlessProgramsCanBePausedOrLeft(t *testing.T) {
	c := launch(t, folder{"a.lch": "def loop(n) = loop(n + 1)\ndef main = loop(0)"}, object{"program": "a.lch"})
	c.ask("configurationDone", nil)
	c.equal(c.threads(), "[{1 main}]")
	c.refused(c.try("stackTrace", object{"threadId": 1}), "not stopped")
	c.move("pause", "pause a.lch:1")
	c.ask("stepOut", object{"threadId": 1})
	c.move("pause", "pause a.lch:1")
	c.ask("continue", nil)
	c.ask("disconnect", nil)

	c = start(t, "a.lch", "def deep(n) = 1 + deep(n)\ndef main = deep(0)", "exit 4")
	if !strings.Contains(c.output, "recursion is so deep") {
		t.Error(c.output)
	}
}

func TestBadRequestsAreRefusedAndTheSessionGoesOn(t *testing.T) {
	c := connect(t, folder{"a.lch": "def main = 1", "empty.lch": ""})
	c.refused(c.raw([]byte("{")), "malformed")
	c.refused(c.raw([]byte("[]")), "expected an object")
	c.refused(c.raw([]byte(`{"type":"event"}`)), "not a request")
	c.refused(c.raw(make([]byte, longestMessage+1)), "over the limit")
	c.refused(c.try("dance", nil), `"dance" is not supported`)
	c.refused(c.try("continue", nil), "no program")
	for want, arguments := range map[string]object{
		"`program` must name":             {},
		"`program` cannot be this number": {"program": 1},
		"nothing to run":                  {"program": "empty.lch"},
		"`seed` must be":                  {"program": "a.lch", "seed": -1},
		"in the schedule":                 {"program": "a.lch", "schedule": "x"},
		"the schedule does not fit":       {"program": "a.lch", "schedule": 4},
	} {
		c.refused(c.try("launch", arguments), want)
	}
	c.ask("launch", object{"program": "a.lch", "seed": "18446744073709551615", "stopOnEntry": true})
	c.next()
	c.move("configurationDone", "entry a.lch:1")
	c.refused(c.try("launch", object{"program": "a.lch"}), "already")
	c.refused(c.try("next", object{"threadId": 9}), "no thread 9")
	c.refused(c.try("variables", object{"variablesReference": 9}), "not known")
	c.refused(c.try("source", object{"sourceReference": 9}), "no such source")
	c.move("reverseContinue", "entry a.lch:1")
	c.move("continue", "exit 0")
}

func frame(content string) string {
	return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(content), content)
}

func TestABrokenFrameEndsTheSessionWithItsReason(t *testing.T) {
	for input, want := range map[string]string{
		"hello\n": "expected a Content-Length", "\r\n": "no Content-Length", "Content-Length: -1\r\n\r\n": "not a length",
		"Content-Length: 99999999999\r\n\r\n{": "unexpected EOF", strings.Repeat("x", 2*longestHeader): "too long",
	} {
		var out strings.Builder
		err := Serve(t.Context(), folder{}.host(), strings.NewReader(input), &out)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(out.String(), want) {
			t.Errorf("%.30q: %v, %s", input, err, &out)
		}
	}
}

func FuzzServe(f *testing.F) {
	session := frame(`{"type":"request","command":"launch","arguments":{"program":"main.lch","stopOnEntry":true,"schedule":"0"}}`)
	for _, command := range strings.Fields("setBreakpoints configurationDone stepIn threads stackTrace stepInTargets exceptionInfo scopes variables evaluate source stepBack continue") {
		session += frame(`{"type":"request","command":"` + command + `","arguments":{"threadId":1,"frameId":1,"variablesReference":1,` +
			`"sourceReference":1,"startFrame":0,"levels":1,"source":{"path":"main.lch"},"breakpoints":[{"line":8}]}}`)
		f.Add([]byte(session))
	}
	f.Add([]byte("Content-Type: x\r\ncontent-length: 2\n\n{}Content-Length: 9"))
	f.Fuzz(func(t *testing.T, input []byte) {
		var out bytes.Buffer
		if err := Serve(t.Context(), modules.host(), bytes.NewReader(input), &out); err != nil && !strings.HasPrefix(err.Error(), "cannot read") {
			t.Fatal(err)
		}
		for in := bufio.NewReader(&out); ; {
			if _, err := godap.ReadProtocolMessage(in); errors.Is(err, io.EOF) {
				return
			} else if err != nil {
				t.Fatal(err)
			}
		}
	})
}
