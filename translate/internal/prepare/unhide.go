// Package prepare rewrites a program within its own calculus, so that a translation can name what it needs
// and has a rule for all that it meets.
package prepare

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// Unhide primes whatever would hide these built-in functions and types, which an output must name.
// It leaves constructors, since an outcome may show them: an output must do without one that is hidden.
func Unhide(builtins ...string) pass.Translation {
	return func(program *pass.Program) (*pass.Program, error) {
		hiding := map[syntax.Node]bool{}
		for _, decl := range program.Declarations() {
			check.Resolve(decl, func(name check.Name) {
				if slices.Contains(builtins, name.Text) && pass.IsOwnFunctionOrType(program, name) {
					hiding[name.Node] = true
				}
			})
		}
		if len(hiding) == 0 {
			return program, nil
		}
		p := pass.New(program, nil)
		return p.RunMapped(func(source, copied syntax.Node) syntax.Node {
			if hiding[source] {
				name := NameOf(copied)
				*name = p.Global.Primed(*name)
			}
			return copied
		})
	}
}
