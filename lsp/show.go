package lsp

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/syntax"
)

// showBeside puts text in a scratch file, and has the client open it without leaving the source.
// It returns the file's URI.
func (snap *snapshot) showBeside(ctx context.Context, ending, text string) (any, error) {
	s := snap.server
	text = wellFormed(text)
	path, err := s.scratch.path(snap.uri, ending)
	if err == nil {
		s.replaceInEditor(ctx, path, text)
		if !holds(path, text) {
			err = s.scratch.write(path, text)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("cannot write a temporary file: %w", err)
	}
	s.open(ctx, path)
	return uri.File(path), nil
}

// replaceInEditor deals with the old text of a scratch file, since editors do not reread a file that
// they are asked to show again. Having the editor delete the file closes it with no unsaved changes.
// If it stays open, its text is edited.
func (s *server) replaceInEditor(ctx context.Context, path, text string) {
	if !s.client.supports("workspace", "applyEdit") {
		return
	}
	file := string(uri.File(path))
	_, missing := os.Stat(path)
	if missing == nil && !holds(path, text) && !isPicture(path) && s.client.showsDocuments() &&
		s.client.lists("delete", "workspace", "workspaceEdit", "resourceOperations") {
		s.applyEdit(ctx, "documentChanges", []map[string]any{{"kind": "delete", "uri": file}})
	}
	if view, closed := s.snapshot(file); closed == nil && view.lines.Text() != text {
		everything := view.rangeOf(syntax.Span{End: len(view.lines.Text())})
		s.applyEdit(ctx, "changes", map[string][]protocol.TextEdit{string(view.uri): {{Range: everything, NewText: text}}})
	}
}

func (s *server) applyEdit(ctx context.Context, form string, changes any) {
	params := map[string]any{"label": "Update Metaphor's temporary file", "edit": map[string]any{form: changes}}
	if _, err := s.conn.Call(ctx, "workspace/applyEdit", params, nil); err != nil {
		s.log.Printf("workspace/applyEdit: %v", err)
	}
}

func (s *server) open(ctx context.Context, path string) {
	var shown protocol.ShowDocumentResult
	if s.client.showsDocuments() {
		// Neovim splits only on an explicit false.
		params := &protocol.ShowDocumentParams{URI: uri.File(path), TakeFocus: new(false)}
		if isPicture(path) {
			params.External = new(true)
		}
		if _, err := s.conn.Call(ctx, "window/showDocument", params, &shown); err != nil {
			s.log.Printf("window/showDocument: %v", err)
		}
	}
	if !shown.Success {
		s.show(protocol.MessageTypeInfo, "Written to "+path)
	}
}

func (c *client) showsDocuments() bool { return c.supports("window", "showDocument", "support") }

func isPicture(path string) bool { return filepath.Ext(path) == ".svg" }
