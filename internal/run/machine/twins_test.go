package machine_test

import (
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
)

func TestOnlyOneOfSomeTwinsMoves(t *testing.T) {
	const client = "def client(server, n) = send (self, n) server; receive\n"
	for _, test := range []struct {
		calculus syntax.Calculus
		text     string
		want     int
	}{
		{syntax.Actors, client + "def main = let me = self in spawn client(me, 1); spawn client(me, 1); spawn client(me, 1); receive", 1},
		{syntax.Actors, client + "def main = let me = self in spawn client(me, 1); spawn client(me, 2); spawn client(me, 1); receive", 2},
		{syntax.Actors, client + "def main = let me = self in let first = spawn client(me, 1) in spawn client(me, 1); receive; first", 2},
		{syntax.Channels, "def ask(c) = let r = newCh in give r c; take r\ndef main = let c = newCh in fork ask(c); fork ask(c); give () (take c)", 1},
		{syntax.Channels, "def ask(c, r) = give r c; take r\ndef main = let (c, r) = (newCh, newCh) in fork ask(c, r); fork ask(c, newCh); take c == r", 2},
	} {
		p, err := machine.Compile(check.File(syntax.Parse(test.text, test.calculus), nil))
		if err != nil {
			t.Fatal(err)
		}
		m := machine.New(t.Context(), p, machine.Limits{})
		for m.Start(); len(m.Forced()) > 0; {
			m.Do(m.Forced()[0])
		}
		m.Reload()
		if got := len(m.WithoutTwins(m.Moves())); got != test.want {
			t.Errorf("%s\nhas %d moves, want %d", test.text, got, test.want)
		}
	}
}
