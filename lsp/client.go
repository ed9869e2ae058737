package lsp

import (
	"slices"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/syntax/source"
)

// A client is what the editor said of itself. It never changes after initialize.
type client struct {
	// params are those of initialize, left untyped so that a value of the wrong type loses only itself.
	params map[string]any
	unit   source.Unit
}

// at returns what decoded JSON has at a path of keys, or nil.
func at(value any, path ...string) any {
	for _, key := range path {
		object, _ := value.(map[string]any)
		value = object[key]
	}
	return value
}

// capability returns the value at a path such as "window", "showDocument", "support", or nil.
func (c *client) capability(path ...string) any { return at(c.params["capabilities"], path...) }

// supports reports whether a capability is true, or has options.
func (c *client) supports(path ...string) bool {
	switch value := c.capability(path...).(type) {
	case bool:
		return value
	case map[string]any, []any: // Lua sends [] for an empty object
		return true
	}
	return false
}

// lists reports whether a capability is a list that holds item.
func (c *client) lists(item any, path ...string) bool {
	list, _ := c.capability(path...).([]any)
	return slices.Contains(list, item)
}

func (c *client) takesActionLiterals() bool {
	return c.supports("textDocument", "codeAction", "codeActionLiteralSupport")
}

func (c *client) onlyPulls() bool {
	return c.supports("textDocument", "diagnostic") && !c.supports("textDocument", "publishDiagnostics")
}

func (c *client) appliesEdits() bool { return c.supports("workspace", "applyEdit") }

func (c *client) fadesUnnecessaryCode() bool {
	return c.lists(float64(protocol.DiagnosticTagUnnecessary), "textDocument", "publishDiagnostics", "tagSupport", "valueSet")
}

func (c *client) resolvesEdits() bool {
	return c.takesActionLiterals() &&
		c.supports("textDocument", "codeAction", "dataSupport") &&
		c.lists("edit", "textDocument", "codeAction", "resolveSupport", "properties")
}

// The rest is what capabilities do not tell.

func (c *client) is(name string) bool { return at(c.params, "clientInfo", "name") == name }

// showsDocuments knows that Helix handles the request without saying so.
func (c *client) showsDocuments() bool {
	return c.supports("window", "showDocument", "support") ||
		c.is("helix") && c.capability("window", "showDocument", "support") == nil
}

// offersChoices reports whether the client puts window/showMessageRequest to its user. Eglot does without saying so.
func (c *client) offersChoices() bool { return c.supports("window", "showMessage") || c.is("Eglot") }

// refreshesFiles reports whether edits are a good way to renew a file on show. Helix keeps the buffer
// of a file that it deletes, and will not quit while it has one that was edited.
func (c *client) refreshesFiles() bool { return c.appliesEdits() && !c.is("helix") }

// seeksLabelsInTurn reports whether the client looks for each parameter after the one before it.
func (c *client) seeksLabelsInTurn() bool { return c.is("Neovim") }
