package paper

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// ActorsWait translates λch into λact with wait (§7.1). It is actors.go but for take, and channels keep their types.
func ActorsWait(program *pass.Program) (*pass.Program, error) { return encodeChannels(program, nil) }

// takeWithWait is ⟦take V⟧ = let requestorPid = spawn (…as without wait…) in wait requestorPid.
func (t *actors) takeWithWait(channel syntax.Expr) syntax.Expr {
	requestorPid := t.Fresh("requestorPid")
	return Let(Bind(requestorPid), Prim(syntax.Spawn, t.take(channel)), Prim(syntax.Wait, Variable(requestorPid)))
}
