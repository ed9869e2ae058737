package explore_test

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// tangled writes a few processes that use every added form on a few shared references, with no plan.
// Each adds what it learns to a number, so that the order of events shows in the outcome.
func tangled(seed uint64, calculus syntax.Calculus) string {
	w := tangler{rand.New(rand.NewPCG(seed, 12)), calculus == lact}
	if w.actors {
		return fmt.Sprintf(`def serve(): Int = let _ = receive + 1 in serve()
def main = let n = 0 in let m = self in
  let a = spawn (let a = self in let b = a in %s) in
  let b = spawn (let b = self in %s) in
  let _ = spawn (%s) in
  %s`, w.process(), w.process(), w.process(), w.steps(3)+"n")
	}
	channel := func() string { return w.one("newCh", "newCh(0)", "newCh(0)", "newCh(1)", "newCh(2)") }
	text := fmt.Sprintf(`def serve(c: ChanRef(Int)): Int = let _ = take c in serve(c)
def main = let n = 0 in let (a, b, m) = (%s, %s, %s) in
`, channel(), channel(), channel())
	for range 2 + w.IntN(2) {
		text += "  fork (let _ = " + w.process() + " in ());\n"
	}
	return text + "  " + w.steps(3) + "n"
}

type tangler struct {
	*rand.Rand
	actors bool
}

func (w tangler) one(options ...string) string { return options[w.IntN(len(options))] }
func (w tangler) ref() string                  { return w.one("a", "a", "b", "m") }
func (w tangler) time() string                 { return w.one("0", "5", "5", "10") }

func (w tangler) process() string {
	if w.actors {
		return w.steps(2) + w.one("n", "n", "serve()", `if n == 0 then fail("zero") else n`)
	}
	return w.steps(2) + w.one("n", "n", "print(intToString(n)); n", "serve("+w.ref()+")")
}

func (w tangler) steps(most int) (text string) {
	for range 1 + w.IntN(most) {
		text += "let n = 5 * n + (" + w.step() + ") in "
	}
	return text
}

func (w tangler) step() string {
	sleep := "sleep(" + w.time() + "); 0"
	if w.actors {
		send := "send (n + " + w.one("1", "2") + ") " + w.ref() + "; 0"
		return w.one(send, send, send, sleep, "receive", "wait "+w.one("a", "b"),
			"receive { k -> k | after "+w.time()+" -> 3 }", "receive { 2 | 3 -> 2 | after "+w.time()+" -> 4 }",
			"case watch("+w.ref()+") { Returned(_) -> 1 | Failed(_) -> 4 }")
	}
	give := "give (n + " + w.one("1", "2") + ") " + w.ref()
	var arms []string
	for range 1 + w.IntN(2) {
		arms = append(arms, w.one("take "+w.ref()+" as k -> k", "take "+w.ref()+" -> 1", "give 3 "+w.ref()+" -> 2", "closed "+w.ref()+" -> 3"))
	}
	choice := "choose { " + strings.Join(arms, " | ") + w.one("", " | else -> 4", " | after "+w.time()+" -> 4") + " }"
	return w.one(give+"; 0", give+"; 0", "take "+w.ref(), "close("+w.ref()+"); 0", sleep, choice, choice, choice,
		"case choose "+w.ref()+" "+w.ref()+" { inl k -> k | inr k -> k + 1 }",
		"case recover(fun () -> "+w.one(give, "close("+w.ref()+")")+") { Returned(_) -> 0 | Failed(_) -> 1 }")
}
