package golang

import (
	"math"

	"github.com/metaphor/metaphor/syntax"
)

// An interval holds every value that an Int may have.
type interval struct{ low, high int64 }

var anyInt = interval{math.MinInt64, math.MaxInt64}

func exactly(n int64) interval { return interval{n, n} }

func (i interval) holds(n int64) bool { return i.low <= n && n <= i.high }

func (i interval) join(j interval) interval { return interval{min(i.low, j.low), max(i.high, j.high)} }

// operate returns the interval of an arithmetic operation's result, and whether that always fits in an Int.
func operate(x interval, op syntax.Op, y interval) (result interval, fits bool) {
	switch {
	case op == syntax.Rem && y.low > 0 && (x.low != x.high || y.low != y.high):
		return interval{max(min(x.low, 0), 1-y.high), min(max(x.high, 0), y.high-1)}, true
	case op == syntax.Rem && (x.low != x.high || y.low != y.high || y.low == 0):
		return anyInt, true
	case op == syntax.Div && y.holds(0):
		return anyInt, !x.holds(math.MinInt64) || !y.holds(-1)
	}
	// What is left is monotonic in each operand, so the extremes are at the corners.
	result = interval{math.MaxInt64, math.MinInt64}
	for _, a := range []int64{x.low, x.high} {
		for _, b := range []int64{y.low, y.high} {
			corner, ok := fold(a, op, b)
			if !ok {
				return anyInt, false
			}
			result = result.join(exactly(corner))
		}
	}
	return result, true
}

// narrowed returns what is left of x where "x op y" is true.
func narrowed(x interval, op syntax.Op, y interval) interval {
	left := x
	switch {
	case op == syntax.Eq:
		left = interval{max(x.low, y.low), min(x.high, y.high)}
	case op == syntax.LessEq:
		left.high = min(x.high, y.high)
	case op == syntax.GreaterEq:
		left.low = max(x.low, y.low)
	case op == syntax.Less && y.high > math.MinInt64:
		left.high = min(x.high, y.high-1)
	case op == syntax.Greater && y.low < math.MaxInt64:
		left.low = max(x.low, y.low+1)
	}
	if left.low > left.high { // it is never true, so any answer is right
		return x
	}
	return left
}

// mirrored says the same of the operands the other way round.
var mirrored = map[syntax.Op]syntax.Op{
	syntax.Eq: syntax.Eq, syntax.NotEq: syntax.NotEq, syntax.Less: syntax.Greater, syntax.Greater: syntax.Less,
	syntax.LessEq: syntax.GreaterEq, syntax.GreaterEq: syntax.LessEq,
}

// A rangeAnalysis finds the operations of one declaration that may overflow. It knows constants, "let"s and
// the tests that lead to an operation, and assumes nothing of a function's callers.
type rangeAnalysis struct {
	*writer
	intervals map[syntax.Node]interval // of expressions, and of names by their binders
	trail     []assumption
}

// An assumption has narrowed a name, for as long as a test holds.
type assumption struct {
	binder syntax.Node
	before interval
}

// noteRanges fills in [survey.overflows] and [channelUse.oversized] for the declaration at hand.
func (w *writer) noteRanges() {
	a := &rangeAnalysis{writer: w, intervals: map[syntax.Node]interval{}}
	a.visit(w.item.Decl)
}

func (a *rangeAnalysis) of(n syntax.Node) interval {
	if known, ok := a.intervals[n]; ok {
		return known
	}
	return anyInt
}

// visit returns the interval of n, which is anyInt if n is no Int.
func (a *rangeAnalysis) visit(n syntax.Node) interval {
	a.Tick(1)
	result := a.compute(n)
	if result == anyInt {
		delete(a.intervals, n)
	} else {
		a.intervals[n] = result
	}
	return result
}

func (a *rangeAnalysis) compute(n syntax.Node) interval {
	if e, ok := n.(syntax.Expr); ok && syntax.Bare(e) != e {
		return a.visit(syntax.Bare(e))
	}
	switch n := n.(type) {
	case *syntax.Int:
		return exactly(n.Value)
	case *syntax.Var:
		if a.item.Binder(n) != nil {
			return a.of(a.item.Binder(n))
		}
		return a.constantInterval(n)
	case *syntax.Negate:
		return a.operation(n, exactly(0), syntax.Sub, a.visit(n.X))
	case *syntax.Binary:
		return a.binaryInterval(n)
	case *syntax.Let:
		bound := a.visit(n.Value)
		if name, ok := syntax.Bare(n.Pattern).(*syntax.PatVar); ok {
			a.intervals[name] = bound
		}
		return a.visit(n.Body)
	case *syntax.If:
		a.visit(n.Cond)
		return a.visitIf(n.Cond, true, n.Then).join(a.visitIf(n.Cond, false, n.Else))
	case *syntax.Arm:
		if n.Guard != nil {
			a.visit(n.Guard)
			return a.visitIf(n.Guard, true, n.Body)
		}
	case *syntax.Prim:
		if n.Op == syntax.NewChOf {
			a.noteCapacity(a.Flow.Of(n), a.visit(n.Args[0]))
			return anyInt
		}
	}
	syntax.Children(n, func(child syntax.Node) { a.visit(child) })
	return anyInt
}

func (a *rangeAnalysis) binaryInterval(n *syntax.Binary) interval {
	x := a.visit(n.X)
	if n.Op == syntax.And || n.Op == syntax.Or {
		a.visitIf(n.X, n.Op == syntax.And, n.Y)
		return anyInt
	}
	y := a.visit(n.Y)
	if !isArithmetic(n.Op) {
		return anyInt
	}
	return a.operation(n, x, n.Op, y)
}

func (a *rangeAnalysis) operation(n syntax.Node, x interval, op syntax.Op, y interval) interval {
	result, fits := operate(x, op, y)
	if !fits {
		a.overflows[n] = true
	}
	return result
}

// visitIf visits an expression that is evaluated only if a test, which has been visited, came out so.
func (a *rangeAnalysis) visitIf(test syntax.Expr, truth bool, e syntax.Expr) interval {
	const deepest = 8 // or a long chain of && would be read again for each of its links
	height := len(a.trail)
	a.assume(test, truth, deepest)
	result := a.visit(e)
	for len(a.trail) > height {
		last := a.trail[len(a.trail)-1]
		a.intervals[last.binder] = last.before
		a.trail = a.trail[:len(a.trail)-1]
	}
	return result
}

func (a *rangeAnalysis) assume(test syntax.Expr, truth bool, depth int) {
	if depth == 0 {
		return
	}
	switch n := syntax.Bare(test).(type) {
	case *syntax.Apply:
		if a.item.IsBuiltin(n.Fn, syntax.Not) {
			a.assume(n.Arg, !truth, depth-1)
		}
	case *syntax.Binary:
		if n.Op == syntax.And && truth || n.Op == syntax.Or && !truth {
			a.assume(n.X, truth, depth-1)
			a.assume(n.Y, truth, depth-1)
		} else if op, compares := opposites[n.Op]; compares {
			if truth {
				op = n.Op
			}
			a.narrowName(n.X, op, a.of(n.Y))
			a.narrowName(n.Y, mirrored[op], a.of(n.X))
		}
	}
}

func (a *rangeAnalysis) narrowName(e syntax.Expr, op syntax.Op, other interval) {
	if binder := a.item.Binder(syntax.Bare(e)); binder != nil {
		a.trail = append(a.trail, assumption{binder, a.of(binder)})
		a.intervals[binder] = narrowed(a.of(binder), op, other)
	}
}

// constantInterval returns the interval of an expression that has no local names.
func (w *writer) constantInterval(e syntax.Expr) interval {
	w.Tick(1)
	result := anyInt
	switch n := syntax.Bare(e).(type) {
	case *syntax.Int:
		result = exactly(n.Value)
	case *syntax.Negate:
		result, _ = operate(exactly(0), syntax.Sub, w.constantInterval(n.X))
	case *syntax.Binary:
		if isArithmetic(n.Op) {
			result, _ = operate(w.constantInterval(n.X), n.Op, w.constantInterval(n.Y))
		}
	case *syntax.Var:
		d := w.defs[n.Name]
		if d == nil || len(d.params) > 0 {
			break
		}
		if d.interval == nil {
			d.interval = new(w.constantInterval(d.body))
		}
		result = *d.interval
	}
	return result
}
