package explore_test

import (
	"math/rand/v2"

	"github.com/metaphor/metaphor/syntax"
)

const restlessChannels = `def tick() = sleep(1); tick()
def beat(c) = sleep(1); choose { give 1 c -> () | else -> () }; beat(c)
def toggle(b) = sleep(1); toggle(not(b))
def spin() = spin()
def poll(c) = choose { take c as n -> n | else -> poll(c) }
def retry(c) = choose { closed c -> 0 | after 2 -> retry(c) }
def offer(c) = choose { give 2 c -> 0 | after 1 -> offer(c) }
def serve(c) = let _ = take c + 1 in serve(c)
def relay(c, d) = give (take c) d; relay(c, d)
def until(c, d) = if take c == 2 then 0 else (choose { give 1 d -> () | else -> () }; until(c, d))
def drain(c) = choose { take c -> drain(c) | closed c -> 0 }
def ask() = let r = newCh(0) in fork give 1 r; choose { take r -> () | after 1 -> () }; ask()
def churn(c) = let r = newCh(0) in fork give 1 r; let _ = take r in choose { take c as n -> n | else -> churn(c) }
`

const restlessActors = `def tick(): Int = sleep(1); tick()
def toggle(b): Int = sleep(1); toggle(not(b))
def spin(): Int = spin()
def poll() = receive { 1 -> 1 | after 0 -> poll() }
def serve(): Int = let _ = receive + 1 in serve()
def until() = receive { 2 -> 0 | _ -> until() }
def patient(): Int = receive { 1 -> patient() | after 5 -> patient() }
def guard(p) = case watch(p) { Returned(n) -> n | Failed(_) -> 0 }
def restart(): Int = let _ = watch(spawn (fail("again") : Int)) in restart()
def maybe(p): Int = receive { 1 -> guard(p) | after 1 -> maybe(p) }
def churn() = let _ = wait spawn 1 in receive { 2 -> 0 | after 0 -> churn() }
`

// restless writes programs that may run for ever, with tickers, loops that poll, and servers.
func restless(seed uint64, calculus syntax.Calculus) string {
	w := tangler{rand.New(rand.NewPCG(seed, 22)), calculus == lact}
	if w.actors {
		ref := func() string { return w.one("a", "b") }
		task := func() string {
			first := w.one("", "", "send 1 "+ref()+"; ", "send 2 "+ref()+"; ", "let _ = receive + 1 in ")
			return first + w.one("tick()", "toggle(true)", "spin()", "poll()", "poll()", "serve()", "until()", "patient()", "guard("+ref()+")",
				"restart()", "maybe("+ref()+")", "churn()", "wait "+ref(), "0", `fail("no")`)
		}
		text := restlessActors + "def main = wait spawn (let a = self in let b = a in\n"
		if w.IntN(2) == 0 {
			text = restlessActors + "def main = (let a = spawn until() in let b = a in\n"
		}
		for range 2 + w.IntN(2) {
			text += "  let " + ref() + " = spawn (" + task() + ") in\n"
		}
		return text + "  send " + w.one("1 ", "2 ") + ref() + "; " + w.one("0", "0", "wait "+ref(), "guard("+ref()+")") + ")"
	}
	ref := func() string { return w.one("a", "a", "b") }
	task := func() string {
		first := w.one("", "", "", "give 1 "+ref()+"; ", "give 2 "+ref()+"; ", "let _ = take "+ref()+" in ", "close("+ref()+"); ")
		return first + w.one("tick()", "beat("+ref()+")", "toggle(true)", "spin()", "poll("+ref()+")", "poll("+ref()+")", "retry("+ref()+")",
			"offer("+ref()+")", "serve("+ref()+")", "relay(a, b)", "relay(b, a)", "until(a, b)", "drain("+ref()+")", "ask()", "churn("+ref()+")", "0", "0")
	}
	channel := func() string { return "(" + w.one("newCh(0)", "newCh(1)") + " : ChanRef(Int))" }
	text := restlessChannels + "def main = let (a, b) = (" + channel() + ", " + channel() + ") in\n"
	for range 2 + w.IntN(2) {
		text += "  fork (let _: Int = (" + task() + ") in ());\n"
	}
	return text + "  (" + w.one("0", task(), task()) + " : Int)"
}
