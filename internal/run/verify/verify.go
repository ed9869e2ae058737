// Package verify compares the outcomes of a program with those of its translations.
package verify

import (
	"context"
	"errors"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/schedule"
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

// An Observer hears how a verification goes. Its target is "" for the source.
type Observer interface {
	// Progress is called about ten times a second.
	Progress(translate.Target, explore.Progress)
	// Long is called by each search that turns out not to be a quick one, at the same point of every run.
	Long()
	// Compared is called as soon as a comparison is over.
	Compared(Comparison)
}

// File verifies a checked file. Each search gets the options afresh. The observer may be nil.
// It fails if there is nothing to run. If ctx is cancelled, the error comes with what was found by then.
func File(ctx context.Context, checked *check.Result, options explore.Options, observer Observer) (*Result, error) {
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
		if observer != nil {
			options.Progress = func(p explore.Progress) { observer.Progress(target, p) }
			options.Long = observer.Long
		}
		return options
	}
	r := &Result{Source: explore.Program(ctx, p, optionsFor(""))}

	targets := translate.Targets(checked)
	r.Comparisons = make([]Comparison, len(targets))
	byText := map[string]Comparison{}
	for _, t := range shortestFirst(ctx, checked, targets) {
		c, isKnown := byText[t.text]
		if !isKnown || t.err != nil {
			c = t.compare(ctx, r.Source, optionsFor(t.target))
			byText[t.text] = c
		}
		c.Target = t.target
		r.Comparisons[slices.Index(targets, t.target)] = c
		if observer != nil && ctx.Err() == nil {
			observer.Compared(c)
		}
	}
	r.Interrupted = ctx.Err() != nil
	return r, context.Cause(ctx)
}

func (t translation) compare(ctx context.Context, source *explore.Result, options explore.Options) Comparison {
	switch {
	case ctx.Err() != nil:
		return Comparison{Verdict: Undecided}
	case errors.Is(t.err, translate.ErrLimit):
		return Comparison{Verdict: Undecided, Err: t.err}
	case t.err != nil:
		return Comparison{Verdict: Different, Err: t.err}
	}
	c := Compare(ctx, source, t.program.WithConstant(t.lots), options)
	if len(c.Gained) == 0 || len(t.lots) == 0 {
		return c
	}
	// A schedule replays only if the lots that it was found with are the real ones.
	if replayable := Compare(ctx, source, t.program, options); len(replayable.Gained) > 0 {
		return replayable
	}
	return c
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
