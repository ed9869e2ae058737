package code

import (
	"errors"
	"fmt"

	"github.com/metaphor/metaphor/internal/cancel"
)

// ErrLimit is wrapped by the error for a program that is too large for its target.
var ErrLimit = errors.New("the translation is too large")

// Refuse stops a writer with [ErrLimit] and a reason. The writer's [cancel.Recover] turns that into its error.
func Refuse(format string, args ...any) {
	cancel.With(fmt.Errorf("%w: %s", ErrLimit, fmt.Sprintf(format, args...)))
}
