package lsp

import "go.lsp.dev/protocol"

func translateActions(*snapshot, *protocol.CodeActionParams) []protocol.CodeAction { return nil }
