package lsp

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// A scratchFolder holds the files that show results in a client with no plugin.
// It is private to the user, and made only when needed.
type scratchFolder struct {
	mu      sync.Mutex
	root    string
	removed bool
	folders map[uri.URI]string // one to a document, as two may have the same name
}

// write returns the path of a file named after a document, with this ending and text.
func (f *scratchFolder) write(document uri.URI, ending, text string) (path string, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.removed {
		return "", errors.New("the server is stopping")
	}
	if _, missing := os.Stat(f.root); missing != nil { // at first, or after a clean-up of old files
		if f.root, err = os.MkdirTemp("", "metaphor-"); err != nil {
			return "", err
		}
		f.folders = map[uri.URI]string{}
	}
	if f.folders[document] == "" {
		f.folders[document] = filepath.Join(f.root, strconv.Itoa(len(f.folders)+1))
	}
	if err := os.MkdirAll(f.folders[document], 0o700); err != nil {
		return "", err
	}
	path, draft := filepath.Join(f.folders[document], stem(document)+ending), filepath.Join(f.root, "draft")
	if old, err := os.ReadFile(path); err == nil && string(old) == text {
		return path, nil
	}
	if err := os.WriteFile(draft, []byte(text), 0o600); err != nil {
		return "", err
	}
	return path, os.Rename(draft, path)
}

func (f *scratchFolder) remove() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.removed = true
	return os.RemoveAll(f.root)
}

// stem returns a document's name without its extension, fit to begin a file name on any system.
func stem(document uri.URI) string {
	name := baseName(document)
	letters := []rune(strings.TrimSuffix(name, filepath.Ext(name)))
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, string(letters[:min(len(letters), 50)]))
	if name == "" {
		return "untitled"
	}
	return name
}

// showBeside puts text in a scratch file, and has the client open it without leaving the source.
// It returns the file's URI.
func (snap *snapshot) showBeside(ctx context.Context, ending, text string) (any, error) {
	path, err := snap.server.scratch.write(snap.uri, ending, text)
	if err != nil {
		return nil, fmt.Errorf("cannot write a temporary file: %w", err)
	}
	snap.open(ctx, path)
	return uri.File(path), nil
}

func (snap *snapshot) open(ctx context.Context, path string) {
	var shown protocol.ShowDocumentResult
	if snap.client.supports("window", "showDocument", "support") {
		// Neovim splits only on an explicit false.
		params := &protocol.ShowDocumentParams{URI: uri.File(path), TakeFocus: new(false)}
		if filepath.Ext(path) == ".svg" {
			params.External = new(true)
		}
		if _, err := snap.server.conn.Call(ctx, "window/showDocument", params, &shown); err != nil {
			snap.server.log.Printf("window/showDocument: %v", err)
		}
	}
	if !shown.Success {
		snap.server.show(protocol.MessageTypeInfo, "Written to "+path)
	}
}
