// Package translate turns a checked λch or λact program into another with the same outcomes,
// by the translations of "Mixing Metaphors" (Fowler, Lindley and Wadler, ECOOP 2017).
package translate

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// An Output is a translated program.
type Output struct {
	Calculus syntax.Calculus // of Text; for Go and Erlang, of the source
	Text     string
	Mappings []syntax.Mapping // from parts of Text to the parts of the source that they stand for
	Sources  []check.Source   // the files that those parts are in, the program's own first
}

// ErrLimit is wrapped by the error for a program whose translation would grow exponentially,
// or be too long or too deeply nested to be read back.
var ErrLimit = code.ErrLimit

// errIllTyped is wrapped by the error for a pass whose output does not check.
var errIllTyped = errors.New("the translation does not check, which is a bug in Metaphor")

// File translates a program, with what it reaches of its imports, into one file.
// It fails if the program has errors, if the target is not one for its calculus, or with [ErrLimit].
func File(r *check.Result, to Target) (*Output, error) {
	return FileContext(context.Background(), r, to)
}

// FileContext is like [File], but fails soon after ctx ends.
func FileContext(ctx context.Context, r *check.Result, to Target) (*Output, error) {
	return FileNamed(ctx, r, to, "")
}

// FileNamed is like [FileContext], for text that will be saved at path, since an Erlang module is named after its file.
// An empty path stands for the source's own.
func FileNamed(ctx context.Context, r *check.Result, to Target, path string) (_ *Output, err error) {
	defer func() {
		if cause := recover(); cause == (abandoned{}) {
			err = ctx.Err()
		} else if cause != nil {
			panic(cause)
		}
	}()
	source := &program{r, ctx}
	source.checkpoint()
	route, err := findRoute(r.File.Calculus, to)
	language, isLanguage := languages[to]
	if err != nil && !isLanguage {
		return nil, err
	}
	if !r.OK() {
		return nil, errors.New("the program has errors; only one that checks can be translated")
	}
	if source.Result, err = check.Link(ctx, r); err != nil {
		return nil, err
	}
	out := &Output{Calculus: r.File.Calculus, Sources: source.Sources()}
	plain, err := toPlainSessions(source) // no other translation knows of protocols
	if err != nil {
		return nil, err
	}
	if isLanguage {
		out.Text, out.Mappings, err = language.write(plain, cmp.Or(path, r.Name))
	} else {
		out.Calculus = route.into
		out.Text, out.Mappings, err = route.translation.write(plain, source)
	}
	if err != nil {
		return nil, err
	}
	return out, nil
}

// write translates a program and prints it in the notation of its source.
func (t translation) write(r, source *program) (string, []syntax.Mapping, error) {
	out, err := t.of(r)
	if err != nil {
		return "", nil, err
	}
	if out != source && isInPaperSymbols(source) {
		usePaperSymbols(out)
	}
	text, mappings, err := syntax.PrintContext(source.ctx, out.File, 0)
	if err == nil {
		err = readable(out, text)
	}
	return text, mappings, err
}

// of applies the translation, with annotations first if inference needs something that it erases.
func (t translation) of(source *program) (*program, error) {
	out, err := t(source)
	if errors.Is(err, errIllTyped) {
		return then(spellOut, t)(source)
	}
	return out, err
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
