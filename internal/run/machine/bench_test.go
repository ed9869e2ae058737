package machine_test

import (
	"testing"

	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
)

func BenchmarkRun(b *testing.B) {
	for _, program := range []struct {
		name     string
		calculus syntax.Calculus
		text     string
	}{
		{"ping-pong", syntax.Actors, `
type ToPong = Ping(ActorRef(Unit))
def pong() = let Ping(from) = receive in send () from; pong()
def ping(n, peer) = if n == 0 then () else send Ping(self) peer; receive; ping(n - 1, peer)
def main = ping(1000000, spawn pong())`},
		{"channels", syntax.Channels, `
def pong(a, b) = give (take a) b; pong(a, b)
def ping(n, a, b) = if n == 0 then () else give n a; ping(take b - 1, a, b)
def main = let (a, b) = (newCh, newCh) in fork pong(a, b); ping(1000000, a, b)`},
		{"calls", syntax.Channels, `
def fib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2)
def main = fib(30)`},
	} {
		b.Run(program.name, func(b *testing.B) {
			p := compiled(b, program.calculus, program.text)
			for b.Loop() {
				if r, err := machine.Run(b.Context(), p, machine.Options{}); err != nil || !r.Outcome.Finished {
					b.Fatal(r, err)
				}
			}
		})
	}
}
