package machine

import "github.com/metaphor/metaphor/internal/run/code"

// A useFinder passes the usage of registers on to the places inside their values, which have just been frozen.
//
// A reference that is sent, returned or passed to an unknown function counts as used in every way by its sender.
// So it never matters who gets it, and what several processes may do is the union of what each may.
type useFinder struct {
	analysis *code.Analysis
	usages   code.Usage // all that the program ever does
	bySlot   []code.Usage
	byCell   []code.Usage
	pending  []usedValue
}

type usedValue struct {
	value
	usage code.Usage
}

func (c *Catalog) newUseFinder() *useFinder {
	u := &c.useFinder
	u.analysis, u.usages = c.freezer.analysis, c.machine.program.Usages
	u.bySlot = make([]code.Usage, len(c.freezer.places))
	u.byCell = append(u.byCell[:0], make([]code.Usage, c.freezer.cells)...)
	return u
}

// findUses sets what a shape may yet do to its places, and whether it may print.
func (c *Catalog) findUses(s *Shape, p *process) {
	m, a := c.freezer.owner, c.freezer.analysis
	u := c.newUseFinder()
	s.MayPrint = u.process(p, innermost(a, p))&code.Prints != 0
	u.relayed(m.relaying[p])
	s.Uses = u.bySlot

	in := &m.program.Instructions[p.pc]
	isGift := in.Op == code.OpGive || in.Op == code.OpSend && m.program.Request(p.pc)&^code.MayGive == 0
	if p.status != poised || !isGift {
		return
	}
	u = c.newUseFinder()
	u.add(p.stack[p.base+in.B], code.Escapes)
	u.relayed(m.relaying[p])
	result := &p.stack[p.base+in.A] // it may still hold an operand
	operand := *result
	*result = unit
	u.process(p, frameAt(a, p.base, p.pc+1))
	*result = operand
	s.LaterUses = u.bySlot
}

// relayed keeps a fault from being given up while it is on its way.
func (u *useFinder) relayed(crashed *place) {
	if crashed != nil {
		u.bySlot[crashed.number] |= code.MayTake
	}
}

// process adds what p may do from one of its frames on, and returns its effects.
func (u *useFinder) process(p *process, f frame) code.Effects {
	var all code.Effects
	for ; f.base > 0; f = callerOf(u.analysis, p, f) {
		all |= f.Effects
		for _, live := range f.own() {
			v := p.stack[f.base+live.Register]
			u.add(v, live.Usage)
			if live.Usage&code.Called != 0 {
				all |= u.effectsOfValue(v)
			}
		}
	}
	if p.mailbox != nil && all&code.UsesSelf != 0 {
		u.add(value{ref: p.mailbox}, code.Escapes)
	}
	if all&code.TimesOut != 0 {
		u.add(value{ref: p.mailbox}, code.MayExpire)
	}
	return all
}

func (u *useFinder) add(v value, usage code.Usage) {
	u.push(v, usage)
	for len(u.pending) > 0 {
		next := pop(&u.pending)
		c := next.ref.(*cell)
		news := next.usage &^ u.byCell[c.more]
		u.byCell[c.more] |= news
		switch {
		case news == 0:
		case next.n == code.TagEnd:
			u.push(c.head, news&code.MayTake)
			u.push(c.tail, news&code.MayGive)
		case next.n == code.TagNotice:
			u.push(c.head, news)
			u.push(c.tail, code.MayTake)
		case next.n >= 0:
			u.push(c.tail, news)
			u.push(c.head, news)
		default: // a closure does with each captured value what its code does
			for _, captured := range u.analysis.Captured(int32(^next.n)) {
				u.push(c.head, captured)
				c, _ = c.tail.ref.(*cell)
			}
		}
	}
}

func (u *useFinder) push(v value, usage code.Usage) {
	usage &= u.usages
	switch ref := v.ref.(type) {
	case *place:
		if usage != 0 {
			u.bySlot[ref.number] |= usage
		}
	case *cell:
		if usage != 0 && !ref.isGround() {
			u.pending = append(u.pending, usedValue{v, usage})
		}
	}
}

// effectsOfValue returns what calling a value, or a function in it, may do.
func (u *useFinder) effectsOfValue(v value) code.Effects {
	if v.isFunction() {
		return u.analysis.EffectsOfClosure(int32(^v.n))
	}
	if _, isCell := v.ref.(*cell); isCell {
		return u.analysis.Closures
	}
	return 0
}
