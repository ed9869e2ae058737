package lsp

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/lsp/internal/ide"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// These are all among the kinds that every client knows.
var symbolKinds = map[ide.Kind]protocol.SymbolKind{
	ide.Function:      protocol.SymbolKindFunction,
	ide.Constant:      protocol.SymbolKindConstant,
	ide.Variable:      protocol.SymbolKindVariable,
	ide.Constructor:   protocol.SymbolKindConstructor,
	ide.DataType:      protocol.SymbolKindEnum,
	ide.TypeAlias:     protocol.SymbolKindInterface,
	ide.Configuration: protocol.SymbolKindModule,
}

func documentSymbols(ctx context.Context, snap *snapshot, _ *protocol.DocumentSymbolParams) (any, error) {
	if snap.client.supports("textDocument", "documentSymbol", "hierarchicalDocumentSymbolSupport") {
		return converted(ide.Outline(ctx, snap.result()), snap.documentSymbol), nil
	}
	return snap.client.flatSymbols(ctx, snap.uri, snap.lines, snap.result().File), nil
}

func (snap *snapshot) documentSymbol(s ide.Symbol) protocol.DocumentSymbol {
	return protocol.DocumentSymbol{
		Name: s.Name, Kind: symbolKinds[s.Kind], Detail: unlessEmpty(s.Detail),
		Range: snap.rangeOf(s.Whole), SelectionRange: snap.rangeOf(s.Head),
		Children: converted(s.Children, snap.documentSymbol),
	}
}

// flatSymbols shares no memory with the file, so that a cache of them does not keep it alive.
func (c *client) flatSymbols(ctx context.Context, at uri.URI, lines *source.Lines, f *syntax.File) []protocol.SymbolInformation {
	all := []protocol.SymbolInformation{}
	add := func(s ide.Symbol, container string) {
		all = append(all, protocol.SymbolInformation{
			BaseSymbolInformation: protocol.BaseSymbolInformation{
				Name: strings.Clone(s.Name), Kind: symbolKinds[s.Kind], ContainerName: unlessEmpty(strings.Clone(container)),
			},
			Location: protocol.Location{URI: at, Range: c.rangeOf(lines, s.Whole)},
		})
	}
	for _, s := range ide.Declarations(ctx, f) {
		cancel.Check(ctx)
		add(s, "")
		for _, child := range s.Children {
			add(child, s.Name)
		}
	}
	return all
}

func foldingRanges(ctx context.Context, snap *snapshot, _ *protocol.FoldingRangeParams) (any, error) {
	folds := ide.Folds(ctx, snap.result().File)
	linesOnly := snap.client.supports("textDocument", "foldingRange", "lineFoldingOnly")
	if linesOnly {
		folds = ide.WholeLines(folds, snap.lines.Text())
	}
	if limit, ok := snap.client.capability("textDocument", "foldingRange", "rangeLimit").(float64); ok {
		folds = ide.Outermost(folds, int(max(limit, 0)))
	}
	return converted(folds, func(fold ide.Fold) protocol.FoldingRange {
		r := snap.rangeOf(fold.Span)
		folding := protocol.FoldingRange{StartLine: r.Start.Line, EndLine: r.End.Line}
		if !linesOnly {
			folding.StartCharacter = &r.Start.Character
			folding.EndCharacter = &r.End.Character
		}
		if fold.Comment {
			folding.Kind = protocol.FoldingRangeKindComment
		}
		return folding
	}), nil
}

func selectionRanges(_ context.Context, snap *snapshot, params *protocol.SelectionRangeParams) (any, error) {
	return converted(params.Positions, func(p protocol.Position) (selection *protocol.SelectionRange) {
		for _, span := range slices.Backward(ide.Selections(snap.result().File, snap.offset(p))) {
			selection = &protocol.SelectionRange{Range: snap.rangeOf(span), Parent: selection}
		}
		return selection
	}), nil
}
