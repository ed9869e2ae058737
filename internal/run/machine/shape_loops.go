package machine

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// The loop of a process that keeps moving is its innermost call that never returns. The methods here take
// its depth, counted from 1 at the outermost call.

// A LoopView is what one shape shows of its process's loop.
type LoopView struct {
	Function  int32 // the one that is running in that call
	CanReturn bool  // its code has a way to
	First     bool  // the process has not communicated since that function was entered
}

// ViewLoop looks at the call at some depth. It reports false if the shape has fewer calls.
func (c *Catalog) ViewLoop(s *Shape, depth int32) (LoopView, bool) {
	p, _ := c.thaw(s, s.Slots())
	frames := framesOf(p)
	if int(depth) > len(frames) {
		return LoopView{}, false
	}
	loops := c.machine.loops
	view := LoopView{Function: c.machine.program.NumberAt(frames[depth-1].pc), First: true}
	view.CanReturn = loops.Returns[view.Function]
	for _, f := range frames[depth-1:] {
		view.First = view.First && loops.Early[f.pc]
	}
	return view, true
}

// A position is where a call stands: at its next instruction, or at the call that it has made.
type position struct{ base, pc int32 }

// framesOf returns the calls of a process, outermost first.
func framesOf(p *process) []position {
	var frames []position
	for at := (position{p.base, p.pc}); at.base > 0; at.pc-- {
		frames = append(frames, at)
		at.base, at.pc = caller(p.stack[at.base-1])
	}
	slices.Reverse(frames)
	return frames
}

// RepeatingCall returns the tail call by which a loop that does not communicate goes round.
// Of several, it returns the first in the source.
func (c *Catalog) RepeatingCall(s *Shape, depth int32) syntax.Span {
	const enoughRounds = 64
	m := c.machine
	p, _ := c.thaw(s, s.Slots())
	loop := framesOf(p)[depth-1].base
	var first syntax.Span
	for rounds := 0; rounds < enoughRounds; {
		if p.status == poised { // it sleeps or prints
			m.proceed(p, 0, unit)
		}
		m.compute(p, 1)
		if p.status == poised || p.base != loop || !m.program.Instructions[m.lastCall].Op.CallsInTail() {
			continue
		}
		rounds++
		span := m.program.Spans[m.lastCall]
		if !m.program.FunctionAt(m.lastCall).Wrapper && (first == syntax.Span{} || span.Start < first.Start) {
			first = span
		}
	}
	return first
}
