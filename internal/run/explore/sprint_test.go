package explore_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
)

const pingPong = `def pong(a, b) = give (take a + 1) b; pong(a, b)
def ping(a, b, n) = if n == 0 then 0 else (give n a; let _ = take b in ping(a, b, n - 1))
def play(n) = let (a, b) = (newCh, newCh) in fork pong(a, b); ping(a, b, n)
def race() = let c = newCh in fork give 1 c; fork give 2 c; take c
`

// The catalog alone would do five times the work that these are allowed.
func TestALongStretchAfterARaceIsCheap(t *testing.T) {
	const pipe = `def produce(c, n) = when n > 0 then (give n c; produce(c, n - 1))
def consume(c, n) = if n == 0 then 0 else (let _ = take c in consume(c, n - 1))
def pipe(room) = let c = newCh(room) in fork produce(c, 100000); consume(c, 100000)
`
	for name, test := range map[string]struct {
		calculus syntax.Calculus
		text     string
		want     []string
	}{
		"one pair":     {lch, pingPong + "def main = race() + play(100000)", []string{"1", "2"}},
		"two pairs":    {lch, pingPong + "def main = let k = race() in fork (let _ = play(50000) in ()); k + play(50000)", []string{"1", "2"}},
		"a buffer":     {lch, pingPong + pipe + "def main = race() + pipe(4)", []string{"1", "2"}},
		"no buffer":    {lch, pingPong + pipe + "def main = race() + pipe(0)", []string{"1", "2"}},
		"a later race": {lch, pingPong + "def main = 10 * race() + play(100000) + race()", []string{"11", "12", "21", "22"}},
		"actors": {lact, `def pong() = receive { (n, p) when n > 0 -> send n p; pong() }
def ping(p, n) = if n == 0 then 0 else (send (n, self) p; let _ = receive in ping(p, n - 1))
def main = let me = self in spawn send 1 me; spawn send 2 me;
  let (first, _) = (receive, receive) in first + ping(spawn pong(), 100000)`, []string{"1", "2"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := search(t, compiled(t, test.calculus, test.text), explore.Options{Work: 8_000_000, SkipSamples: true})
			if !r.Complete() || !slices.Equal(texts(r.Outcomes), test.want) {
				t.Errorf("limit %d\n%s", r.Limit, findings(r))
			}
		})
	}
}

func TestALongStretchHidesNoVerdict(t *testing.T) {
	for name, test := range map[string]struct {
		text string
		want machine.Kind
	}{
		"a long loop": {`def round(a, b, n) = if n < 0 then 0 else (give n a; round(a, b, take b % 2000))
def main = let k = race() in let (a, b) = (newCh, newCh) in fork pong(a, b); round(a, b, k)`, machine.Livelocked},
		"a loop with a race and a stretch": {`def again() = if race() + play(5000) == 0 then () else again()
def main = again()`, machine.Livelocked},
		"a leak on the way":  {"def main = let k = race() + play(5000) in fork give 1 newCh(0); k + play(5000)", machine.Leaked},
		"a fault on the way": {"def main = let k = race() + play(5000) in fork assert(k == 1); k + play(5000)", machine.Uncaught},
		"a deadlock at last": {"def main = race() + play(5000) + take newCh", machine.Deadlocked},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := explore.Program(t.Context(), compiled(t, lch, pingPong+test.text), explore.Options{})
			found := slices.Concat(r.Troubles, r.Leaks)
			if !r.Complete() || len(found) != 1 || found[0].Kind != test.want {
				t.Errorf("limit %d\n%s", r.Limit, findings(r))
			}
		})
	}
}

// In each of these, main is at first the only one that may give to c.
func TestASoleGiverMayHandItsChannelOn(t *testing.T) {
	const start = `def idle(n) = when n > 0 then (sleep(1); idle(n - 1))
def hand(c, d, n) = idle(n); HAND; give 1 c
def main = let (c, d) = (newCh, newCh) in
  fork (let f = take d in f());
  fork (let first = take c in print(intToString(first)));
  `
	for _, hand := range []string{"give (fun () -> give 2 c) d", "fork give 2 c; give (fun () -> ()) d"} {
		for delay := range 12 {
			text := strings.Replace(start, "HAND", hand, 1) + fmt.Sprintf("hand(c, d, %d)", delay)
			r := search(t, compiled(t, lch, text), explore.Eager(explore.Options{}))
			if len(r.Outcomes) != 2 {
				t.Errorf("%s\n%s", text, findings(r))
			}
		}
	}
}
