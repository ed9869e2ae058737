package machine

import (
	"slices"

	"github.com/metaphor/metaphor/check/graph"
)

// loops knows which functions are loops with no way to return, and what each does before it first communicates.
// Function 0, which nothing calls, stands for a closure that is not known: it may do whatever any closure does.
type loops struct {
	program   *Program
	spend     func(work int)
	returns   []bool  // by function: it has a way to
	recursive []bool  // by function
	cycle     []int32 // by function: the same number for those that call each other
	early     []bool  // by pc: its function can get there without communicating
	tails     map[int32]map[*function]bool
}

func (m *Machine) findLoops() *loops {
	if m.loops != nil {
		return m.loops
	}
	l := &loops{program: m.program, spend: m.spend, recursive: make([]bool, len(m.program.functions)), cycle: make([]int32, len(m.program.functions)), tails: map[int32]map[*function]bool{}}
	returns, _ := l.flow(func(opcode) bool { return true })
	l.returns = returns
	_, l.early = l.flow(func(op opcode) bool { return !op.communicates() })
	callees := make([][]int32, len(returns))
	for i, f := range m.program.functions {
		for _, in := range m.program.code[f.entry:f.end] {
			if in.op.calls() && in.b != 0 {
				callees[i] = append(callees[i], in.b)
			}
		}
	}
	for members := range graph.Components(len(callees), func(from int32, i int) (int32, bool) {
		if i < len(callees[from]) {
			return callees[from][i], true
		}
		return 0, false
	}) {
		for _, f := range members {
			l.recursive[f] = len(members) > 1 || slices.Contains(callees[f], f)
			l.cycle[f] = members[0]
		}
	}
	l.spend = func(int) {} // it may outlast this machine, and what is left to do is little
	m.loops = l
	return l
}

func (op opcode) calls() bool       { return opCall <= op && op <= opTailApply }
func (op opcode) callsInTail() bool { return op == opTailCall || op == opTailApply }

// communicates leaves out a selective receive's look at its mailbox, which its opAccept stands for.
func (op opcode) communicates() bool {
	return op >= opTake && op != opPeekUntil && op != opSleep && op != opPrint
}

// flow finds the functions that can return, and the instructions that can be reached, by way of only some opcodes.
func (l *loops) flow(passes func(opcode) bool) (returns, reached []bool) {
	p := l.program
	returns, reached = make([]bool, len(p.functions)), make([]bool, len(p.code))
	waiting := make([][]int32, len(p.functions)) // the calls of each that have been reached before it could return
	var pending []int32
	reach := func(pc int32) {
		if !reached[pc] {
			reached[pc], pending = true, append(pending, pc)
		}
	}
	release := func(f int32) {
		returns[f], pending, waiting[f] = true, append(pending, waiting[f]...), nil
	}
	for _, f := range p.functions[1:] {
		reach(f.entry)
	}
	for len(pending) > 0 {
		l.spend(1)
		pc := pop(&pending)
		switch in := p.code[pc]; {
		case in.op.calls() && !returns[in.b] && (in.op.callsInTail() || p.code[pc+1].op != opRecovered):
			waiting[in.b] = append(waiting[in.b], pc)
		case in.op == opReturn || in.op.callsInTail():
			f := p.numberAt(pc)
			if release(f); p.functions[f].closure {
				release(0)
			}
		case passes(in.op):
			p.successors(pc, reach)
		}
	}
	return returns, reached
}

// becomes reports whether a call of one function can turn into one of another, by tail calls alone and without communicating.
func (l *loops) becomes(called int32, running *function) bool {
	if l.tails[called] == nil {
		functions, seen := l.program.functions, map[*function]bool{}
		for pending := []int32{called}; len(pending) > 0; {
			number := pop(&pending)
			f := functions[number]
			if seen[f] {
				continue
			}
			seen[f] = true
			for i := 0; number == 0 && i < len(functions); i++ {
				if functions[i].closure {
					pending = append(pending, int32(i))
				}
			}
			for pc := f.entry; pc < f.end; pc++ {
				if l.spend(1); l.early[pc] && l.program.code[pc].op.callsInTail() {
					pending = append(pending, l.program.code[pc].b)
				}
			}
		}
		l.tails[called] = seen
	}
	return l.tails[called][running]
}

// atHead reports whether a poised process is at the first communication of a loop that has no way to return.
func (l *loops) atHead(p *process) bool {
	for base, pc := p.base, p.pc; l.early[pc]; {
		l.spend(1)
		number := l.program.numberAt(pc)
		if l.recursive[number] && !l.returns[number] {
			return true
		}
		base, pc = caller(p.stack[base-1])
		if pc--; base == 0 || !l.becomes(l.program.code[pc].b, l.program.functions[number]) {
			break
		}
	}
	return false
}
