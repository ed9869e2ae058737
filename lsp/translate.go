package lsp

import (
	"context"
	"fmt"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
	"github.com/metaphor/metaphor/translate"
)

type translateParams struct {
	Target string `json:"target"`
}

type translateResult struct {
	Target     translate.Target   `json:"target"`
	Targets    []targetChoice     `json:"targets"`
	LanguageID string             `json:"languageId"`
	Version    *int32             `json:"version"`
	Text       string             `json:"text"`
	Mappings   []mapping          `json:"mappings"`
	Imported   []importedMappings `json:"imported"`
}

type importedMappings struct {
	URI      uri.URI   `json:"uri"`
	Mappings []mapping `json:"mappings"`
}

type mapping struct {
	Source protocol.Range `json:"source"`
	Output protocol.Range `json:"output"`
}

// maxMappings bounds a source map, since no diagnostics can be sent while an answer is being written.
const maxMappings = 10_000

// coarsened keeps the mappings of the longest parts, so that a large file is linked less finely.
func coarsened(mappings []syntax.Mapping) []syntax.Mapping {
	for shortest := 2; len(mappings) > maxMappings; shortest += shortest / 2 {
		mappings = slices.DeleteFunc(mappings, func(m syntax.Mapping) bool { return m.Output.End-m.Output.Start < shortest })
	}
	return mappings
}

func translateRequest(_ context.Context, snap *snapshot, params *translateParams) (any, error) {
	snap.server.translating.Add(1)
	defer snap.server.translating.Add(-1)
	out, err := snap.translate(snap.target(params.Target), "")
	if err != nil {
		return nil, err
	}
	out.Mappings = coarsened(out.Mappings)
	result := &translateResult{
		Target:     out.target,
		Targets:    snap.menu(),
		LanguageID: out.languageID(),
		Version:    snap.editorVersion(),
		Text:       wellFormed(out.Text),
		Mappings:   []mapping{},
		Imported:   []importedMappings{},
	}
	lines := source.NewLines(out.Text)
	byFile := map[string][]syntax.Mapping{}
	for _, m := range out.Mappings {
		file := origin.At(out.Sources, m.Source.Start)
		m.Source = syntax.Span{Start: m.Source.Start - file.Offset, End: m.Source.End - file.Offset}
		byFile[file.Name] = append(byFile[file.Name], m)
	}
	for i, module := range withImports(snap.result(), map[string]bool{}) {
		if len(byFile[module.Name]) == 0 {
			continue
		}
		file := snap.in(module)
		mappings := converted(byFile[module.Name], func(m syntax.Mapping) mapping {
			return mapping{file.rangeOf(m.Source), snap.client.rangeOf(lines, m.Output)}
		})
		if i == 0 {
			result.Mappings = mappings
		} else {
			result.Imported = append(result.Imported, importedMappings{file.uri, mappings})
		}
	}
	return result, nil
}

func translateCommand(ctx context.Context, call invocation) (any, error) {
	out, err := call.translate(call.target(call.argument), "")
	if err != nil {
		return nil, err
	}
	label, extension := call.ending(out.target)
	return call.showBeside(ctx, label+extension, out.Text)
}

type translation struct {
	*translate.Output
	target translate.Target
}

func (t translation) languageID() string {
	if slices.Contains(languageTargets, t.target) {
		return string(t.target)
	}
	return t.Calculus.String()
}

// ending returns what follows a source's stem in the name of its translation, such as ".core" and ".lch".
// Go and Erlang need no label, and an Erlang module's name would have to include it.
func (snap *snapshot) ending(target translate.Target) (label, extension string) {
	extension = "." + target.Extension(snap.result().File.Calculus)
	if slices.Contains(languageTargets, target) {
		return "", extension
	}
	return "." + string(target), extension
}

// translate returns the text for a file at path, or for a temporary one if that is "".
func (snap *snapshot) translate(target translate.Target, path string) (translation, error) {
	r, err := snap.withoutErrors("translated")
	if err != nil {
		return translation{}, err
	}
	if path == "" {
		label, extension := snap.ending(target)
		path = stem(snap.uri) + label + extension
	}
	out, err := translate.File(r, target, translate.WithContext(snap.ctx), translate.SavedAt(path))
	if err != nil {
		return translation{}, snap.refusal("translated", err)
	}
	return translation{out, target}, nil
}

// withoutErrors returns the checked file, or says why it cannot be "translated", "run" and so on.
func (snap *snapshot) withoutErrors(done string) (*check.Result, error) {
	r := snap.result()
	errs := slices.DeleteFunc(slices.Clone(r.Diagnostics), func(d syntax.Diagnostic) bool { return d.Warning })
	if len(errs) == 0 {
		return r, nil
	}
	what := "an error"
	if len(errs) > 1 {
		what = fmt.Sprintf("%d errors, the first", len(errs))
	}
	return nil, snap.refusal(done, fmt.Errorf("it has %s on line %d", what, snap.position(errs[0].Start).Line+1))
}

func (snap *snapshot) refusal(done string, reason error) error {
	return fmt.Errorf("%s cannot be %s: %w", snap.name(), done, reason)
}

func (snap *snapshot) name() string { return wellFormed(baseName(snap.uri)) }
