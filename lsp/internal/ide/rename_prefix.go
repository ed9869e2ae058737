package ide

import (
	"context"
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// prefixSpan returns the word of an import that gives its prefix.
func prefixSpan(line *syntax.Import) syntax.Span {
	if line.As != nil {
		return line.As.Span
	}
	return span(max(line.Path.End-len(line.Prefix()), line.Path.Start), line.Path.End)
}

// prefixReferences returns the word that gives an import its prefix, and then each use of that.
func prefixReferences(ctx context.Context, r *check.Result, line *syntax.Import) []Reference {
	prefix := line.Prefix()
	found := []Reference{{Location{Span: prefixSpan(line)}, true}}
	if importAs(r.File, prefix) != line {
		return found
	}
	for _, use := range namesWhere(ctx, r, func(name string) bool { return prefixOf(name) == prefix }) {
		found = append(found, Reference{Location: Location{Span: span(use.Start, use.Start+len(prefix))}})
	}
	return found
}

// renamePrefix gives an import another prefix, by writing, changing or dropping its "as".
func renamePrefix(ctx context.Context, r *check.Result, line *syntax.Import, name string) ([]FileEdits, error) {
	old := line.Prefix()
	if err := checkSpelling("x", name); err != nil {
		return nil, err
	}
	if existing := importAs(r.File, name); existing != nil && existing != line {
		return nil, fmt.Errorf("cannot rename `%s` to `%s`: the import on line %d has that prefix", old, name, lineAt(r, existing.Start))
	}
	var edits []syntax.Edit
	isDefault := name == lastSegment(line.Path.Name)
	switch {
	case line.As == nil && !isDefault:
		edits = append(edits, syntax.Edit{Span: point(line.Path.End), Text: " as " + name})
	case line.As != nil && isDefault && !strings.Contains(r.File.Text[line.Path.End:line.As.Start], "//"):
		edits = append(edits, syntax.Edit{Span: span(line.Path.End, line.As.End)})
	case line.As != nil:
		edits = append(edits, syntax.Edit{Span: line.As.Span, Text: name})
	}
	for _, use := range prefixReferences(ctx, r, line)[1:] {
		edits = append(edits, syntax.Edit{Span: use.Span, Text: name})
	}
	t := newTrial(ctx, r, edits)
	if err := t.keepsMeanings(ctx, func(word string) bool { return prefixOf(word) == old }, name); err != nil {
		return nil, fmt.Errorf("cannot rename `%s` to `%s`: %w", old, name, err)
	}
	return []FileEdits{{Edits: t.edits}}, nil
}
