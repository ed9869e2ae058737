package code

import (
	"cmp"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// An Analysis finds the future of every instruction, by working backwards through each function
// until nothing more is learnt about what it does with its arguments.
type Analysis struct {
	Program    *Program
	spend      func(work int) // for as long as it is being made
	at         []future       // by pc
	livenesses []*Liveness    // likewise, once one is needed
	inputs     [][]Usage      // by function: of its parameters, then of what it captures
	effects    []Effects      // by function
	Closures   Effects        // of whatever an unknown call may run
}

// Analyse tells spend of its work as it goes, so that it can be stopped.
func Analyse(p *Program, spend func(work int)) *Analysis {
	functions := p.Functions
	a := &Analysis{
		Program: p, spend: spend, at: make([]future, len(p.Instructions)), livenesses: make([]*Liveness, len(p.Instructions)),
		inputs: make([][]Usage, len(functions)), effects: make([]Effects, len(functions)),
	}
	users := make([][]int, len(functions))
	stale := make([]bool, len(functions))
	for i, f := range functions {
		a.inputs[i], stale[i] = make([]Usage, f.Params+f.Captures), true
		for _, in := range p.Instructions[f.Entry:f.End] {
			switch in.Op {
			case OpCall, OpTailCall:
				users[in.B] = append(users[in.B], i)
			case OpClosure, OpSpawn:
				users[in.C] = append(users[in.C], i)
			}
		}
	}
	// A function is numbered after its first user, so going downwards mostly meets callees first.
	// Function 0 only sets up the program, and is over before any state is looked at.
	var round, next []int
	for i := len(functions) - 1; i > 0; i-- {
		next = append(next, i)
	}
	all := slices.Clone(next)
	invalidate := func(numbers []int) {
		for _, i := range numbers {
			if !stale[i] {
				stale[i], next = true, append(next, i)
			}
		}
	}
	for len(next) > 0 {
		round, next = next, nil
		for _, i := range round {
			stale[i] = false
			if a.function(i) {
				invalidate(users[i])
			}
			if !functions[i].Closure {
				continue
			}
			effects := a.effects[i]
			if a.inputs[i][0]&Called != 0 {
				effects |= callsArgument
			}
			if effects&^a.Closures != 0 {
				a.Closures |= effects
				invalidate(all)
			}
		}
	}
	return a
}

// Function analyses one function, and reports whether its callers have anything new to learn.
func (a *Analysis) function(number int) (changed bool) {
	f := a.Program.Functions[number]
	// The only loop is that of a selective receive. Going round it reads nothing new,
	// so its head is right after one pass, and the rest after a second.
	for pass, passes := 0, 1; pass < passes; pass++ {
		for pc := f.End - 1; pc >= f.Entry; pc-- {
			a.spend(1)
			a.at[pc] = a.before(pc)
			if a.Program.Instructions[pc].Op == OpSkip {
				passes = 2
			}
		}
	}
	entry := a.at[f.Entry]
	for i, old := range a.inputs[number] {
		a.inputs[number][i] = entry.registers.get(int32(i))
		changed = changed || a.inputs[number][i] != old
	}
	changed = changed || a.effects[number] != entry.effects
	a.effects[number] = entry.effects
	return changed
}

// after joins the futures of the instructions that can follow the one at pc.
func (a *Analysis) after(pc int32) (f future) {
	a.Program.successors(pc, func(next int32) { f = f.union(a.at[next]) })
	return f
}

func (a *Analysis) before(pc int32) future {
	in, f := a.Program.Instructions[pc], a.after(pc)
	switch in.Op {
	case OpJump, OpMark:
		return f
	case OpUnless, OpSkip, OpAccept, OpName, OpRemember, OpRecovered:
		f.use(in.A, read)
		return f
	case OpReturn:
		f.use(in.A, Escapes)
		return f
	}
	result := f.define(in.A)
	if result&Called != 0 {
		f.effects |= a.effectsOfResult(in)
	}
	switch in.Op {
	case OpCopy, OpWrap, OpHead, OpTail:
		f.use(in.B, result)
	case OpPair, OpCons, OpAppend:
		f.use(in.B, result)
		f.use(in.C, result)
	case OpCall, OpTailCall:
		f.pass(in.A+1, a.inputs[in.B])
		f.effects |= a.effects[in.B]
	case OpApply, OpTailApply:
		f.use(in.A+1, Escapes)
		f.use(in.A+2, Escapes|Called)
		if a.Closures&callsArgument != 0 {
			f.use(in.A+1, Called)
		}
	case OpClosure:
		f.pass(in.B, a.Captured(in.C))
	case OpSpawn:
		f.pass(in.B, a.Captured(in.C))
		f.effects |= a.effects[in.C] & Prints
	case OpSelf:
		f.effects |= UsesSelf
	case OpGive, OpSend:
		f.use(in.B, Escapes)
		f.use(in.C, read|cmp.Or(a.Program.Request(pc), MayGive))
	case OpClose:
		f.use(in.B, read|MayClose)
	case OpSleep:
		f.use(in.B, read|Deadline)
	case OpPeekUntil:
		f.use(in.B, read)
		f.use(in.C, read|Deadline)
		f.effects |= TimesOut
	case OpChoice:
		f.choose(in.B, &a.Program.Choices[in.C])
	case OpTake, OpWait, OpWatch:
		f.use(in.B, read|MayTake)
	case OpChoose:
		f.use(in.B, read|MayTake)
		f.use(in.C, read|MayTake)
	case OpPrint:
		f.use(in.B, read)
		f.effects |= Prints
	default:
		if in.Op.Registers() > 1 {
			f.use(in.B, read)
		}
		if in.Op.Registers() > 2 {
			f.use(in.C, read)
		}
	}
	return f
}

// effectsOfResult returns what calling the result of an instruction, or a function in it, may do.
func (a *Analysis) effectsOfResult(in Instruction) Effects {
	switch in.Op {
	case OpClosure:
		return a.effects[in.C]
	case OpCopy, OpWrap, OpHead, OpTail, OpPair, OpCons, OpAppend, OpInt, OpAtom, OpString, OpSelf, OpSpawn, OpNewCh:
		return 0 // if it holds a function, an operand does
	}
	return a.Closures
}

// EffectsOfClosure returns what calling a closure of some function may do.
func (a *Analysis) EffectsOfClosure(function int32) Effects {
	if slices.ContainsFunc(a.Captured(function), func(use Usage) bool { return use&Called != 0 }) {
		return a.Closures
	}
	return a.effects[function]
}

// Captured returns what a function does with each value that it has captured.
func (a *Analysis) Captured(function int32) []Usage {
	return a.inputs[function][a.Program.Functions[function].Params:]
}

func (f *future) choose(first int32, c *Choice) {
	for _, a := range c.Arms {
		f.use(first+a.Channel, read|c.usage(a))
		if a.Role == Giver {
			f.use(first+a.Channel-1, Escapes)
		}
	}
	if c.Fallback == syntax.After {
		f.use(first+c.Deadline, read|Deadline)
	}
}

func (f *future) pass(first int32, inputs []Usage) {
	for i, use := range inputs {
		f.use(first+int32(i), use)
	}
}
