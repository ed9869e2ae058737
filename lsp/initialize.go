package lsp

import (
	"encoding/json"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/internal/version"
	"github.com/metaphor/metaphor/syntax/source"
)

// extensionsVersion counts the revisions of our own requests, so that a plugin can tell an old binary.
const extensionsVersion = 1

func (s *server) initialize(raw []byte) (any, error) {
	if s.client != nil {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "initialize may be sent only once")
	}
	var params map[string]any
	_ = json.Unmarshal(raw, &params) // a number out of range loses only itself
	if params == nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "initialize: the parameters must be an object")
	}
	if options, err := json.Marshal(params["initializationOptions"]); err == nil {
		if err := s.configure(options); err != nil {
			s.log.Printf("initialize: %v", err)
		}
	}
	s.client = &client{params: params, unit: source.UTF16}
	s.workspace.begin(params)
	encoding := protocol.PositionEncodingKindUTF16
	if s.client.lists("utf-8", "general", "positionEncodings") {
		s.client.unit = source.UTF8
		encoding = protocol.PositionEncodingKindUTF8
	}

	capabilities := protocol.ServerCapabilities{
		PositionEncoding: encoding,
		TextDocumentSync: &protocol.TextDocumentSyncOptions{
			OpenClose: new(true),
			Change:    new(protocol.TextDocumentSyncKindIncremental),
			Save:      protocol.Boolean(true),
		},
		CodeActionProvider:     protocol.Boolean(true),
		CodeLensProvider:       &protocol.CodeLensOptions{},
		ExecuteCommandProvider: protocol.ExecuteCommandOptions{Commands: commandNames()},
		Experimental:           anyOf(map[string]any{"metaphor": map[string]int{"protocol": extensionsVersion}}),
	}
	if s.client.takesActionLiterals() {
		capabilities.CodeActionProvider = &protocol.CodeActionOptions{CodeActionKinds: actionKinds}
	}
	// Clients pull only for the documents on show, and keep what they pulled beside what is pushed.
	// So pushing alone keeps every document right, and pulling is for those that take nothing else.
	if s.client.onlyPulls() {
		capabilities.DiagnosticProvider = &protocol.DiagnosticOptions{Identifier: new("metaphor"), InterFileDependencies: true}
	}
	declareFeatures(s.client, &capabilities)
	declareFileOperations(capabilities.Workspace)
	return &protocol.InitializeResult{
		Capabilities: capabilities,
		ServerInfo:   protocol.ServerInfo{Name: "metaphor", Version: protocol.NewOptional(version.String())},
	}, nil
}
