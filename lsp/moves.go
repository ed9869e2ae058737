package lsp

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// moves give the new place of each file or folder that is about to be renamed.
type moves map[string]string

func (m moves) after(path string) string {
	for from := path; from != filepath.Dir(from); from = filepath.Dir(from) {
		if to, moved := m[from]; moved {
			return to + path[len(from):]
		}
	}
	return path
}

func declareFileOperations(offered *protocol.WorkspaceOptions) {
	filter := func(glob string, kind protocol.FileOperationPatternKind) protocol.FileOperationFilter {
		return protocol.FileOperationFilter{Scheme: new("file"), Pattern: protocol.FileOperationPattern{Glob: glob, Matches: kind}}
	}
	sources := protocol.FileOperationRegistrationOptions{Filters: []protocol.FileOperationFilter{
		filter(sourcesGlob, protocol.FileOperationPatternKindFile),
		filter("**", protocol.FileOperationPatternKindFolder),
	}}
	// After an undo a client cannot tell whether what has gone was a file or a folder, and complains if it is asked.
	anything := protocol.FileOperationRegistrationOptions{Filters: []protocol.FileOperationFilter{filter("**", "")}}
	offered.FileOperations = &protocol.FileOperationOptions{
		WillRename: sources,
		DidRename:  anything,
		DidCreate:  anything,
		DidDelete:  anything,
	}
}

func routeWillRename(s *server, raw []byte) (answer, error) {
	var params struct {
		Files []struct{ OldURI, NewURI string }
	}
	err := json.Unmarshal(raw, &params)
	s.mu.Lock()
	o := s.freshOverlay().exhaustive()
	s.mu.Unlock()
	return func(ctx context.Context) (any, error) {
		place := func(path string) string { // it is a link that moves, and not its target
			return filepath.Join(o.follow(filepath.Dir(filepath.Clean(path))).path, filepath.Base(path))
		}
		planned := moves{}
		for _, file := range params.Files {
			from, isFile := pathOf(file.OldURI)
			if to, staysFile := pathOf(file.NewURI); isFile && staysFile {
				planned[place(from)] = place(to)
			}
		}
		return s.mendImports(ctx, o, planned), nil
	}, err
}

// mendImports returns the edit after which imports lead to the same files, or nil if none is needed.
func (s *server) mendImports(ctx context.Context, o *overlay, planned moves) any {
	changes := map[uri.URI][]protocol.TextEdit{}
	versioned := []any{}
	var beyondRepair []string
	imports := s.imports(ctx, o)
	for _, name := range slices.Sorted(maps.Keys(imports)) {
		cancel.Check(ctx)
		if !slices.ContainsFunc(imports[name], func(path string) bool { return planned.newPath(o, name, path) != path }) {
			continue
		}
		text, open := o.named()[name]
		version := &text.version
		if !open {
			read, _ := readSource(name) // what cannot be read has no imports
			text = openText{uri: o.uriOf(name), lines: source.NewLines(read)}
			version = nil
		}
		for _, n := range importsIn(text.lines.Text()) {
			path := planned.newPath(o, name, n.Path.Name)
			if path == n.Path.Name {
				continue
			}
			if edit, ok := redirect(n, path); ok {
				replaced := s.client.rangeOf(text.lines, edit.Span)
				changes[text.uri] = append(changes[text.uri], protocol.TextEdit{Range: replaced, NewText: edit.Text})
			} else {
				beyondRepair = append(beyondRepair, fmt.Sprintf("`import %s` in %s", n.Path.Name, baseName(text.uri)))
			}
		}
		if edits := changes[text.uri]; edits != nil {
			document := map[string]any{"uri": text.uri, "version": version}
			versioned = append(versioned, map[string]any{"textDocument": document, "edits": edits})
		}
	}
	if len(beyondRepair) > 0 {
		s.show(protocol.MessageTypeWarning, fmt.Sprintf("No import can spell the new path, so %s is left as it is. "+
			"The parts of a path are names, the first is not std, and both files have one extension.", beyondRepair[0]))
	}
	switch {
	case len(changes) == 0:
		return nil
	case s.client.supports("workspace", "workspaceEdit", "documentChanges"):
		return map[string]any{"documentChanges": versioned}
	}
	return map[string]any{"changes": changes}
}

// newPath returns what an import must say after the moves, or "" if nothing will do.
// One that leads nowhere stays, since the move may be meant to mend it.
func (m moves) newPath(o *overlay, importer, path string) string {
	target := targetOf(importer, path)
	name, err := o.canonical(target)
	if isStdPath(path) || err != nil {
		return path
	}
	if m.after(target) == target && m.after(name) != name {
		target = name
	}
	importer = m.after(importer)
	target = m.after(target)
	if targetOf(importer, path) == target {
		return path
	}
	relative, err := filepath.Rel(filepath.Dir(importer), target)
	path, sameExtension := strings.CutSuffix(filepath.ToSlash(relative), filepath.Ext(importer))
	if err != nil || !sameExtension || isStdPath(path) {
		return ""
	}
	return path
}

// redirect changes the path of an import and keeps its prefix, since another might be hidden or taken where it is used.
func redirect(n *syntax.Import, to string) (syntax.Edit, bool) {
	edit := syntax.Edit{Span: n.Path.Span, Text: to}
	isPrefix := path.Base(to) == n.Prefix()
	switch {
	case n.As == nil && !isPrefix && canImport("any", n.Prefix()):
		edit.Text += " as " + n.Prefix()
	case n.As != nil && isPrefix && n.As.Start == n.Path.End+len(" as "):
		edit.End = n.As.End
	}
	return edit, canImport(to, "any")
}

// canImport reports whether an import may have this path and this prefix.
func canImport(path, prefix string) bool {
	f := syntax.Parse("import "+path+" as "+prefix, syntax.Channels)
	return len(f.Errors()) == 0 && len(f.Imports()) == 1 && f.Imports()[0].Path.Name == path
}
