package check

import (
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// pollution names the paper's problem of §2, and gives its two cures: a sum, and the synchronisation of §7.1.
const pollution = "an actor has one mailbox type, so all who reply to it must agree on one. This is type pollution.\n" +
	"Either declare a `type` with a case for each reply, and let them all reply with that,\n" +
	"or ask each in an actor of its own: `wait spawn (send …; receive)`.\n" +
	"In a `type`, the address of an actor that receives a C and ends with it is `ActorRef(C, C)`"

// blamesPollution reports a wrong argument whose cause is inside the function: two types have to be
// one only because both reach its mailbox.
func (c *reporter) blamesPollution(n syntax.Node, want expectation, found *term) bool {
	f := want.callee
	if c.actor == nil || f == nil || f.global == nil || c.memberAt(f.global.item) != nil || f.global.mailbox&usesReceive == 0 {
		return false
	}
	mailbox := c.mailboxOfCall(f)
	settled, other := c.clash.wantFrom, c.clash.found
	if !c.isSettledIn(settled, mailbox) || !c.holdsAddress(found) {
		return false
	}
	var receives []syntax.Span // none can be shown in another file
	if f.global.item >= 0 {
		c.readsBodies = true
		receives = c.receivesOf(f.global.item)
	}
	if len(receives) < 2 && f.global.mailbox&usesSelf == 0 { // it asks nobody for a reply
		return false
	}
	spelt := c.spell(mailbox, c.replacing(mailbox, settled, other), found)
	d := c.problem(n, codeMailboxMismatch, "%s and %s would meet in the one mailbox of `%s`", spelt[0], spelt[1], f.name)
	d.Span = c.firstLine(d.Span)
	d.Label = fmt.Sprintf("this is %s, which brings in %s", spelt[2], spelt[1])
	d.Help = pollution
	labels := []string{"this takes a message from that mailbox", "this takes another, which must have the same type"}
	for i := range min(len(receives), len(labels)) {
		c.relate(&d, receives[i], labels[i])
	}
	c.explain(&d, settled, c.resolve(settled))
	c.add(d)
	return true
}

// isOwnAddress reports whether n is "self", or a name that a "let" gave to it in this actor.
func (c *reporter) isOwnAddress(n syntax.Node) bool {
	v, ok := n.(*syntax.Var)
	if !ok {
		return isPrim(n, syntax.Self)
	}
	l := c.byName.Lookup(v.Name)
	if l == nil || l.let == nil || !isPrim(l.let.Value, syntax.Self) {
		return false
	}
	address := c.ofKind(l.typ, types.Actor)
	return address != nil && address.args[0] == c.actor.mailbox
}

// mailboxOfCall returns the mailbox that a function needs once it has all of its arguments.
func (c *reporter) mailboxOfCall(f *callee) *term {
	mailbox, t := unitTerm, f.typ
	for range f.calls {
		arrow := c.ofKind(t, types.Func)
		if arrow == nil {
			break
		}
		mailbox = arrow.args[2]
		t = arrow.args[1]
	}
	return mailbox
}

// isSettledIn reports whether a variable that has been bound is a part of whole.
func (c *reporter) isSettledIn(variable, whole *term) bool {
	c.charge(1)
	whole, from := c.follow(whole, nil)
	return variable != nil && (from == variable || slices.ContainsFunc(whole.args,
		func(arg *term) bool { return c.isSettledIn(variable, arg) }))
}

// replacing returns what whole would be if a variable had been bound to something else.
func (c *reporter) replacing(whole, variable, other *term) *term {
	c.charge(1)
	whole, from := c.follow(whole, nil)
	if from == variable {
		return other
	}
	if len(whole.args) == 0 {
		return whole
	}
	changed := &term{kind: whole.kind, name: whole.name, id: whole.id}
	for _, arg := range whole.args {
		changed.args = append(changed.args, c.replacing(arg, variable, other))
	}
	return changed
}

// holdsAddress reports whether a value could lead to a reply: it has an actor's address, or is data, which may have.
func (c *reporter) holdsAddress(t *term) bool {
	c.charge(1)
	t = c.resolve(t)
	return t.kind == types.Actor || t.kind == types.Data && t.id != types.Builtin || slices.ContainsFunc(t.args, c.holdsAddress)
}

// receivesOf returns the places in the file where a declaration takes from its own mailbox, itself or by a call.
// If there is just one, a call, it looks in the def that is called.
func (c *reporter) receivesOf(index int32) (places []syntax.Span) {
	const deepest = 4
	for range deepest {
		item := c.result.File.Items[index]
		uses := c.result.graph.outlines[index].uses
		places = nil
		called := int32(-1)
		c.inspect(item.Decl, func(n syntax.Node) bool {
			if mailboxUseOf(n) == usesReceive {
				start := item.Place(n).Start
				places = append(places, syntax.Span{Start: start, End: start + len("receive")})
			}
			if v, ok := n.(*syntax.Var); ok && slices.Contains(uses, name{text: v.Name}) {
				g, ok := c.result.lookup(name{text: v.Name})
				if ok && !g.ambiguous && !c.result.isProgram(g) && g.item != index && g.mailbox&usesReceive != 0 {
					places = append(places, item.Place(v))
					called = g.item
				}
			}
			return !isPrim(n, syntax.Spawn)
		})
		if len(places) != 1 || called < 0 {
			break
		}
		index = called
	}
	return places
}
