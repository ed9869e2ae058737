package schedule

import (
	"errors"
	"strings"

	"github.com/metaphor/metaphor/check"
)

// The reasons that a file cannot be run.
var (
	ErrHasErrors = errors.New("the program has errors")
	ErrNoMain    = errors.New("there is nothing to run: the file has neither `def main = …` nor a `config`")
)

// MainOf returns the item of a file that holds its main or its config.
func MainOf(checked *check.Result) (item int, err error) {
	if !checked.OK() {
		return 0, ErrHasErrors
	}
	item, ok := checked.Main()
	if !ok {
		return 0, ErrNoMain
	}
	return item, nil
}

// The reasons for a fault.
const (
	Overflow          = "integer overflow"
	DivisionByZero    = "division by zero"
	AssertionFailed   = "assertion failed"
	GiveToClosed      = "give to a closed channel"
	CloseOfClosed     = "close of a closed channel"
	NegativeCapacity  = "negative capacity"
	ComparedFunctions = "comparison of functions"
)

// An Outcome is what can be observed of a whole run.
type Outcome struct {
	Output   []string
	Finished bool   // main returned
	Value    string // and this is what, as it would be written
	Fault    bool
}

// String returns the outcome on one line, such as `prints ["a"] stuck with a fault`.
func (o Outcome) String() string {
	shown := "stuck"
	if o.Finished {
		shown = o.Value
	}
	if len(o.Output) > 0 {
		lines := make([]string, len(o.Output))
		for i, line := range o.Output {
			lines[i] = Quote(line)
		}
		shown = "prints [" + strings.Join(lines, ", ") + "] " + shown
	}
	if o.Fault {
		shown += " with a fault"
	}
	return shown
}
