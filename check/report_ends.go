package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// Mistakes in following a protocol. Each shows it with the present step marked, and says what was due.

const stepMark = "▶ "

func (e *end) name() string {
	if v, ok := e.binder.(*syntax.PatVar); ok {
		return v.Name
	}
	return "_"
}

// marked spells the protocol that a position is in, with a mark before the step that is due.
func (c *reporter) marked(p position) string {
	const placeholder = "\x00"
	var mark func(t *term) *term
	mark = func(t *term) *term {
		c.Tick(1)
		if t == p.step {
			return &term{kind: types.Protocol, name: placeholder}
		}
		for i, part := range t.args {
			follows := t.kind == types.Pick || t.kind == types.Offer || t.kind != types.Protocol && i == len(t.args)-1
			if !follows || !part.kind.IsProtocol() && part.kind != types.Label {
				continue
			}
			if inner := mark(part); inner != nil {
				return &term{kind: t.kind, name: t.name, id: t.id, args: slices.Replace(slices.Clone(t.args), i, i+1, inner)}
			}
		}
		return nil
	}
	spelt := c.spell(mark(p.body), withoutAlias(p.step), p.named)
	before, after, found := strings.Cut(spelt[0], placeholder)
	if !found { // it is beyond the limit on a type's length
		before = "… "
		after = ""
	}
	if p.named != nil {
		before = spelt[2] + " = " + before
	}
	return "`" + before + stepMark + spelt[1] + after + "`"
}

func withoutAlias(t *term) *term {
	if t.alias == nil {
		return t
	}
	return &term{kind: t.kind, name: t.name, id: t.id, args: t.args}
}

// due says what the holder must do next, to follow "must".
func (c *reporter) due(p position) string {
	var labels []string
	for _, label := range p.step.args[:min(len(p.step.args), 6)] {
		labels = append(labels, "`"+label.name+"`")
	}
	if len(labels) < len(p.step.args) {
		labels[len(labels)-1] = "others"
	}
	switch p.step.kind {
	case types.Give:
		return "give " + c.payloadWords(p.step.args[0])
	case types.Take:
		return "take " + c.payloadWords(p.step.args[0])
	case types.Pick:
		return "pick " + wording.JoinWith(labels, "or")
	case types.Offer:
		return "offer " + wording.JoinWith(labels, "and")
	}
	return "do nothing more"
}

func (c *reporter) payloadWords(t *term) string {
	if c.resolve(t).kind.IsProtocol() {
		return "an end that follows `" + c.spell(t)[0] + "`"
	}
	return c.spell(t)[0]
}

func (c *reporter) standing(name string, p position) string {
	return "`" + name + "` is at the mark in " + c.marked(p)
}

// nextStep shows where an end is in its protocol, and the code that takes the step.
func (c *reporter) nextStep(name string, p position) string {
	text := c.standing(name, p)
	switch p.step.kind {
	case types.Give:
		return text + ".\nNext comes `give … " + name + "`"
	case types.Take:
		return text + ".\nNext comes `take " + name + "`"
	case types.Pick:
		return text + ".\nNext comes a label, as in `give " + labelExample(p.step.args[0]) + " " + name + "`"
	case types.Offer:
		return text + ".\nNext comes `case take " + name + " { " +
			labelExample(p.step.args[0]) + " -> … }`, with an arm for each label"
	}
	return text + ".\nRemove this, or add a step to the protocol"
}

func labelExample(label *term) string {
	if len(label.args) > 1 {
		return label.name + "(…)"
	}
	return label.name
}

func (c *reporter) offProtocol(e *end, at syntax.Node, label, format string, args ...any) {
	d := c.problem(at, codeProtocolMismatch, format, args...)
	d.Span = c.firstLine(d.Span)
	d.Label = label
	d.Help = c.nextStep(e.name(), e.position)
	if e.last != nil {
		c.relate(&d, c.Place(e.last), "the step before")
	} else {
		c.relate(&d, c.Place(e.binder), "`"+e.name()+"` starts here")
	}
	c.add(d)
}

func (c *reporter) wrongAction(e *end, act *syntax.Prim, hasLabel bool) {
	does := map[syntax.Op]string{syntax.Give: "is a `give`", syntax.Take: "is a `take`"}[act.Op]
	switch {
	case hasLabel:
		does += " of a label"
	case e.step.kind == types.Pick && act.Op == syntax.Give:
		does += " of a value"
	case e.step.kind == types.Offer && act.Op == syntax.Take:
		does = "`take` has no arm for a label"
	}
	if e.step.kind == types.End {
		c.offProtocol(e, act, "nothing is due", "the protocol of `%s` is over, but this %s", e.name(), does)
		return
	}
	c.offProtocol(e, act, "due here: "+c.due(e.position), "`%s` must %s next, but this %s", e.name(), c.due(e.position), does)
}

func (c *reporter) wrongPayload(e *end, act *syntax.Prim, at syntax.Node, wanted, found *term) {
	spelt := c.spell(wanted, found)
	if act.Op == syntax.Give {
		c.offProtocol(e, at, "this gives "+spelt[1], "`%s` must give %s next, but this is %s", e.name(), spelt[0], spelt[1])
	} else {
		c.offProtocol(e, at, "this takes "+spelt[0], "`%s` must take %s next, but this is used as %s", e.name(), spelt[0], spelt[1])
		c.adviseOnTake(act, e.name())
	}
}

func (c *reporter) wrongLabel(e *end, label syntax.Node) {
	c.offProtocol(e, label, "not a label of this step", "`%s` must %s next, but this is %s",
		e.name(), c.due(e.position), c.quoted(label, "another label"))
}

func (c *reporter) labelWithoutPayload(e *end, label *syntax.Ctor) {
	c.offProtocol(e, label, "its payload is missing", "`%s` carries a payload, but is given without one", label.Name)
}

func (c *reporter) armWithoutLabel(e *end, p syntax.Pattern) {
	c.offProtocol(e, p, "each arm names its label",
		"`%s` must %s next, but this pattern is not a label", e.name(), c.due(e.position))
}

func (c *reporter) alternativesDiffer(e *end, p syntax.Pattern, first, next *term) {
	spelt := c.spell(first, next)
	c.offProtocol(e, p, "this needs an arm of its own",
		"after this label `%s` follows `%s`, but after the first it follows `%s`", e.name(), spelt[1], spelt[0])
}

// explainMissingLabels words the last error, a missing case, for an offer.
func (c *reporter) explainMissingLabels(e *end) {
	c.diagnostics[len(c.diagnostics)-1].Help = "the other side may pick any label, so add the missing arms.\n" +
		c.standing(e.name(), e.position)
}

func (c *reporter) wrongState(v *syntax.Var, e *end, wanted *term, to syntax.Node) {
	spelt := c.spell(wanted, e.rest)
	holder := "the receiver"
	if call, ok := to.(*syntax.Apply); ok {
		head, _ := callsOf(call)
		holder = "`" + head.Name + "`"
	} else if to == v {
		holder = "the caller"
	}
	d := c.problem(v, codeProtocolMismatch, "%s needs an end that follows `%s`, but what is left of `%s` is `%s`",
		holder, spelt[0], v.Name, spelt[1])
	d.Label = "it must " + c.due(e.position)
	d.Help = c.standing(v.Name, e.position)
	if step := c.firstStep(wanted); step.kind != types.Var {
		d.Help += ",\nand " + holder + " would start at " + c.marked(position{step: step, body: step})
	}
	if e.last != nil {
		c.relate(&d, c.Place(e.last), "the step before")
	}
	c.add(d)
}

func (c *reporter) branchesDiffer(v *syntax.Var, e *end) {
	d := c.problem(v, codeProtocolMismatch, "the branches before this leave `%s` at different steps of its protocol", v.Name)
	d.Label = "what is due depends on the branch"
	d.Help = "one leaves it at " + c.marked(e.diverged[0].position) + ",\nand another at " + c.marked(e.diverged[1].position) +
		".\nMake them take the same steps, or move what follows into each"
	for _, o := range e.diverged {
		c.relate(&d, c.Place(lastStep(o.branch)), "this leaves `"+c.spell(o.rest)[0]+"`")
	}
	c.add(d)
}

// usedAfterHandOff reports a use of an end that is gone, on every path or only on some.
func (c *reporter) usedAfterHandOff(v *syntax.Var, gone position, onEveryPath bool) {
	d := c.problem(v, codeEndMoved, "`%s` has been handed on, and cannot be used again", v.Name)
	d.Label = "no longer here"
	how := "it is passed on here"
	where := "it was handed on at"
	if isPrim(gone.handed, syntax.Fork) {
		how = "it goes to this thread"
		where = "the thread takes it to"
	} else if isPrim(gone.handed, syntax.Give) {
		how = "it is given away here"
	} else if _, isReturned := gone.handed.(*syntax.Var); isReturned {
		how = "it is returned here"
	}
	d.Help = where + " the mark in " + c.marked(gone) +
		".\nAn end has one holder at a time. Use it before it is handed on, or leave this step to the new holder"
	if !onEveryPath {
		d.Message = fmt.Sprintf("`%s` has been handed on in one branch, and cannot be used after it", v.Name)
	}
	span := c.Place(gone.handed)
	if span.Start < d.Start && d.Start < span.End { // both are in one call
		span.End = span.Start + len(strings.TrimRight(c.result.slice(span.Start, d.Start), ", \t\r\n"))
	}
	c.relate(&d, span, how)
	c.add(d)
}

func (c *reporter) unfinished(e *end, last syntax.Expr) {
	at := outcome{e.position, last}
	if e.diverged != nil {
		at = e.diverged[0]
	}
	d := c.problem(e.binder, codeProtocolUnfinished, "`%s` is dropped while it must still %s", e.name(), c.due(at.position))
	d.Label = "this end does not reach `end`"
	switch {
	case !at.step.kind.IsProtocol():
		d.Message = "this `_` drops an end of a session"
		d.Help = "give each field a name, and follow the protocol of the end"
	case e.name() == "_":
		d.Message = "this `_` drops an end that must still " + c.due(at.position)
		d.Help = "give it a name, and follow " + c.marked(at.position) + ", or hand it on"
	default:
		d.Help = c.nextStep(e.name(), at.position) + ".\nEvery path must finish the protocol, hand the end on, or call `fail`"
	}
	if at.branch != nil {
		c.relate(&d, c.Place(lastStep(at.branch)), "this path ends here, without that step")
	}
	c.add(d)
}

func (c *reporter) droppedAtOnce(act *syntax.Prim, t *term, at position) {
	c.reject(act, codeProtocolUnfinished, "this takes an end of a session, and drops it while it must still "+c.due(at),
		"the end is thrown away", "bind it with `let s: "+c.spell(t)[0]+" = "+wording.Brief(c.source(act),
			"take …")+" in`, and follow "+c.marked(at))
}
