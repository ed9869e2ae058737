package machine

import (
	"slices"
	"strings"
)

// requestUsages says what each message to a channel's actor does with the buffer that it stands for.
// Watching changes no value, and a Try that finds none is made again, so neither need be ordered with a Give.
var requestUsages = map[string]Usage{
	"inl": MayGive, "Give": MayGive, "inr": MayTake, "Take": MayTake, "Try": MayTake, "Close": MayGive | MayTake, "Watch": MayAwait, "Forget": MayAwait,
}

// WithBuffers returns p for a search that may assume that it is a translation to actors: a send of one
// of those requests goes to an actor that is only a buffer, where a give and a take commute.
func (p *Program) WithBuffers() *Program {
	if !p.actors {
		return p
	}
	known := *p
	known.requests, known.usages = make([]Usage, len(p.code)), p.usages|MayAwait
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
func (p *Program) request(pc int32) Usage {
	if p.requests == nil {
		return 0
	}
	return p.requests[pc]
}

// KnowsBuffers reports whether the program has come from [Program.WithBuffers].
func (p *Program) KnowsBuffers() bool { return p.requests != nil }
