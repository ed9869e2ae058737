package lsp

import (
	"context"
	"maps"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/lsp/internal/ide"
	"github.com/metaphor/metaphor/syntax"
)

// Only standard names appear, so every theme has a colour for each. As macros, the
// communication primitives differ from other keywords.
var (
	semanticTypes = map[ide.Kind]string{
		ide.Function: "function", ide.Constant: "variable", ide.Variable: "variable", ide.Parameter: "parameter",
		ide.Constructor: "enumMember", ide.DataType: "type", ide.TypeAlias: "type", ide.TypeVariable: "typeParameter",
		ide.Communication: "macro", ide.Keyword: "keyword", ide.Operator: "operator",
		ide.Number: "number", ide.Text: "string", ide.Comment: "comment", ide.Module: "namespace", ide.Field: "property",
	}
	semanticLegend = protocol.SemanticTokensLegend{
		TokenTypes:     slices.Compact(slices.Sorted(maps.Values(semanticTypes))),
		TokenModifiers: []string{"declaration", "readonly", "defaultLibrary", "async"},
	}
)

// modifiersOf returns a bit for each of the legend's modifiers.
func modifiersOf(t ide.SemanticToken) (bits uint32) {
	for i, applies := range [...]bool{t.Declares, t.Kind == ide.Constant, t.Builtin, t.Communicates} {
		if applies {
			bits |= 1 << i
		}
	}
	return bits
}

func allSemanticTokens(_ context.Context, snap *snapshot, _ *protocol.SemanticTokensParams) (any, error) {
	return snap.semanticTokens(syntax.Span{End: len(snap.lines.Text())}), nil
}

func semanticTokensInRange(_ context.Context, snap *snapshot, params *protocol.SemanticTokensRangeParams) (any, error) {
	return snap.semanticTokens(snap.span(params.Range)), nil
}

func (snap *snapshot) semanticTokens(within syntax.Span) *protocol.SemanticTokens {
	typeIndexes, modifiers := snap.client.semanticVocabulary()
	data := []uint32{}
	var last protocol.Position
	ide.SemanticTokens(snap.ctx, snap.result(), within, func(t ide.SemanticToken) {
		index, known := typeIndexes[t.Kind]
		if !known {
			return
		}
		r := snap.rangeOf(t.Span)
		if r.Start.Line != last.Line {
			last.Character = 0
		}
		data = append(data, r.Start.Line-last.Line, r.Start.Character-last.Character,
			r.End.Character-r.Start.Character, index, modifiersOf(t)&modifiers)
		last = r.Start
	})
	return &protocol.SemanticTokens{Data: data}
}

// semanticVocabulary returns the part of the legend that the client wants.
func (c *client) semanticVocabulary() (typeIndexes map[ide.Kind]uint32, modifiers uint32) {
	knows := func(list, name string) bool {
		listed, _ := c.capability("textDocument", "semanticTokens", list).([]any)
		return len(listed) == 0 || slices.Contains(listed, any(name))
	}
	typeIndexes = map[ide.Kind]uint32{}
	for kind, name := range semanticTypes {
		if knows("tokenTypes", name) {
			typeIndexes[kind] = uint32(slices.Index(semanticLegend.TokenTypes, name))
		}
	}
	if c.supports("textDocument", "semanticTokens", "augmentsSyntaxTokens") {
		delete(typeIndexes, ide.Text) // one colour would paint over the escapes
	}
	for i, name := range semanticLegend.TokenModifiers {
		if knows("tokenModifiers", name) {
			modifiers |= 1 << i
		}
	}
	return typeIndexes, modifiers
}
