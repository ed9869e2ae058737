package dap

import (
	"fmt"
	"strings"
	"testing"

	godap "github.com/google/go-dap"
)

// These tests ask what nvim-dap asks.

func (c *client) news() string {
	news := strings.Join(c.events, ", ")
	c.events = nil
	return news
}

func TestThreadsAreAnnounced(t *testing.T) {
	const text = "def spin() = spin()\ndef main =\n  let c = newCh in\n  fork (take c; ());\n  give 1 c;\n  spin()"
	for client, renamed := range map[string]string{"vscode": "", "neovim": ", exited 2, started 2, continued 2 true"} {
		c := launch(t, folder{"a.lch": text}, object{"program": "a.lch", "clientID": client})
		c.breakAt(object{"path": "a.lch"}, 5)
		c.move("configurationDone", "breakpoint a.lch:5")
		c.equal(c.news(), "started 1, continued 1 true, started 2, continued 2 true")
		c.move("next", "step a.lch:6")
		c.equal(c.news(), "continued 1 true"+renamed)
		c.thread = 2
		c.move("stepOut", "step a.lch:4")
		c.news()
		c.move("next", "step a.lch:6")
		c.equal(c.news(), "continued 2 true, exited 2, continued 2 true")
	}
}

func TestAStopHasItsKindAndReason(t *testing.T) {
	for text, want := range map[string][2]string{
		"def main = 1 / 0":                             {"fault", "division by zero stops `main`"},
		"def main = let c = newCh in take c":           {"deadlock", "`main` waits to take from `c`"},
		"def main = let c = newCh(0) in fork give 1 c": {"leak", "`thread` waits to give to `c`"},
	} {
		c := start(t, "a.lch", text, "exception a.lch:1 "+want[1])
		info := c.ask("exceptionInfo", object{"threadId": c.thread}).(*godap.ExceptionInfoResponse).Body
		c.equal(info.ExceptionId+", "+info.Description, want[0]+", "+want[0]+": "+want[1])
		c.move("reverseContinue", "entry a.lch:1")
		c.refused(c.try("exceptionInfo", object{"threadId": c.thread}), "nothing has gone wrong")
	}
}

func TestFramesKeepTheirIDsWithinAStop(t *testing.T) {
	c := start(t, "a.lch", "def f(c) = 1 + take c\ndef main = let c = newCh in fork (let _ = f(c) in ()); 1 + f(c)",
		"exception a.lch:1 `main` waits to take from `c`")
	ids := func(thread, start int) (ids []int) {
		for _, f := range c.ask("stackTrace", object{"threadId": thread, "startFrame": start}).(*godap.StackTraceResponse).Body.StackFrames {
			ids = append(ids, f.Id)
		}
		return ids
	}
	c.equal(fmt.Sprint(ids(1, 0), ids(2, 1), ids(1, 0), ids(2, 0)), "[1 2] [4] [1 2] [3 4]")
}

func TestALibraryBreakpointMayComeFromAnyBuffer(t *testing.T) {
	for _, path := range []string{
		fmt.Sprintf("dap-src://1/%d/", referenceOf("std/list")), "metaphor-std:/list.lch", "/tmp/metaphor-123/std/list.lch",
	} {
		c := launch(t, modules, object{"program": "main.lch"})
		line := strings.Trim(c.breakAt(object{"path": path, "name": baseName(path)}, 8), "[]")
		c.equal(c.breakAt(object{"path": "metaphor-std:/dict.lch"}, 8), "[0]")
		c.move("configurationDone", "breakpoint std/list.lch:"+line)
	}
}
