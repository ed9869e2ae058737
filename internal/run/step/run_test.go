package step

import (
	"fmt"
	"testing"

	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
)

// A time slice counts calls, which the stepper cannot tell from its other silent steps.
func TestLongComputationsMoveAsInRun(t *testing.T) {
	const spin = "def spin(n) = if n == 0 then true else let a = n + 1 in let b = a * 2 in let c = b - a in spin(c - 2)\n"
	for _, program := range []struct {
		calculus syntax.Calculus
		main     string
	}{
		{lch, `fork (spin(%d); print("child")); print("main")`},
		{lch, `fork print("child"); spin(%d); print("main")`},
		{lact, `let p = spawn spin(%d) in spawn (print("a"); print("b")); wait p; print("main")`},
		{lact, `let p = spawn receive { n when spin(n) -> print("child") } in send %d p; print("a"); print("b")`},
	} {
		for _, rounds := range []int{300, 499, 500, 1100} {
			text := spin + "def main = " + fmt.Sprintf(program.main, rounds)
			s := start(t, program.calculus, text)
			compiled, _ := compile.File(s.program.Result)
			ran, err := machine.Run(t.Context(), compiled, machine.Options{Record: true})
			if err != nil {
				t.Fatal(err)
			}
			last, err := replay(t, s, nil, func(Step) {})
			moves := last.Taken()
			if err != nil || moves.String() != ran.Schedule.String() || last.Outcome().String() != ran.Outcome.String() {
				t.Errorf("%s\nstep: %s, %s, %v\nrun: %s, %s", text, moves, last.Outcome(), err, ran.Schedule, ran.Outcome)
			}
		}
	}
}
