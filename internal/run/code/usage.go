package code

// A Usage says what the rest of a process may do with a register, and with any reference inside its value.
// Saving a state leaves out the registers that are not read, and the search need not order
// two moves on a channel if one process can only give to it and the other only take.
type Usage uint16

// The usages. Those that are exported are of places.
const (
	read    Usage = 1 << iota
	MayGive       // or sends
	MayTake       // or waits, or watches
	MayClose
	MayAwait  // has a "closed" arm
	MayPoll   // has any arm beside an "else" or an "after", and so may see that it is not ready
	MayExpire // of a mailbox: its owner may time out
	Deadline  // the register holds one
	Called    // it is a function that may be called here, or holds one

	// escapes is for a value that goes where the analysis does not follow it.
	Escapes = read | MayGive | MayTake | MayClose | MayAwait | MayPoll
)

var roleUsages = [...]Usage{Taker: MayTake, Giver: MayGive, Closer: MayAwait}

// NoteUsages finds what the program ever does, so that a value that escapes is suspected of no more.
func (p *Program) NoteUsages() {
	p.Usages, p.Bounded = MayGive|MayTake|MayExpire, p.Has[OpNewChOf] || p.Has[OpLimit]
	if p.Has[OpClose] {
		p.Usages |= MayClose
	}
	for _, c := range p.Choices {
		for _, a := range c.Arms {
			p.Usages |= c.usage(a)
		}
	}
}

func (c *Choice) usage(a Arm) Usage {
	if c.Fallback != 0 {
		return roleUsages[a.Role] | MayPoll
	}
	return roleUsages[a.Role]
}

type Effects uint8

const (
	Prints Effects = 1 << iota
	UsesSelf
	TimesOut      // in a receive
	callsArgument // only of what an unknown call may run
)

// A future is what may happen from some instruction until its function returns.
type future struct {
	registers *usages
	effects   Effects
}

// Usages maps registers to their usage. It is a persistent trie, branching on the bits of
// the register's number, so that all the instructions of a long function can share most of it.
type usages struct {
	usage Usage
	below [2]*usages
}

func (u *usages) get(register int32) Usage {
	for ; u != nil; register = (register - 1) / 2 {
		if register == 0 {
			return u.usage
		}
		u = u.below[(register-1)%2]
	}
	return 0
}

func (u *usages) with(register int32, use Usage) *usages {
	var node usages
	if u != nil {
		node = *u
	}
	if register == 0 {
		node.usage = use
	} else {
		side := (register - 1) % 2
		node.below[side] = node.below[side].with((register-1)/2, use)
	}
	return u.replacedBy(node)
}

func (u *usages) union(v *usages) *usages {
	if u == nil {
		return v
	}
	if v == nil || u == v {
		return u
	}
	node := usages{u.usage | v.usage, [2]*usages{u.below[0].union(v.below[0]), u.below[1].union(v.below[1])}}
	if node == *v {
		return v
	}
	return u.replacedBy(node)
}

func (u *usages) replacedBy(node usages) *usages {
	switch {
	case node == usages{}:
		return nil
	case u != nil && node == *u:
		return u
	}
	fresh := node
	return &fresh
}

// each visits the registers that are read.
func (u *usages) each(visit func(register int32, use Usage)) { u.eachFrom(0, 1, visit) }

func (u *usages) eachFrom(register, stride int32, visit func(int32, Usage)) {
	if u == nil {
		return
	}
	if u.usage != 0 {
		visit(register, u.usage)
	}
	u.below[0].eachFrom(register+stride, 2*stride, visit)
	u.below[1].eachFrom(register+2*stride, 2*stride, visit)
}

func (f *future) use(register int32, use Usage) {
	f.registers = f.registers.with(register, f.registers.get(register)|use)
}

// define notes that a register is written, and returns what is done with the new value.
func (f *future) define(register int32) Usage {
	use := f.registers.get(register)
	f.registers = f.registers.with(register, 0)
	return use | read
}

func (f future) union(g future) future {
	return future{f.registers.union(g.registers), f.effects | g.effects}
}
