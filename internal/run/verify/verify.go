// Package verify compares the outcomes of a program with those of its translations.
package verify

import (
	"context"
	"errors"
	"fmt"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/std"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// A Verdict is what a comparison showed.
type Verdict uint8

// The verdicts.
const (
	Same      Verdict = iota // both searches were complete, and agree
	Undecided                // a limit was reached before any difference was certain
	Different                // or the translation failed
)

// A Comparison is of one translation with its source.
type Comparison struct {
	Target  translate.Target
	Verdict Verdict
	Found   *explore.Result // nil if there is an Err, or the search was not begun
	Err     error           // why there was no translation to explore
	Lost    []Difference    // only the source has these; the schedules are the source's
	Gained  []Difference    // only the translation has these
}

// A Difference is an outcome of one program that a complete search of the other did not find.
type Difference struct {
	explore.Outcome
	Endless bool
}

// A Result is the search of a program, and a comparison for each translation that applies.
type Result struct {
	Source      *explore.Result
	Comparisons []Comparison
	Interrupted bool
}

// File verifies a checked file. Each search gets the options afresh, but reports to progress,
// with "" as the target of the source. It fails if there is nothing to run.
// If ctx is cancelled, the error comes with what was found by then.
func File(ctx context.Context, checked *check.Result, options explore.Options, progress func(translate.Target, explore.Progress)) (*Result, error) {
	p, err := compile.File(checked)
	if err != nil {
		return nil, err
	}
	checked, err = check.Link(context.WithoutCancel(ctx), checked)
	if err != nil { // compiling has done the work
		return nil, err
	}
	options.SkipLeaks, options.SkipSamples = true, true
	optionsFor := func(target translate.Target) explore.Options {
		if progress != nil {
			options.Progress = func(p explore.Progress) { progress(target, p) }
		}
		return options
	}
	r := &Result{Source: explore.Program(ctx, p, optionsFor(""))}
	for _, target := range translate.Targets(checked) {
		c := compareTranslation(ctx, r.Source, checked, target, optionsFor(target))
		c.Target = target
		r.Comparisons = append(r.Comparisons, c)
	}
	r.Interrupted = ctx.Err() != nil
	return r, context.Cause(ctx)
}

func compareTranslation(ctx context.Context, source *explore.Result, checked *check.Result, target translate.Target, options explore.Options) Comparison {
	translated, err := compileTranslation(ctx, checked, target)
	switch {
	case ctx.Err() != nil:
		return Comparison{Verdict: Undecided}
	case errors.Is(err, translate.ErrLimit):
		return Comparison{Verdict: Undecided, Err: err}
	case err != nil:
		return Comparison{Verdict: Different, Err: err}
	}
	return Compare(ctx, source, translated.Respelt(checked.Written), options)
}

// compileTranslation starts again from the printed text, since that is what people get.
func compileTranslation(ctx context.Context, checked *check.Result, target translate.Target) (*code.Program, error) {
	out, err := translate.File(checked, target, translate.WithContext(ctx))
	if err != nil {
		return nil, err
	}
	text, calculus := out.Text, out.Calculus
	parsed, err := syntax.Parse("", calculus).ReparseContext(ctx, text)
	if err != nil {
		return nil, err
	}
	translated, err := check.Module{Importer: library(calculus)}.File(ctx, parsed, nil)
	if err != nil {
		return nil, err
	}
	for _, d := range translated.Diagnostics {
		if d.Code == "limit" {
			return nil, fmt.Errorf("%w: %s", translate.ErrLimit, d.Message)
		} else if !d.Warning {
			return nil, fmt.Errorf("the translation does not check: %s", d.Message)
		}
	}
	program, err := compile.File(translated)
	if err != nil {
		return nil, err
	}
	return program.WithBuffers(bufferUsages(out.Requests)), nil
}

// bufferUsages says, in the terms of a search, what each request does to the buffer that an actor stands for.
// Watching changes no value, so it need not be ordered with a give.
func bufferUsages(requests map[string]translate.Request) map[string]code.Usage {
	meanings := map[translate.Request]code.Usage{translate.Gives: code.MayGive, translate.Takes: code.MayTake, translate.Watches: code.MayAwait}
	usages := map[string]code.Usage{}
	for constructor, request := range requests {
		for part, usage := range meanings {
			if request&part != 0 {
				usages[constructor] |= usage
			}
		}
	}
	return usages
}

// A library imports the standard modules of a calculus, which are all that a translation may need.
type library syntax.Calculus

func (l library) Import(path string) (*check.Result, error) {
	text, ok := std.Source(path, syntax.Calculus(l))
	if !ok {
		return nil, fmt.Errorf("there is no module %s", path)
	}
	return check.Module{Name: path, Importer: l}.File(context.Background(), syntax.Parse(text, syntax.Calculus(l)), nil)
}

// Compare explores a program, and compares its outcomes with those found for its source.
func Compare(ctx context.Context, source *explore.Result, p *code.Program, options explore.Options) Comparison {
	known := texts(source.Outcomes)
	options.Wanted = func(o schedule.Outcome) bool { return !known[o.String()] }
	found := explore.Program(ctx, p, options)
	c := Comparison{Found: found, Lost: onlyIn(source, found), Gained: onlyIn(found, source)}
	if len(c.Lost)+len(c.Gained) > 0 {
		c.Verdict = Different
	} else if !source.Complete() || !found.Complete() {
		c.Verdict = Undecided
	}
	return c
}

// onlyIn returns the outcomes of one search that the other has ruled out.
func onlyIn(one, other *explore.Result) (differences []Difference) {
	add := func(outcomes []explore.Outcome, shared map[string]bool, endless bool) {
		for _, o := range outcomes {
			if !shared[o.String()] {
				differences = append(differences, Difference{o, endless})
			}
		}
	}
	if other.Complete() {
		add(one.Outcomes, texts(other.Outcomes), false)
		add(one.Endless, texts(other.Endless), true)
	}
	return differences
}

func texts(outcomes []explore.Outcome) map[string]bool {
	set := make(map[string]bool, len(outcomes))
	for _, o := range outcomes {
		set[o.String()] = true
	}
	return set
}
