package lsp

import (
	"context"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/lsp/internal/ide"
)

func hover(_ context.Context, snap *snapshot, params *protocol.HoverParams) (any, error) {
	m, span := ide.Hover(snap.result(), snap.offset(params.Position))
	if m == nil {
		return nil, nil
	}
	return &protocol.Hover{Contents: snap.markup(m, "hover", "contentFormat"), Range: new(snap.rangeOf(span))}, nil
}

// markup uses the first format that the client lists at a path under "textDocument", or plain text.
func (snap *snapshot) markup(m ide.Markup, formats ...string) *protocol.MarkupContent {
	listed, _ := snap.client.capability(append([]string{"textDocument"}, formats...)...).([]any)
	if len(listed) > 0 && listed[0] == string(protocol.MarkupKindMarkdown) {
		return &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: m.Markdown(snap.history.calculus)}
	}
	return &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: m.Plain()}
}

// documentation is like markup, for the fields that a bare string also fits.
func (snap *snapshot) documentation(m ide.Markup, formats ...string) protocol.InlayHintTooltip {
	if m == nil {
		return nil
	}
	content := snap.markup(m, formats...)
	if content.Kind == protocol.MarkupKindPlainText {
		return protocol.String(content.Value)
	}
	return content
}

// inlayHints leaves a translation bare: its types are long, and nobody is writing it.
func inlayHints(ctx context.Context, snap *snapshot, params *protocol.InlayHintParams) (any, error) {
	if snap.isView() || snap.isScratch() {
		return []protocol.InlayHint{}, nil
	}
	hints := ide.TriedHints(ctx, snap.result(), ide.Hints(ctx, snap.result(), snap.span(params.Range)))
	return converted(hints, func(h ide.Hint) protocol.InlayHint {
		at := snap.position(h.Offset)
		label := protocol.String(strings.TrimSpace(h.Short))
		hint := protocol.InlayHint{Position: at, Kind: protocol.InlayHintKindType, Label: label}
		if h.Short != h.Label {
			hint.Tooltip = protocol.String(strings.TrimLeft(h.Label, ": "))
		}
		if h.Mailbox {
			hint.PaddingLeft = new(true)
		}
		if h.Exact {
			hint.TextEdits = []protocol.TextEdit{{Range: protocol.Range{Start: at, End: at}, NewText: h.Label}}
		}
		return hint
	}), nil
}
