package step

import (
	"math"
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// This file says what can be observed of a state.

// Printed returns the lines printed on the way to s.
func (s *State) Printed() []string { return s.printed.all() }

// Value returns what main has returned, as outcomes write it.
func (s *State) Value() (shown string, ok bool) {
	v, ok := s.result(0)
	if !ok {
		return "", false
	}
	return schedule.Show(v, math.MaxInt, s.program.shapeOf), true
}

// Outcome returns the outcome of a run that ends in s.
func (s *State) Outcome() schedule.Outcome {
	outcome := schedule.Outcome{Output: s.Printed()}
	outcome.Value, outcome.Finished = s.Value()
	if s.processes[0].term == nil { // a configuration without a main
		outcome.Finished = true
		outcome.Value = "()"
	}
	hasFaulted := func(status Status) bool { return status.Kind == Faulted }
	outcome.Fault = s.caught != nil || slices.ContainsFunc(s.Statuses(), hasFaulted)
	return outcome
}

// actorResult is result as other actors see it: main's value is the program's, and its actor ends with ().
func (s *State) actorResult(i int) (syntax.Expr, bool) {
	v, finished := s.result(i)
	if i == 0 {
		v = &syntax.Tuple{}
	}
	return v, finished
}

// result returns V if process i is "return V".
func (s *State) result(i int) (syntax.Expr, bool) {
	term := s.processes[i].term
	return withoutReturn(term), term != nil && s.focus(i).redex == nil
}

type shape = schedule.Shape[syntax.Expr]

// shapeOf takes a value apart, to be written in an outcome.
func (p *program) shapeOf(v syntax.Expr) shape {
	switch v := v.(type) {
	case *syntax.Annotated:
		return p.shapeOf(v.X)
	case *syntax.Tuple:
		if len(v.Items) > 0 {
			first, rest := components(v)
			return shape{Form: schedule.Pair, First: first, Rest: rest}
		}
	case *syntax.List:
		if len(v.Items) > 0 {
			return shape{Form: schedule.Cons, First: v.Items[0], Rest: &syntax.List{Items: v.Items[1:]}}
		}
	case *syntax.Apply:
		return shape{Form: schedule.Constructed, Text: p.Written(v.Fn.(*syntax.Ctor).Name), First: v.Arg}
	case *syntax.Prim:
		return shape{Form: schedule.Injected, Text: v.Op.String(), First: v.Args[0]}
	case *syntax.Fun, *syntax.Rec:
		return shape{Text: schedule.Function}
	case *syntax.Var:
		if p.isFunctionOrConstant(v.Name) {
			return shape{Text: schedule.Function}
		}
		return shape{Text: schedule.Reference}
	case *syntax.Ctor:
		if symbol, _ := p.Value(v.Name); symbol.Type.Kind == types.Func {
			return shape{Text: schedule.Function}
		}
		return shape{Text: p.Written(v.Name)}
	}
	return shape{Text: syntax.PrintNode(v, oneLine)}
}
