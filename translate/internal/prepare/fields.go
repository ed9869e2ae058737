package prepare

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// ByPosition replaces each use of a field's name by what it stands for. The declarations keep their names.
func ByPosition(program *pass.Program) (*pass.Program, error) {
	if !program.Uses(namesFields) {
		return program, nil
	}
	p := pass.New(program, nil)
	return p.Run(program.File.Calculus, func(n syntax.Node) syntax.Node {
		if namesFields(n) {
			return p.Rule(p.Current.Expand(n))
		}
		return syntax.Rewrite(n, p.Rule)
	})
}

func namesFields(n syntax.Node) bool {
	if pattern, ok := n.(*syntax.PatCtor); ok {
		return Is[*syntax.PatFields](pattern.Arg)
	}
	return Is[*syntax.Record](n) || Is[*syntax.Access](n)
}
