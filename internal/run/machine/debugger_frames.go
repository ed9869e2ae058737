package machine

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

const mostFrames = 1000

// A Frame is a call that is under way.
type Frame struct {
	Name     string
	Span     syntax.Span // in the linked file
	Line     int         // of its statement, as in a [Mark]
	Function int         // the same for all calls of one function
	Depth    int         // as in a [Moment]
	Library  bool
	Replaced bool // by a tail call, so its variables are gone

	process    *process
	pc         int32
	returnedTo bool
}

// A shownReturn is a return that a process is about to make, and that is shown as if it had been made.
type shownReturn struct {
	pc       int32
	replaced []Frame // the callers that it has yet to pass through, though tail calls have replaced them
}

// ShowReturn makes a process that is at a Returning moment look as if it had returned: to the first of some
// frames that the returning one has replaced, or else to its caller. That holds until the process moves.
func (d *Debugger) ShowReturn(number int, replaced []Frame) {
	p := d.process(number)
	d.returns[p] = shownReturn{p.pc, replaced}
}

// ReturnedTo reports whether the frame is the innermost only by [Debugger.ShowReturn].
func (f Frame) ReturnedTo() bool { return f.returnedTo }

// Frames returns the innermost calls of a process, or none if there is no such process.
func (d *Debugger) Frames(number int) []Frame {
	p := d.process(number)
	if p == nil {
		return nil
	}
	frames := d.stack(p)
	shown, ok := d.returns[p]
	if !ok || shown.pc != p.pc {
		return frames
	}
	outermost := frames[len(frames)-1]
	callers := slices.DeleteFunc(frames, func(f Frame) bool { return f.Depth == int(p.base) })
	frames = slices.Concat(shown.replaced, callers)
	if len(frames) == 0 { // the process is about to end
		frames = []Frame{outermost}
	}
	for i := range frames {
		frames[i].process = p // the replaced ones may be from before a replay
	}
	frames[0].returnedTo = true
	return frames
}

func (d *Debugger) stack(p *process) []Frame {
	var frames []Frame
	add := func(base, pc int32, replaced bool) {
		s := d.m.program.Sites[pc]
		if s.Function.Wrapper && len(frames) > 0 {
			return
		}
		frames = append(frames, Frame{
			Name: s.Title(), Span: s.Span, Line: s.Line, Function: int(d.m.program.NumberAt(pc)), Depth: int(base),
			Library: s.Function.InLibrary, Replaced: replaced || s.Function.Wrapper, process: p, pc: pc,
		})
	}
	for base, pc := p.base, p.pc; base > 0 && len(frames) < mostFrames; pc-- {
		add(base, pc, false)
		address := p.stack[base-1]
		for t, _ := address.ref.(*trail); t != nil; t = t.before {
			add(base, t.pc, true)
		}
		base, pc = caller(address)
	}
	return frames
}

// returnValue is for a process that is at the mark before a return.
func (d *Debugger) returnValue(p *process) value {
	return p.stack[p.base+d.m.program.Instructions[p.pc+1].A]
}
