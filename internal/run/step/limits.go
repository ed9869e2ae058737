package step

import (
	"errors"
	"fmt"

	"github.com/metaphor/metaphor/syntax"
)

// ErrLimit is wrapped by the errors that say a run was cut short.
var ErrLimit = errors.New("limit reached")

// ErrLength is the [ErrLimit] on length that a caller sets.
var ErrLength = fmt.Errorf("%w", ErrLimit)

// maxGuardWork bounds the sum of the sizes of the terms that one guard passes through.
const maxGuardWork = 20_000_000

// workPerStep is what a step of a guard costs besides the size of its term.
const workPerStep = 20

// maxGrowth is how much larger than its file a term may be, in nodes and bytes of strings.
const maxGrowth = 200_000

// measure sets the size of a step, and fails if a term that it changes has grown too much.
func (step *Step) measure() error {
	next := step.Next
	total, err := next.program.measure(next.processes[step.Process].term)
	step.Size = total
	if err == nil && step.Meets {
		_, err = next.program.measure(next.processes[step.Taker].term)
	}
	return err
}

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
