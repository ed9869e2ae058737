package prepare

import (
	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// ByPosition replaces each use of a field's name by what it stands for. The declarations keep their names.
var ByPosition = ByPositionExcept(func(*resolved.Decl, syntax.Node) bool { return false })

// ByPositionExcept is [ByPosition] for a language that has some of the forms itself.
func ByPositionExcept(isKept func(*resolved.Decl, syntax.Node) bool) pass.Translation {
	return func(program *pass.Program) (*pass.Program, error) {
		if !program.Uses(namesFields) {
			return program, nil
		}
		p := pass.New(program, nil)
		out, err := p.Run(program.File.Calculus, func(n syntax.Node) syntax.Node {
			if namesFields(n) && !isKept(p.Current, n) {
				return p.Rule(p.Current.Expand(n))
			}
			return syntax.Rewrite(n, p.Rule)
		})
		if err != nil {
			return nil, err
		}
		out.HelperNames = program.HelperNames
		return out, nil
	}
}

func namesFields(n syntax.Node) bool {
	if pattern, ok := n.(*syntax.PatCtor); ok {
		return Is[*syntax.PatFields](pattern.Arg)
	}
	return Is[*syntax.Record](n) || Is[*syntax.Access](n)
}
