package ide

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/syntax"
)

// someProtocols declares P0 to P2, which may refer to each other, and pass ends.
func someProtocols(random *rand.Rand) (text string) {
	one := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	named := func() string { return fmt.Sprintf(one("P%d(a)", "Dual(P%d(a))"), random.IntN(3)) }
	payload := func() string { return one("Int", "a", "(Int * a)", "Unit", "(Int -> a)", "(!Int. end)", named()) }
	labels := 0
	var protocol func(depth int) string
	protocol = func(depth int) string {
		if depth == 0 {
			return one("end", named())
		} else if random.IntN(2) == 0 {
			return one("!", "?") + payload() + ". " + protocol(random.IntN(depth))
		}
		branches := make([]string, 1+random.IntN(3))
		for i := range branches {
			labels++
			branches[i] = fmt.Sprint("L", labels) + one("", "("+payload()+")", "("+payload()+", Bool)") + ". " + protocol(random.IntN(depth))
		}
		return one("!", "?") + "{ " + strings.Join(branches, " | ") + " }"
	}
	for i := range 3 {
		text += fmt.Sprintf("type P%d(a) = %s\n", i, protocol(3))
	}
	return text
}

func TestTheOnlyErrorsOfASkeletonAreItsHoles(t *testing.T) {
	for seed := range uint64(25) {
		r := checked(someProtocols(rand.New(rand.NewPCG(seed, 0))), syntax.Channels)
		fixes := Skeletons(t.Context(), r, len("type "))
		if !r.OK() || len(fixes) != 2 {
			t.Fatalf("seed %d: %d skeletons, and %v, for\n%s", seed, len(fixes), r.Diagnostics, r.File.Text)
		}
		for _, fix := range fixes {
			after := edited(t.Context(), r, fix.Edits...)
			for _, d := range after.Diagnostics {
				if !d.Warning && d.Code != "hole" {
					t.Errorf("seed %d: %s in\n%s", seed, d.Message, after.File.Text)
				}
			}
		}
	}
}

func TestAProtocolWithTooManyStatesHasNoSkeleton(t *testing.T) {
	const depth = 40
	var text strings.Builder
	for i := range depth {
		fmt.Fprintf(&text, "type P%[1]d(a) = ?{ A%[1]d. P%[2]d(List(a)) | B%[1]d. P%[2]d(Option(a)) }\n", i, i+1)
	}
	r := checked(text.String()+fmt.Sprintf("type P%d(a) = !a. end\n", depth), syntax.Channels)
	if fixes := Skeletons(t.Context(), r, len("type ")); !r.OK() || len(fixes) > 0 {
		t.Errorf("got %d skeletons, and %v", len(fixes), r.Diagnostics)
	}
}
