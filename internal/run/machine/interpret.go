package machine

import (
	"math"
	"strconv"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

// A return address packs the caller's base and pc. The first frame of a process has the base 1.
func returnAddress(base, pc int32) value    { return value{n: int64(base)<<32 | int64(pc)} }
func caller(address value) (base, pc int32) { return int32(address.n >> 32), int32(address.n) }

// compute does the silent steps of p, until it comes to a move, ends, or has made so many calls.
func (m *Machine) compute(p *process, calls int) {
	instructions, functions := m.program.Instructions, m.program.Functions
	pc, r := p.pc, p.stack[p.base:]
	for {
		in := &instructions[pc]
		pc++
		switch in.Op {
		case code.OpCopy:
			r[in.A] = r[in.B]
		case code.OpInt:
			r[in.A] = value{n: int64(in.B)<<32 | int64(uint32(in.C))}
		case code.OpAtom:
			r[in.A] = value{int64(in.B), atom{}}
		case code.OpString:
			r[in.A] = m.literal(in.B)
		case code.OpPair:
			r[in.A] = m.newCell(code.TagPair, r[in.B], r[in.C])
		case code.OpCons:
			r[in.A] = m.newCell(code.TagCons, r[in.B], r[in.C])
		case code.OpWrap:
			r[in.A] = m.newCell(int64(in.C), r[in.B], value{})
		case code.OpHead:
			r[in.A] = r[in.B].ref.(*cell).head
		case code.OpTail:
			r[in.A] = r[in.B].ref.(*cell).tail
		case code.OpClosure:
			r[in.A] = m.closure(in.C, r[in.B:][:functions[in.C].Captures])

		case code.OpAddInt:
			n := r[in.B].n + int64(in.C)
			if (n > r[in.B].n) != (in.C > 0) {
				m.fault(p, pc-1, schedule.Overflow)
				return
			}
			r[in.A] = value{n: n}
		case code.OpAdd, code.OpSub, code.OpMul, code.OpDiv, code.OpRem:
			n, fault := arithmetic(in.Op, r[in.B].n, r[in.C].n)
			if fault != "" {
				m.fault(p, pc-1, fault)
				return
			}
			r[in.A] = value{n: n}
		case code.OpNegate:
			if r[in.B].n == math.MinInt64 {
				m.fault(p, pc-1, schedule.Overflow)
				return
			}
			r[in.A] = value{n: -r[in.B].n}
		case code.OpEq, code.OpNotEq:
			same := r[in.B].n == r[in.C].n
			if r[in.B].ref != nil {
				var decided bool
				same, decided = m.compare(p, pc-1, r[in.B], r[in.C])
				if !decided {
					return
				}
			}
			r[in.A] = boolean(same == (in.Op == code.OpEq))
		case code.OpLess:
			r[in.A] = boolean(r[in.B].n < r[in.C].n)
		case code.OpLessEq:
			r[in.A] = boolean(r[in.B].n <= r[in.C].n)
		case code.OpNot:
			r[in.A] = boolean(r[in.B].n == code.TagFalse)
		case code.OpAppend:
			r[in.A] = m.appendLists(r[in.B], r[in.C])
		case code.OpConcat:
			r[in.A] = m.concat(r[in.B], r[in.C])
		case code.OpIntToString:
			r[in.A] = m.newText(strconv.FormatInt(r[in.B].n, 10))
		case code.OpFail, code.OpAssert, code.OpRecovered, code.OpDeadline, code.OpNewChOf, code.OpNewSession, code.OpLimit, code.OpMark:
			if !m.computeRare(p, pc-1) {
				return
			}

		case code.OpJump:
			pc += in.B
		case code.OpUnless:
			if r[in.A].n != int64(in.C) {
				pc += in.B
			}
		case code.OpConstant:
			if known := m.constants[in.B]; known != nil {
				r[in.A] = *known
				break
			}
			// Not a step, so that a run does not depend on which constants are known already.
			r[in.A] = returnAddress(p.base, pc)
			p.base += in.A + 1
			pc, r = functions[in.B].Entry, m.frame(p, functions[in.B])
		case code.OpRemember:
			known := r[in.A]
			m.constants[in.B] = &known
		case code.OpCall, code.OpTailCall, code.OpApply, code.OpTailApply:
			f := functions[in.B]
			if in.Op >= code.OpApply {
				f = functions[^r[in.A+2].n]
			}
			if in.Op == code.OpCall || in.Op == code.OpApply {
				r[in.A] = returnAddress(p.base, pc)
				p.base += in.A + 1
			} else {
				if (pc <= f.Entry || pc > f.End) && m.trails.latest != nil { // a function that calls itself leaves none
					m.trails.add(&p.stack[p.base-1], pc-1)
				}
				for i := range f.Params {
					r[i] = r[in.A+1+i]
				}
			}
			call := pc - 1
			pc, r = f.Entry, m.frame(p, f)
			if f.Captures > 0 {
				unpack(r[1], r[2:2+f.Captures])
			}
			m.spend(int(code.WorkOf(f.End - f.Entry)))
			m.steps++
			calls--
			if calls <= 0 {
				p.pc, m.lastCall = pc, call
				return
			}
		case code.OpReturn:
			m.spend(int(in.B))
			slot := &p.stack[p.base-1]
			p.base, pc = caller(*slot)
			*slot = r[in.A]
			if p.base == 0 {
				m.finish(p, *slot)
				return
			}
			r = p.stack[p.base:]

		case code.OpNewCh:
			r[in.A] = value{ref: m.newChannel(p, pc-1)}
		case code.OpSelf:
			r[in.A] = value{ref: p.mailbox}
		case code.OpName:
			if _, ok := r[in.A].ref.(*place); ok || r[in.A].isEnd() {
				r[in.A].incoming().rename(p, in.B)
			}
		case code.OpPeek, code.OpPeekUntil:
			if r[in.B].n >= int64(p.mailbox.len()) {
				p.pc = pc - 1
				p.op = in.Op
				p.status = poised
				return
			}
			r[in.A] = withoutNotice(p.mailbox.messages()[r[in.B].n])
			if in.Op == code.OpPeekUntil {
				pc++
			}
		case code.OpSkip:
			r[in.A].n++
			pc += in.B
			m.spend(1)
			m.steps++
			calls--
			if calls <= 0 {
				p.pc = pc
				return
			}
		case code.OpLaunch:
			mailbox, _ := r[in.A].ref.(*place)
			m.newProcess(in.C, r[in.B:], mailbox)
		case code.OpStock:
			m.enqueue(r[in.A].ref.(*place), r[in.B])
		default:
			p.pc = pc - 1
			p.op = in.Op
			p.status = poised
			return
		}
	}
}

// computeRare keeps the instructions that few loops have out of the way. It reports whether p got past without a fault.
func (m *Machine) computeRare(p *process, pc int32) bool {
	in, r := &m.program.Instructions[pc], p.stack[p.base:]
	switch in.Op {
	case code.OpMark:
		if m.debugger != nil { // or else a judge is looking ahead
			m.debugger.notice(p, pc, Reached, value{})
		}
	case code.OpFail:
		m.raise(p, pc, r[in.B])
		return false
	case code.OpAssert:
		if r[in.B].n == code.TagFalse {
			m.fault(p, pc, schedule.AssertionFailed)
			return false
		}
		r[in.A] = unit
	case code.OpRecovered:
		r[in.A] = m.newCell(m.program.Returned, r[in.A], value{})
	case code.OpDeadline:
		r[in.A] = value{n: m.deadlineIn(r[in.B].n)}
	case code.OpNewChOf:
		if r[in.B].n < 0 {
			m.fault(p, pc, schedule.NegativeCapacity)
			return false
		}
		c := m.newChannel(p, pc)
		c.setCapacity(r[in.B].n)
		r[in.A] = value{ref: c}
	case code.OpNewSession:
		r[in.A] = m.newSession(p, pc)
	case code.OpLimit:
		c := r[in.A].ref.(*place)
		c.closed = in.C == 1
		if in.B >= 0 {
			c.setCapacity(int64(in.B))
		}
	}
	return true
}

func unpack(closure value, captured []value) {
	for i := range captured {
		link := closure.ref.(*cell)
		captured[i], closure = link.head, link.tail
	}
}

// frame returns the registers of a call to f that starts at p's base.
func (m *Machine) frame(p *process, f *code.Function) []value {
	if needed := int(p.base + f.Size); needed > len(p.stack) {
		m.growStack(p, needed)
	}
	return p.stack[p.base:]
}

func (m *Machine) growStack(p *process, needed int) {
	const small = 16 // up to here stacks fit exactly, since there may be millions of them
	if needed > small {
		needed = max(needed, len(p.stack)*3/2)
	}
	if (needed+len(p.stack))*valueBytes > m.limits.Memory || needed > math.MaxInt32/2 {
		panic(StackLimit)
	}
	m.allocate(needed * valueBytes)
	m.spend(needed / 8)
	grown := make([]value, needed)
	copy(grown, p.stack)
	p.stack = grown
}

func arithmetic(op code.Opcode, x, y int64) (result int64, fault string) {
	var overflowed bool
	switch op {
	case code.OpAdd:
		result = x + y
		overflowed = (result > x) != (y > 0)
	case code.OpSub:
		result = x - y
		overflowed = (result < x) != (y > 0)
	case code.OpMul:
		result = x * y
		overflowed = x != 0 && (result/x != y || x == -1 && y == math.MinInt64)
	case code.OpDiv:
		if y == 0 {
			return 0, schedule.DivisionByZero
		}
		result, overflowed = x/y, x == math.MinInt64 && y == -1
	default:
		if y == 0 {
			return 0, schedule.DivisionByZero
		}
		result = x % y
	}
	if overflowed {
		return 0, schedule.Overflow
	}
	return result, ""
}
