package code

import (
	"cmp"
	"slices"
)

// A Liveness is what a search needs of an instruction where a frame can stand, in a form that is quick to go through.
type Liveness struct {
	Live    []LiveRegister // in order
	Size    int32          // of the frame
	Effects Effects
}

// A LiveRegister will be read again.
type LiveRegister struct {
	Register int32
	Usage    Usage
}

// LivenessAt returns that of an instruction. It is not for concurrent use.
func (a *Analysis) LivenessAt(pc int32) *Liveness {
	if s := a.livenesses[pc]; s != nil {
		return s
	}
	return a.newLiveness(pc)
}

func (a *Analysis) newLiveness(pc int32) *Liveness {
	at := a.at[pc]
	s := &Liveness{Size: a.Program.FunctionAt(pc).Size, Effects: at.effects}
	at.registers.each(func(register int32, use Usage) { s.Live = append(s.Live, LiveRegister{register, use}) })
	slices.SortFunc(s.Live, func(x, y LiveRegister) int { return cmp.Compare(x.Register, y.Register) })
	before := a.Program.Instructions[pc-1]
	if before.Op >= OpCall && before.Op <= OpConstant && at.registers.get(before.A)&Called != 0 {
		s.Effects |= a.Closures // a call that is under way may return any function
	}
	a.livenesses[pc] = s
	return s
}
