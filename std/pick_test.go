package std_test

import (
	"testing"

	"github.com/metaphor/metaphor/internal/run/machine"
)

func TestARunPicksByItsSeed(t *testing.T) {
	const text = "import std/pick\ndef main = pick.between(-9223372036854775807 - 1, 9223372036854775807) < 0"
	for _, c := range calculi {
		program := compiled(t, text, c)
		answer := func(seed uint64) string {
			ran, err := machine.Run(t.Context(), program, machine.Options{Seed: &seed})
			if err != nil {
				t.Fatal(err)
			}
			return ran.Outcome.String()
		}
		seen := map[string]bool{}
		for seed := range uint64(20) {
			first, again := answer(seed), answer(seed)
			if first != again {
				t.Errorf("seed %d gives %s, and then %s", seed, first, again)
			}
			seen[first] = true
		}
		if len(seen) != 2 || !seen["true"] || !seen["false"] {
			t.Errorf("%v: the seeds give %v", c, seen)
		}
	}
}
