package dap

import (
	"fmt"
	"os"
	"strings"
	"testing"

	godap "github.com/google/go-dap"
)

func example(t *testing.T, name string) string {
	text, err := os.ReadFile("../../../../examples/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// breakOn runs a program up to a breakpoint on the last line that has some text, and returns the place of others.
func breakOn(t *testing.T, name, text, line string) (c *client, place func(line string) string) {
	t.Helper()
	number := func(line string) int { return 1 + strings.Count(text[:strings.LastIndex(text, line)], "\n") }
	place = func(line string) string { return fmt.Sprintf(" %s:%d", name, number(line)) }
	c = launch(t, folder{name: text}, object{"program": name})
	c.breakAt(object{"path": name}, number(line))
	c.move("configurationDone", "breakpoint"+place(line))
	return c, place
}

func (c *client) stack() string {
	var names []string
	for _, f := range c.frames() {
		names = append(names, f.Name)
	}
	return strings.Join(names, ", ")
}

func TestOverAndOutInThePapersStack(t *testing.T) {
	c, at := breakOn(t, "a.lact", example(t, "stack.lact"), "let s = spawn")
	c.move("next", "step"+at("client(s)"))
	c.move("next", "step"+at("client(s)"))
	c.equal(c.stack()+": "+c.scope(0, 0), "main (tail call): (returned)=Some(5) {0=5}")
	c.move("stepBack", "step"+at("client(s)"))
	c.equal(c.stack(), "main")
	c.move("stepIn", "step"+at("send Push(5)"))
	c.move("stepOut", "step"+at("client(s)"))
	c.equal(c.stack()+": "+c.scope(0, 0), "main (tail call): (returned)=Some(5) {0=5}")
	c.move("next", "exit 0")
	c.equal(c.output, "Some(5)\n")
}

func TestOutVisitsEachListedCaller(t *testing.T) {
	c, at := breakOn(t, "a.lch", `def inner(n) =
  n * 2
def middle(n) = inner(n + 1)
def outer(n) = middle(n + 1)
def main =
  let one = 1 in
  let x = outer(one) in
  x + 1`, "n * 2")
	stops := [][2]string{
		{"n * 2", "inner, middle (tail call), outer (tail call), main: n=3"},
		{"inner(n + 1)", "middle (tail call), outer (tail call), main: (returned)=6"},
		{"middle(n + 1)", "outer (tail call), main: (returned)=6"},
		{"outer(one)", "main: (returned)=6; one=1"},
		{"x + 1", "main: (returned)=7; one=1; x=6"},
	}
	c.breakAt(object{"path": "a.lch"})
	for _, stop := range stops[1:] {
		c.move("stepOut", "step"+at(stop[0]))
		c.equal(c.stack()+": "+c.scope(0, 0), stop[1])
	}
	for i := len(stops) - 2; i >= 0; i-- {
		c.move("stepBack", "step"+at(stops[i][0]))
		c.equal(c.stack()+": "+c.scope(0, 0), stops[i][1])
	}
}

func TestOverGoesRoundALoopAndPassesOverTheLibrary(t *testing.T) {
	c, at := breakOn(t, "a.lch", `import std/list
def even(n) =
  if n == 0 then true
  else odd(n - 1)
def odd(n) = even(n - 1)
def main =
  let all = list.map([2, 0], fun n ->
    even(n)) in
  all`, "if n == 0")
	c.breakAt(object{"path": "a.lch"})
	c.move("next", "step"+at("odd(n - 1)"))
	c.move("next", "step"+at("if n == 0"))
	c.equal(c.scope(0, 0), "n=0")
	c.move("next", "step"+at("odd(n) ="))
	c.move("stepOut", "step"+at("odd(n - 1)"))
	c.move("stepOut", "step"+at("even(n))"))
	c.move("next", "step"+at("even(n))"))
	c.equal(c.scope(0, 0), "n=0")
	c.move("stepOut", "step"+at("let all"))
	c.equal(c.scope(0, 0), "(returned)=[true, true] {0=true; 1=true}")
}

func TestAStepThatOutlastsTheRunStopsAtItsEnd(t *testing.T) {
	c, at := breakOn(t, "a.lact", example(t, "stack.lact"), "send Some(x)")
	c.move("stepOut", "step"+at("case receive"))
	c.equal(c.output, "Some(5)\n")
	c.move("stepBack", "breakpoint"+at("send Some(x)"))
	c.move("stepOut", "step"+at("case receive"))
	c.move("next", "exit 0")
	c.equal(c.output, "Some(5)\n")
}

func TestAStepDoesNotMeetItsOwnLinesBreakpointAgain(t *testing.T) {
	for _, line := range []string{"fork give 7 c;", "list.each([1, 2], fun n -> fork give n c);"} {
		c, at := breakOn(t, "a.lch", "import std/list\ndef main =\n  let c = newCh in\n  "+line+"\n  take c", line)
		c.move("next", "step"+at("take c"))
	}
}

func TestAStepThatGoesRoundALoopLetsTheOthersRun(t *testing.T) {
	for _, poll := range []string{
		"choose { take c as n -> n | else -> poll(c) }",
		"choose { take c as n -> n | after 0 -> poll(c) }",
		"give 0 c; let n = take c in if n == 0 then poll(c) else n",
	} {
		c, at := breakOn(t, "a.lch", "def poll(c) = "+poll+"\ndef main =\n  let c = newCh in\n  fork give 7 c;\n  let n = poll(c) in\n  n + 1", "fork give")
		c.move("next", "step"+at("let n = poll"))
		c.move("next", "step"+at("n + 1"))
		c.equal(c.ask("evaluate", object{"expression": "n", "frameId": c.frames()[0].Id}).(*godap.EvaluateResponse).Body.Result, "7")
	}
}

func (c *client) targets() string {
	return fmt.Sprint(c.ask("stepInTargets", object{"frameId": c.frames()[0].Id}).(*godap.StepInTargetsResponse).Body.Targets)
}

func (c *client) stepInto(target int, want string) {
	c.Helper()
	c.ask("stepIn", object{"threadId": c.thread, "targetId": target})
	c.arrive(want)
}

func TestTheServersQuestionCanOvertakeItsDeposits(t *testing.T) {
	c, at := breakOn(t, "a.lch", example(t, "server.lch"), "fork account")
	for _, line := range []string{"give 10", "give 20", "give reply", "take reply"} {
		c.move("next", "step"+at(line))
	}
	c.equal(c.targets(), "[]")
	c.thread = 2
	c.equal(c.targets(), "[{1 inl: take from `deposits` 0 0 0 0} {2 inr: take from `questions` 0 0 0 0}]")
	c.refused(c.try("stepIn", object{"threadId": 2, "targetId": 3}), "no target 3")
	c.stepInto(2, "step"+at("inr reply"))
	c.move("continue", "exit 0")
	c.equal(c.output, "0\n")
}

func TestEachReadyArmCanBePicked(t *testing.T) {
	const text = `def same(c) = c
def main =
  let (a, b, empty, meeting) = (newCh, newCh, newCh, newCh(0)) in
  give 1 a; fork give 2 meeting;
  choose {
  | take empty -> "empty"
  | take a -> "first"
  | give () same(b) -> "second"
  | take meeting -> "third"
  | after 5 -> "late"
  }`
	c, at := breakOn(t, "a.lch", text, "give 1 a")
	c.move("next", "step"+at("fork"))
	c.breakAt(object{"path": "a.lch"})
	c.move("next", "step"+at("choose"))
	c.equal(c.targets(), "[{1 arm 2: take from `a` 0 0 0 0} {2 arm 3 0 0 0 0} {3 arm 4: take from `meeting` 0 0 0 0}]")
	for i, arm := range []string{"first", "second", "third"} {
		c.stepInto(i+1, "step"+at(arm))
		c.move("stepBack", "step"+at("choose"))
	}

	c, at = breakOn(t, "a.lch", "def main =\n  let c = newCh in fork give 1 c;\n  choose {\n  | take c -> 1\n  | after 5 -> 0\n  }", "let c")
	c.breakAt(object{"path": "a.lch"})
	c.move("next", "step"+at("fork"))
	c.move("next", "step"+at("choose"))
	c.equal(c.targets(), "[{1 arm 2: after 0 0 0 0}]")
	c.stepInto(1, "step"+at("after"))
}

func TestAFaultUnderALockHasItsFrame(t *testing.T) {
	c := start(t, "a.lch", "import std/sync\ndef main =\n  let z = 0 in\n  sync.withLock(sync.mutex(), fun () ->\n    let k = 5 in\n    k / z)",
		"exception a.lch:6 division by zero stops `main`")
	c.equal(c.scope(0, 0), "z=0; k=5")
	c.move("next", "exit 3")
	c.equal(c.output, "a.lch:6:5: fault: division by zero stops `main`\n")
}

func TestALeakAmongManyThreads(t *testing.T) {
	c := start(t, "a.lch", `def serve(c) = take c; serve(c)
def start(n, c) = if n == 0 then () else fork serve(c); start(n - 1, c)
def main =
  let c = newCh in
  start(1500, c);
  fork give 1 newCh(0)`, "exception a.lch:6 `thread` waits to give to `newCh(0)`")
	if !strings.HasSuffix(c.threads(), "{1502 thread waits to give to `newCh(0)`}]") || c.thread != 1502 {
		t.Errorf("the stop is in thread %d", c.thread)
	}
}
