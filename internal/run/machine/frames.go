package machine

import (
	"cmp"
	"slices"
)

// A stop is what a search needs of an instruction where a frame can stand, in a form that is quick to go through.
type stop struct {
	live    []liveRegister // in order
	size    int32          // of the frame
	effects effects
}

type liveRegister struct {
	register int32
	usage    Usage
}

func (a *analysis) stopAt(pc int32) *stop {
	if s := a.stops[pc]; s != nil {
		return s
	}
	return a.newStop(pc)
}

func (a *analysis) newStop(pc int32) *stop {
	at := a.at[pc]
	s := &stop{size: a.program.functionAt(pc).size, effects: at.effects}
	at.registers.each(func(register int32, use Usage) { s.live = append(s.live, liveRegister{register, use}) })
	slices.SortFunc(s.live, func(x, y liveRegister) int { return cmp.Compare(x.register, y.register) })
	if before := a.program.code[pc-1]; before.op >= opCall && before.op <= opConstant && at.registers.get(before.a)&called != 0 {
		s.effects |= a.closures // a call that is under way may return any function
	}
	a.stops[pc] = s
	return s
}

// A frame is one call on a process's stack. It is small enough to be kept in registers.
type frame struct {
	*stop
	base, pc int32
	count    int32 // how many of the live registers are its own, and not a callee's
}

func (a *analysis) innermost(p *process) frame { return a.frameAt(p.base, p.pc) }

func (a *analysis) frameAt(base, pc int32) frame {
	s := a.stopAt(pc)
	return frame{s, base, pc, int32(len(s.live))}
}

func (f frame) own() []liveRegister { return f.live[:f.count] }

// below returns f as the caller of a frame that returns to a slot.
func (f frame) below(slot int32) frame {
	for f.count > 0 && f.base+f.live[f.count-1].register >= slot {
		f.count--
	}
	return f
}

// outer returns the caller of f. Beyond the outermost frame, the base is 0.
func (a *analysis) outer(p *process, f frame) frame {
	if f.base == 1 {
		return frame{}
	}
	return a.frameAt(caller(p.stack[f.base-1])).below(f.base - 1)
}
