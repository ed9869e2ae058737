package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/syntax"
)

type searchWarning struct{ syntax.Diagnostic }

func (s *server) scheduleSearch(*document) {}

func scheduleActions(*snapshot, *protocol.CodeActionParams) []protocol.CodeAction { return nil }
