// Package translate turns a checked λch or λact program into another with the same outcomes,
// by the translations of "Mixing Metaphors" (Fowler, Lindley and Wadler, ECOOP 2017), or into Go or Erlang.
//
// It only picks the route. The translations are in its internal packages.
package translate

import (
	"cmp"
	"context"
	"errors"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/plain"
	"github.com/metaphor/metaphor/translate/internal/prepare"
	"github.com/metaphor/metaphor/translate/internal/printing"
)

// An Output is a translated program.
type Output struct {
	Calculus syntax.Calculus // of Text; for Go and Erlang, of the source
	Text     string
	Mappings []syntax.Mapping // from parts of Text to the parts of the source that they stand for
	Sources  []check.Source   // the files that those parts are in, the program's own first

	// Requests is for a translation in which an actor stands for each channel's buffer. It says what a message
	// to such an actor does, by its constructor as Text spells it, or by "inl" or "inr". No other message has one of these.
	Requests map[string]Request

	// Lots names the functions in Text that return a lot or number a channel. A lot only rotates a pick that a race makes
	// in every way, and a channel's number only says where its entry is kept, so the outcomes are the same whatever they return.
	Lots []string

	// Entry is the constructor, if Text has one, of the items in a list of what is known of each channel. An item starts
	// with a reference, and is only ever looked up by that. So it is of no use once nothing else has the reference.
	Entry string
}

// A Request is the set of things that a message does to the buffer that its receiver stands for.
type Request = pass.Request

// What a request can do.
const (
	Gives   = pass.Gives   // it adds a value
	Takes   = pass.Takes   // it removes one, now or when there is one
	Watches = pass.Watches // it only starts or stops listening for one
)

// ErrLimit is wrapped by the error for a program whose translation would grow exponentially,
// or be too long or too deeply nested to be read back.
var ErrLimit = code.ErrLimit

// ErrBug is wrapped by the error for a translation whose output does not check. That is never the program's fault.
var ErrBug = pass.ErrIllTyped

// An Option changes how [File] works.
type Option func(*settings)

type settings struct {
	context   context.Context
	path      string
	goPackage string
}

// WithContext makes a translation fail soon after ctx ends.
func WithContext(ctx context.Context) Option {
	return func(s *settings) { s.context = ctx }
}

// SavedAt says where the text will be saved, since an Erlang module is named after its file.
// Without it, or with an empty path, the source's own is used.
func SavedAt(path string) Option {
	return func(s *settings) { s.path = path }
}

// AsPackage names the package of a translation to Go. Unless that is "main" and the program has a main, it is then one
// for other Go to call. Without it, a program with no main gets a package that is named after its file.
func AsPackage(name string) Option {
	return func(s *settings) { s.goPackage = name }
}

// File translates a program, with what it reaches of its imports, into one file.
// It fails if the program has errors, if the target is not one for its calculus, or with [ErrLimit] or [ErrBug].
func File(checked *check.Result, to Target, options ...Option) (_ *Output, err error) {
	defer cancel.Recover(&err)
	s := settings{context: context.Background()}
	for _, option := range options {
		option(&s)
	}
	cancel.Check(s.context)

	route, err := findRoute(checked.File.Calculus, to)
	language, isLanguage := languages[to]
	if err != nil && !isLanguage {
		return nil, err
	}
	if !checked.OK() {
		return nil, errors.New("the program has errors; only one that checks can be translated")
	}
	linked, err := check.Link(s.context, checked)
	if err != nil {
		return nil, err
	}
	source := pass.NewProgram(s.context, linked)
	program, err := plain.Sessions(source) // no other translation knows of protocols
	if err != nil {
		return nil, err
	}

	out := &Output{Calculus: checked.File.Calculus, Sources: source.Sources()}
	if isLanguage {
		s.path = cmp.Or(s.path, checked.Name)
		out.Text, out.Mappings, err = language.write(program, s)
	} else {
		err = route.write(out, program, source)
	}
	if err != nil {
		return nil, err
	}
	return out, nil
}

// write translates program along the route, and fills in out with it, in the notation of its source.
func (r route) write(out *Output, program, source *pass.Program) error {
	translated, err := prepare.SpellingOut(r.translation)(program)
	if err != nil {
		return err
	}
	out.Calculus = r.into
	out.Requests = translated.Requests
	out.Lots = translated.Bookkeeping.Lots
	out.Entry = translated.Bookkeeping.Entry
	out.Text, out.Mappings, err = printing.Print(translated, source)
	return err
}
