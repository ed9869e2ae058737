package lsp

import (
	"context"

	"go.lsp.dev/protocol"
)

// featureRoutes holds the requests for language features.
var featureRoutes = map[string]route{}

// featureNotifications run in order on the reader, so they must be quick.
var featureNotifications = map[string]func(s *server, params []byte) error{}

func declareFeatures(*client, *protocol.ServerCapabilities) {}

// featureActions returns the code actions that edit the source. Each has a Kind.
func featureActions(context.Context, *snapshot, *protocol.CodeActionParams) []protocol.CodeAction {
	return nil
}
