package compile

import (
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/syntax"
)

// isNewSession reports whether e is the built-in value, and not a name that hides it.
func (c *compiler) isNewSession(e syntax.Expr) bool {
	v, ok := syntax.Bare(e).(*syntax.Var)
	return ok && v.Name == syntax.NewSession.String() && c.item.IsBuiltin(v, syntax.NewSession)
}

// nameEnds names a new session's ends after the variables of a pattern that has been matched.
func (c *compiler) nameEnds(pattern syntax.Pattern) {
	for _, part := range spread(pattern) {
		if name, ok := syntax.Bare(part).(*syntax.PatVar); ok {
			c.emit(name, code.OpName, c.locals.Lookup(name.Name).Register, c.nameIndex(name.Name), 0)
		}
	}
}
