package lsp

import (
	"context"
	"errors"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/lsp/internal/ide"
	"github.com/metaphor/metaphor/syntax"
)

var errReadOnly = errors.New("a translation cannot be edited; change its source, or save a copy")

func prepareRename(_ context.Context, snap *snapshot, params *protocol.PrepareRenameParams) (any, error) {
	if snap.isView() && !snap.isStd() {
		return nil, errReadOnly
	}
	name, err := ide.PrepareRename(snap.result(), snap.offset(params.Position))
	if err != nil {
		return nil, err
	}
	text := snap.lines.Text()[name.Start:name.End]
	return &protocol.PrepareRenamePlaceholder{Range: snap.rangeOf(name), Placeholder: text}, nil
}

func rename(ctx context.Context, snap *snapshot, params *protocol.RenameParams) (any, error) {
	if snap.isView() && !snap.isStd() {
		return nil, errReadOnly
	}
	edits, err := ide.Rename(ctx, neighbours{snap}, snap.result(), snap.offset(params.Position), params.NewName)
	if err != nil {
		return nil, err
	}
	return snap.editOfFiles(edits), nil
}

func formatting(ctx context.Context, snap *snapshot, _ *protocol.DocumentFormattingParams) (any, error) {
	return converted(ide.Format(ctx, snap.result().File), snap.textEdit), nil
}

func (snap *snapshot) textEdit(edit syntax.Edit) protocol.TextEdit {
	return protocol.TextEdit{Range: snap.rangeOf(edit.Span), NewText: edit.Text}
}

func (snap *snapshot) workspaceEdit(edits []syntax.Edit) *protocol.WorkspaceEdit {
	return snap.editOfFiles([]ide.FileEdits{{Edits: edits}})
}

// editOfFiles names each version if the client can check it, so that a late answer spoils nothing.
func (snap *snapshot) editOfFiles(all []ide.FileEdits) *protocol.WorkspaceEdit {
	if !snap.client.supports("workspace", "workspaceEdit", "documentChanges") {
		changes := map[uri.URI][]protocol.TextEdit{}
		for _, file := range all {
			target := snap.in(file.Module)
			changes[target.uri] = converted(file.Edits, target.textEdit)
		}
		return &protocol.WorkspaceEdit{Changes: changes}
	}
	edit := &protocol.WorkspaceEdit{DocumentChanges: []protocol.DocumentChange{}}
	for _, file := range all {
		edit.DocumentChanges = append(edit.DocumentChanges, snap.in(file.Module).versionedEdit(file.Edits))
	}
	return edit
}

func (snap *snapshot) versionedEdit(edits []syntax.Edit) *protocol.TextDocumentEdit {
	change := &protocol.TextDocumentEdit{}
	change.TextDocument.URI = snap.uri
	change.TextDocument.Version = snap.editorVersion()
	change.Edits = converted(edits, func(edit syntax.Edit) protocol.TextDocumentEditElement {
		return new(snap.textEdit(edit))
	})
	return change
}
