package lsp

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/lsp/internal/ide"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

func signatureHelp(_ context.Context, snap *snapshot, params *protocol.SignatureHelpParams) (any, error) {
	s, ok := ide.SignatureAt(snap.result(), snap.offset(params.Position))
	if !ok {
		return nil, nil
	}
	information := protocol.SignatureInformation{
		Label:         s.Label,
		Documentation: snap.documentation(s.Doc, "signatureHelp", "signatureInformation", "documentationFormat"),
		Parameters:    snap.client.parameters(s),
	}
	return &protocol.SignatureHelp{
		Signatures:      []protocol.SignatureInformation{information},
		ActiveSignature: new(uint32(0)),
		ActiveParameter: protocol.NewNullable(uint32(s.Active)),
	}, nil
}

// parameters marks each one in the label. Whatever encoding was agreed, editors count offsets into a label
// in different units, so beyond ASCII they get text to look for. If that would lead them to an
// earlier place, they get the UTF-16 offsets of the specification.
func (c *client) parameters(s ide.Signature) []protocol.ParameterInformation {
	ascii := utf8.RuneCountInString(s.Label) == len(s.Label)
	misleading := !c.seeksLabelsInTurn() && slices.ContainsFunc(s.Parameters, func(p syntax.Span) bool {
		return strings.Index(s.Label, s.Label[p.Start:p.End]) < p.Start
	})
	offsets := (ascii || misleading) &&
		c.supports("textDocument", "signatureHelp", "signatureInformation", "parameterInformation", "labelOffsetSupport")
	label := source.NewLines(s.Label)
	return converted(s.Parameters, func(p syntax.Span) protocol.ParameterInformation {
		if !offsets {
			return protocol.ParameterInformation{Label: protocol.String(s.Label[p.Start:p.End])}
		}
		_, start := label.Position(p.Start, source.UTF16)
		_, end := label.Position(p.End, source.UTF16)
		return protocol.ParameterInformation{Label: protocol.ParameterInformationLabelTuple{uint32(start), uint32(end)}}
	})
}
