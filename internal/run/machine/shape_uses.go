package machine

// A useFinder passes the usage of registers on to the places inside their values, which have just been frozen.
//
// A reference that is sent, returned or passed to an unknown function counts as used in every way by its sender.
// So it never matters who gets it, and what several processes may do is the union of what each may.
type useFinder struct {
	analysis *analysis
	bySlot   []Usage
	byCell   []Usage
	pending  []usedValue
}

type usedValue struct {
	value
	usage Usage
}

func (c *Catalog) newUseFinder() *useFinder {
	u := &c.useFinder
	u.analysis = c.freezer.analysis
	u.bySlot = make([]Usage, len(c.freezer.places))
	u.byCell = append(u.byCell[:0], make([]Usage, c.freezer.cells)...)
	return u
}

// findUses sets what a shape may yet do to its places, and whether it may print.
func (c *Catalog) findUses(s *Shape, p *process) {
	m, a := c.freezer.owner, c.freezer.analysis
	u := c.newUseFinder()
	s.MayPrint = u.process(p, a.innermost(p))&prints != 0
	u.relayed(m.relaying[p])
	s.Uses = u.bySlot

	in := &m.program.code[p.pc]
	isGift := in.op == opGive || in.op == opSend && m.program.request(p.pc)&^MayGive == 0
	if p.status != poised || !isGift {
		return
	}
	u = c.newUseFinder()
	u.add(p.stack[p.base+in.b], escapes)
	u.relayed(m.relaying[p])
	result := &p.stack[p.base+in.a] // it may still hold an operand
	operand := *result
	*result = unit
	u.process(p, a.frameAt(p.base, p.pc+1))
	*result = operand
	s.LaterUses = u.bySlot
}

// relayed keeps a fault from being given up while it is on its way.
func (u *useFinder) relayed(crashed *place) {
	if crashed != nil {
		u.bySlot[crashed.number] |= MayTake
	}
}

// process adds what p may do from one of its frames on, and returns its effects.
func (u *useFinder) process(p *process, f frame) effects {
	var all effects
	for ; f.base > 0; f = u.analysis.outer(p, f) {
		all |= f.effects
		for _, live := range f.own() {
			v := p.stack[f.base+live.register]
			u.add(v, live.usage)
			if live.usage&called != 0 {
				all |= u.analysis.effectsOfValue(v)
			}
		}
	}
	if p.mailbox != nil && all&usesSelf != 0 {
		u.add(value{ref: p.mailbox}, escapes)
	}
	if all&timesOut != 0 {
		u.add(value{ref: p.mailbox}, MayExpire)
	}
	return all
}

func (u *useFinder) add(v value, usage Usage) {
	u.push(v, usage)
	for len(u.pending) > 0 {
		next := pop(&u.pending)
		c := next.ref.(*cell)
		news := next.usage &^ u.byCell[c.more]
		u.byCell[c.more] |= news
		switch {
		case news == 0:
		case next.n == tagEnd:
			u.push(c.head, news&MayTake)
			u.push(c.tail, news&MayGive)
		case next.n == tagNotice:
			u.push(c.head, news)
			u.push(c.tail, MayTake)
		case next.n >= 0:
			u.push(c.tail, news)
			u.push(c.head, news)
		default: // a closure does with each captured value what its code does
			for _, captured := range u.analysis.captured(int32(^next.n)) {
				u.push(c.head, captured)
				c, _ = c.tail.ref.(*cell)
			}
		}
	}
}

func (u *useFinder) push(v value, usage Usage) {
	usage &= u.analysis.program.usages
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
