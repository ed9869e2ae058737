package machine

import (
	"slices"
	"strings"
)

// requestUsages says what each message to a channel's actor does with the buffer that it stands for.
// Watching changes no value, and a Try that finds none is made again, so neither need be ordered with a Give.
var requestUsages = map[string]usage{
	"inl": gives, "Give": gives, "inr": takes, "Take": takes, "Try": takes, "Close": gives | takes, "Watch": awaits, "Forget": awaits,
}

// WithBuffers returns p for a search that may assume that it is a translation to actors: a send of one
// of those requests goes to an actor that is only a buffer, where a give and a take commute.
func (p *Program) WithBuffers() *Program {
	if !p.actors {
		return p
	}
	known := *p
	known.requests, known.usages = make([]usage, len(p.code)), p.usages|awaits
	for pc, in := range p.code {
		if in.op != opSend {
			continue
		}
		// The message is built before the address is, in one straight stretch.
		for _, earlier := range slices.Backward(p.code[p.functionAt(int32(pc)).entry:pc]) {
			if earlier.op.registers() > 0 && earlier.a == in.b {
				if earlier.op == opWrap {
					name, _ := p.tag(int64(earlier.c))
					known.requests[pc] = requestUsages[strings.TrimRight(name, "'")]
				}
				break
			}
		}
	}
	return &known
}

// request returns what the send at pc does to a buffer, or 0 if it is an ordinary one.
func (p *Program) request(pc int32) usage {
	if p.requests == nil {
		return 0
	}
	return p.requests[pc]
}

// watchesWithAnother reports whether two are about to watch one buffer. If a choice has it on both sides, their order picks the side.
func (m *Machine) watchesWithAnother(p *process) bool {
	address := func(p *process) any { return p.stack[p.base+m.program.code[p.pc].c].ref }
	for q := range m.ready.all {
		if m.spend(1); q != p && q.status == poised && m.program.request(q.pc) == awaits && address(q) == address(p) {
			return true
		}
	}
	return false
}
