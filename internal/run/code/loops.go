package code

import (
	"slices"

	"github.com/metaphor/metaphor/check/graph"
)

// Loops knows which functions are loops with no way to return, and what each does before it first communicates.
// Function 0, which nothing calls, stands for a closure that is not known: it may do whatever any closure does.
type Loops struct {
	program   *Program
	spend     func(work int)
	Returns   []bool  // by function: it has a way to
	Recursive []bool  // by function
	Cycle     []int32 // by function: the same number for those that call each other
	Early     []bool  // by pc: its function can get there without communicating
	tails     map[int32]map[*Function]bool
}

// FindLoops tells spend of its work as it goes, so that it can be stopped.
func FindLoops(p *Program, spend func(work int)) *Loops {
	l := &Loops{program: p, spend: spend, Recursive: make([]bool, len(p.Functions)), Cycle: make([]int32, len(p.Functions)), tails: map[int32]map[*Function]bool{}}
	returns, _ := l.flow(func(Opcode) bool { return true })
	l.Returns = returns
	_, l.Early = l.flow(func(op Opcode) bool { return !op.communicates() })
	callees := make([][]int32, len(returns))
	for i, f := range p.Functions {
		for _, in := range p.Instructions[f.Entry:f.End] {
			if in.Op.calls() && in.B != 0 {
				callees[i] = append(callees[i], in.B)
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
			l.Recursive[f] = len(members) > 1 || slices.Contains(callees[f], f)
			l.Cycle[f] = members[0]
		}
	}
	l.spend = func(int) {} // it may outlast its maker, and what is left to do is little
	return l
}

// flow finds the functions that can return, and the instructions that can be reached, by way of only some opcodes.
func (l *Loops) flow(passes func(Opcode) bool) (returns, reached []bool) {
	p := l.program
	returns, reached = make([]bool, len(p.Functions)), make([]bool, len(p.Instructions))
	waiting := make([][]int32, len(p.Functions)) // the calls of each that have been reached before it could return
	var pending []int32
	reach := func(pc int32) {
		if !reached[pc] {
			reached[pc], pending = true, append(pending, pc)
		}
	}
	release := func(f int32) {
		returns[f] = true
		pending = append(pending, waiting[f]...)
		waiting[f] = nil
	}
	for _, f := range p.Functions[1:] {
		reach(f.Entry)
	}
	for len(pending) > 0 {
		l.spend(1)
		pc := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		switch in := p.Instructions[pc]; {
		case in.Op.calls() && !returns[in.B] && (in.Op.CallsInTail() || p.Instructions[pc+1].Op != OpRecovered):
			waiting[in.B] = append(waiting[in.B], pc)
		case in.Op == OpReturn || in.Op.CallsInTail():
			f := p.NumberAt(pc)
			release(f)
			if p.Functions[f].Closure {
				release(0)
			}
		case passes(in.Op):
			p.successors(pc, reach)
		}
	}
	return returns, reached
}

// Becomes reports whether a call of one function can turn into one of another, by tail calls alone and without communicating.
func (l *Loops) Becomes(called int32, running *Function) bool {
	if l.tails[called] == nil {
		functions, seen := l.program.Functions, map[*Function]bool{}
		for pending := []int32{called}; len(pending) > 0; {
			number := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			f := functions[number]
			if seen[f] {
				continue
			}
			seen[f] = true
			for i := 0; number == 0 && i < len(functions); i++ {
				if functions[i].Closure {
					pending = append(pending, int32(i))
				}
			}
			for pc := f.Entry; pc < f.End; pc++ {
				l.spend(1)
				if l.Early[pc] && l.program.Instructions[pc].Op.CallsInTail() {
					pending = append(pending, l.program.Instructions[pc].B)
				}
			}
		}
		l.tails[called] = seen
	}
	return l.tails[called][running]
}
