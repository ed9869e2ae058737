package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/lsp/internal/ide"
	"github.com/metaphor/metaphor/lsp/internal/indent"
)

var routes = map[string]route{
	"textDocument/diagnostic":           onDocument(pullDiagnostics),
	"textDocument/codeAction":           onDocument(codeActions),
	"textDocument/codeLens":             onDocument(codeLenses),
	"workspace/executeCommand":          routeCommand,
	"metaphor/targets":                  onDocument(targetsRequest),
	"metaphor/translate":                onDocument(translateRequest),
	"metaphor/execute":                  onDocument(executeRequest),
	"metaphor/tests":                    onDocument(testsRequest),
	"metaphor/step":                     onDocument(stepRequest),
	"metaphor/derive":                   onDocument(deriveRequest),
	"metaphor/diagram":                  onDocument(diagramRequest),
	"textDocument/hover":                onDocument(hover),
	"textDocument/completion":           onDocument(completion),
	"textDocument/signatureHelp":        onDocument(signatureHelp),
	"textDocument/inlayHint":            onDocument(inlayHints),
	"textDocument/definition":           links("definition", ide.Definition),
	"textDocument/typeDefinition":       links("typeDefinition", ide.TypeDefinition),
	"textDocument/implementation":       locations(ide.Counterparts),
	"metaphor/handlers":                 locations(ide.Handlers),
	"metaphor/senders":                  locations(ide.Senders),
	"textDocument/references":           onDocument(references),
	"textDocument/documentHighlight":    onDocument(highlights),
	"textDocument/prepareCallHierarchy": onDocument(prepareCallHierarchy),
	"callHierarchy/incomingCalls":       onDocument(incomingCalls),
	"callHierarchy/outgoingCalls":       onDocument(outgoingCalls),
	"textDocument/documentSymbol":       onDocument(documentSymbols),
	"workspace/symbol":                  routeWorkspaceSymbols,
	"textDocument/foldingRange":         onDocument(foldingRanges),
	"textDocument/selectionRange":       onDocument(selectionRanges),
	"textDocument/semanticTokens/full":  onDocument(allSemanticTokens),
	"textDocument/semanticTokens/range": onDocument(semanticTokensInRange),
	"textDocument/prepareRename":        onDocument(prepareRename),
	"textDocument/rename":               onDocument(rename),
	"textDocument/formatting":           onDocument(formatting),
	"textDocument/onTypeFormatting":     onDocument(onTypeFormatting),
	"codeAction/resolve":                routeResolveAction,
}

func declareFeatures(c *client, offered *protocol.ServerCapabilities) {
	const yes = protocol.Boolean(true)
	offered.HoverProvider = yes
	offered.CompletionProvider = &protocol.CompletionOptions{}
	if c.supports("textDocument", "completion", "contextSupport") { // or a space looks like a request for everything
		offered.CompletionProvider.TriggerCharacters = []string{" ", ".", "/"}
	}
	offered.SignatureHelpProvider = &protocol.SignatureHelpOptions{TriggerCharacters: []string{"(", ","}}
	offered.InlayHintProvider = yes
	offered.DefinitionProvider = yes
	offered.TypeDefinitionProvider = yes
	offered.ImplementationProvider = yes
	offered.ReferencesProvider = yes
	offered.DocumentHighlightProvider = yes
	offered.CallHierarchyProvider = yes
	offered.DocumentSymbolProvider = yes
	offered.WorkspaceSymbolProvider = yes
	offered.Workspace = &protocol.WorkspaceOptions{
		WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{Supported: new(true), ChangeNotifications: yes},
	}
	offered.FoldingRangeProvider = yes
	offered.SelectionRangeProvider = yes
	offered.SemanticTokensProvider = &protocol.SemanticTokensOptions{Legend: semanticLegend, Full: yes, Range: yes}
	offered.DocumentFormattingProvider = yes
	offered.DocumentOnTypeFormattingProvider = protocol.DocumentOnTypeFormattingOptions{
		FirstTriggerCharacter: indent.Triggers[0],
		MoreTriggerCharacter:  indent.Triggers[1:],
	}
	offered.RenameProvider = yes
	if c.supports("textDocument", "rename", "prepareSupport") {
		offered.RenameProvider = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	if actions, ok := offered.CodeActionProvider.(*protocol.CodeActionOptions); ok && c.resolvesEdits() {
		actions.ResolveProvider = new(true)
	}
}

// converted maps a list. It never returns nil, which would reach the client as null.
func converted[From, To any](list []From, convert func(From) To) []To {
	all := make([]To, len(list))
	for i, item := range list {
		all[i] = convert(item)
	}
	return all
}
