package ide

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// running returns the innermost expression at the cursor, or nil.
// In the head of a function or of main, that is its body.
func (h hover) running() syntax.Expr {
	for n := range h.around() {
		var body syntax.Expr
		switch n := n.(type) {
		case *syntax.Fun:
			body = n.Body
		case *syntax.Rec:
			body = n.Body
		case *syntax.Actor:
			return n.Body
		case *syntax.Def:
			if len(n.Params) > 0 || n.Name.Name == "main" {
				return n.Body
			}
		}
		if body != nil && n != h.node() {
			return body
		}
		if e, ok := n.(syntax.Expr); ok {
			return e
		}
	}
	return nil
}

// mailbox says what the actor that runs here receives. A mailbox that may be anything
// gets a letter only if the reader can find that letter among the shown variables or in the def's type.
func (h hover) mailbox(p *types.Printer, shown []*types.Type) string {
	mailbox, result := h.facts.Actor(h.running())
	if invalid(mailbox) {
		return ""
	}
	if own := definedType(h.r, h.index); own != nil {
		shown = append(shown, shownVariables(own)...)
	}
	line := "Mailbox here: "
	switch {
	case mailbox.Kind != types.Var:
		line += "`" + p.String(mailbox) + "`"
	case slices.ContainsFunc(shown, func(v *types.Type) bool { return types.Equal(v, mailbox) }):
		line += "`" + p.String(mailbox) + "` (any type)"
	case h.inValue():
		return ""
	default:
		line += "any type"
	}
	if !isUnknown(result) && result.Kind != types.Unit {
		line += ", in an actor that ends with `" + p.String(result) + "`"
	}
	return line
}

// inValue reports whether the cursor is in a constant or in a config's waiting messages, which no actor runs.
func (h hover) inValue() bool {
	if def, ok := h.Decl.(*syntax.Def); ok {
		return !isFunction(def) || h.node() == def.Body && len(def.Params) == 0 && def.Name.Name != "main"
	}
	for n := range h.around() {
		if actor, ok := n.(*syntax.Actor); ok {
			return h.at > actor.Body.Pos().End
		}
	}
	return false
}
