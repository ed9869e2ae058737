package check

import (
	"cmp"
	"fmt"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// mismatch reports that n, whose type is found, did not unify with what was wanted.
func (c *reporter) mismatch(n syntax.Node, want expectation, found *term) {
	clash := c.clash
	defer c.poisonClash(want.typ, found)
	if clash.infinite {
		c.infiniteType(n, want.typ, found)
		return
	}
	if c.blamesRebinding(n, want.by) || c.blamesMailbox(n, want, found) || c.blamesPollution(n, want, found) {
		return
	}
	spelt := c.spell(want.typ, found)
	wanted, got := spelt[0], spelt[1]
	// Two branches that differ from the first in the same way, or both sides of a wrong operator, are one mistake.
	if (want.role == asBranch || want.role == asItem || want.role == asOperand) && !c.isNew(want.by, got) {
		return
	}
	clause, noun := c.demand(want, wanted)
	d := c.problem(n, codeTypeMismatch, "%s, but %s", c.statement(n, noun, got), clause)
	d.Span = c.firstLine(d.Span)
	d.Label = fmt.Sprintf("this %s is %s", noun, got)
	from := clash.wantFrom
	if want.role == asEnding && from != nil && (isPrim(from.origin.node, syntax.Self) || placeNoun(from.origin.node) == "call") {
		d.Code = codeMailboxMismatch // something in the actor needs another R
		c.explainEnding(&d, from, wanted)
		if isPrim(want.by, syntax.Spawn) {
			c.actor.result = c.errorType() // or a `wait` for it would be a second error
		}
	}
	c.sourceOfExpectation(&d, want, wanted)
	c.explain(&d, clash.wantFrom, clash.want)
	c.explain(&d, clash.foundFrom, clash.found)
	c.advise(&d, n, want, found)
	c.add(d)
}

// sourceOfExpectation points to the construct that asks for the type, if that is elsewhere.
func (c *reporter) sourceOfExpectation(d *syntax.Diagnostic, want expectation, wanted string) {
	switch want.role {
	case asBranch, asItem:
		c.relate(d, c.Place(firstBranch(want.by)), "this is "+wanted)
	case asCompared:
		c.relate(d, c.Place(want.by.(*syntax.Binary).X), "this is "+wanted)
	case asTail:
		c.relate(d, c.Place(want.by.(*syntax.Binary).X), "this item makes it a "+wanted)
	case asArgument:
		c.pointToCallee(d, want.callee)
	case asMessage:
		if v, ok := syntax.Unparen(want.by.(*syntax.Prim).Args[1]).(*syntax.Var); ok && c.clash.wantFrom == nil {
			if l := c.byName.Lookup(v.Name); l != nil {
				c.relate(d, c.Place(l.node), fmt.Sprintf("`%s` is %s", v.Name, c.spell(l.typ)[0]))
			}
		}
	}
}

func (c *reporter) pointToCallee(d *syntax.Diagnostic, f *callee) {
	if f.global == nil {
		return
	}
	message := "`" + f.name + "` is declared here"
	if c.memberAt(f.global.item) == nil && !f.isConstructor() {
		p := types.NewPrinter(f.global.typ)
		p.Limit = 60
		message = "`" + f.name + "` is " + p.String(f.global.typ)
	}
	if f.global.item >= 0 {
		c.relate(d, c.result.declaredAt(f.global.target), message)
	} else if !f.isConstructor() {
		c.relate(d, c.Place(f.Expr), message)
	}
}

// explain points to the place that settled one side of a clash.
func (c *reporter) explain(d *syntax.Diagnostic, from, settled *term) {
	switch {
	case settled.rigid != nil:
		written := settled.rigid[0]
		c.relate(d, written.owner.Place(written.first), "`"+written.first.Name+"` stands for any type that a caller picks")
	case from == nil:
	case from.origin.declared():
		c.relate(d, from.origin.span(), "because of this annotation")
	default:
		c.relate(d, from.origin.span(), fmt.Sprintf("%s was inferred from this %s", c.spell(from)[0], placeNoun(from.origin.node)))
	}
}

func placeNoun(n syntax.Node) string {
	switch n := n.(type) {
	case *syntax.Apply:
		if _, constructs := n.Fn.(*syntax.Ctor); !constructs {
			return "call"
		}
	case *syntax.Var:
		return "use"
	case *syntax.Prim:
		return "`" + n.Op.String() + "`"
	case syntax.Pattern:
		return "pattern"
	}
	return "value"
}

func (c *reporter) infiniteType(n syntax.Node, want, found *term) {
	v, whole := c.clash.want, c.clash.found
	if v.kind != types.Var {
		v, whole = whole, v
	}
	spelt := c.spell(v, whole, want, found)
	d := c.problem(n, codeInfiniteType, "the type of %s would have to contain itself", c.quoted(n, "this"))
	d.Span = c.firstLine(d.Span)
	d.Label = fmt.Sprintf("here `%s` would have to be `%s`", spelt[0], spelt[1])
	switch whole.kind {
	case types.Actor:
		d.Help = "to send an actor a reference to itself, declare a `type` for its messages,\n" +
			"such as `type Msg = From(ActorRef(Msg))`, and send `From(self)`"
	case types.Chan:
		d.Help = "to give a channel over itself, declare a `type` for what it carries,\nsuch as `type Msg = Next(ChanRef(Msg))`"
	case types.List:
		d.Help = "a list stands where one of its items should. `::` adds one item in front, and `++` joins two lists.\n" +
			"For lists of lists to any depth, declare a `type`"
	case types.Func:
		d.Help = "is an argument missing, or one too many? If a function must take or return itself, wrap it in a `type`"
	default:
		d.Help = "a recursive type needs a name: declare a `type` with a constructor that carries it"
	}
	if c.mentionsSelf(n) && whole.kind != types.Actor && c.actor != nil {
		d.Help = "messages that carry `self` need a declared `type`,\nsuch as `type Msg = Ping(ActorRef(Msg))`"
	}
	c.add(d)
}

// patternMismatch reports that a pattern of the given form cannot match a t.
// The arguments whole and in are those of its [patternChecker].
func (c *reporter) patternMismatch(p, whole syntax.Pattern, in syntax.Node, t, form *term) {
	clash := c.clash
	defer c.poisonClash(t, form)
	if clash.infinite {
		c.infiniteType(p, t, form)
		return
	}
	spelt := c.spell(t, form)
	if in != nil && !c.isNew(in, spelt[1]) {
		return
	}
	var subject syntax.Expr
	switch in := in.(type) {
	case *syntax.Let:
		subject = in.Value
	case *syntax.Case:
		subject = in.Subject
	case *syntax.Offer:
		if in.Op == syntax.Take {
			subject = headOf(in)
		}
	}
	_, selects := in.(*syntax.Select)
	if p == whole && c.actor != nil && (selects || subject != nil && isPrim(subject, syntax.Receive)) {
		c.mailboxMismatch(p, form, clash.wantFrom)
		return
	}
	matched := "the value here"
	if p == whole && subject != nil {
		matched = c.quoted(subject, "the value")
	}
	d := c.problem(p, codeTypeMismatch, "%s matches %s, but %s is %s", c.quoted(p, "this pattern"), spelt[1], matched, spelt[0])
	d.Label = "this pattern is for " + spelt[1]
	c.explain(&d, clash.wantFrom, clash.want)
	if subject != nil && p == whole {
		c.relate(&d, c.Place(subject), "this is "+spelt[0])
	}
	d.Help = cmp.Or(c.patternAdvice(c.resolve(t), c.resolve(form)), c.clashAdvice(clash),
		"a pattern must have the type of the value that it takes apart")
	if subject != nil && p == whole {
		d.Help = cmp.Or(wording.ResultHabits[c.libraryCall(subject)], d.Help)
	}
	c.add(d)
}

func (c *reporter) patternAdvice(t, form *term) string {
	switch {
	case t.kind == types.Mu:
		return "a value of a `mu` type is matched after `unroll`"
	case t.kind == types.Chan:
		return "this is the channel itself; `take` a value from it first"
	case t.kind == types.Func:
		return "this is a function; call it first"
	case t.kind == types.Data && form.kind == types.Data && t.name != form.name:
		return "the patterns of one match belong to one type. For both kinds of value, declare one `type` with all the cases"
	}
	return ""
}

func (c *reporter) notAReference(e *syntax.Prim, operand syntax.Expr, skeleton, found *term) {
	if c.blamesRebinding(operand, e) {
		c.poisonClash(skeleton, found)
		if e.Op == syntax.Give {
			c.ignore(e.Args[0])
		}
		return
	}
	clash := c.clash
	got := c.spell(found)[0]
	wanted := "a channel"
	help := "a channel comes from `newCh`"
	if call, ok := syntax.Unparen(operand).(*syntax.Apply); ok && c.holdsEnd(found) {
		help = "an end of a session needs a name, so first write " + c.bindingOf(call, found)
	}
	if skeleton.kind == types.Actor {
		wanted = "an actor"
		help = "a reference to an actor comes from `spawn` or `self`"
	}
	d := c.problem(operand, codeTypeMismatch, "%s, but `%s` needs %s here", c.statement(operand, "operand", got), e.Op, wanted)
	d.Span = c.firstLine(d.Span)
	d.Label = "this is " + got
	c.explain(&d, clash.foundFrom, clash.found)
	d.Help = cmp.Or(c.clashAdvice(clash), help)
	c.poisonClash(skeleton, found)
	if e.Op == syntax.Send || e.Op == syntax.Give {
		message := c.infer(e.Args[0])
		if first := c.resolve(message); first.kind == skeleton.kind || c.isOpen(first) && !first.poisoned && found.kind != types.Func {
			c.swappedOperands(&d, e, first.kind != skeleton.kind || c.agree(first.args[0], found))
		}
		c.poison(message)
	}
	c.add(d)
}

// swappedOperands advises on "give c v". It fits if c could carry v.
func (c *reporter) swappedOperands(d *syntax.Diagnostic, e *syntax.Prim, fits bool) {
	first := c.source(e.Args[0])
	second := c.source(e.Args[1])
	d.Help = "the value comes first, then where it goes"
	switch {
	case !fits:
		d.Help += ". Even so, " + c.quoted(e.Args[0], "the destination") + " does not carry this type"
	case !c.isInert(e.Args[0]) && !c.isInert(e.Args[1]):
		d.Help += ".\nOperands run from left to right, so name the destination with `let` first, to keep their order"
	default:
		d.Help += fmt.Sprintf(": `%s %s %s`", e.Op, wording.Brief(second, "value"), wording.Brief(first, "destination"))
		if !c.hasComment(e.Span) {
			operands := syntax.Span{Start: c.keyword(e, e.Op.String()).End, End: c.Place(e).End}
			d.Fixes = replacement("Swap the operands", operands, c.apart(" "+second+" "+first, e.End))
		}
	}
}
