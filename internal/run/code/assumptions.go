package code

import (
	"slices"
)

// WithBuffers returns p for a search that may assume that some actors only stand for buffers, where a give and a take
// commute. The requests say what a message with each constructor does to its buffer.
func (p *Program) WithBuffers(requests map[string]Usage) *Program {
	if len(requests) == 0 {
		return p
	}
	known := *p
	known.requests, known.Usages = make([]Usage, len(p.Instructions)), p.Usages|MayAwait
	for pc, in := range p.Instructions {
		if in.Op != OpSend {
			continue
		}
		// The message is built before the address is, in one straight stretch.
		for _, earlier := range slices.Backward(p.Instructions[p.FunctionAt(int32(pc)).Entry:pc]) {
			if earlier.Op.Registers() > 0 && earlier.A == in.B {
				if earlier.Op == OpWrap {
					known.requests[pc] = requests[p.TagText(int64(earlier.C))]
				}
				break
			}
		}
	}
	return &known
}

// Request returns what the send at pc does to a buffer, or 0 if it is an ordinary one.
func (p *Program) Request(pc int32) Usage {
	if p.requests == nil {
		return 0
	}
	return p.requests[pc]
}

// KnowsBuffers reports whether the program has come from [Program.WithBuffers].
func (p *Program) KnowsBuffers() bool { return p.requests != nil }

// WithConstant returns p for a search to which it makes no difference what number some functions return.
// They return 1 and do nothing else, so that they do not keep states apart.
func (p *Program) WithConstant(defs []string) *Program {
	if len(defs) == 0 {
		return p
	}
	known := *p
	known.Instructions = slices.Clone(p.Instructions)
	for _, f := range p.Functions {
		if slices.Contains(defs, f.Def) && !f.Wrapper {
			copy(known.Instructions[f.Entry:f.End], []Instruction{{Op: OpInt, C: 1}, {Op: OpReturn, B: 1}})
		}
	}
	return &known
}

// WithEntries returns p for a search that may drop an item from a list, if the item has this constructor
// and starts with a reference, its key, that nothing else in the state has.
func (p *Program) WithEntries(constructor string) *Program {
	index := slices.Index(p.Variants, constructor)
	if index < 0 {
		return p
	}
	known := *p
	known.EntryTag = TagVariant + int64(index)
	return &known
}
