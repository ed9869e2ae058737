package machine

import (
	"cmp"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// An analysis finds the future of every instruction, by working backwards through each function
// until nothing more is learnt about what it does with its arguments.
type analysis struct {
	program  *Program
	spend    func(work int) // for as long as it is being made
	at       []future       // by pc
	stops    []*stop        // likewise, once one is needed
	inputs   [][]Usage      // by function: of its parameters, then of what it captures
	effects  []effects      // by function
	closures effects        // of whatever an unknown call may run
}

// futures returns the analysis of the program, which only a search needs.
func (m *Machine) futures() *analysis {
	if m.analysis == nil {
		m.analysis = analyse(m)
	}
	return m.analysis
}

func analyse(m *Machine) *analysis {
	functions := m.program.functions
	a := &analysis{
		program: m.program, spend: m.spend, at: make([]future, len(m.program.code)), stops: make([]*stop, len(m.program.code)),
		inputs: make([][]Usage, len(functions)), effects: make([]effects, len(functions)),
	}
	users := make([][]int, len(functions))
	stale := make([]bool, len(functions))
	for i, f := range functions {
		a.inputs[i], stale[i] = make([]Usage, f.params+f.captures), true
		for _, in := range m.program.code[f.entry:f.end] {
			switch in.op {
			case opCall, opTailCall:
				users[in.b] = append(users[in.b], i)
			case opClosure, opSpawn:
				users[in.c] = append(users[in.c], i)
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
			if !functions[i].closure {
				continue
			}
			effects := a.effects[i]
			if a.inputs[i][0]&called != 0 {
				effects |= callsArgument
			}
			if effects&^a.closures != 0 {
				a.closures |= effects
				invalidate(all)
			}
		}
	}
	return a
}

// function analyses one function, and reports whether its callers have anything new to learn.
func (a *analysis) function(number int) (changed bool) {
	f := a.program.functions[number]
	// The only loop is that of a selective receive. Going round it reads nothing new,
	// so its head is right after one pass, and the rest after a second.
	for pass, passes := 0, 1; pass < passes; pass++ {
		for pc := f.end - 1; pc >= f.entry; pc-- {
			a.spend(1)
			a.at[pc] = a.before(pc)
			if a.program.code[pc].op == opSkip {
				passes = 2
			}
		}
	}
	entry := a.at[f.entry]
	for i, old := range a.inputs[number] {
		a.inputs[number][i] = entry.registers.get(int32(i))
		changed = changed || a.inputs[number][i] != old
	}
	changed = changed || a.effects[number] != entry.effects
	a.effects[number] = entry.effects
	return changed
}

// after joins the futures of the instructions that can follow the one at pc.
func (a *analysis) after(pc int32) (f future) {
	a.program.successors(pc, func(next int32) { f = f.union(a.at[next]) })
	return f
}

func (a *analysis) before(pc int32) future {
	in, f := a.program.code[pc], a.after(pc)
	switch in.op {
	case opJump, opMark:
		return f
	case opUnless, opSkip, opAccept, opName, opRemember, opRecovered:
		f.use(in.a, read)
		return f
	case opReturn:
		f.use(in.a, escapes)
		return f
	}
	result := f.define(in.a)
	if result&called != 0 {
		f.effects |= a.effectsOfResult(in)
	}
	switch in.op {
	case opCopy, opWrap, opHead, opTail:
		f.use(in.b, result)
	case opPair, opCons, opAppend:
		f.use(in.b, result)
		f.use(in.c, result)
	case opCall, opTailCall:
		f.pass(in.a+1, a.inputs[in.b])
		f.effects |= a.effects[in.b]
	case opApply, opTailApply:
		f.use(in.a+1, escapes)
		f.use(in.a+2, escapes|called)
		if a.closures&callsArgument != 0 {
			f.use(in.a+1, called)
		}
	case opClosure:
		f.pass(in.b, a.captured(in.c))
	case opSpawn:
		f.pass(in.b, a.captured(in.c))
		f.effects |= a.effects[in.c] & prints
	case opSelf:
		f.effects |= usesSelf
	case opGive, opSend:
		f.use(in.b, escapes)
		f.use(in.c, read|cmp.Or(a.program.request(pc), MayGive))
	case opClose:
		f.use(in.b, read|MayClose)
	case opSleep:
		f.use(in.b, read|deadline)
	case opPeekUntil:
		f.use(in.b, read)
		f.use(in.c, read|deadline)
		f.effects |= timesOut
	case opChoice:
		f.choose(in.b, &a.program.choices[in.c])
	case opTake, opWait, opWatch:
		f.use(in.b, read|MayTake)
	case opChoose:
		f.use(in.b, read|MayTake)
		f.use(in.c, read|MayTake)
	case opPrint:
		f.use(in.b, read)
		f.effects |= prints
	default:
		if in.op.registers() > 1 {
			f.use(in.b, read)
		}
		if in.op.registers() > 2 {
			f.use(in.c, read)
		}
	}
	return f
}

// effectsOfResult returns what calling the result of an instruction, or a function in it, may do.
func (a *analysis) effectsOfResult(in instruction) effects {
	switch in.op {
	case opClosure:
		return a.effects[in.c]
	case opCopy, opWrap, opHead, opTail, opPair, opCons, opAppend, opInt, opAtom, opString, opSelf, opSpawn, opNewCh:
		return 0 // if it holds a function, an operand does
	}
	return a.closures
}

// effectsOfValue is effectsOfResult, for a value that has been computed.
func (a *analysis) effectsOfValue(v value) effects {
	_, isCell := v.ref.(*cell)
	if v.ref != nil && v.n < 0 && !slices.ContainsFunc(a.captured(int32(^v.n)), func(use Usage) bool { return use&called != 0 }) {
		return a.effects[^v.n]
	} else if isCell {
		return a.closures
	}
	return 0
}

func (a *analysis) captured(function int32) []Usage {
	return a.inputs[function][a.program.functions[function].params:]
}

func (f *future) choose(first int32, c *choice) {
	for _, a := range c.arms {
		f.use(first+a.channel, read|c.usage(a))
		if a.role == Giver {
			f.use(first+a.channel-1, escapes)
		}
	}
	if c.fallback == syntax.After {
		f.use(first+c.deadline, read|deadline)
	}
}

func (f *future) pass(first int32, inputs []Usage) {
	for i, use := range inputs {
		f.use(first+int32(i), use)
	}
}
