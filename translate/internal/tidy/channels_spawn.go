package tidy

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/paper"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// spawnIn returns e if it is a spawn, and otherwise nil.
func spawnIn(e syntax.Expr) *syntax.Prim {
	if spawn, ok := syntax.Unparen(e).(*syntax.Prim); ok && spawn.Op == syntax.Spawn {
		return spawn
	}
	return nil
}

// spawned translates the body of a new actor.
func (t *tidyChannels) spawned(spawn *syntax.Prim) (*paper.Mailbox, syntax.Expr) {
	source := syntax.Unparen(spawn.Args[0])
	return t.withOwn(t.nameFor(source), t.later(source))
}

// spawning translates a spawn whose reference is kept.
func (t *tidyChannels) spawning(spawn *syntax.Prim) syntax.Expr {
	own, body := t.spawned(spawn)
	ofBody := "spawnActor"
	ofCall := "spawnWith"
	if t.isAwaitable(spawn) {
		ofBody = "spawnAwaitable"
		ofCall = "spawnAwaitableWith"
	}
	if parts := t.partsOfCall(spawn, own, body); parts != nil {
		return From(spawn, t.Helpers.Call(ofCall, parts))
	}
	return From(spawn, t.Helpers.Call(ofBody, shortened(t.Pass, Fun(patternOf(own), body))))
}

// partsOfCall returns (f, x, y) for the body f(me, x, y), if it makes no difference who evaluates them. Otherwise it returns nil.
func (t *tidyChannels) partsOfCall(spawn *syntax.Prim, own *paper.Mailbox, body syntax.Expr) syntax.Expr {
	source, ok := syntax.Unparen(spawn.Args[0]).(*syntax.Apply)
	if !ok || t.keepsCalls || soleUse(own, body) == nil || !t.values.IsValue(source.Fn) || !t.values.IsValue(source.Arg) {
		return nil
	}
	call := body.(*syntax.Apply)
	args, ok := call.Arg.(*syntax.Tuple)
	if !ok {
		return nil
	}
	return Tuple(append([]syntax.Expr{call.Fn}, args.Items[1:]...)...)
}

// forking translates a spawn whose reference is dropped.
func (t *tidyChannels) forking(spawn *syntax.Prim) syntax.Expr {
	own, body := t.spawned(spawn)
	if t.CanBeUnit(spawn.Args[0]) {
		if len(own.Uses) == 0 {
			return From(spawn, Prim(syntax.Fork, body))
		}
		if use := soleUse(own, body); use != nil && !t.allAwaitable {
			*use = From(*use, t.newMailbox())
			return From(spawn, Prim(syntax.Fork, body))
		}
	}
	return From(spawn, t.Helpers.Call("forkActor", shortened(t.Pass, Fun(patternOf(own), body))))
}

// forkingBefore translates "spawn M; N". A fork is of type Unit, so it needs no "()" after it.
func (t *tidyChannels) forkingBefore(spawn *syntax.Prim, rest syntax.Expr) syntax.Expr {
	if IsUnit(rest) {
		return t.forking(spawn)
	}
	return Seq(t.forking(spawn), t.Expr(rest))
}

// forkingNamed translates "let p = spawn M in N" with a plain fork, or returns nil if it needs a helper.
func (t *tidyChannels) forkingNamed(n *syntax.Let, spawn *syntax.Prim) syntax.Expr {
	p, isNamed := n.Pattern.(*syntax.PatVar)
	if Is[*syntax.PatWild](n.Pattern) || isNamed && t.variables.uses[p.Name] == 0 {
		return From(n, t.forkingBefore(spawn, n.Body))
	}
	if !isNamed || !t.variables.isUnique(p) || t.queued || t.isAwaitable(spawn) || !t.CanBeUnit(spawn.Args[0]) {
		return nil
	}
	_, body := t.withOwn(p.Name, t.later(syntax.Unparen(spawn.Args[0])))
	binding := *n
	binding.Pattern = Clone(p)
	binding.Value = Prim(syntax.NewCh)
	binding.Body = Seq(From(spawn, Prim(syntax.Fork, body)), t.Expr(n.Body))
	return &binding
}
