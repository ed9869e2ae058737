package check

import (
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

const oneMailbox = "an actor has one mailbox type. Declare a `type` with a case for each message"

// mailboxError starts the report that n needs another mailbox than this actor's, which from settled.
// It returns false if that has been said of this actor, since what settled it may be the one mistake.
func (c *reporter) mailboxError(n syntax.Node, subject string, needed, from *term) (syntax.Diagnostic, bool) {
	spelt := c.spell(c.actor.mailbox, needed)
	d := c.problem(n, codeMailboxMismatch, "%s %s, but this actor receives %s", subject, spelt[1], spelt[0])
	d.Span = c.firstLine(d.Span)
	d.Label = fmt.Sprintf("this %s needs %s", placeNoun(n), spelt[1])
	d.Help = oneMailbox
	if advice := c.takeApartAdvice(n, c.resolve(c.actor.mailbox), c.resolve(needed)); advice != "" {
		d.Help = advice
	}
	mailbox := c.resolve(c.actor.mailbox)
	switch {
	case mailbox.rigid != nil:
		c.explain(&d, nil, mailbox)
		d.Help = c.clashAdvice(clash{want: mailbox, found: mailbox})
	case from == nil:
	case from.origin.declared():
		c.relate(&d, from.origin.span(), "this annotation makes the mailbox "+spelt[0])
	default:
		c.relate(&d, from.origin.span(), fmt.Sprintf("this %s makes the mailbox %s", placeNoun(from.origin.node), spelt[0]))
		return d, c.isNew(c.actor, spelt[1])
	}
	return d, true
}

// takeApartAdvice is for a mailbox that needs no new type, since one message holds the other. Else it returns "".
func (c *reporter) takeApartAdvice(n syntax.Node, mailbox, needed *term) string {
	for _, pair := range [][2]*term{{mailbox, needed}, {needed, mailbox}} {
		outer, inner := pair[0], pair[1]
		switch {
		case sameHead(outer, inner) || inner.kind == types.Var:
		case isOption(outer) && c.couldBe(outer.args[0], inner):
			return "the message is an Option, so its value may be missing. Take it apart: `case receive { Some(x) -> … | None -> … }`"
		case isEnding(outer) && c.couldBe(outer.args[0], inner):
			return "the message is an Ending, which may be a fault. Take it apart: `case receive { Returned(x) -> … | Failed(why) -> … }`"
		}
	}
	if mailbox.kind == types.Data && needed.kind != types.Data && isPrim(n, syntax.Receive) {
		return "if the value is inside the message, take that apart with `case receive { … }`.\n" +
			"If it is another kind of message, add a case for it to `" + mailbox.name + "`"
	}
	return ""
}

// mailboxMismatch reports a pattern or a function that is for another mailbox.
func (c *reporter) mailboxMismatch(n syntax.Node, needed, from *term) {
	subject := "this function"
	if _, isPattern := n.(syntax.Pattern); isPattern {
		subject = c.quoted(n, "this pattern")
	}
	if d, isNew := c.mailboxError(n, subject+" is for", needed, from); isNew {
		c.add(d)
	}
}

func (c *reporter) callMailboxMismatch(f *callee, e *syntax.Apply, arrow *term) {
	needed := arrow.args[2]
	defer c.poisonClash(c.actor.mailbox, needed)
	if c.clash.infinite {
		c.infiniteType(e, c.actor.mailbox, needed)
		return
	}
	d, isNew := c.mailboxError(e, c.quoted(f.Expr, "this function")+" receives", needed, c.clash.wantFrom)
	from := c.clash.foundFrom
	switch {
	case f.isLocal && from != nil && !from.origin.declared() && !c.communicatesIn(c.byName.Lookup(f.name)):
		c.relate(&d, from.origin.span(), "`"+f.name+"` is tied to that mailbox here")
		d.Help = "a local function runs with one mailbox type. To call it in different actors, make it a top-level `def`"
	case d.Help == oneMailbox:
		if advice := c.ownActorAdvice(f, e, arrow); advice != "" {
			d.Help = "an actor has one mailbox type, so replies of two types are type pollution.\n" +
				"Declare a `type` with a case for each message,\nor ask in an actor of its own: " + advice
		}
	}
	if isNew {
		c.add(d)
	}
}

// communicatesIn reports whether l is a let-bound function that uses its mailbox itself.
func (c *reporter) communicatesIn(l *local) bool {
	return l != nil && l.let != nil && c.first(l.let.Value,
		func(n syntax.Node) bool { return mailboxUseOf(n) == usesReceive }) != nil
}

func (c *reporter) callResultMismatch(f *callee, e *syntax.Apply, arrow *term) {
	needed := arrow.args[3]
	defer c.poisonClash(c.actor.result, needed)
	if c.clash.infinite {
		c.infiniteType(e, c.actor.result, needed)
		return
	}
	spelt := c.spell(c.actor.result, needed)
	d := c.problem(e, codeMailboxMismatch, "%s must run in an actor that ends with %s, but this actor ends with %s",
		c.quoted(f.Expr, "this function"), spelt[1], spelt[0])
	d.Span = c.firstLine(d.Span)
	d.Label = "this call needs an actor that ends with " + spelt[1]
	c.explainEnding(&d, c.clash.wantFrom, spelt[0])
	c.pointToCallee(&d, f)
	d.Help = "a function that spawns itself, or hands out `self`, fixes what its actor ends with"
	if advice := c.ownActorAdvice(f, e, arrow); advice != "" {
		d.Help += ".\nIt can run in an actor of its own, which has its own mailbox: " + advice
	}
	c.add(d)
}

func (c *reporter) explainEnding(d *syntax.Diagnostic, from *term, ending string) {
	if from == nil {
		return
	}
	if _, isMain := from.origin.node.(*syntax.Ident); isMain {
		c.relate(d, from.origin.span(), "the actor that runs `main` ends with `()`")
	} else {
		c.relate(d, from.origin.span(), fmt.Sprintf("this %s makes it end with %s", placeNoun(from.origin.node), ending))
	}
}

func (c *reporter) mainEndsWithUnit(p *syntax.Actor, ending *term) {
	got := c.spell(ending)[0]
	d := c.problem(p.Name, codeMailboxMismatch,
		"the actor that runs `main` ends with Unit, but `%s` is expected to end with %s", p.Name.Name, got)
	c.explainEnding(&d, c.clash.wantFrom, got)
	d.Help = "`wait` on it returns `()`; let it `send` its result instead"
	c.poisonClash(ending, unitTerm)
	c.add(d)
}

// blamesMailbox reports a mismatch as one of mailboxes if it comes from "receive" or "self".
func (c *reporter) blamesMailbox(n syntax.Node, want expectation, found *term) bool {
	if c.actor == nil || want.role == asEnding {
		return false
	}
	if isPrim(n, syntax.Receive) {
		if d, isNew := c.mailboxError(n, "this `receive` is used as", want.typ, c.clash.foundFrom); isNew {
			c.add(d)
		}
		return true
	}
	if c.isOwnAddress(n) {
		address := c.ofKind(want.typ, types.Actor)
		return address != nil && c.selfMismatch(n, address)
	}
	// As in Pop(self), where the constructor's parameter is the type of the reply.
	if !c.hasPart(n, c.isOwnAddress) || !sameHead(c.resolve(want.typ), c.resolve(found)) || !c.isPartOf(c.clash.found, c.actor.mailbox) {
		return false
	}
	spelt := c.spell(want.typ, found, c.actor.mailbox)
	clause, _ := c.demand(want, spelt[0])
	d := c.problem(n, codeMailboxMismatch, "this actor receives %s, so %s is %s, but %s",
		spelt[2], c.quoted(n, "this"), spelt[1], clause)
	d.Span = c.firstLine(d.Span)
	d.Label = "here `self` would need another mailbox type"
	d.Help = pollution
	if _, from := c.follow(c.actor.mailbox, nil); from != nil {
		c.relate(&d, from.origin.span(), "this makes the mailbox "+spelt[2])
	}
	c.add(d)
	return true
}

func (c *reporter) selfMismatch(n syntax.Node, address *term) bool {
	from := c.clash.foundFrom
	if c.agree(address.args[0], c.actor.mailbox) {
		spelt := c.spell(address.args[1], c.actor.result)
		d := c.problem(n, codeMailboxMismatch,
			"`self` must be an actor that ends with %s, but this actor ends with %s", spelt[0], spelt[1])
		d.Label = "this actor ends with " + spelt[1]
		d.Help = "in a `type`, `ActorRef(C)` is an actor that ends with Unit; `ActorRef(C, R)` ends with an R"
		c.explainEnding(&d, from, spelt[1])
		c.add(d)
		return true
	}
	d, isNew := c.mailboxError(n, "`self` must be an actor that receives", address.args[0], from)
	if d.Help == oneMailbox {
		d.Help = pollution
	}
	if isNew {
		c.add(d)
	}
	return true
}

// mentionsSelf reports whether n is a value, such as a message, with "self" among its parts.
func (c *reporter) mentionsSelf(n syntax.Node) bool {
	return c.hasPart(n, func(part syntax.Node) bool { return isPrim(part, syntax.Self) })
}

// hasPart reports whether n is a value with a part that passes a test.
func (c *reporter) hasPart(n syntax.Node, test func(syntax.Node) bool) (found bool) {
	eachEvaluated(n, func(part syntax.Expr) bool {
		c.charge(1)
		found = found || test(part)
		return !found && !computes(part)
	})
	return found
}

func (c *reporter) isPartOf(part, whole *term) bool {
	c.charge(1)
	whole = c.resolve(whole)
	return whole == part || slices.ContainsFunc(whole.args, func(arg *term) bool { return c.isPartOf(part, arg) })
}
