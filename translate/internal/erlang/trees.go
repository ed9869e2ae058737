package erlang

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

func isPrim(e syntax.Expr, op syntax.Op) bool {
	p, ok := syntax.Bare(e).(*syntax.Prim)
	return ok && p.Op == op
}

func isUnit(e syntax.Expr) bool {
	t, ok := syntax.Bare(e).(*syntax.Tuple)
	return ok && len(t.Items) == 0
}

// branches reports whether e becomes a case or a receive with clauses.
func branches(e syntax.Expr) bool {
	return tree.Is[*syntax.Case](e) || tree.Is[*syntax.If](e) || tree.Is[*syntax.Select](e) || tree.Is[*syntax.Choice](e)
}

// mayDivideByZero is false for any other operator, and for a divisor that is written out.
func mayDivideByZero(e *syntax.Binary) bool {
	divisor, ok := syntax.Bare(e.Y).(*syntax.Int)
	return (e.Op == syntax.Div || e.Op == syntax.Rem) && (!ok || divisor.Value == 0)
}

// chainOperands returns the operands of an operator that groups to the right.
func chainOperands(e *syntax.Binary) (operands []syntax.Expr) {
	for {
		operands = append(operands, e.X)
		next, ok := syntax.Bare(e.Y).(*syntax.Binary)
		if !ok || next.Op != e.Op {
			return append(operands, e.Y)
		}
		e = next
	}
}

// split takes a tuple apart into count items, or as many as are written.
func split(e syntax.Expr, count int) (items []syntax.Expr) {
	for len(items) < count-1 {
		t, ok := syntax.Bare(e).(*syntax.Tuple)
		if !ok {
			break
		}
		items = append(items, t.Items[0])
		e = t.Items[1]
		if len(t.Items) > 2 {
			e = &syntax.Tuple{Items: t.Items[1:]}
		}
	}
	return append(items, e)
}

// splitPattern is like [split].
func splitPattern(p syntax.Pattern, count int) (items []syntax.Pattern) {
	for len(items) < count-1 {
		t, ok := syntax.Bare(p).(*syntax.PatTuple)
		if !ok {
			break
		}
		items = append(items, t.Items[0])
		p = t.Items[1]
		if len(t.Items) > 2 {
			p = &syntax.PatTuple{Items: t.Items[1:]}
		}
	}
	return append(items, p)
}

func matchesAll(p syntax.Pattern) bool {
	switch p := syntax.Bare(p).(type) {
	case *syntax.PatVar, *syntax.PatWild:
		return true
	case *syntax.PatTuple:
		return len(p.Items) > 0 && !slices.ContainsFunc(p.Items, func(item syntax.Pattern) bool {
			return !matchesAll(item)
		})
	}
	return false
}

func namesIn(p syntax.Pattern) (names []string) {
	syntax.Inspect(p, func(n syntax.Node) bool {
		if v, ok := n.(*syntax.PatVar); ok {
			names = append(names, v.Name)
		}
		return true
	})
	return names
}

// isShort reports whether e may be written once for each alternative of a pattern.
func isShort(e syntax.Expr) bool {
	const maxNodes, bytesPerNode = 24, 16
	left := maxNodes
	syntax.Inspect(e, func(n syntax.Node) bool {
		left--
		if tree.Is[*syntax.PatOr](n) {
			left = 0
		} else if s, ok := n.(*syntax.String); ok {
			left -= len(s.Value) / bytesPerNode
		}
		return left > 0
	})
	return left > 0
}
