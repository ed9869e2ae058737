package step

import (
	"maps"

	"github.com/metaphor/metaphor/syntax"
)

// A substitution is the paper's {V / x}. It need not rename: see [program.nameOf].
type substitution map[string]syntax.Expr

func (sub substitution) apply(m syntax.Expr) syntax.Expr { return sub.node(m).(syntax.Expr) }

func (sub substitution) node(n syntax.Node) syntax.Node {
	if len(sub) == 0 {
		return n
	}
	switch n := n.(type) {
	case *syntax.Var:
		if v, ok := sub[n.Name]; ok {
			return v
		}
		return n
	case *syntax.Let:
		body := sub.under(n.Pattern).apply(n.Body)
		return &syntax.Let{Pattern: n.Pattern, Sign: n.Sign, Value: sub.apply(n.Value), Body: body}
	case *syntax.Fun:
		return syntax.Rewrite(n, sub.under(n.Params...).node)
	case *syntax.Rec:
		return syntax.Rewrite(n, sub.under(&syntax.PatVar{Name: n.Name.Name}, n.Param).node)
	case *syntax.Arm:
		return syntax.Rewrite(n, sub.under(n.Pattern).node)
	case *syntax.Offer:
		arm := syntax.Rewrite(&syntax.Offer{Span: n.Span, Op: n.Op, Args: n.Args}, sub.node)
		arm.Pattern = n.Pattern
		arm.Arrow = n.Arrow
		arm.Body = sub.under(n.Pattern).apply(n.Body) // the pattern does not bind in the operands
		return arm
	case *syntax.Int, *syntax.String, *syntax.Bool, *syntax.Ctor:
		return n
	case syntax.Expr:
		return rebuild(n, sub.node)
	}
	return n
}

// under returns sub without the names that the patterns bind.
func (sub substitution) under(patterns ...syntax.Pattern) substitution {
	inner := sub
	copied := false
	for _, pattern := range patterns {
		syntax.Inspect(pattern, func(n syntax.Node) bool {
			if bound, ok := n.(*syntax.PatVar); ok && inner[bound.Name] != nil {
				if !copied {
					inner = maps.Clone(sub)
					copied = true
				}
				delete(inner, bound.Name)
			}
			return true
		})
	}
	return inner
}
