package lsp

import (
	"context"
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/syntax"
)

// republish brings a document's published diagnostics up to date. It needs the lock.
// One goroutine at a time publishes for a URI, so nothing can follow the [] of a close.
func (s *server) republish(doc *document) {
	doc.stale = true
	if doc.publishing {
		return
	}
	doc.publishing = true
	s.background("diagnostics", func() {
		for s.publishLatest(doc) {
		}
	})
}

// publishLatest reports whether there may be more to publish.
func (s *server) publishLatest(doc *document) (again bool) {
	s.mu.Lock()
	snap := doc.current
	pulled := doc.pulled
	searching := s.settings.DeadlockWarnings
	again = doc.stale
	doc.publishing = again
	doc.stale = false
	params := protocol.PublishDiagnosticsParams{URI: doc.uri, Diagnostics: []protocol.Diagnostic{}}
	params.Diagnostics = append(params.Diagnostics, doc.onDisk...)
	if !again && snap == nil && doc.onDisk == nil {
		delete(s.documents, documentKey(string(doc.uri)))
	}
	s.mu.Unlock()
	if !again || snap != nil && snap.isView() {
		return again
	}

	defer s.recoverPanic("diagnostics", nil)
	if snap != nil {
		params.Version = protocol.NewOptional(snap.version)
		if !pulled {
			params.Diagnostics = snap.diagnostics()
		}
		// These arrive late, and few clients can be told to pull again, so they are always pushed.
		if warnings := snap.warnings.Load(); warnings != nil && searching {
			for _, warning := range *warnings {
				params.Diagnostics = append(params.Diagnostics, snap.diagnostic(warning.Diagnostic))
			}
		}
	}
	s.notify("textDocument/publishDiagnostics", &params)
	return again
}

// pullDiagnostics also ends the pushing of that document's errors, or the client would show each error twice.
func pullDiagnostics(_ context.Context, snap *snapshot, _ *protocol.DocumentDiagnosticParams) (any, error) {
	s := snap.server
	s.mu.Lock()
	doc := s.documents[documentKey(string(snap.uri))]
	if doc != nil && doc.current != nil && !doc.pulled && snap.client.supports("textDocument", "diagnostic") {
		doc.pulled = true
		s.republish(doc)
	}
	s.mu.Unlock()
	report := &protocol.FullDocumentDiagnosticReport{Kind: "full", Items: []protocol.Diagnostic{}}
	if !snap.isView() {
		report.Items = snap.diagnostics()
	}
	return report, nil
}

func (snap *snapshot) diagnostics() []protocol.Diagnostic {
	return converted(snap.result().Diagnostics, snap.diagnostic)
}

func (snap *snapshot) diagnostic(d syntax.Diagnostic) protocol.Diagnostic {
	converted := protocol.Diagnostic{
		Range:    snap.rangeOf(d.Span),
		Severity: protocol.DiagnosticSeverityError,
		Code:     protocol.String(d.Code),
		Source:   protocol.NewOptional("metaphor"),
	}
	if d.Warning {
		converted.Severity = protocol.DiagnosticSeverityWarning
	}
	unnecessary := strings.HasPrefix(d.Code, "unused") || strings.HasPrefix(d.Code, "unreachable")
	if unnecessary && snap.client.fadesUnnecessaryCode() {
		converted.Tags = protocol.NewDiagnosticTags(protocol.DiagnosticTagUnnecessary)
	}
	message := d.Message
	// A client that does not say whether it shows related places gets them in both ways.
	shown := snap.client.capability("textDocument", "publishDiagnostics", "relatedInformation")
	for _, related := range d.Related {
		place := snap.location(related.Span)
		if shown != false {
			converted.RelatedInformation = append(converted.RelatedInformation,
				protocol.DiagnosticRelatedInformation{Location: place, Message: wellFormed(related.Message)})
		}
		if shown != true {
			message += fmt.Sprintf("\nline %d: %s", place.Range.Start.Line+1, related.Message)
		}
	}
	if d.Help != "" {
		message += "\nhelp: " + d.Help
	}
	converted.Message = protocol.String(wellFormed(message))
	return converted
}
