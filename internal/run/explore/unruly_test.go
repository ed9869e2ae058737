package explore_test

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// unruly writes a program that is aimed at the reduction. Unlike those of package generate, its processes
// follow no plan: they pass references about, in messages, closures and results, and some loop for ever.
func unruly(seed uint64, calculus syntax.Calculus) string {
	w := scribbler{Rand: rand.New(rand.NewPCG(seed, 1)), actors: calculus == lact}
	declarations, start := "type M = N(Int) | R(ChanRef(M)) | F(Unit -> Unit)\n", "let (a, b) = (newCh, newCh) in "
	if w.actors {
		declarations, start = "type M = N(Int) | R(ActorRef(M, Int)) | F(Unit -{M, Int}-> Unit)\n", "let (a, b) = (self, self) in "
	}
	body := start + w.start(1) + w.start(1) + w.process(2+w.IntN(3), 1)
	if w.actors {
		body = "wait spawn (" + body + ")"
	}
	return declarations + "def later(f) = f()\ndef main = let n = 1 in " + body + "\n"
}

// A scribbler writes terms in which a and b are references, and n is a digest of what has been heard.
type scribbler struct {
	*rand.Rand
	actors bool
}

func (w scribbler) one(of ...string) string { return of[w.IntN(len(of))] }
func (w scribbler) ref() string             { return w.one("a", "b") }

func (w scribbler) start(depth int) string {
	body := w.process(1+w.IntN(3), depth-1)
	if w.IntN(8) == 0 {
		body = fmt.Sprintf("(rec again () -> let m = %s in %s; again())()", w.hear(), w.tell("m"))
	}
	if w.actors {
		return fmt.Sprintf("let %s = spawn (%s) in ", w.ref(), body)
	}
	return "fork (let _ = (" + body + ") in ()); "
}

func (w scribbler) tell(message string) string {
	if w.actors {
		return "send " + message + " " + w.ref()
	}
	return "give " + message + " " + w.ref()
}

func (w scribbler) hear() string {
	if w.actors {
		return w.one("receive", "receive", "receive { N(k) when k > 1 -> N(k) | R(r) -> R(r) }")
	}
	return w.one("take "+w.ref(), "take "+w.ref(), "case choose a b { inl m -> m | inr N(k) -> N(k + 3) | inr m -> m }")
}

func (w scribbler) process(length, depth int) string {
	var out strings.Builder
	for range length {
		switch number, pick := fmt.Sprintf("N(%d)", w.IntN(3)), w.IntN(16); {
		case pick < 4:
			out.WriteString(w.tell(number) + "; ")
		case pick < 6:
			out.WriteString(w.tell(w.one("R("+w.ref()+")", "F(fun () -> "+w.tell(number)+")", `F(fun () -> print("f"))`)) + "; ")
		case pick < 7:
			out.WriteString("later(fun () -> " + w.tell(number) + "); ")
		case pick < 11:
			fmt.Fprintf(&out, "let (n, %[1]s) = case (%[2]s) { N(k) -> (n * 7 + k, %[1]s) | R(r) -> (n, r) | F(f) -> f(); (n, %[1]s) } in ",
				w.ref(), w.hear())
		case pick < 13:
			out.WriteString(w.one("print(intToString(n)); ", "print(intToString(n)); ", "let _ = 1 / (n - 7) in "))
		case pick < 14 && w.actors:
			out.WriteString(w.one("let n = n + wait "+w.ref()+" in ", "let "+w.ref()+" = self in "))
		case depth > 0:
			out.WriteString(w.start(depth))
		}
	}
	return out.String() + "n"
}
