package lsp

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// A document is an open file, or a closed one that has diagnostics, or whose diagnostics are still to be cleared.
// The server's lock guards its fields.
type document struct {
	uri        uri.URI               // as the client spells it
	current    *snapshot             // nil once closed
	onDisk     []protocol.Diagnostic // what to publish while it is closed
	stale      bool                  // what was last published is out of date
	pulled     bool                  // the client asks for its errors itself
	publishing bool                  // a goroutine is publishing, and will look at stale again
	stopSearch func()                // ends the background search of current
}

type documentParams struct {
	TextDocument struct {
		URI, LanguageID, Text string
		Version               int32
	}
	ContentChanges []struct {
		Range *struct{ Start, End struct{ Line, Character int } }
		Text  *string
	}
}

func (s *server) didOpen(params documentParams) error {
	item := params.TextDocument
	if item.URI == "" {
		return errors.New("the document has no URI")
	}
	calculus, known := calculusOf(item.URI, item.LanguageID)
	if !known && strings.HasPrefix(item.URI, viewScheme) {
		return nil // a translation to Go or Erlang
	}
	if !known {
		s.background("didOpen", func() {
			s.showError(fmt.Sprintf("Cannot tell whether %s is λch or λact. "+
				"Name it with .lch or .lact, or set its language to lch or lact.", item.URI))
		})
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	key := documentKey(item.URI)
	if s.documents[key] == nil {
		s.documents[key] = &document{}
	}
	doc := s.documents[key]
	doc.uri = uri.URI(item.URI)
	doc.pulled = false
	doc.onDisk = nil
	snap := s.newSnapshot(item.URI, item.Text, calculus)
	snap.version = item.Version
	s.edit(s.freshOverlay(), key, snap)
	return nil
}

func calculusOf(spelled, languageID string) (syntax.Calculus, bool) {
	if calculus, ok := source.CalculusOf(baseName(uri.URI(spelled))); ok {
		return calculus, true
	}
	return source.CalculusOf("untitled." + languageID)
}

func (s *server) didChange(params documentParams) error {
	old := s.opened(params.TextDocument.URI)
	if old == nil {
		return errNotOpen(params.TextDocument.URI)
	}
	if old.isStd() {
		return errors.New("the standard library cannot be edited")
	}
	lines := old.lines
	for _, change := range params.ContentChanges {
		switch r := change.Range; {
		case change.Text == nil:
			return errors.New("a change has no text")
		case r == nil:
			lines = source.NewLines(*change.Text)
		default:
			start := lines.Offset(r.Start.Line, r.Start.Character, s.client.unit)
			end := lines.Offset(r.End.Line, r.End.Character, s.client.unit)
			lines = lines.Replace(min(start, end), max(start, end), *change.Text)
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.edit(s.overlay, documentKey(params.TextDocument.URI), old.edited(lines, params.TextDocument.Version))
	return nil
}

func (s *server) didClose(params documentParams) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	key := documentKey(params.TextDocument.URI)
	if doc := s.documents[key]; doc == nil || doc.current == nil {
		return errNotOpen(params.TextDocument.URI)
	}
	s.edit(s.freshOverlay(), key, nil)
	return nil
}

// edit gives a document its next version, or nil to close it, on top of an overlay. It needs the lock.
func (s *server) edit(o *overlay, key string, next *snapshot) {
	if next != nil && next.isView() { // nothing imports it
		next.overlay = s.overlay
		s.replace(s.documents[key], next)
		return
	}
	o = o.with(key, next)
	if next != nil {
		next.overlay = o
	}
	s.replace(s.documents[key], next)
	s.setOverlay(o, next)
}

// replace makes a version the document's current one, to be published and searched. It needs the lock.
func (s *server) replace(doc *document, next *snapshot) {
	doc.current = next
	s.scheduleSearch(doc)
	s.republish(doc)
}

func errNotOpen(uri string) error { return fmt.Errorf("the document %q is not open", uri) }

// opened returns a document's latest version, or nil if it is not open.
func (s *server) opened(spelled string) *snapshot {
	s.mu.Lock()
	defer s.mu.Unlock()
	if doc := s.documents[documentKey(spelled)]; doc != nil && doc.current != nil {
		return doc.current.seenFrom(s.overlay)
	}
	return nil
}

func (s *server) snapshots() (open []*snapshot) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, doc := range s.documents {
		if doc.current != nil && !doc.current.isView() {
			open = append(open, doc.current.seenFrom(s.overlay))
		}
	}
	slices.SortFunc(open, func(a, b *snapshot) int { return cmp.Compare(a.uri, b.uri) })
	return open
}
