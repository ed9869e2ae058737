package check

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A shortReference is an `ActorRef(C)` in a type or an alias, which stands for `ActorRef(C, Unit)`.
type shortReference struct {
	*syntax.TypeName
	in syntax.Item
}

// adviseEnding points to the `ActorRef(C)` that makes an actor which runs e end with Unit, where
// it would end with a value. It reports whether it found one.
func (c *reporter) adviseEnding(d *syntax.Diagnostic, e syntax.Node, mailbox, value *term) bool {
	c.readsBodies = true
	spelt := c.spell(mailbox, value)
	references, askers := c.replyAddresses(e)
	matching := slices.DeleteFunc(slices.Clone(references), func(r shortReference) bool {
		return slice(r.in.Text, r.Args[0].Pos().Start, r.Args[0].Pos().End) != spelt[0]
	})
	if len(matching) > 0 {
		references = matching
	}
	if len(references) == 0 {
		return false
	}
	r := references[0]
	written := slice(r.in.Text, r.Start, r.End)
	mailboxEnd := r.Args[0].Pos().End
	carried := slice(r.in.Text, r.Args[0].Pos().Start, mailboxEnd)
	ending := spelt[1]
	if c.resolve(mailbox) == c.resolve(value) {
		ending = carried
	}
	longer := wording.Brief("ActorRef("+carried+", "+ending+")", "ActorRef(…, "+ending+")")
	c.relate(d, r.in.Place(r), "`"+wording.Brief(written, "ActorRef(…)")+"` is an actor that ends with Unit")
	d.Help = "in a `type` or `alias`, `" + wording.Brief(written, "ActorRef(…)") +
		"` fixes what the actor ends with as Unit. Write `" + longer + "` there.\n" +
		"Each actor whose address goes there must then end with " + ending + ". The one that runs `main` does not,\n" +
		"so it has to ask in an actor of its own: `wait spawn (send …; receive)`"
	closed := ending == carried || len(types.Vars(c.freezer(c.member,
		showAll).freeze(value))) == 0 && !strings.Contains(ending, "…")
	if len(references) != 1 || !closed || len(askers) != 1 {
		return true
	}
	lengthen := syntax.Edit{Span: after(r.in.Place(r.Args[0])), Text: ", " + ending}
	if c.isAlwaysSpawned(askers[0]) {
		d.Help = "in a `type` or `alias`, `" + wording.Brief(written, "ActorRef(…)") +
			"` fixes what the actor ends with as Unit. Write `" + longer + "` there"
		d.Fixes = []syntax.Fix{{Title: "Change to `" + longer + "`", Edits: []syntax.Edit{lengthen}}}
		return true
	}
	asker := c.result.graph.outlines[askers[0]].name
	if edits := c.spawnEachCall(asker, e); edits != nil {
		d.Help = "in a `type` or `alias`, `" + wording.Brief(written, "ActorRef(…)") +
			"` fixes what the actor ends with as Unit. Make two changes:\n" +
			"write `" + longer + "` there, and write `wait spawn " + asker.text + "(…)` for each call that is not spawned,\n" +
			"since each actor that runs `" + asker.text + "` must then end with " + ending
		title := "Change to `" + longer + "`, and run each `" + asker.text + "` in an actor of its own"
		edits = append(edits, lengthen)
		slices.SortStableFunc(edits, func(a, b syntax.Edit) int { return a.Start - b.Start })
		d.Fixes = []syntax.Fix{{Title: title, Edits: edits}}
	}
	return true
}

// spawnEachCall returns the edits that put "wait spawn" before each call of asker that is not spawned, where e is
// one that is. It returns nil if that could lose a message: asker must take its own replies, and its callers none.
func (c *reporter) spawnEachCall(asker name, e syntax.Node) (edits []syntax.Edit) {
	g, _ := c.result.lookup(asker)
	if calleeName(e) != asker.text || g.ambiguous || g.signature == nil || c.memberAt(g.item) != nil {
		return nil
	}
	if g.mailbox != usesSelf|usesReceive || len(g.arity) != 1 {
		return nil
	}
	for _, user := range c.result.graph.usersOf(asker) {
		if user == int(g.item) {
			continue
		}
		caller := &member{Item: c.result.File.Items[user]}
		unseen := len(c.freeNames(user)[asker])
		sound := true
		spawned := map[syntax.Node]bool{}
		c.inspect(caller.Decl, func(n syntax.Node) bool {
			if isPrim(n, syntax.Spawn) {
				spawned[syntax.Unparen(n.(*syntax.Prim).Args[0])] = true
			}
			call, ok := n.(*syntax.Apply)
			if !ok || calleeName(call) != asker.text {
				return true
			}
			unseen--
			if spawned[call] {
				return true
			}
			sound = sound && c.result.graph.outlines[user].mailbox == 0 && firstPart(call.Arg, computes) == nil
			if standsAlone := caller.inPlaceOf(call, "") == ""; standsAlone {
				edits = append(edits, caller.insertion(call.Start, "wait spawn "))
			} else {
				edits = append(edits, caller.insertion(call.Start, "(wait spawn "), caller.insertion(call.End, ")"))
			}
			return true
		})
		if unseen != 0 || !sound {
			return nil
		}
	}
	return edits
}

// calleeName returns the f of "f(x)", or "".
func calleeName(n syntax.Node) string {
	if call, ok := n.(*syntax.Apply); ok {
		if fn, ok := call.Fn.(*syntax.Var); ok {
			return fn.Name
		}
	}
	return ""
}

// replyAddresses returns the short references in the constructors that e uses, directly or not,
// and the items that use the constructor of the first. Those that are given `self` hide the others.
func (c *reporter) replyAddresses(e syntax.Node) (references []shortReference, askers []int) {
	const most = 200
	var given, others []name
	seen := map[name]bool{}
	for queue := []syntax.Node{e}; len(queue) > 0 && len(seen) < most; queue = queue[1:] {
		syntax.Inspect(queue[0], func(n syntax.Node) bool {
			c.charge(1)
			var used name
			switch n := n.(type) {
			case *syntax.Apply:
				if ctor, ok := n.Fn.(*syntax.Ctor); ok && c.mentionsSelf(n.Arg) {
					given = append(given, name{text: ctor.Name})
				}
			case *syntax.Var:
				used = name{text: n.Name}
			case *syntax.Ctor:
				used = name{text: n.Name}
			}
			if t, ok := c.result.graph.names[used]; ok && !seen[used] {
				seen[used] = true
				if t.part > 0 {
					others = append(others, used)
				} else {
					queue = append(queue, c.result.File.Items[t.item].Decl)
				}
			}
			return true
		})
	}
	if len(given) == 0 {
		given = others
	}
	for _, ctor := range given {
		t, ok := c.result.graph.names[ctor]
		if !ok || t.part == 0 || !seen[ctor] {
			continue
		}
		seen[ctor] = false
		item := c.result.File.Items[t.item]
		found := c.shortReferences(item.Decl.(*syntax.TypeDecl).Variants[t.part-1], item, 0)
		references = append(references, found...)
		if askers == nil && len(found) > 0 {
			askers = c.builders(ctor)
		}
	}
	return references, askers
}

func (c *reporter) shortReferences(within syntax.Node, in syntax.Item, depth int) (found []shortReference) {
	const deepest = 4
	syntax.Inspect(within, func(n syntax.Node) bool {
		w, ok := n.(*syntax.TypeName)
		if !ok {
			return true
		}
		if w.Name.Name == "ActorRef" && len(w.Args) == 1 {
			found = append(found, shortReference{w, in})
		} else if t, ok := c.result.graph.names[name{w.Name.Name, true}]; ok && depth < deepest {
			item := c.result.File.Items[t.item]
			if _, isAlias := item.Decl.(*syntax.Alias); isAlias {
				found = append(found, c.shortReferences(item.Decl, item, depth+1)...)
			}
		}
		return w.Name.Name != "ActorRef"
	})
	return found
}

// builders returns the items that make a value with a constructor, once for each place.
func (c *reporter) builders(ctor name) (items []int) {
	for _, user := range c.result.graph.usersOf(ctor) {
		c.inspect(c.result.File.Items[user].Decl, func(n syntax.Node) bool {
			if made, ok := n.(*syntax.Ctor); ok && made.Name == ctor.text {
				items = append(items, user)
			}
			return true
		})
	}
	return items
}

// isAlwaysSpawned reports whether an item is this one, or a def whose every use is `spawn f(…)`.
func (c *reporter) isAlwaysSpawned(item int) bool {
	own := c.result.graph.outlines[item].name
	others := 0
	if item == c.item {
		return true
	}
	for _, user := range c.result.graph.usersOf(own) {
		others += len(c.freeNames(user)[own])
		c.inspect(c.result.File.Items[user].Decl, func(n syntax.Node) bool {
			if prim, ok := n.(*syntax.Prim); ok && prim.Op == syntax.Spawn {
				if calleeName(syntax.Unparen(prim.Args[0])) == own.text {
					others--
				}
			}
			return true
		})
	}
	return others == 0
}

// ownActorAdvice says how to run a call in an actor of its own, or returns "" if it would then wait
// for messages that go to this one. It is never a fix, since it moves effects to another process.
func (c *reporter) ownActorAdvice(f *callee, e *syntax.Apply, arrow *term) string {
	if f.global == nil || c.memberAt(f.global.item) != nil || f.global.mailbox == usesReceive {
		return ""
	}
	advice := "`" + c.inPlaceOf(e, "wait spawn "+wording.Brief(c.source(e), f.name+"(…)")) + "`"
	if slices.ContainsFunc(f.calls, func(call *syntax.Apply) bool { return !c.isInert(call.Arg) }) {
		advice = "name its arguments with `let`, then `wait spawn " + f.name + "(…)`"
	}
	if !c.agree(arrow.args[3], arrow.args[1]) {
		var longer syntax.Diagnostic
		if !c.adviseEnding(&longer, e, arrow.args[2], arrow.args[1]) {
			return ""
		}
		advice += ".\nThat needs one more change:\n" + longer.Help
	}
	return advice
}
