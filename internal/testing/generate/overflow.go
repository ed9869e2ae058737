package generate

import (
	"fmt"

	"github.com/metaphor/metaphor/syntax"
)

// Overflowing returns a program that computes near the bounds of Int, so that about half of them overflow.
// That may be in main, in another process, in a guard or a constant, or where the fault is caught.
func Overflowing(seed uint64, c syntax.Calculus) string {
	const stream = 8 // and the next, that no other generator uses
	g := newGenerator(seed, stream+uint64(c), c)
	computation := g.nearTheBounds()
	places := []string{
		"print(\"before\");\nlet n = %s in\nprint(\"after\");\nn",
		"let _ = %s in\n0",
		"case 1 { 1 when %s > 0 -> \"above\" | _ -> \"not above\" }",
		"(false && %[1]s > 0, [%[1]s])",
	}
	if g.actors {
		places = append(places,
			"let me = self in\nlet _ = spawn send (%s) me in\nreceive",
			"watch(spawn (%s))",
			"send 1 self;\nreceive { n when %s > n -> 1 | _ -> 2 }",
		)
	} else {
		places = append(places,
			"let c = newCh in\nfork give (%s) c;\ntake c",
			"recover(fun () -> %s)",
			"choose { give (%s) (newCh(0)) -> 1 | else -> 2 }",
		)
	}
	main := code{text: fmt.Sprintf(pick(g, places...), computation)}
	g.declare("def main =%s", indent(main))
	return g.text(seed)
}

// bounds are the operands at which an operator starts to overflow, and their neighbours.
var bounds = []string{
	"9223372036854775807", "9223372036854775806", "(-9223372036854775807)", "(-9223372036854775807 - 1)",
	"4611686018427387904", "(-4611686018427387904)", "3037000499", "3037000500", "4294967296",
}

// nearTheBounds returns an Int whose operands are in plain sight, or are parameters, or grow in a loop.
func (g *generator) nearTheBounds() string {
	operator := pick(g, "+", "+", "-", "-", "*", "*", "*", "/", "%")
	x := pick(g, bounds...)
	y := pick(g, "1", "2", "(-1)", "(-1)", pick(g, bounds...), pick(g, bounds...))
	if operator == "/" || operator == "%" {
		x = pick(g, x, bounds[3], bounds[3])
		y = "(-1)"
	}
	switch g.random.IntN(7) {
	case 0:
		g.declare("def factorial(n) = if n == 0 then 1 else n * factorial(n - 1)")
		return fmt.Sprintf("factorial(%d)", pick(g, 20, 21, 25))
	case 1:
		g.declare("def doubled(n, times) = if times == 0 then n else doubled(n + n, times - 1)")
		return fmt.Sprintf("doubled(%s, %d)", pick(g, "1", "-1"), pick(g, 62, 63, 64))
	case 2:
		g.declare("def negated(n) = -n")
		return fmt.Sprintf("negated(%s)", pick(g, x, bounds[3]))
	case 3:
		g.declare("def constant = %s %s %s", x, operator, y)
		return "constant"
	case 4:
		g.declare("def combine(x, y) = x %s y", operator)
		return fmt.Sprintf("combine(%s, %s)", x, y)
	case 5: // the result is in range, even if a part of it is not
		return fmt.Sprintf("(%s %s %s) %% 10", x, operator, y)
	}
	return fmt.Sprintf("%s %s %s", x, operator, y)
}
