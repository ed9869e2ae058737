package dap

import (
	"strings"
	"testing"
)

func TestARunThatNeverEndsStopsAtItsTrouble(t *testing.T) {
	const tick = "def tick(n) = sleep(1); tick(n + 1)\n"
	start(t, "a.lch", tick+"def main =\n  fork tick(0);\n  fork give 1 newCh(0)", "exception a.lch:4 `thread` waits to give to `newCh(0)`")
	start(t, "a.lch", tick+"def main =\n  let c = newCh in fork tick(0);\n  take c + 1", "exception a.lch:4 `main` waits to take from `c`")

	c := start(t, "a.lact", "def poll() = receive { 1 -> () | after 0 -> poll() }\ndef main = poll()",
		"exception a.lact:1 `main` goes round a loop that it can never leave")
	if !strings.Contains(c.output, "main is in a livelock") {
		t.Errorf("the console has %q", c.output)
	}
}

func TestALockIsShownWithItsHolder(t *testing.T) {
	c := start(t, "a.lch", `import std/sync
def keep(m, done) = sync.lock(m); give () done
def main =
  let (m, free, done) = (sync.mutex(), sync.rwMutex(), newCh) in
  fork keep(m, done);
  take done;
  assert(1 == 2)`, "exception a.lch:7 assertion failed: 1 == 2 is false, which stops `main`")
	if locals := c.scope(0, 0); !strings.Contains(locals, ": locked by keep") || !strings.Contains(locals, ": not locked") {
		t.Errorf("the variables are %s", locals)
	}
}
