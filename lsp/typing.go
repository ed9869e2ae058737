package lsp

import (
	"context"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/lsp/internal/indent"
)

// maxTabSize bounds what a client can make us allocate for one level of indentation.
const maxTabSize = 16

// onTypeFormatting reads only the text, so its answer never waits for a check.
func onTypeFormatting(_ context.Context, snap *snapshot, params *protocol.DocumentOnTypeFormattingParams) (any, error) {
	step := "\t"
	if params.Options.InsertSpaces {
		step = strings.Repeat(" ", int(min(params.Options.TabSize, maxTabSize)))
	}
	edits := indent.AfterTyping(snap.lines.Text(), snap.offset(params.Position), params.Ch, step)
	return converted(edits, snap.textEdit), nil
}
