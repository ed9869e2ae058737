package pass

import (
	"errors"
	"fmt"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// ErrIllTyped is wrapped by the error for a pass whose output does not check.
var ErrIllTyped = errors.New("the translation does not check, which is a bug in Metaphor")

// FirstError returns the error that a translation's diagnostics amount to, if any.
func FirstError(diagnostics []syntax.Diagnostic) error {
	for _, d := range diagnostics {
		switch {
		case d.Warning:
		case d.Code == "limit":
			return fmt.Errorf("%w: %s", code.ErrLimit, d.Message)
		default:
			return fmt.Errorf("%w: %s", ErrIllTyped, d.Message)
		}
	}
	return nil
}

// A Translation takes a checked program to a checked program. Nodes keep their spans
// and items their offsets throughout, so source maps compose with no further work.
type Translation func(*Program) (*Program, error)

// Then applies translations one after the other.
func Then(steps ...Translation) Translation {
	return func(program *Program) (*Program, error) {
		for _, step := range steps {
			next, err := step(program)
			if err != nil {
				return nil, err
			}
			program = next
		}
		return program, nil
	}
}
