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
	file := scratchFile{snap.uri, ending}
	path, err := s.scratch.path(file)
	if err == nil && !s.renewInEditor(ctx, path, text) {
		path, err = s.scratch.move(file)
	}
	if err == nil && !holds(path, text) {
		err = s.scratch.write(path, text)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot write a temporary file: %w", err)
	}
	s.open(ctx, path)
	return uri.File(path), nil
}

// renewInEditor reports whether showing path will show text, since editors do not reread a file that
// they have. Having the editor delete the file closes it with no unsaved changes.
// If it stays open, its text is edited.
func (s *server) renewInEditor(ctx context.Context, path, text string) bool {
	const label = "Update Metaphor's temporary file"
	c := s.client
	file := string(uri.File(path))
	_, missing := os.Stat(path)
	stale := missing == nil && !holds(path, text) && !isPicture(path) && c.showsDocuments()
	if stale && c.refreshesFiles() && c.lists("delete", "workspace", "workspaceEdit", "resourceOperations") {
		deletion := map[string]any{"kind": "delete", "uri": file}
		stale = !s.applyEdit(ctx, label, map[string]any{"documentChanges": []any{deletion}})
	}
	view := s.opened(file)
	if view == nil {
		return !stale
	}
	if view.lines.Text() == text {
		return true
	}
	edit := protocol.TextEdit{Range: view.rangeOf(syntax.Span{End: len(view.lines.Text())}), NewText: text}
	changes := map[string][]protocol.TextEdit{string(view.uri): {edit}}
	return c.refreshesFiles() && s.applyEdit(ctx, label, map[string]any{"changes": changes})
}

// applyEdit reports whether the client made the edit.
func (s *server) applyEdit(ctx context.Context, label string, edit any) bool {
	var result protocol.ApplyWorkspaceEditResult
	if _, err := s.conn.Call(ctx, "workspace/applyEdit", map[string]any{"label": label, "edit": edit}, &result); err != nil {
		s.log.Printf("workspace/applyEdit: %v", err)
	}
	return result.Applied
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

func isPicture(path string) bool { return filepath.Ext(path) == ".svg" }
