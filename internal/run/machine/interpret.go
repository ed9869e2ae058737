package machine

import (
	"math"
	"strconv"

	"github.com/metaphor/metaphor/internal/run/schedule"
)

// A return address packs the caller's base and pc. The first frame of a process has the base 1.
func returnAddress(base, pc int32) value    { return value{n: int64(base)<<32 | int64(pc)} }
func caller(address value) (base, pc int32) { return int32(address.n >> 32), int32(address.n) }

// compute does the silent steps of p, until it comes to a move, ends, or has made so many calls.
func (m *Machine) compute(p *process, calls int) {
	code, functions := m.program.code, m.program.functions
	pc, r := p.pc, p.stack[p.base:]
	for {
		in := &code[pc]
		pc++
		switch in.op {
		case opCopy:
			r[in.a] = r[in.b]
		case opInt:
			r[in.a] = value{n: int64(in.b)<<32 | int64(uint32(in.c))}
		case opAtom:
			r[in.a] = value{int64(in.b), atom{}}
		case opString:
			r[in.a] = m.literal(in.b)
		case opPair:
			r[in.a] = m.newCell(tagPair, r[in.b], r[in.c])
		case opCons:
			r[in.a] = m.newCell(tagCons, r[in.b], r[in.c])
		case opWrap:
			r[in.a] = m.newCell(int64(in.c), r[in.b], value{})
		case opHead:
			r[in.a] = r[in.b].ref.(*cell).head
		case opTail:
			r[in.a] = r[in.b].ref.(*cell).tail
		case opClosure:
			r[in.a] = m.closure(in.c, r[in.b:][:functions[in.c].captures])

		case opAddInt:
			n := r[in.b].n + int64(in.c)
			if (n > r[in.b].n) != (in.c > 0) {
				m.fault(p, pc-1, schedule.Overflow)
				return
			}
			r[in.a] = value{n: n}
		case opAdd, opSub, opMul, opDiv, opRem:
			n, fault := arithmetic(in.op, r[in.b].n, r[in.c].n)
			if fault != "" {
				m.fault(p, pc-1, fault)
				return
			}
			r[in.a] = value{n: n}
		case opNegate:
			if r[in.b].n == math.MinInt64 {
				m.fault(p, pc-1, schedule.Overflow)
				return
			}
			r[in.a] = value{n: -r[in.b].n}
		case opEq, opNotEq:
			same := r[in.b].n == r[in.c].n
			if r[in.b].ref != nil {
				var decided bool
				same, decided = m.compare(p, pc-1, r[in.b], r[in.c])
				if !decided {
					return
				}
			}
			r[in.a] = boolean(same == (in.op == opEq))
		case opLess:
			r[in.a] = boolean(r[in.b].n < r[in.c].n)
		case opLessEq:
			r[in.a] = boolean(r[in.b].n <= r[in.c].n)
		case opNot:
			r[in.a] = boolean(r[in.b].n == tagFalse)
		case opAppend:
			r[in.a] = m.appendLists(r[in.b], r[in.c])
		case opConcat:
			r[in.a] = m.concat(r[in.b], r[in.c])
		case opIntToString:
			r[in.a] = m.newText(strconv.FormatInt(r[in.b].n, 10))
		case opFail, opAssert, opRecovered, opDeadline, opNewChOf, opNewSession, opLimit, opMark:
			if !m.computeRare(p, pc-1) {
				return
			}

		case opJump:
			pc += in.b
		case opUnless:
			if r[in.a].n != int64(in.c) {
				pc += in.b
			}
		case opConstant:
			if known := m.constants[in.b]; known != nil {
				r[in.a] = *known
				break
			}
			// Not a step, so that a run does not depend on which constants are known already.
			r[in.a] = returnAddress(p.base, pc)
			p.base += in.a + 1
			pc, r = functions[in.b].entry, m.frame(p, functions[in.b])
		case opRemember:
			known := r[in.a]
			m.constants[in.b] = &known
		case opCall, opTailCall, opApply, opTailApply:
			f := functions[in.b]
			if in.op >= opApply {
				f = functions[^r[in.a+2].n]
			}
			if in.op == opCall || in.op == opApply {
				r[in.a] = returnAddress(p.base, pc)
				p.base += in.a + 1
			} else {
				if (pc <= f.entry || pc > f.end) && m.trails.latest != nil { // a function that calls itself leaves none
					m.trails.add(&p.stack[p.base-1], pc-1)
				}
				for i := range f.params {
					r[i] = r[in.a+1+i]
				}
			}
			call := pc - 1
			pc, r = f.entry, m.frame(p, f)
			if f.captures > 0 {
				unpack(r[1], r[2:2+f.captures])
			}
			m.spend(int(workOf(f.end - f.entry)))
			m.steps++
			if calls--; calls <= 0 {
				p.pc, m.lastCall = pc, call
				return
			}
		case opReturn:
			m.spend(int(in.b))
			slot := &p.stack[p.base-1]
			p.base, pc = caller(*slot)
			*slot = r[in.a]
			if p.base == 0 {
				m.finish(p, *slot)
				return
			}
			r = p.stack[p.base:]

		case opNewCh:
			r[in.a] = value{ref: m.newChannel(p, pc-1)}
		case opSelf:
			r[in.a] = value{ref: p.mailbox}
		case opName:
			if _, ok := r[in.a].ref.(*place); ok || r[in.a].isEnd() {
				r[in.a].incoming().rename(p, in.b)
			}
		case opPeek, opPeekUntil:
			if r[in.b].n >= int64(p.mailbox.len()) {
				p.pc, p.op, p.status = pc-1, in.op, poised
				return
			}
			r[in.a] = withoutNotice(p.mailbox.messages()[r[in.b].n])
			if in.op == opPeekUntil {
				pc++
			}
		case opSkip:
			r[in.a].n++
			pc += in.b
			m.spend(1)
			m.steps++
			if calls--; calls <= 0 {
				p.pc = pc
				return
			}
		case opLaunch:
			mailbox, _ := r[in.a].ref.(*place)
			m.newProcess(in.c, r[in.b:], mailbox)
		case opStock:
			m.enqueue(r[in.a].ref.(*place), r[in.b])
		default:
			p.pc, p.op, p.status = pc-1, in.op, poised
			return
		}
	}
}

// computeRare keeps the instructions that few loops have out of the way. It reports whether p got past without a fault.
func (m *Machine) computeRare(p *process, pc int32) bool {
	in, r := &m.program.code[pc], p.stack[p.base:]
	switch in.op {
	case opMark:
		if m.debugger != nil { // or else a judge is looking ahead
			m.debugger.notice(p, pc, Reached, value{})
		}
	case opFail:
		m.raise(p, pc, r[in.b])
		return false
	case opAssert:
		if r[in.b].n == tagFalse {
			m.fault(p, pc, schedule.AssertionFailed)
			return false
		}
		r[in.a] = unit
	case opRecovered:
		r[in.a] = m.newCell(m.program.returned, r[in.a], value{})
	case opDeadline:
		r[in.a] = value{n: m.deadlineIn(r[in.b].n)}
	case opNewChOf:
		if r[in.b].n < 0 {
			m.fault(p, pc, schedule.NegativeCapacity)
			return false
		}
		c := m.newChannel(p, pc)
		c.setCapacity(r[in.b].n)
		r[in.a] = value{ref: c}
	case opNewSession:
		r[in.a] = m.newSession(p, pc)
	case opLimit:
		c := r[in.a].ref.(*place)
		if c.closed = in.c == 1; in.b >= 0 {
			c.setCapacity(int64(in.b))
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
func (m *Machine) frame(p *process, f *function) []value {
	if needed := int(p.base + f.size); needed > len(p.stack) {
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

func arithmetic(op opcode, x, y int64) (result int64, fault string) {
	var overflowed bool
	switch op {
	case opAdd:
		result = x + y
		overflowed = (result > x) != (y > 0)
	case opSub:
		result = x - y
		overflowed = (result < x) != (y > 0)
	case opMul:
		result = x * y
		overflowed = x != 0 && (result/x != y || x == -1 && y == math.MinInt64)
	case opDiv:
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
