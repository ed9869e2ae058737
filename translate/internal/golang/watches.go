package golang

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// In the translation of a λact program with "watch", each actor recovers from its own fault. The harness counts that
// against the program until a watch returns it. The watch that actor.call starts counts only if the call returns its news.

var (
	callOfActor  = origin{"std/actor", "call"}
	answerToCall = origin{"std/actor", "_answer"}
	monitorOfOne = origin{"std/actor", "monitor"}
)

// countsWatches reports whether the harness must know which faults have been watched.
func (w *writer) countsWatches() bool { return w.Watch != "" && !w.isPackage() }

// isAtHand reports whether the declaration at hand is the def of that name.
func (w *writer) isAtHand(name string) bool {
	def, ok := w.item.Decl.(*syntax.Def)
	return ok && def.Name.Name == name
}

// actorAtHand returns the first argument of [Program.RunActor] or [Program.Watch].
func (w *writer) actorAtHand() value {
	params := w.item.Decl.(*syntax.Def).Params[0]
	return w.values[itemPatterns(params, code.Arity(params))[0]]
}

// serverAtHand returns the argument of that name of [callOfActor] or [answerToCall].
func (w *writer) serverAtHand() (server value) {
	syntax.Inspect(w.item.Decl.(*syntax.Def).Params[0], func(n syntax.Node) bool {
		if name, ok := n.(*syntax.PatVar); ok && name.Name == "server" {
			server = w.values[name]
		}
		return true
	})
	return server
}

// beforeCall comes before each call of a def.
func (w *writer) beforeCall(b *block, callee *definition) {
	if w.countsWatches() && w.originOf(callee.item) == monitorOfOne && w.originOf(w.item.Index) == answerToCall {
		b.add("§(§)", helper("overlook"), w.serverAtHand().text)
	}
}

// watchedBody writes the body of the def at hand, with what the harness must be told of it.
func (w *writer) watchedBody(b *block, d *definition, args []value, to destination) {
	if w.countsWatches() && d.name == w.Watch {
		b.add("defer §(§)", helper("watched"), w.actorAtHand().text)
	}
	if !w.countsWatches() || w.originOf(d.item) != callOfActor {
		w.body(b, d.params, args, d.body, to)
		return
	}
	answer := w.stabilise(b, w.value(b, d.body))
	constructors := w.Constructors(answer.typ.Type)
	down := w.dataType(answer.typ.Type).constructors[constructors[len(constructors)-1].Name]
	b.add("if §[§](§) {\n§(§)\n}", helper("is"), w.structType(down, answer.typ), answer.text, helper("watched"), w.serverAtHand().text)
	w.deliver(b, answer, to)
}
