package step

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// A fault is why a redex has no result. A process stays at the redex that faults.
type fault struct {
	syntax.Span // in the file
	reason      string
	overflows   bool // which Failed names more briefly
}

func (f *fault) Error() string { return f.reason }

// reduce is reduction on terms, M ⟶M M′, for a redex that does not communicate.
func (p *program) reduce(redex syntax.Expr) (syntax.Expr, error) {
	switch m := redex.(type) {
	case *syntax.Apply:
		if op, ok := p.builtin(m.Fn); ok {
			return applyBuiltin(op, m)
		}
		return p.apply(m.Fn, m.Arg), nil
	case *syntax.Let: // let x ⇐ return V in M ⟶ M{V/x}
		return bind(m.Pattern, withoutReturn(m.Value)).apply(m.Body), nil
	case *syntax.Seq:
		return m.Rest, nil
	case *syntax.If:
		if isTrue(m.Cond) {
			return m.Then, nil
		}
		return m.Else, nil
	case *syntax.Case: // case inl V {inl x ↦ M; inr y ↦ N} ⟶ M{V/x}
		for i, arm := range m.Arms {
			if sub := (substitution{}); sub.match(arm.Pattern, m.Subject) {
				if arm.Guard != nil {
					return guarded(m, i, sub), nil
				}
				return sub.apply(arm.Body), nil
			}
		}
	case *syntax.Var: // a constant
		return p.unfold(m), nil
	case *syntax.Negate:
		return arithmetic(m.Span, syntax.Sub, 0, m.X.(*syntax.Int).Value)
	case *syntax.Binary:
		return p.operate(m)
	case *syntax.Prim:
		switch m.Op {
		case syntax.Unroll: // unroll (roll V) ⟶ return V
			return m.Args[0].(*syntax.Annotated).X.(*syntax.Prim).Args[0], nil
		case syntax.Return: // as an operand, it is V
			return m.Args[0], nil
		}
		panic(noRule(m.Op))
	default:
		panic(noRule(m))
	}
	return nil, fmt.Errorf("no arm fits in `%s`", syntax.PrintNode(redex, oneLine))
}

func (p *program) apply(fn, v syntax.Expr) syntax.Expr {
	switch fn := fn.(type) {
	case *syntax.Fun: // (λx.M) V ⟶ M{V/x}
		body := fn.Body
		if len(fn.Params) > 1 {
			body = &syntax.Fun{Keyword: fn.Keyword, Arrow: fn.Arrow, Params: fn.Params[1:], Body: body}
		}
		return bind(fn.Params[0], v).apply(body)
	case *syntax.Rec: // (rec f(x).M) V ⟶ M{(rec f(x).M)/f, V/x}
		sub := substitution{fn.Name.Name: fn}
		sub.match(fn.Param, v)
		return sub.apply(fn.Body)
	}
	return p.apply(p.unfold(fn.(*syntax.Var)), v)
}

func applyBuiltin(op syntax.Op, call *syntax.Apply) (syntax.Expr, error) {
	switch op {
	case syntax.Not:
		return &syntax.Bool{Value: !isTrue(call.Arg)}, nil
	case syntax.IntToString:
		return &syntax.String{Value: strconv.FormatInt(call.Arg.(*syntax.Int).Value, 10)}, nil
	}
	return applyAdded(op, call)
}

// builtin returns the built-in function that fn names, unless the file hides it.
func (p *program) builtin(fn syntax.Expr) (syntax.Op, bool) {
	name, ok := fn.(*syntax.Var)
	if !ok {
		return 0, false
	}
	op, ok := syntax.Spelt(syntax.Function, name.Name)
	return op, ok && op.In(p.File.Calculus) && !p.defines(name.Name)
}

func (p *program) isBuiltin(fn syntax.Expr, op syntax.Op) bool {
	named, ok := p.builtin(fn)
	return ok && named == op
}

func isTrue(v syntax.Expr) bool { return v.(*syntax.Bool).Value }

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
var comparisons = map[syntax.Op][]int{syntax.Less: {-1}, syntax.LessEq: {-1, 0}, syntax.Greater: {1}, syntax.GreaterEq: {0, 1}}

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

// maxGuardWork bounds the sum of the sizes of the terms that one guard passes through.
const maxGuardWork = 20_000_000

// evaluate is M ⟶M* return V, for a pure term such as a guard.
func (p *program) evaluate(m syntax.Expr) (syntax.Expr, error) {
	for work := maxGuardWork; work > 0; {
		e, redex := p.decompose(m)
		if redex == nil {
			return m, nil
		}
		reduced, err := p.reduce(redex)
		if err != nil {
			return nil, err
		}
		m = e.plug(reduced)
		work -= 20 + size(m, work)
	}
	return nil, fmt.Errorf("%w: a guard or constant takes too long to compute", ErrLimit)
}

// maxGrowth is how much larger than its file a term may be, in nodes and bytes of strings.
const maxGrowth = 200_000

// measure returns the size of a term, and fails if it has grown too much.
func (p *program) measure(m syntax.Expr) (int, error) {
	limit := len(p.File.Text) + maxGrowth
	if total := size(m, limit); total <= limit {
		return total, nil
	}
	return 0, fmt.Errorf("%w: a term has grown by more than %d parts", ErrLimit, maxGrowth)
}

// size measures m as it would be printed, and gives up soon after limit.
func size(m syntax.Expr, limit int) int {
	total := 0
	syntax.Inspect(m, func(n syntax.Node) bool {
		total++
		if text, ok := n.(*syntax.String); ok {
			total += len(text.Value)
		}
		return total <= limit
	})
	return total
}
