package derivation

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
)

// Any definition, whatever its errors, is refused with a reason or can be set out in every form.
func FuzzDerive(f *testing.F) {
	for _, c := range slices.Concat(cases.Reject(), cases.Protocols()) {
		f.Add(c.Text, c.Calculus == syntax.Actors)
	}
	f.Add("type P = P(x: Int, y: Bool)\ndef f(p) = when p.y then (P(..p, x = 1); receive { P(x = 1, ..) | _ -> () | after 1 -> () })", true)
	f.Fuzz(func(t *testing.T, text string, isActors bool) {
		calculus := syntax.Channels
		if isActors {
			calculus = syntax.Actors
		}
		r := alone.Check(text, calculus)
		for _, item := range r.File.Items {
			def, isDef := item.Decl.(*syntax.Def)
			if !isDef {
				continue
			}
			d, err := OfDefinition(r, def.Name.Name)
			if errors.Is(err, ErrSyntax) || errors.Is(err, ErrTooLarge) {
				continue
			}
			if err != nil {
				t.Fatal(err)
			}
			rule := d.Root.Tree().Rule
			if !strings.Contains(d.Text(60), rule) || !strings.Contains(d.LaTeX(), rule) {
				t.Fatalf("%s is not in\n%s", rule, d.Text(60))
			}
		}
	})
}
