package paper

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// ActorsWait translates λch into λact with wait (§7.1). It is actors.go but for take, and channels keep their types.
func ActorsWait(program *pass.Program) (*pass.Program, error) { return encodeChannels(program, nil) }

// takeWithWait is ⟦take V⟧ = let requestorPid = spawn (…as without wait…) in wait requestorPid.
// An operand that computes must do so here, not in the new actor.
func (t *actors) takeWithWait(operand syntax.Expr) syntax.Expr {
	var before Block
	channel := t.Expr(operand)
	if !Is[*syntax.Var](syntax.Unparen(operand)) {
		ch := t.Fresh("ch")
		before.Add(Let(Bind(ch), channel, nil))
		channel = Variable(ch)
	}
	requestorPid := t.Fresh("requestorPid")
	before.Add(Let(Bind(requestorPid), Prim(syntax.Spawn, t.take(channel)), nil))
	return before.End(Prim(syntax.Wait, Variable(requestorPid)))
}
