package trace

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/highlight"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
)

func TestEveryProcessThatCanStepHasItsRedexMarked(t *testing.T) {
	for seed := range uint64(10) {
		c := syntax.Calculus(seed % 2)
		text := generate.Extended(seed, c)
		state, err := step.Start(alone.MustCheck(t, text, c))
		if err != nil {
			t.Fatal(err)
		}
		for range 40 {
			possible, _ := state.Steps()
			if len(possible) == 0 {
				break
			}
			st := possible[len(possible)-1]
			parts := SceneOptions{}.picture(state).Parts
			term := parts[slices.IndexFunc(parts, func(p picturePart) bool { return p.ID == processID(st.Process) })].Term
			if !slices.ContainsFunc(term, func(p highlight.Piece) bool { return p.Next }) {
				t.Fatalf("%s is not marked in %v", describe(st), term)
			}
			state = st.Next
		}
	}
}

func TestTheRedexIsFoundAfterAQuestionMark(t *testing.T) {
	def := syntax.Parse("def f = (fun (c: ?Int. end) -> c, 1 + 2)", syntax.Channels).Items[0].Decl.(*syntax.Def)
	marked := ""
	for _, piece := range aroundRedex(def.Body, def.Body.(*syntax.Tuple).Items[1]) {
		if piece.Next {
			marked += piece.Text
		}
	}
	if marked != "1 + 2" {
		t.Errorf("%q is marked", marked)
	}
}

// BenchmarkScene gives the server's time for one step of the stack and its match, as JSON.
func BenchmarkScene(b *testing.B) {
	options := SceneOptions{Locate: func(span syntax.Span) any { return span }}
	for _, c := range cases.Run() {
		if c.Name != "stack.lch" && c.Name != "stack.lact" {
			continue
		}
		b.Run(c.Name, func(b *testing.B) {
			tour, err := NewTour(b.Context(), check.File(syntax.Parse(c.Text, c.Calculus), nil), Options{To: DefaultTarget, SkipPure: true})
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				if !tour.take(0) {
					tour.Follow([]int{})
					tour.take(0)
				}
				if _, err := json.Marshal(tour.Scene(options)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
