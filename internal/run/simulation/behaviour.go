package simulation

import (
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
)

// This file compares two terms that are not written alike, by what they do (see symbolic.go).
// They must take the same actions on the same values, whatever those actions return, and end with the same value.
// Two functions must do so when they are applied to an unknown.

// maxSymbolicWork bounds the nodes that are evaluated to compare two terms.
const maxSymbolicWork = 1_000_000

var errTooLarge = fmt.Errorf("%w: two terms are too large to compare", step.ErrLimit)

// behaveAlike compares a term of the state reached with one of the state expected. A thread's result is of no account.
func (c *comparison) behaveAlike(got, want syntax.Expr, isThread bool) (bool, error) {
	j := &judge{}
	end := finish
	if isThread {
		end = discard
	}
	left := evaluator{judge: j, program: c.state, renamed: c.names}
	right := evaluator{judge: j, program: c.expected}
	same := j.sameActions(left.eval(got, nil, end), right.eval(want, nil, end))
	c.simulation.work += j.work
	if j.isExhausted() {
		return false, errTooLarge
	}
	return same, nil
}

// A judge compares actions and values.
type judge struct{ unknowns, work int }

func (j *judge) isExhausted() bool { return j.work > maxSymbolicWork }

func (j *judge) unknown() *value {
	j.unknowns++
	return &value{label: fmt.Sprint("?", j.unknowns)}
}

func (j *judge) sameActions(a, b *action) bool {
	for !j.isExhausted() {
		if a.label != b.label || len(a.arms) != len(b.arms) || !slices.EqualFunc(a.operands, b.operands, j.sameValues) {
			return false
		}
		if a.rest == nil {
			return true
		}
		// Arms are compared on their own first, so that what follows them is compared once, and not once for each.
		if !j.sameArms(a, b, finish, finish) {
			return j.sameArms(a, b, a.rest, b.rest)
		}
		result := j.unknown()
		a = a.rest(result)
		b = b.rest(result)
	}
	return false
}

// sameArms compares the arms of two actions, each followed by a continuation.
func (j *judge) sameArms(a, b *action, afterA, afterB continuation) bool {
	for i := range a.arms {
		matched := j.unknown()
		if !j.sameActions(a.arms[i](matched, afterA), b.arms[i](matched, afterB)) {
			return false
		}
	}
	return true
}

func (j *judge) sameValues(v, w *value) bool {
	j.work++
	switch {
	case j.isExhausted():
		return false
	case v.label == pair || w.label == pair: // a pair of an unknown's parts is that unknown
		return j.sameValues(v.part(pair, 0), w.part(pair, 0)) && j.sameValues(v.part(pair, 1), w.part(pair, 1))
	case v.label != w.label:
		return false
	case v.body != nil:
		argument := j.unknown()
		return j.sameActions(v.body(argument, finish), w.body(argument, finish))
	}
	return slices.EqualFunc(v.parts, w.parts, j.sameValues)
}
