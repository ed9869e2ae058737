package machine_test

import (
	"fmt"
	"testing"

	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
)

func TestSessions(t *testing.T) {
	for text, want := range map[string]string{
		// Neither end takes back what it gave, and no give waits.
		"def main = let (c: !Int. !Int. ?Int. end, s) = newSession in give 1 c; give 2 c; give (take s - take s) s; take c": "-1",
		"def newSession = (1, 2)\ndef main = let (c, s) = newSession in c + s":                                              "3",
		"def main = let newSession = (1, 2) in let (c, s) = newSession in c + s":                                            "3",
		"def main = let (newSession: !Int. end, s) = newSession in give 4 newSession; take s":                               "4",
	} {
		if got := run(t, syntax.Channels, text, machine.Options{}).Outcome.String(); got != want {
			t.Errorf("%s\ngives %s, want %s", text, got, want)
		}
	}
}

func TestADeadlockNamesTheEnds(t *testing.T) {
	const text = `type Once = !Int. end
def main =
  let (c: Once, s) = newSession in
  let (d: Once, t) = newSession in
  let (e: !Once. end, u) = newSession in
  give d e;
  let n = take t in
  let late: Once = take u in
  give n late; give n c; take s`
	d := run(t, syntax.Channels, text, machine.Options{}).Stuck
	if got, want := fmt.Sprint(d.Waiters, d.Unread), "[`main` waits to take from `t`] [unread in the buffer of `u`: d]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
