package verify

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/std"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// A translation is ready to be searched, unless it has an error.
type translation struct {
	target  translate.Target
	text    string
	program *code.Program // with what is known of its buffers and entries
	lots    []string      // see [translate.Output]
	size    int           // in instructions
	err     error
}

// shortestFirst translates a program to each target. Helpers add both code and states, so the shortest tend to be the cheapest to search.
func shortestFirst(ctx context.Context, checked *check.Result, targets []translate.Target) []translation {
	translations := make([]translation, len(targets))
	for i, target := range targets {
		translations[i] = translateTo(ctx, checked, target)
	}
	slices.SortStableFunc(translations, func(a, b translation) int { return cmp.Compare(a.size, b.size) })
	return translations
}

func translateTo(ctx context.Context, checked *check.Result, target translate.Target) translation {
	out, err := translate.File(checked, target, translate.WithContext(ctx))
	if err != nil {
		return translation{target: target, err: err}
	}
	program, err := compileText(ctx, out.Text, out.Calculus)
	if err != nil {
		return translation{target: target, err: err}
	}
	program = program.WithBuffers(bufferUsages(out.Requests)).WithEntries(out.Entry).Respelt(checked.Written)
	return translation{target: target, text: out.Text, program: program, lots: out.Lots, size: len(program.Instructions)}
}

// compileText starts again from a translation's printed text, since that is what people get.
func compileText(ctx context.Context, text string, calculus syntax.Calculus) (*code.Program, error) {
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
	return compile.File(translated)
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
