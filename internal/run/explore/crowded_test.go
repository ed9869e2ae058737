package explore_test

import (
	"fmt"
	"math/rand/v2"

	"github.com/metaphor/metaphor/syntax"
)

// crowded writes groups of equal processes. In λch they meet on channels with no room.
func crowded(seed uint64, calculus syntax.Calculus) string {
	w := tangler{rand.New(rand.NewPCG(seed, 21)), calculus == lact}
	if w.actors {
		text := "def times(k, f) = if k == 0 then () else (let _ = spawn f() in times(k - 1, f))\n" +
			"def main = let n = 0 in let m = self in let (a, b) = (m, m) in\n"
		for range 2 {
			body := w.one("send 1 m", "send 2 m; send 1 m", "send 3 self; send receive m", "receive { 1 -> () | after 0 -> send 4 m }")
			text += fmt.Sprintf("  times(%d, fun () -> %s);\n", 2+w.IntN(2), body)
		}
		return text + "  let n = 5 * receive + receive in n"
	}
	step := func() string {
		c := w.one("a", "a", "a", "b")
		return w.one("take "+c+"; ", "take "+c+"; ", "give 1 "+c+"; ", "give 2 "+c+"; ", "give (take a) "+c+"; ",
			"choose { take a -> () | give 1 "+c+" -> () }; ", "choose { take "+c+" -> () | else -> () }; ", "let _ = newCh(0) in ")
	}
	text := "def times(k, f) = if k == 0 then () else (fork f(); times(k - 1, f))\n" +
		"def main = let (a, b) = ((newCh(0) : ChanRef(Int)), (newCh(0) : ChanRef(Int))) in\n"
	for range 2 + w.IntN(2) {
		text += fmt.Sprintf("  times(%d, fun () -> %s%s());\n", 1+w.IntN(3), step(), w.one("", step()))
	}
	return text + "  " + step() + w.one("take a", "close(a); 0", "take a + take b", "give 3 a; close(a); 1")
}
