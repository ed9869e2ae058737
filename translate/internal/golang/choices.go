package golang

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// An arm is an offer of a choice, with its operands evaluated.
type arm struct {
	source   syntax.Node
	op       syntax.Op
	operands []value
	pattern  syntax.Pattern
	partner  *arm // the "closed" that shares a case with this "take"
	body     func(b *block, got value, d destination)
}

func (a *arm) channel() value { return a.operands[len(a.operands)-1] }

// A selection is a select statement that is being written.
type selection struct {
	*writer
	before  *block
	d       destination
	label   *variable // where it starts again
	timeout *variable
	stale   []text // the tests for an arm that was ready, though the select could not see it
	mark    text   // the statement that they need before it
}

func (w *writer) choice(b *block, n *syntax.Choice, d destination) {
	var operands []syntax.Expr
	for _, o := range n.Offers {
		operands = append(operands, o.Args...)
	}
	values := w.stableOperands(b, operands)
	partners := partners(n)
	var arms []*arm
	armOf := map[*syntax.Offer]*arm{}
	for _, o := range n.Offers {
		armOf[o] = &arm{
			source:   o,
			op:       o.Op,
			operands: values[:len(o.Args)],
			pattern:  o.Pattern,
			body: func(b *block, got value, d destination) {
				w.commentsAbove(b, o)
				if o.Pattern != nil {
					w.destructure(b, o.Pattern, got)
				}
				w.translateInto(b, o.Body, d)
			},
		}
		values = values[len(o.Args):]
		if o.Op != syntax.Closed || partners[o] == nil {
			arms = append(arms, armOf[o])
		}
	}
	for _, o := range n.Offers {
		if o.Op == syntax.Take {
			armOf[o].partner = armOf[partners[o]]
		}
	}
	w.selectAmong(b, arms, d)
}

// chooseEither is the paper's "choose c d".
func (w *writer) chooseEither(b *block, n *syntax.Prim, d destination) {
	var arms []*arm
	for i, c := range w.stableOperands(b, n.Args) {
		s := w.typeOf(n)
		side := w.dataType(s.Type).constructors[[]string{"inl", "inr"}[i]]
		arms = append(arms, &arm{
			source:   n.Args[i],
			op:       syntax.Take,
			operands: []value{c},
			body: func(b *block, got value, d destination) {
				w.deliver(b, w.construct(b, side, s, got), d)
			},
		})
	}
	w.selectAmong(b, arms, d)
}

// stableOperands evaluates the operands of all arms once, since a select may start again.
func (w *writer) stableOperands(b *block, operands []syntax.Expr) []value {
	values := w.operands(b, operands...)
	for i, v := range values {
		if v.effect != pure || v.typ.Kind == types.Chan {
			values[i] = w.stabilise(b, v)
		}
	}
	return values
}

// selectAmong writes a select, or less if the only arm is an "else" or an "after".
func (w *writer) selectAmong(b *block, arms []*arm, d destination) {
	fallback := slices.IndexFunc(arms, func(a *arm) bool { return a.op == syntax.After || a.op == syntax.Else })
	if fallback >= 0 && arms[fallback].op == syntax.After {
		ms := arms[fallback].operands[0]
		if ms.constant != nil && ms.constant.number <= 0 && !slices.ContainsFunc(arms, w.mayRendezvous) {
			arms[fallback].op = syntax.Else
		} else if len(arms) == 1 {
			b.add("§(§)", helper("sleep"), ms.text)
		}
	}
	if fallback >= 0 && len(arms) == 1 {
		arms[0].body(b, unitValue, d)
		return
	}
	s := &selection{writer: w, before: b, d: d, label: &variable{}}
	if slices.ContainsFunc(arms, w.mayStartAgain) {
		s.label.name = w.unique("retry")
	}
	if fallback < 0 {
		s.write(arms)
		return
	}
	s.watchQueues(arms)
	if arms[fallback].op == syntax.Else {
		s.write(arms)
		return
	}
	s.timeout = w.temp("timeout")
	b.add("§ := §(§)", s.timeout.name, helper("after"), arms[fallback].operands[0].text)
	if slices.ContainsFunc(arms, func(a *arm) bool {
		return a.op == syntax.Give && w.channelUse(a.channel().typ.class).closed
	}) {
		s.writeDeferring(arms)
	} else {
		s.write(arms)
	}
}

// mayStartAgain reports whether an arm can make its select look again.
func (w *writer) mayStartAgain(a *arm) bool {
	if a.op != syntax.Take && a.op != syntax.Closed {
		return false
	}
	use := w.channelUse(a.channel().typ.class)
	return use.isQueue() || a.op == syntax.Take && a.partner == nil && use.closed
}

// mayRendezvous reports whether an arm may need a partner. A select with a default never waits where one could find it.
func (w *writer) mayRendezvous(a *arm) bool {
	return (a.op == syntax.Take || a.op == syntax.Give) && w.channelUse(a.channel().typ.class).mayRendezvous
}

// watchQueues prepares for an "else" or an "after", which must not be taken while a queue is ready.
func (s *selection) watchQueues(arms []*arm) {
	var taken []text
	for _, a := range arms {
		if a.op != syntax.Take && a.op != syntax.Closed || !s.channelUse(a.channel().typ.class).isQueue() {
			continue
		}
		if a.op == syntax.Take {
			taken = append(taken, a.channel().text)
		} else {
			s.stale = append(s.stale, methodCall(boolType, a.channel(), "IsDone").text, " || ")
		}
	}
	if len(taken) > 0 {
		name := s.temp("mark")
		s.mark = fill("§ := §(§)\n", name.name, helper("markOf"), commas(taken))
		s.stale = append(s.stale, fill("§.§()", name, method("IsStale")), " || ")
	}
}

// writeDeferring is for a select that may panic while its time-out runs. It only notes which arm was taken.
func (s *selection) writeDeferring(arms []*arm) {
	b := s.before
	chosen := s.temp("chosen")
	b.add("var § int", chosen.name)
	var bodies []func(*block)
	d := s.d
	for _, outer := range arms {
		for _, a := range []*arm{outer, outer.partner} {
			if a == nil {
				continue
			}
			number := integer(int64(len(bodies)))
			body := a.body
			kept := unitValue
			if a.op == syntax.Take {
				kept = named(s.temp("taken"), s.carried(a.channel().typ))
				b.add("var § §", kept.root.name, kept.typ)
				b.allowUnused(kept.root)
			}
			bodies = append(bodies, func(b *block) { body(b, kept, d) })
			a.pattern = nil
			a.body = func(b *block, got value, _ destination) {
				b.add("§ = §", chosen.name, number.text)
				if kept.root != nil {
					b.add("§ = §", kept.root.name, got.text)
				}
			}
		}
	}
	inner := s.nested(func(b *block) {
		b.add("defer func() { §.§() }()", s.timeout, method("Stop"))
		s.before = b
		s.write(arms)
	})
	b.add("func() {\n§}()", inner)
	var clauses []text
	for i, body := range bodies {
		clauses = append(clauses, fill("case §:\n§", integer(int64(i)).text, s.nested(body)))
	}
	b.add("switch § {\n§}", chosen, clauses)
}

func (s *selection) write(arms []*arm) {
	b := s.before
	if a := arms[0]; len(arms) == 1 && (a.op != syntax.Take || a.partner != nil) {
		inner := &block{}
		b.add("§", s.from(a.source, s.clause(inner, a, s.endOf(a))))
		b.include(inner)
		return
	}
	channels := make([]value, len(arms))
	for i, a := range arms {
		if len(a.operands) > 0 {
			channels[i] = s.endOf(a)
		}
	}
	var clauses []text
	terminated := true
	for i, a := range arms {
		var head text
		body := s.nested(func(b *block) { head = s.clause(b, a, channels[i]) })
		if head != nil {
			head = fill("case §", head)
		} else {
			head = "default"
		}
		clauses = append(clauses, s.from(a.source, fill("§:\n§", head, body)))
		terminated = terminated && body.terminated
	}
	b.add("§§select {\n§}", s.label.ifUsed(s.label.name+":\n", nil), s.mark, clauses)
	b.terminated = b.terminated || terminated
}

// endOf returns the channel of Go's that an arm waits on.
func (s *selection) endOf(a *arm) value {
	c := a.channel()
	if a.op == syntax.After {
		return named(s.timeout, unitType).part("C", unitType)
	}
	f := s.channelUse(c.typ.class)
	switch {
	case !f.isQueue():
	case a.op == syntax.Give:
		return methodCall(c.typ, c, "Room")
	case a.op == syntax.Closed:
		return methodCall(c.typ, c, "Done")
	default:
		c = c.part("C", c.typ)
	}
	if a.op == syntax.Take && a.partner == nil && f.closed {
		return s.define(s.before, s.temp("open"), c) // to be set to nil, once it is closed and empty
	}
	return c
}

// clause writes the body of an arm's case, and returns its communication.
func (s *selection) clause(b *block, a *arm, end value) (communication text) {
	switch a.op {
	case syntax.Take:
		return s.receive(b, a, end)
	case syntax.Give:
		communication = fill("§ <- §", end.text, a.operands[0].text)
	case syntax.Closed, syntax.After:
		communication = fill("<-§", end.at(precPrimary))
	}
	if givesUp := a.op == syntax.After || a.op == syntax.Else; givesUp && len(s.stale) > 0 {
		var again text
		if a.op == syntax.After {
			again = fill("§ = §(0)\n", s.timeout, helper("after"))
		}
		b.add("if § {\n§goto §\n}", s.stale[:len(s.stale)-1], again, s.label)
	}
	if a.op != syntax.After {
		s.stopTimeout(b)
	}
	if a.op == syntax.Give && s.channelUse(a.channel().typ.class).isQueue() {
		s.discard(b, methodCall(unitType, a.channel(), "Gave", a.operands[0]))
	}
	a.body(b, unitValue, s.d)
	return communication
}

func (s *selection) stopTimeout(b *block) {
	if s.timeout != nil {
		b.add("§.§()", s.timeout, method("Stop"))
	}
}

func (s *selection) receive(b *block, a *arm, end value) (communication text) {
	f := s.channelUse(a.channel().typ.class)
	carried := s.carried(a.channel().typ)
	got := s.variableFor(a.pattern, s.tempNameFor(carried))
	taken := func(b *block, d destination) {
		if f.isQueue() {
			s.discard(b, methodCall(unitType, a.channel(), "Refill"))
		}
		a.body(b, named(got, carried), d)
	}
	if a.partner == nil && !f.closed {
		s.stopTimeout(b)
		taken(b, s.d)
		return fill("§<-§", got.ifUsed(got.name+" := ", nil), end.at(precPrimary))
	}
	ok := s.temp("ok")
	if a.partner == nil {
		b.add("if !§ {\n§ = nil\ngoto §\n}", ok, end.root.name, s.label)
		s.stopTimeout(b)
		taken(b, s.d)
	} else {
		s.stopTimeout(b)
		c := &chain{writer: s.writer, b: b, d: s.d}
		closed := func(b *block, d destination) { a.partner.body(b, unitValue, d) }
		c.try(a.partner.source, func() (text, value) { return nil, not(named(ok, boolType)) }, closed)
		c.otherwise(a.source, taken)
	}
	return fill("§, § := <-§", got.orBlank(), ok.name, end.at(precPrimary))
}
