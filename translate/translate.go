// Package translate turns a checked λch or λact program into another with the same outcomes,
// by the translations of "Mixing Metaphors" (Fowler, Lindley and Wadler, ECOOP 2017).
package translate

import (
	"context"
	"errors"
	"fmt"
	"strings"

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
	PlainChannels  Target = "plain-channels"   // λch to λch without capacities, close or "choose { }"
	PlainReceive   Target = "plain-receive"    // λact to λact without selective receive (§7.2)
	Core           Target = "core"             // either calculus to its fine-grain form (§3 and §4)
)

// routes has a row for each target and calculus that it translates from, the default first.
var routes = []route{
	{Actors, "actors", syntax.Channels, then(readyForActors, toActors)},
	{ActorsWait, "actors, using wait", syntax.Channels, then(readyForActors, toActorsWithWait)},
	{OneChannelType, "one channel type", syntax.Channels, toOneChannelType},
	{PlainChannels, "plain channels", syntax.Channels, toPlainChannels},
	{Core, "the fine-grain core", syntax.Channels, toCore},
	{Channels, "channels", syntax.Actors, then(toPlainReceive, toChannels)},
	{PlainReceive, "plain receive", syntax.Actors, toPlainReceive},
	{Core, "the fine-grain core", syntax.Actors, toCore},
}

type route struct {
	to          Target
	title       string
	from        syntax.Calculus
	translation translation
}

// Title completes the phrase "Translate to …".
func (t Target) Title() string {
	for _, route := range routes {
		if route.to == t {
			return route.title
		}
	}
	return string(t)
}

// Targets returns the translations that apply to a program, the default first.
// [File] also accepts [PlainReceive] and [PlainChannels] for a program with nothing for them to remove, and changes nothing.
func Targets(r *check.Result) (targets []Target) {
	source := &program{r, context.Background()}
	if linked, err := check.Link(source.ctx, r); err == nil {
		source.Result = linked
	}
	for _, route := range routes {
		if route.from == r.File.Calculus && hasWork(source, route.to) {
			targets = append(targets, route.to)
		}
	}
	return targets
}

func hasWork(r *program, to Target) bool {
	switch to {
	case PlainReceive:
		return r.uses(is[*syntax.Select])
	case PlainChannels:
		return hasGoChannels(r)
	}
	return true
}

// An Output is a translated program.
type Output struct {
	Calculus syntax.Calculus
	Text     string
	Mappings []syntax.Mapping // from parts of Text to the parts of the source that they stand for
	Sources  []check.Source   // the files that those parts are in, the program's own first
}

// ErrLimit is wrapped by the error for a program whose translation would grow exponentially,
// or be too long or too deeply nested to be read back.
var ErrLimit = errors.New("the translation is too large")

// errIllTyped is wrapped by the error for a pass whose output does not check.
var errIllTyped = errors.New("the translation does not check, which is a bug in Metaphor")

// File translates a program, with what it reaches of its imports, into one file.
// It fails if the program has errors, if the target is not one for its calculus, or with [ErrLimit].
func File(r *check.Result, to Target) (*Output, error) {
	return FileContext(context.Background(), r, to)
}

// FileContext is like [File], but fails soon after ctx ends.
func FileContext(ctx context.Context, r *check.Result, to Target) (_ *Output, err error) {
	defer func() {
		if cause := recover(); cause == (abandoned{}) {
			err = ctx.Err()
		} else if cause != nil {
			panic(cause)
		}
	}()
	source := &program{r, ctx}
	source.checkpoint()
	translation, err := findRoute(r.File.Calculus, to)
	if err != nil {
		return nil, err
	}
	if !r.OK() {
		return nil, errors.New("the program has errors; only one that checks can be translated")
	}
	if source.Result, err = check.Link(ctx, r); err != nil {
		return nil, err
	}
	out, err := translation(source)
	if errors.Is(err, errIllTyped) {
		// Inference needed something that the translation erased, so spell it out first.
		out, err = then(spellOut, translation)(source)
	}
	if err != nil {
		return nil, err
	}
	if out != source && isInPaperSymbols(source) {
		usePaperSymbols(out)
	}
	text, mappings, err := syntax.PrintContext(ctx, out.File, 0)
	if err == nil {
		err = readable(out, text)
	}
	if err != nil {
		return nil, err
	}
	return &Output{Calculus: out.File.Calculus, Text: text, Mappings: mappings, Sources: source.Sources()}, nil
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
type translation func(*program) (*program, error)

func then(first, second translation) translation {
	return func(r *program) (*program, error) {
		between, err := first(r)
		if err != nil {
			return nil, err
		}
		return second(between)
	}
}

func findRoute(from syntax.Calculus, to Target) (translation, error) {
	problem, choices := fmt.Sprintf("there is no translation %q", to), []string{}
	for _, route := range routes {
		switch {
		case route.from == from && route.to == to:
			return route.translation, nil
		case route.from == from:
			choices = append(choices, string(route.to))
		case route.to == to:
			problem = fmt.Sprintf("%q translates .%s programs", to, route.from)
		}
	}
	last := len(choices) - 1
	return nil, fmt.Errorf("%s; a .%s program translates to %s or %s", problem, from, strings.Join(choices[:last], ", "), choices[last])
}
