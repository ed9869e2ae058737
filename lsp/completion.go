package lsp

import (
	"context"
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/lsp/internal/ide"
)

var completionKinds = map[ide.Kind]protocol.CompletionItemKind{
	ide.Function:     protocol.CompletionItemKindFunction,
	ide.Constant:     protocol.CompletionItemKindConstant,
	ide.Variable:     protocol.CompletionItemKindVariable,
	ide.Constructor:  protocol.CompletionItemKindEnumMember,
	ide.DataType:     protocol.CompletionItemKindEnum,
	ide.TypeAlias:    protocol.CompletionItemKindInterface,
	ide.Field:        protocol.CompletionItemKindField,
	ide.TypeVariable: protocol.CompletionItemKindTypeParameter,
	ide.Module:       protocol.CompletionItemKindModule,
	ide.Folder:       protocol.CompletionItemKindFolder,
	ide.Keyword:      protocol.CompletionItemKindKeyword,
}

func completion(ctx context.Context, snap *snapshot, params *protocol.CompletionParams) (any, error) {
	list := &protocol.CompletionList{Items: []protocol.CompletionItem{}}
	offset := snap.offset(params.Position)
	unasked := params.Context.TriggerKind == protocol.CompletionTriggerKindTriggerCharacter
	if unasked && !ide.InvitesCompletion(snap.result().File, offset) {
		return list, nil
	}
	found := ide.Complete(ctx, neighbours{snap}, snap.result(), offset)
	word := snap.rangeOf(found.Word)
	typed := protocol.Range{Start: word.Start, End: snap.position(offset)}
	rest := snap.lines.Text()[min(offset, found.Word.End):found.Word.End]
	replaces := word != typed && snap.client.supports("textDocument", "completion", "completionItem", "insertReplaceSupport")
	snippets := snap.client.supports("textDocument", "completion", "completionItem", "snippetSupport")
	allKinds := snap.client.supports("textDocument", "completion", "completionItemKind", "valueSet")
	list.IsIncomplete = found.Incomplete
	for i, choice := range found.Items {
		edit := &protocol.TextEdit{Range: typed, NewText: choice.Label}
		item := protocol.CompletionItem{
			Label:         choice.Label,
			Kind:          completionKinds[choice.Kind],
			Documentation: snap.documentation(choice.Doc, "completion", "completionItem", "documentationFormat"),
			SortText:      protocol.NewOptional(fmt.Sprintf("%04d", i)),
			TextEdit:      edit,
		}
		if choice.Detail != "" {
			item.Detail.Set(choice.Detail)
		}
		if choice.Import != nil {
			item.AdditionalTextEdits = []protocol.TextEdit{snap.textEdit(*choice.Import)}
		}
		if !allKinds && item.Kind > protocol.CompletionItemKindReference { // the last kind of the first protocol
			item.Kind = protocol.CompletionItemKindValue
		}
		if snippets && choice.Snippet != "" {
			edit.NewText = choice.Snippet
			item.InsertTextFormat = protocol.InsertTextFormatSnippet
		}
		if replaces {
			item.TextEdit = &protocol.InsertReplaceEdit{NewText: edit.NewText, Insert: typed, Replace: word}
		} else if strings.HasSuffix(choice.Label, rest) { // or its end would stand twice
			edit.Range = word
		}
		list.Items = append(list.Items, item)
	}
	return list, nil
}
