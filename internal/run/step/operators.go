package step

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// This file has the reductions of operators, which the paper lacks.

// operate is reduction on terms for a binary operator.
func (p *program) operate(m *syntax.Binary) (syntax.Expr, error) {
	switch m.Op {
	case syntax.And, syntax.Or:
		if isTrue(m.X) == (m.Op == syntax.Or) {
			return m.X, nil
		}
		return m.Y, nil
	case syntax.Eq, syntax.NotEq:
		return p.compare(m.Span, m.Op, m.X, m.Y)
	case syntax.Cons:
		return &syntax.List{Items: append([]syntax.Expr{m.X}, m.Y.(*syntax.List).Items...)}, nil
	case syntax.Append:
		return &syntax.List{Items: slices.Concat(m.X.(*syntax.List).Items, m.Y.(*syntax.List).Items)}, nil
	case syntax.Concat:
		return &syntax.String{Value: m.X.(*syntax.String).Value + m.Y.(*syntax.String).Value}, nil
	}
	x, y := m.X.(*syntax.Int).Value, m.Y.(*syntax.Int).Value
	if orders, ok := comparisons[m.Op]; ok {
		return &syntax.Bool{Value: slices.Contains(orders, cmp.Compare(x, y))}, nil
	}
	return arithmetic(m.Span, m.Op, x, y)
}

// comparisons has the results of cmp.Compare for which each is true.
var comparisons = map[syntax.Op][]int{
	syntax.Less:      {-1},
	syntax.LessEq:    {-1, 0},
	syntax.Greater:   {1},
	syntax.GreaterEq: {0, 1},
}

// arithmetic computes exactly, and then sees whether the result fits in 64 bits.
func arithmetic(at syntax.Span, op syntax.Op, x, y int64) (syntax.Expr, error) {
	if operations[op] == nil {
		panic(noRule(op))
	}
	if y == 0 && (op == syntax.Div || op == syntax.Rem) {
		return nil, &fault{Span: at, reason: schedule.DivisionByZero}
	}
	exact := operations[op](new(big.Int), big.NewInt(x), big.NewInt(y))
	if !exact.IsInt64() {
		return nil, &fault{Span: at, reason: schedule.Overflow, overflows: true}
	}
	return &syntax.Int{Value: exact.Int64()}, nil
}

var operations = map[syntax.Op]func(result, x, y *big.Int) *big.Int{
	syntax.Add: (*big.Int).Add, syntax.Sub: (*big.Int).Sub, syntax.Mul: (*big.Int).Mul,
	syntax.Div: (*big.Int).Quo, syntax.Rem: (*big.Int).Rem,
}

// compare is V == W and V != W. It goes from left to right and depth first, stops at the first
// difference, and faults if it comes to two functions.
func (p *program) compare(at syntax.Span, op syntax.Op, v, w syntax.Expr) (syntax.Expr, error) {
	pending := [][2]syntax.Expr{{v, w}}
	for len(pending) > 0 {
		pair := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		var differ bool
		switch pair[0].(type) {
		case nil: // the part that a shape lacks
		case *syntax.Int, *syntax.String, *syntax.Bool:
			differ = literal(pair[0]) != literal(pair[1])
		default:
			x, y := p.shapeOf(pair[0]), p.shapeOf(pair[1])
			if x.Text == schedule.Function {
				return nil, &fault{Span: at, reason: schedule.ComparedFunctions}
			}
			if x.Text == schedule.Reference {
				differ = pair[0].(*syntax.Var).Name != pair[1].(*syntax.Var).Name
			} else {
				differ = x.Form != y.Form || x.Text != y.Text
			}
			pending = append(pending, [2]syntax.Expr{x.Rest, y.Rest}, [2]syntax.Expr{x.First, y.First})
		}
		if differ {
			return &syntax.Bool{Value: op == syntax.NotEq}, nil
		}
	}
	return &syntax.Bool{Value: op == syntax.Eq}, nil
}
