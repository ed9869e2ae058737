// Package translate turns a checked λch or λact program into another with the same outcomes,
// by the translations of "Mixing Metaphors" (Fowler, Lindley and Wadler, ECOOP 2017).
package translate

import (
	"context"
	"errors"
	"fmt"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A Target names a translation.
type Target string

// The targets, spelt as on the command line.
const (
	Channels       Target = "channels"         // λact to λch (§5)
	Actors         Target = "actors"           // λch to λact (§6)
	ActorsWait     Target = "actors-wait"      // λch to λact with wait (§7.1)
	OneChannelType Target = "one-channel-type" // λch to λch, by coalescing (Appendix A)
	PlainReceive   Target = "plain-receive"    // λact to λact without selective receive (§7.2)
	Core           Target = "core"             // either calculus to its fine-grain form (§3 and §4)
)

// Title completes the phrase "Translate to …".
func (t Target) Title() string {
	switch t {
	case ActorsWait:
		return "actors, using wait"
	case OneChannelType:
		return "one channel type"
	case PlainReceive:
		return "plain receive"
	case Core:
		return "the fine-grain core"
	}
	return string(t)
}

// Targets returns the translations that apply to a program, the default first.
// [File] also accepts [PlainReceive] for a λact program that has no selective receive, and changes nothing.
func Targets(r *check.Result) []Target {
	switch {
	case r.File.Calculus == syntax.Channels:
		return []Target{Actors, ActorsWait, OneChannelType, Core}
	case uses(r.File, isSelect):
		return []Target{Channels, PlainReceive, Core}
	}
	return []Target{Channels, Core}
}

// An Output is a translated program.
type Output struct {
	Calculus syntax.Calculus
	Text     string
	Mappings []syntax.Mapping // from parts of Text to the parts of the source that they stand for
}

// ErrLimit is wrapped by the error for a program whose translation would grow exponentially,
// or be too long or too deeply nested to be read back.
var ErrLimit = errors.New("the translation is too large")

// errIllTyped is wrapped by the error for a pass whose output does not check.
var errIllTyped = errors.New("the translation does not check, which is a bug in Metaphor")

// File translates a program. It fails if the program has errors, if the target
// is not one for its calculus, or with [ErrLimit].
func File(r *check.Result, to Target) (*Output, error) {
	return FileContext(context.Background(), r, to)
}

// FileContext is like [File], but fails soon after ctx ends.
func FileContext(ctx context.Context, r *check.Result, to Target) (*Output, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	translation, err := route(r.File.Calculus, to)
	if err != nil {
		return nil, err
	}
	if !r.OK() {
		return nil, errors.New("the program has errors; only one that checks can be translated")
	}
	out, err := translation(r)
	if errors.Is(err, errIllTyped) {
		// Inference needed something that the translation erased, so spell it out first.
		out, err = then(spellOut, translation)(r)
	}
	if err != nil {
		return nil, err
	}
	file := out.File
	if out != r && isInPaperSymbols(r.File) {
		file = inPaperSymbols(file)
	}
	text, mappings := syntax.Print(file, 0)
	if err := readable(file, text); err != nil {
		return nil, err
	}
	return &Output{Calculus: out.File.Calculus, Text: text, Mappings: mappings}, nil
}

// firstError returns the error that a translation's diagnostics amount to, if any.
func firstError(diagnostics []syntax.Diagnostic) error {
	for _, d := range diagnostics {
		switch {
		case d.Warning:
		case d.Code == "limit":
			return fmt.Errorf("%w: %s", ErrLimit, d.Message)
		default:
			return fmt.Errorf("%w: %s", errIllTyped, d.Message)
		}
	}
	return nil
}

// A translation takes a checked program to a checked program. Nodes keep their spans
// and items their offsets throughout, so source maps compose with no further work.
type translation func(*check.Result) (*check.Result, error)

func then(first, second translation) translation {
	return func(r *check.Result) (*check.Result, error) {
		between, err := first(r)
		if err != nil {
			return nil, err
		}
		return second(between)
	}
}

func route(from syntax.Calculus, to Target) (translation, error) {
	source, chosen := from, translation(nil)
	switch to {
	case Channels:
		source, chosen = syntax.Actors, then(toPlainReceive, toChannels)
	case Actors:
		source, chosen = syntax.Channels, toActors
	case ActorsWait:
		source, chosen = syntax.Channels, toActorsWithWait
	case OneChannelType:
		source, chosen = syntax.Channels, toOneChannelType
	case PlainReceive:
		source, chosen = syntax.Actors, toPlainReceive
	case Core:
		chosen = toCore
	}
	switch {
	case chosen == nil:
		return nil, fmt.Errorf("there is no translation %q; %s", to, choices[from])
	case source != from:
		return nil, fmt.Errorf("%q translates .%s programs; %s", to, source, choices[from])
	}
	return chosen, nil
}

var choices = map[syntax.Calculus]string{
	syntax.Channels: "a .lch program translates to actors, actors-wait, one-channel-type or core",
	syntax.Actors:   "a .lact program translates to channels, plain-receive or core",
}
