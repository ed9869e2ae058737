package machine

import "github.com/metaphor/metaphor/internal/run/code"

// A frame is one call on a process's stack. It is small enough to be kept in registers.
type frame struct {
	*code.Liveness
	base, pc int32
	count    int32 // how many of the live registers are its own, and not a callee's
}

func innermost(a *code.Analysis, p *process) frame { return frameAt(a, p.base, p.pc) }

func frameAt(a *code.Analysis, base, pc int32) frame {
	s := a.LivenessAt(pc)
	return frame{s, base, pc, int32(len(s.Live))}
}

func (f frame) own() []code.LiveRegister { return f.Live[:f.count] }

// below returns f as the caller of a frame that returns to a slot.
func (f frame) below(slot int32) frame {
	for f.count > 0 && f.base+f.Live[f.count-1].Register >= slot {
		f.count--
	}
	return f
}

// callerOf returns the caller of f. Beyond the outermost frame, the base is 0.
func callerOf(a *code.Analysis, p *process, f frame) frame {
	if f.base == 1 {
		return frame{}
	}
	base, pc := caller(p.stack[f.base-1])
	return frameAt(a, base, pc).below(f.base - 1)
}

// futures returns the analysis of the program, which only a search needs.
func (m *Machine) futures() *code.Analysis {
	if m.analysis == nil {
		m.analysis = code.Analyse(m.program, m.spend)
	}
	return m.analysis
}
