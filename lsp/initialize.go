package lsp

import (
	"encoding/json"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/internal/source"
	"github.com/metaphor/metaphor/internal/version"
)

// extensionsVersion counts the revisions of our own requests, so that a plugin can tell an old binary.
const extensionsVersion = 1

// A client is what the editor said of itself. It never changes after initialize.
type client struct {
	params *protocol.InitializeParams
	// capabilities is the same as params.Capabilities, in a form that can be asked by path.
	capabilities any
	unit         source.Unit
}

// capability returns the value at a path such as "window", "showDocument", "support", or nil.
func (c *client) capability(path ...string) any {
	value := c.capabilities
	for _, key := range path {
		object, _ := value.(map[string]any)
		value = object[key]
	}
	return value
}

// supports reports whether a capability is present and not false.
func (c *client) supports(path ...string) bool {
	value := c.capability(path...)
	return value != nil && value != false
}

// lists reports whether a capability is a list that holds item.
func (c *client) lists(item any, path ...string) bool {
	list, _ := c.capability(path...).([]any)
	return slices.Contains(list, item)
}

func (s *server) initialize(raw []byte) (any, error) {
	if s.client != nil {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "initialize may be sent only once")
	}
	var loose struct {
		Capabilities          any
		InitializationOptions json.RawMessage
	}
	if err := json.Unmarshal(raw, &loose); err != nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "initialize: %v", err)
	}
	params, err := decode[protocol.InitializeParams](raw)
	if err != nil { // Lua clients, for one, send [] for an empty object
		s.log.Printf("initialize: going on with what could be read: %v", err)
	}
	if err := s.configure(loose.InitializationOptions); err != nil {
		s.log.Printf("initialize: %v", err)
	}
	s.client = &client{params: params, capabilities: loose.Capabilities, unit: source.UTF16}
	encoding := protocol.PositionEncodingKindUTF16
	if s.client.lists("utf-8", "general", "positionEncodings") {
		s.client.unit, encoding = source.UTF8, protocol.PositionEncodingKindUTF8
	}

	capabilities := protocol.ServerCapabilities{
		PositionEncoding: encoding,
		TextDocumentSync: &protocol.TextDocumentSyncOptions{
			OpenClose: new(true),
			Change:    new(protocol.TextDocumentSyncKindIncremental),
		},
		CodeActionProvider:     protocol.Boolean(true),
		CodeLensProvider:       &protocol.CodeLensOptions{},
		ExecuteCommandProvider: protocol.ExecuteCommandOptions{Commands: commandNames()},
		Experimental:           anyOf(map[string]any{"metaphor": map[string]int{"protocol": extensionsVersion}}),
	}
	if s.client.supports("textDocument", "codeAction", "codeActionLiteralSupport") {
		capabilities.CodeActionProvider = &protocol.CodeActionOptions{CodeActionKinds: actionKinds}
	}
	if s.client.supports("textDocument", "diagnostic") {
		capabilities.DiagnosticProvider = &protocol.DiagnosticOptions{Identifier: new("metaphor")}
	}
	declareFeatures(s.client, &capabilities)
	return &protocol.InitializeResult{
		Capabilities: capabilities,
		ServerInfo:   protocol.ServerInfo{Name: "metaphor", Version: protocol.NewOptional(version.String())},
	}, nil
}
